//! Values on the infinite square lattices that the stages work on.

pub(crate) mod filter;
pub(crate) mod patch;
