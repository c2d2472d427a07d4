//! The materials, the shaders, and the buffers and textures that they read.
//!
//! | File | Holds |
//! |---|---|
//! | `materials`, `pipeline` | The materials of ground, water and props, and how their pipelines are set up |
//! | `shared_bindings` | The bind group entries that all of those have in common |
//! | `vertex_attributes`, `chunk_meshes` | The packing of vertices, and the meshes of a chunk |
//! | `chunk_store`, `tile_atlas`, `slots` | Every chunk's own data, in a buffer and atlases that they share |
//! | `gpu_writes` | Writing to a part of a buffer or a texture |
//! | `shaders/`, `constants` | The embedded WGSL, and the numbers that it shares with Rust |
//! | `frame_uniforms`, `frame_update` | The uniforms that change in every frame, and the system that writes them |
//! | `lantern`, `debug_view` | Two resources that the game sets, and those uniforms pass on |
//! | `ground_textures`, `packed_paints` | The ground's texture arrays, and the buffer of its layers |
//! | `seasons`, `colour_upload` | The colours of plants through the year, and the system that sends them |
//! | `prop_assets` | The meshes and textures of plants and rocks |
//! | `assets` | Conversions from plain arrays to Bevy's meshes and images |

pub(super) mod assets;
pub(super) mod chunk_meshes;
pub(super) mod chunk_store;
mod colour_upload;
pub(super) mod constants;
pub(super) mod debug_view;
mod frame_uniforms;
mod frame_update;
pub(super) mod gpu_writes;
pub(super) mod ground_textures;
pub(super) mod lantern;
pub(super) mod materials;
mod packed_paints;
pub(super) mod pipeline;
pub(super) mod prop_assets;
mod seasons;
pub(super) mod shaders;
pub(super) mod shared_bindings;
mod slots;
mod tile_atlas;
pub(super) mod vertex_attributes;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        shaders::plugin,
        gpu_writes::plugin,
        materials::plugin,
        shared_bindings::plugin,
        ground_textures::plugin,
        colour_upload::plugin,
        prop_assets::plugin,
        frame_update::plugin,
    ));
}
