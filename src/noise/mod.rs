//! Noise kernels and hashing: the only sources of randomness in a world.
#![warn(clippy::disallowed_methods, clippy::disallowed_types)]

pub(crate) mod curve;
mod fractal;
mod gradient;
mod grid;
mod hash;
pub(crate) mod portable;
mod shape;
mod source;
mod sweep;

/// From `noise` 0.9, for [`WorldBuilder::source`](crate::WorldBuilder::source).
pub use ::noise::NoiseFn;
pub(crate) use fractal::Fractal;
pub(crate) use gradient::perlin;
pub(crate) use grid::{Bounds, Grid};
pub use hash::Seed;
pub use shape::Shape;
pub use source::Source;
