//! Colliders for the land, and care for the bodies that rest on it.

pub(crate) mod bodies;
pub(crate) mod colliders;
