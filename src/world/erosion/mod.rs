//! Erosion: tiles of land are worn down on their own, and joined into one endless surface.

pub(crate) mod flow_routing;
pub(crate) mod simulation;
pub(crate) mod tile;
pub(crate) mod tiles;
pub(crate) mod valleys;
