//! The materials, the shaders, and the buffers and textures that they read.

pub(super) mod assets;
pub(super) mod constants;
pub(super) mod debug_view;
pub(super) mod frame_uniforms;
pub(super) mod frame_update;
pub(super) mod ground_textures;
pub(super) mod lantern;
pub(super) mod materials;
pub(super) mod packed_paints;
pub(super) mod prop_assets;
pub(super) mod shaders;
pub(super) mod shared_bindings;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        shaders::plugin,
        materials::plugin,
        shared_bindings::plugin,
        ground_textures::plugin,
        prop_assets::plugin,
        frame_update::plugin,
    ));
}
