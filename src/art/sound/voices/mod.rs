//! The voices. Each adds one kind of sound to a block. Levels are amplitudes, and pitches are in hertz.

mod birds;
mod birdsong;
mod drips;
mod footsteps;
mod insects;
mod rain;
mod running_water;
mod surf;
mod thunder;
mod wind;

pub(super) use birds::Birds;
pub(super) use drips::Drips;
pub(super) use footsteps::Footsteps;
pub(super) use insects::Insects;
pub(super) use rain::Rain;
pub(super) use running_water::{Stream, Waterfall};
pub(super) use surf::Surf;
pub(super) use thunder::Thunder;
pub(super) use wind::Wind;

use super::BLOCK_SECONDS;
use crate::art::Rng;

/// Whether something that happens at random, `rate` times a second, does so in this block.
fn happens(rng: &mut Rng, rate: f32) -> bool {
    rng.chance(rate * BLOCK_SECONDS)
}

/// A random pitch that is as likely in one octave as in another.
fn pitch_between(rng: &mut Rng, low: f32, high: f32) -> f32 {
    low * (high / low).powf(rng.between(0.0, 1.0))
}
