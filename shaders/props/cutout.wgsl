//! Which pixels models, impostors and grass cover: their alpha-tested edges, and their LOD fades.
#define_import_path landloom::cutout

#import bevy_pbr::mesh_view_bindings::view
#import landloom::{
    bindings::{frame, interleaved_gradient_noise},
    constants::{SMALL_OBJECT_SIZE, SMALL_LOD_SCALE, LOD_FADE_START},
}

// A model's texture multiplies its colour, and stores 1 as a third, so that it can brighten too.
const MODEL_TEXTURE_GAIN: f32 = 3.0;
// A cut-out's edge lies where its texture's alpha is this.
const ALPHA_CUTOFF: f32 = 0.5;

// How far an object has faded from its fine model to its coarse one (x), and from that to its
// impostor (y), each from 0 to 1. `foot` is where it stands, and `size` its scale in metres.
fn lod_transitions(foot: vec3<f32>, size: f32) -> vec2<f32> {
    let lod_ends = max(frame.lod_distances.xy, vec2(1.0)) * select(1.0, SMALL_LOD_SCALE, size < SMALL_OBJECT_SIZE);
    let relative_distance = length(foot - frame.viewer) / lod_ends;
    return saturate((relative_distance - LOD_FADE_START) / (1.0 - LOD_FADE_START));
}

// Whether a level of detail draws a pixel in a dithered cross-fade, which gives each pixel to just
// one level. `lod_fade` is how far this level has faded in (x) and out (y).
fn passes_lod_dither(lod_fade: vec2<f32>, pixel: vec2<f32>) -> bool {
    // Temporal anti-aliasing, which sets a mip bias, blends a moving pattern away.
    let shift = 5.588238 * f32(view.frame_count % 64u) * f32(view.mip_bias < 0.0);
    let threshold = 0.01 + 0.98 * interleaved_gradient_noise(pixel + shift);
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

// Whether a fragment with this alpha is left out of the pass that is being drawn.
fn is_cut_out(alpha: f32) -> bool {
#ifdef PREPASS_PIPELINE
    // A prepass has no alpha to coverage, so it leaves partly covered pixels to the main pass.
    return alpha < 1.0;
#else
    return alpha <= 0.0;
#endif
}
