//! The ground as triangles, in plain arrays: chunks, level of detail, sewing and caves.

pub(crate) mod cave;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod chunk;
mod chunk_key;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod horizon_map;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) mod lod_selection;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
mod quality;
pub(crate) mod rock;
pub(crate) mod sewing;
#[cfg(test)]
mod tests;
mod unorm;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod veils;

pub(crate) use chunk_key::{ChunkKey, KeyMap, KeySet};
pub use quality::Quality;
pub(crate) use unorm::to_byte;
