// What every outdoor material is given. `terrain/outdoors.rs` fills it.
#define_import_path landloom::bindings

#import landloom::constants::PERIOD

struct FrameUniforms {
    eye: vec3<f32>,
    time: f32,
    to_sun: vec3<f32>,
    // The viewer's height above the ground, as the choice of chunks counts it.
    lift: f32,
    // The sun by day and the moon by night.
    to_light: vec3<f32>,
    view_distance: f32,
    // Colours are in the units of the exposed picture.
    direct_light: vec3<f32>,
    // How far under water the eye is; zero in the air.
    submerged: f32,
    sky_light: vec3<f32>,
    // From 0 by day to 1 by night.
    night: f32,
    // The sun as it is at the height of the clouds.
    cloud_light: vec3<f32>,
    horizon_size: f32,
    // Added to a rendered position, these give a world position modulo the period of each pattern.
    ground_phase: vec2<f32>,
    cloud_phase: vec2<f32>,
    horizon_corner: vec2<f32>,
    morph_range: vec2<f32>,
    // Where fine models, coarse models, impostors and tufts end.
    reaches: vec4<f32>,
    // Clouds form where their pattern is above this.
    cloud_level: f32,
    flat_shading: u32,
    debug_view: u32,
    bearer_daylight: f32,
    // Its position and its brightness.
    lantern: vec4<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> frame: FrameUniforms;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var sky_table: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var clamp_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var horizon_map: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var mottle_map: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var repeat_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var clouds_and_ripples: texture_2d<f32>;

// Where a rendered position lies in the patterns on the ground, from 0 to about 1.
fn phase_of(position: vec3<f32>) -> vec2<f32> {
    return (position.xz + frame.ground_phase) / PERIOD;
}

// Whole numbers turn and shrink a pattern without breaking the period.
fn turned(phase: vec2<f32>, along: f32, across: f32) -> vec2<f32> {
    return phase * along + vec2(-phase.y, phase.x) * across;
}

// Colours are stored as the square root of linear light.
fn decoded(stored: vec3<f32>) -> vec3<f32> {
    return stored * stored;
}

// Interleaved gradient noise (Jimenez 2014).
fn dither(pixel: vec2<f32>) -> f32 {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

// Add it to a uniform before branching or looping on that. To fold such a branch, Mesa's software driver may
// compile the shader again in every frame.
fn varying_zero(pixel: vec4<f32>) -> u32 {
    return u32(pixel.x < 0.0);
}
