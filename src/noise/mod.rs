//! Noise kernels and hashing: the only sources of randomness in a world.
#![warn(clippy::disallowed_methods)]

pub(crate) mod curve;
mod fractal;
mod gradient;
mod grid;
mod hash;
mod source;

pub use fractal::{Fractal, Shape};
pub(crate) use grid::Bounds;
pub use grid::Grid;
pub use hash::Seed;
pub use source::Source;
