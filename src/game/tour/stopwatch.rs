//! Times a part of every frame.

use std::time::Instant;

/// Times one stretch of each frame of the flight.
pub(super) struct Stopwatch {
    started: Instant,
    laps_ms: Vec<f64>,
}

impl Stopwatch {
    pub fn new() -> Self {
        Self { started: Instant::now(), laps_ms: Vec::new() }
    }

    pub fn start(&mut self) {
        self.started = Instant::now();
    }

    /// Records the time since [`Self::start`] as a lap.
    pub fn stop(&mut self) {
        self.laps_ms.push(self.started.elapsed().as_secs_f64() * 1e3);
    }

    /// The time in milliseconds that `share` (0 to 1) of the laps took no longer than.
    pub fn percentile(&mut self, share: f64) -> f64 {
        percentile(&mut self.laps_ms, share).unwrap_or(0.0)
    }
}

/// The value that `share` (0 to 1) of some values are no greater than, if there are any.
pub(super) fn percentile(values: &mut [f64], share: f64) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some(values[(last as f64 * share).ceil() as usize])
}
