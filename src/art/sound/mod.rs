//! The synthesiser. It plays no recordings, and everything in it is driven by chance, so nothing loops.
//!
//! A `survey` of the land and the weather make a [`Scene`]. The [`Mixer`] has each of the `voices` add its
//! part of that to a block of samples. Voices are built from bands of `noise`, `pings` and `notes`.

mod filter;
mod mixer;
mod noise;
mod notes;
mod pings;
mod reverb;
mod scene;
mod stereo;
mod survey;
#[cfg(test)]
mod tests;
mod voices;

use glam::Vec2;
#[cfg(feature = "game")]
pub(crate) use mixer::DEFAULT_VOLUME;
pub(crate) use mixer::{Cue, Mixer};
pub(crate) use scene::Scene;
pub(crate) use survey::Surroundings;

/// In frames a second.
pub(crate) const SAMPLE_RATE: u32 = 48_000;
/// The frames that are made at a time. Levels and pitches are chosen once for each block.
pub(crate) const BLOCK_FRAMES: usize = 128;
const FRAME_SECONDS: f32 = 1.0 / SAMPLE_RATE as f32;
const BLOCK_SECONDS: f32 = BLOCK_FRAMES as f32 * FRAME_SECONDS;

/// Frames of sound: X is the left sample and Y the right, and full scale is ±1.
pub(crate) type Block = [Vec2; BLOCK_FRAMES];
const SILENCE: Block = [Vec2::ZERO; BLOCK_FRAMES];
