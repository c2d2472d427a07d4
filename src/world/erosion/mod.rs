//! Erosion: tiles of land are eroded independently, and joined into one endless surface.
//!
//! `tiles` caches and blends the tiles. `tile` makes one: it cuts the main `valleys` into the uplift,
//! and runs the `simulation`, which uses `flow_routing` to find where water goes.

pub(super) mod flow_routing;
mod simulation;
mod tile;
mod tiles;
mod valleys;

pub(super) use tiles::ErosionTiles;
