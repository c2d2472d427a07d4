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

    /// The time in milliseconds that `share` (0 to 1) of the laps took no longer than. It needs one lap.
    pub fn percentile(&mut self, share: f64) -> f64 {
        self.laps_ms.sort_by(f64::total_cmp);
        self.laps_ms[((self.laps_ms.len() - 1) as f64 * share).ceil() as usize]
    }
}
