//! The materials, the shaders, and the buffers and textures that they read.

pub(crate) mod assets;
pub(crate) mod frame_uniforms;
pub(crate) mod ground_textures;
pub(crate) mod materials;
pub(crate) mod packed_paints;
pub(crate) mod prop_assets;
pub(crate) mod shaders;
pub(crate) mod shared_bindings;
