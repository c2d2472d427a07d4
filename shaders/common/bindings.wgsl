//! The uniforms and textures that every material shares, and small helpers for reading them.
//! `src/terrain/render/shared_bindings.rs` binds them.
//!
//! In all the shaders, positions are in render space, which is metres from the floating origin with
//! Y the height above sea level. Colours are linear. A `footprint` is a pixel's width on a surface,
//! in metres.
#define_import_path landloom::bindings

#import landloom::constants::{PERIOD, CROPS}

// Mirrors the struct in `src/terrain/render/frame_uniforms.rs`. Its lights are already multiplied
// by the camera's exposure.
struct FrameUniforms {
    // Where the `Viewer` is. It decides levels of detail, so that every camera draws the same meshes.
    viewer: vec3<f32>,
    // In seconds. It wraps around.
    time: f32,
    to_sun: vec3<f32>,
    // The viewer's height above the ground, as LOD selection counts it.
    lod_height: f32,
    // Toward the main light: the sun by day and the moon by night.
    to_light: vec3<f32>,
    view_distance: f32,
    // The colour of the main light at the ground.
    direct_light: vec3<f32>,
    // `time` in the last frame.
    previous_time: f32,
    // The ambient light from the sky.
    sky_light: vec3<f32>,
    // From 0 by day to 1 by night.
    night: f32,
    // The colour of the main light at the height of the clouds.
    cloud_light: vec3<f32>,
    // Clouds form where their noise is above this.
    cloud_threshold: f32,
    // `viewer` and `lod_height` in the last frame, measured from this frame's origin.
    previous_viewer: vec3<f32>,
    previous_lod_height: f32,
    // Added to a position's XZ, these give world metres modulo `PERIOD` and modulo `CLOUD_PERIOD`.
    // The second includes the drift of the clouds.
    ground_phase: vec2<f32>,
    cloud_phase: vec2<f32>,
    // The centre (xy) and the reciprocal of the width (z) of each layer of the horizon map.
    near_horizon: vec4<f32>,
    far_horizon: vec4<f32>,
    // The distances at which fine models (x), coarse models (y), impostors (z) and grass (w) end.
    lod_distances: vec4<f32>,
    // The distances at which a chunk's morph starts and ends, in widths of the chunk.
    morph_range: vec2<f32>,
    // 1 to light each triangle by its face normal, or else 0.
    flat_shading: u32,
    // One of the modes of `ground/debug_view.wgsl`, or 0 for none.
    debug_view: u32,
    // The lantern's position (xyz) and its brightness from 0 to 1 (w).
    lantern: vec4<f32>,
    // Up to four cameras that are under water. The columns hold their X, Y and Z, and their depth.
    submerged_cameras: mat4x4<f32>,
    // How much daylight reaches the traveller: 1 in the open, and 0 deep in a cave.
    traveller_daylight: f32,
    // From 0 when it is full, through 0.5 when it is new, to 1.
    moon_phase: f32,
    // As `ground_phase`, but it drifts with the wind.
    air_phase: vec2<f32>,
    // A level unit vector, and metres a second.
    wind_direction: vec3<f32>,
    wind_speed: f32,
    // The height of the clouds' underside.
    cloud_base: f32,
    // As in `Conditions`, in `src/world/weather/conditions.rs`.
    overcast: f32,
    cirrus: f32,
    storm: f32,
    rain: f32,
    snow: f32,
    wetness: f32,
    snow_line: f32,
    // The extinction of fog at its floor (x), the height of that (y), and the reciprocal of its depth (z).
    // Then the extinction of falling rain and snow (w).
    fog: vec4<f32>,
    // Where lightning strikes from the viewer (xy), a random number for its shape (z), and its brightness (w).
    lightning: vec4<f32>,
    // How hard it rains on the horizon, in eight directions from +X round toward +Z.
    distant_rain: array<vec4<f32>, 2>,
    // The traveller's chest. With no traveller, it is the viewer.
    traveller: vec3<f32>,
    // The colour (rgb) and the share of its full height (a) that each crop has in this season.
    crops: array<vec4<f32>, CROPS>,
    // The heights at which rain stops near the viewer. See `src/terrain/sky/shelter.rs`.
    shelter: array<vec4<f32>, 256>,
}

// Binding 1 is in `ground/ground_layers.wgsl`, and 8 in `props/tints.wgsl`. A material's own start at 20.
@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> frame: FrameUniforms;
// A look-up table of the clear sky's colour, by azimuth from the sun (u) and elevation (v).
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var sky_lut: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var clamp_sampler: sampler;
// The heights and shadows of the land all around. See `sample_horizon` in `sky/clouds.wgsl`.
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var horizon_map: texture_2d_array<f32>;
// Four independent channels of tiling noise. See `ground/mottle.wgsl`.
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var mottle_map: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var repeat_sampler: sampler;
// Tiling noise: the shapes of clouds (r), their billows (g), and the slope of ripples (ba).
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var clouds_and_ripples: texture_2d<f32>;

// The texels along a side of `mottle_map`, and of `clouds_and_ripples`.
const NOISE_TEXTURE_SIZE: f32 = 256.0;

// A position's UV in the patterns on the ground, from 0 to about 1. They repeat every `PERIOD`
// metres, so they stay put when the floating origin moves.
fn pattern_uv(position: vec3<f32>) -> vec2<f32> {
    return (position.xz + frame.ground_phase) / PERIOD;
}

// Rotates `uv` by the angle of `factor` and scales it by its length, as a complex product does.
// If `factor` is of whole numbers, a tiling texture still repeats at every whole `uv`.
fn rotate_and_scale(uv: vec2<f32>, factor: vec2<f32>) -> vec2<f32> {
    return uv * factor.x + vec2(-uv.y, uv.x) * factor.y;
}

// How deep snow lies at a height, from 0 to 1. It goes from patches to a blanket over some 250 m.
fn snow_depth(height: f32) -> f32 {
    return saturate(0.5 + (height - frame.snow_line) / 260.0);
}

// The linear colour of a texel or vertex, which is stored as its square root (gamma 2).
fn decode_colour(stored: vec3<f32>) -> vec3<f32> {
    return stored * stored;
}

// A dither threshold from 0 to 1 for a pixel's coordinates (Jimenez 2014).
fn interleaved_gradient_noise(pixel: vec2<f32>) -> f32 {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

// A jitter from 0 to 1 that differs between the four pixels of a quad, for `quad_mean` to blend.
fn quad_jitter(pixel: vec2<f32>) -> f32 {
    let side = vec2<u32>(pixel) % 2u;
    return 0.125 + 0.5 * f32(side.x ^ side.y) + 0.25 * f32(side.y);
}

// The mean of a value over the four pixels of a quad, by its derivatives.
fn quad_mean(value: vec4<f32>, pixel: vec2<f32>) -> vec4<f32> {
    let side = vec2<f32>(vec2<u32>(pixel) % 2u) - 0.5;
    let of_row = value - side.x * dpdxFine(value);
    return of_row - side.y * dpdyFine(of_row);
}

// Zero, in a form that the compiler takes to vary by pixel. Add it to a uniform before branching or
// looping on that: to fold such a branch, Mesa's software driver may recompile the shader every frame.
fn varying_zero(frag_coord: vec4<f32>) -> u32 {
    return u32(frag_coord.x < 0.0);
}
