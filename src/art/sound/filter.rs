//! Stereo filters. Frequencies are in hertz.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use super::FRAME_SECONDS;

/// A one-pole low-pass filter.
#[derive(Clone, Copy, Default)]
pub(super) struct LowPass {
    coefficient: f32,
    output: Vec2,
}

impl LowPass {
    pub fn new(cutoff: f32) -> Self {
        let mut filter = Self::default();
        filter.tune(cutoff);
        filter
    }

    pub fn tune(&mut self, cutoff: f32) {
        self.coefficient = 1.0 - (-TAU * cutoff * FRAME_SECONDS).exp();
    }

    pub fn apply(&mut self, input: Vec2) -> Vec2 {
        self.output += (input - self.output) * self.coefficient;
        self.output
    }
}

/// A state-variable band-pass filter with trapezoidal integrators, which stays stable while it is retuned.
/// Its gain at the centre is 1.
#[derive(Default)]
pub(super) struct BandPass {
    integrator_gain: f32,
    damping: f32,
    /// What solving the feedback loop multiplies by.
    loop_gain: f32,
    band_state: Vec2,
    low_state: Vec2,
}

impl BandPass {
    /// `q` is the centre frequency divided by the bandwidth.
    pub fn tune(&mut self, centre: f32, q: f32) {
        self.integrator_gain = (PI * centre * FRAME_SECONDS).tan();
        self.damping = q.recip();
        self.loop_gain =
            (1.0 + self.integrator_gain * (self.integrator_gain + self.damping)).recip();
    }

    pub fn apply(&mut self, input: Vec2) -> Vec2 {
        let band =
            self.loop_gain * (self.band_state + self.integrator_gain * (input - self.low_state));
        self.band_state = 2.0 * band - self.band_state;
        self.low_state += 2.0 * self.integrator_gain * band;
        band * self.damping
    }
}
