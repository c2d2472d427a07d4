//! Random signals: bands of noise to hear, and slow curves that shape them.

use std::f32::consts::PI;

use glam::Vec2;

use super::{
    BLOCK_SECONDS, Block, SAMPLE_RATE,
    filter::{BandPass, LowPass},
    stereo::Fader,
};
use crate::{
    art::Rng,
    noise::{
        Seed,
        curve::{lerp, smoothstep},
    },
};

/// Filtered noise, different in each ear.
pub(super) struct NoiseBand {
    rng: Rng,
    /// The centre frequency divided by the bandwidth.
    q: f32,
    band_pass: BandPass,
    /// Takes the hiss off the band's upper skirt.
    low_pass: LowPass,
    fader: Fader,
}

impl NoiseBand {
    pub fn new(seed: Seed, q: f32) -> Self {
        Self {
            rng: Rng(seed),
            q,
            band_pass: BandPass::default(),
            low_pass: LowPass::default(),
            fader: Fader::default(),
        }
    }

    /// Adds noise around `centre` hertz. Whatever that is, its RMS is a little under `gains`.
    pub fn add_to(&mut self, block: &mut Block, centre: f32, gains: Vec2) {
        /// The power of noise that is spread evenly within ±1.
        const WHITE_POWER: f32 = 1.0 / 3.0;
        if self.fader.stays_silent(gains) {
            return;
        }
        self.band_pass.tune(centre, self.q);
        self.low_pass.tune(2.5 * centre);
        let share_passed = PI * centre / self.q / SAMPLE_RATE as f32;
        let gains = gains / (WHITE_POWER * share_passed).sqrt();
        for (frame, gains) in block.iter_mut().zip(self.fader.ramp_to(gains)) {
            let white = self.rng.next_seed().jitter();
            *frame += self.low_pass.apply(self.band_pass.apply(white)) * gains;
        }
    }
}

/// A smooth random curve from 0 to 1. Its turns are unevenly spaced, so it has no beat.
pub(super) struct Wander {
    rng: Rng,
    /// The mean time between turns, in seconds.
    period: f32,
    from: f32,
    to: f32,
    /// How far it is from one turn to the next, from 0 to 1, and how much a block adds to that.
    progress: f32,
    step: f32,
}

impl Wander {
    pub fn new(seed: Seed, period: f32) -> Self {
        Self {
            rng: Rng(seed),
            period,
            from: 0.0,
            to: seed.with(1).unit(),
            progress: 1.0,
            step: 0.0,
        }
    }

    /// Moves on by a block, and returns its value.
    pub fn advance(&mut self) -> f32 {
        self.progress += self.step;
        if self.progress >= 1.0 {
            self.from = self.to;
            self.to = self.rng.between(0.0, 1.0);
            self.progress = 0.0;
            self.step = BLOCK_SECONDS / (self.period * self.rng.between(0.4, 1.6));
        }
        lerp(self.from, self.to, smoothstep(0.0, 1.0, self.progress))
    }
}

/// A swell from 0 at an `age` of 0 to about 1 at `attack`, and then an exponential decay. All are in seconds.
pub(super) fn envelope(age: f32, attack: f32, decay: f32) -> f32 {
    smoothstep(0.0, attack, age) * (-(age - attack).max(0.0) / decay).exp()
}
