//! Files: safe writing, text encodings, and readers of heightmaps, pictures and glTF.

mod cause;
pub(crate) mod gltf;
pub(crate) mod heightmap;
#[cfg(test)]
pub(crate) mod mangle;
pub(crate) mod output;
pub(crate) mod picture;
pub(crate) mod srgb;
pub(crate) mod text;
pub(crate) mod user_folder;
mod xml;

pub(crate) use cause::{Cause, damaged, decoded};
