//! The layout of the uniform buffer that changes in every frame. `frame_update.rs` fills it.

use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};

/// Mirrors the struct of the same name in `shaders/common/bindings.wgsl`, which explains the fields.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct FrameUniforms {
    pub viewer: Vec3,
    pub time: f32,
    pub to_sun: Vec3,
    pub lod_height: f32,
    pub to_light: Vec3,
    pub view_distance: f32,
    pub direct_light: Vec3,
    pub previous_time: f32,
    pub sky_light: Vec3,
    pub night: f32,
    pub cloud_light: Vec3,
    pub cloud_threshold: f32,
    pub previous_viewer: Vec3,
    pub previous_lod_height: f32,
    pub ground_phase: Vec2,
    pub cloud_phase: Vec2,
    pub horizon_layers: [Vec4; 2],
    pub lod_distances: [f32; 4],
    pub morph_range: Vec2,
    pub flat_shading: u32,
    pub debug_view: u32,
    pub lantern: Vec4,
    pub submerged_cameras: Mat4,
    pub traveller_daylight: f32,
    pub padding: [f32; 3],
}
