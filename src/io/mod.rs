//! Files: safe writing, text encodings, and readers of heightmaps, pictures and glTF.

pub(crate) mod heightmap;
pub(crate) mod output;
pub(crate) mod picture;
pub(crate) mod srgb;
pub(crate) mod text;
