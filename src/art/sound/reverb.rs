//! A cave's reverberation: a feedback delay network, after a distinct echo from a far wall.

use glam::Vec2;

use super::{Block, FRAME_SECONDS, filter::LowPass};

/// The lengths of the network's delays, in frames. They are primes, so that their echoes do not coincide.
const LENGTHS: [usize; 8] = [1153, 1657, 2251, 2903, 3571, 4357, 5231, 6173];
/// The seconds in which low sounds fade by 60 dB.
const DECAY_SECONDS: f32 = 3.0;
/// Rock and air soak up what is above this many hertz.
const DAMPING_CUTOFF: f32 = 5000.0;
/// The far wall is about 50 m away.
const ECHO_FRAMES: usize = 13_901;
const ECHO_GAIN: f32 = 0.33;

struct Delay {
    frames: Vec<Vec2>,
    cursor: usize,
    /// What one trip through it multiplies by.
    gain: f32,
    damping: LowPass,
}

impl Delay {
    fn new(length: usize, gain: f32) -> Self {
        let damping = LowPass::new(DAMPING_CUTOFF);
        Self { frames: vec![Vec2::ZERO; length], cursor: 0, gain, damping }
    }

    fn output(&self) -> Vec2 {
        self.frames[self.cursor]
    }

    fn push(&mut self, input: Vec2) {
        /// Keeps a fading tail clear of subnormal numbers, which are slow.
        const FLOOR: f32 = 1e-15;
        self.frames[self.cursor] = self.gain * self.damping.apply(input + FLOOR);
        self.cursor = (self.cursor + 1) % self.frames.len();
    }
}

pub(super) struct Reverb {
    echo: Delay,
    network: [Delay; LENGTHS.len()],
}

impl Reverb {
    pub fn new() -> Self {
        let network = LENGTHS.map(|length| {
            Delay::new(length, 0.001_f32.powf(length as f32 * FRAME_SECONDS / DECAY_SECONDS))
        });
        Self { echo: Delay::new(ECHO_FRAMES, ECHO_GAIN), network }
    }

    /// Adds the reverberation of `amount` times the block to it.
    pub fn apply(&mut self, block: &mut Block, amount: f32) {
        const NETWORK_GAIN: f32 = 0.14;
        for frame in block {
            let input = *frame * amount;
            let echo = self.echo.output();
            // Each echo comes from the other side.
            self.echo.push(Vec2::new(input.y + echo.y, input.x + echo.x));

            // A Householder reflection mixes every delay into every other, and loses no energy.
            let sum: Vec2 = self.network.iter().map(Delay::output).sum();
            let reflection = sum * 2.0 / LENGTHS.len() as f32;
            for (index, delay) in self.network.iter_mut().enumerate() {
                let mixed = delay.output() - reflection + input + echo;
                // Turning the pair of samples spreads the tail over both ears.
                delay.push(if index % 2 == 0 { mixed.perp() } else { -mixed.perp() });
            }
            *frame += echo + sum * NETWORK_GAIN;
        }
    }
}
