//! Questions about a finished world: areas of samples, rays, searches, and where to start.

pub(crate) mod find;
pub(crate) mod ray;
pub(crate) mod sampled_area;
pub(crate) mod start;
