// What plants of every size share: wind, cut-out edges, and giving way to the next level of detail.
#define_import_path landloom::foliage

#import landloom::math::sin_turns_each
#import landloom::{constants::{SMALL, SMALL_REACH, FADE, SWAY}, bindings::{frame, phase_of, dither}}

const DOWNWIND: vec3<f32> = vec3(0.91, 0.0, -0.42);
// Sheets hold a third where they leave a colour as it is.
const SHEET_GAIN: f32 = 3.0;

// How hard the wind leans on a place, from about −0.3 to 1. Gusts travel downwind.
fn gust(position: vec3<f32>) -> f32 {
    let phase = phase_of(position);
    let waves = vec3(dot(phase, vec2(97.0, -41.0)), dot(phase, vec2(263.0, 67.0)), dot(phase, vec2(631.0, -523.0)));
    return 0.35 + dot(sin_turns_each(waves - frame.time * vec3(0.11, 0.23, 0.47)), vec3(0.3, 0.22, 0.13));
}

// How far a tree of `size` moves at `share` of its height.
fn sway(foot: vec3<f32>, size: f32, share: f32) -> vec3<f32> {
    return DOWNWIND * gust(foot) * share * share * (0.07 + 0.016 * size);
}

// How far wind moves a vertex of a model, which lies at `local` when the model's size is 1. It stays
// within the bounds by which the model is culled. `flutter` is 1 for leaves.
fn wind_shift(foot: vec3<f32>, size: f32, local: vec3<f32>, flutter: f32) -> vec3<f32> {
    let quiver = sin_turns_each(frame.time * vec3(0.6, 0.85, 0.7) + local.zxy * 4.93 + size * 1.43);
    let shift = sway(foot, size, local.y) + quiver * flutter * gust(foot) * (0.02 + 0.004 * size);
    return shift * min(1.0, SWAY * size / max(length(shift), 1e-6));
}

// How far an object has passed from its fine model to its coarse one, and from that to its impostor.
fn handovers(foot: vec3<f32>, size: f32) -> vec2<f32> {
    let distance = length(foot - frame.eye) / (max(frame.reaches.xy, vec2(1.0)) * select(1.0, SMALL_REACH, size < SMALL));
    return saturate((distance - FADE) / (1.0 - FADE));
}

// Two levels of detail share out the pixels while one gives way to the other.
fn is_shown(band: vec2<f32>, pixel: vec2<f32>) -> bool {
    let draw = 0.01 + 0.98 * dither(pixel);
    return draw < band.x && draw >= band.y;
}

// The same for a view, where multisampling can fade them instead: one is whole before the other goes.
fn presence(band: vec2<f32>, pixel: vec2<f32>) -> f32 {
#ifdef ALPHA_TO_COVERAGE
    return saturate(2.0 * min(band.x, 1.0 - band.y));
#else
    return f32(is_shown(band, pixel));
#endif
}

// Sharpens a cut-out to the width of one pixel, for multisampling to smooth.
fn coverage(opacity: f32) -> f32 {
#ifdef ALPHA_TO_COVERAGE
    return saturate((opacity - 0.5) / max(fwidth(opacity), 0.05) + 0.5);
#else
    return step(0.5, opacity);
#endif
}
