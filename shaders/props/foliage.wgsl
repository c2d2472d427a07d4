//! What models, impostors and grass share: wind, LOD fades and alpha-tested edges.
//!
//! An object's `foot` is where it stands, in render space, and its `size` is its scale in metres.
#define_import_path landloom::foliage

#import landloom::math::sin_turns_each
#import landloom::{
    bindings::{frame, pattern_uv, interleaved_gradient_noise},
    constants::{SMALL_OBJECT_SIZE, SMALL_LOD_SCALE, LOD_FADE_START, MAX_SWAY},
}

const WIND_DIRECTION: vec3<f32> = vec3(0.91, 0.0, -0.42);
// A model's texture multiplies its colour, and stores 1 as a third, so that it can brighten too.
const MODEL_TEXTURE_GAIN: f32 = 3.0;
// A cut-out's edge lies where its texture's alpha is this.
const ALPHA_CUTOFF: f32 = 0.5;

// The wind's strength at a position, from about −0.3 to 1. It is three sine waves, whose gusts
// travel downwind.
fn wind_strength(position: vec3<f32>) -> f32 {
    let uv = pattern_uv(position);
    // Whole numbers of waves in the period leave no seam where positions wrap.
    let phases = vec3(dot(uv, vec2(97.0, -41.0)), dot(uv, vec2(263.0, 67.0)), dot(uv, vec2(631.0, -523.0)));
    let hertz = vec3(0.11, 0.23, 0.47);
    let amplitudes = vec3(0.3, 0.22, 0.13);
    return 0.35 + dot(sin_turns_each(phases - frame.time * hertz), amplitudes);
}

// How far the wind bends a tree, in metres, at `height_share`: from 0 at its foot to 1 at its top.
fn trunk_sway(foot: vec3<f32>, size: f32, height_share: f32) -> vec3<f32> {
    return WIND_DIRECTION * wind_strength(foot) * height_share * height_share * (0.07 + 0.016 * size);
}

// How far the wind moves a vertex of a model, in metres. The vertex lies at `model_position` when the
// size is 1, and `is_leaf` is 1 if it flutters too. It stays within the bounds that the model is culled by.
fn wind_displacement(foot: vec3<f32>, size: f32, model_position: vec3<f32>, is_leaf: f32) -> vec3<f32> {
    let flutter_wave = sin_turns_each(frame.time * vec3(0.6, 0.85, 0.7) + model_position.zxy * 4.93 + size * 1.43);
    let flutter = flutter_wave * is_leaf * wind_strength(foot) * (0.02 + 0.004 * size);
    let displacement = trunk_sway(foot, size, model_position.y) + flutter;
    return displacement * min(1.0, MAX_SWAY * size / max(length(displacement), 1e-6));
}

// How far an object has faded from its fine model to its coarse one (x), and from that to its
// impostor (y), each from 0 to 1.
fn lod_transitions(foot: vec3<f32>, size: f32) -> vec2<f32> {
    let lod_ends = max(frame.lod_distances.xy, vec2(1.0)) * select(1.0, SMALL_LOD_SCALE, size < SMALL_OBJECT_SIZE);
    let relative_distance = length(foot - frame.eye) / lod_ends;
    return saturate((relative_distance - LOD_FADE_START) / (1.0 - LOD_FADE_START));
}

// Whether a level of detail draws a pixel in a dithered cross-fade, which gives each pixel to just
// one level. `lod_fade` is how far this level has faded in (x) and out (y).
fn passes_lod_dither(lod_fade: vec2<f32>, pixel: vec2<f32>) -> bool {
    let threshold = 0.01 + 0.98 * interleaved_gradient_noise(pixel);
    return threshold < lod_fade.x && threshold >= lod_fade.y;
}

// The alpha of a level of detail that has faded in by `lod_fade.x` and out by `lod_fade.y`. With alpha
// to coverage, the new level is opaque before the old one starts to go. Without, it is dithered.
fn lod_fade_alpha(lod_fade: vec2<f32>, pixel: vec2<f32>) -> f32 {
#ifdef ALPHA_TO_COVERAGE
    return saturate(2.0 * min(lod_fade.x, 1.0 - lod_fade.y));
#else
    return f32(passes_lod_dither(lod_fade, pixel));
#endif
}

// Sharpens a texture's alpha into an edge: one pixel wide for alpha to coverage, or else a hard alpha test.
fn cutout_alpha(texture_alpha: f32) -> f32 {
#ifdef ALPHA_TO_COVERAGE
    return saturate((texture_alpha - ALPHA_CUTOFF) / max(fwidth(texture_alpha), 0.05) + 0.5);
#else
    return step(ALPHA_CUTOFF, texture_alpha);
#endif
}
