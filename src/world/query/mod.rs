//! Queries of a finished world: sampled areas, ray casts, searches, and where to start.

pub(crate) mod find;
mod find_biome;
pub(crate) mod ray;
pub(super) mod sampled_area;
pub(super) mod start;
