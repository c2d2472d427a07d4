//! The ground as triangles, in plain arrays: chunks, level of detail, sewing and caves.

pub(crate) mod cave;
pub(crate) mod chunk;
mod chunk_key;
pub(crate) mod horizon_map;
pub(crate) mod lod_selection;
mod quality;
pub(crate) mod sewing;
#[cfg(test)]
mod tests;
mod unorm;

pub(crate) use chunk_key::{ChunkKey, KeyMap, KeySet};
pub use quality::Quality;
pub(crate) use unorm::to_byte;
