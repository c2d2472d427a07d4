//! The layout of the uniform buffer that changes in every frame. `frame_update.rs` fills it.

use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};

use super::constants::{CROPS, SHELTER_SIDE};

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
    pub moon_phase: f32,
    pub air_phase: Vec2,
    pub wind_direction: Vec3,
    pub wind_speed: f32,
    pub cloud_base: f32,
    pub overcast: f32,
    pub cirrus: f32,
    pub storm: f32,
    pub rain: f32,
    pub snow: f32,
    pub wetness: f32,
    pub snow_line: f32,
    pub fog: Vec4,
    pub lightning: Vec4,
    pub distant_rain: [f32; 8],
    pub traveller: Vec4,
    pub crops: [Vec4; CROPS],
    pub shelter: [f32; SHELTER_SIDE * SHELTER_SIDE],
}
