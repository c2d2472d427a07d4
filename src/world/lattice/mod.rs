//! Values on infinite square lattices: rectangles of cells, and filters that interpolate them.

pub(super) mod filter;
pub(crate) mod patch;
