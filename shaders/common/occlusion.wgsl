//! Ambient occlusion from the screen, which darkens things where they meet.
//!
//! It is Bevy's SSAO if the camera has that. With only a depth prepass, which unlike SSAO works with
//! MSAA, it is a few taps of our own, after Alchemy AO (McGuire et al. 2011).
#define_import_path landloom::occlusion

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::{safe_smoothstep, square, sin_turns, cos_turns}
#import landloom::bindings::{interleaved_gradient_noise, rotate_and_scale, quad_mean}
#import landloom::camera::{view_position_at, clamp_to_viewport, pixels_per_metre}
#ifdef SCREEN_SPACE_AMBIENT_OCCLUSION
#import bevy_pbr::mesh_view_bindings::screen_space_ambient_occlusion_texture
#endif
#ifdef DEPTH_PREPASS
#import bevy_pbr::prepass_utils::prepass_depth
#endif

// The distances from the camera, in metres, over which it fades out.
const FADE_START: f32 = 60.0;
const FADE_END: f32 = 140.0;
// How far around a point the taps look, in metres, and at most as a share of the viewport's height.
const RADIUS: f32 = 1.1;
const MAX_SCREEN_RADIUS: f32 = 0.12;
// For each pixel. The four of a quad share theirs.
const TAP_COUNT: u32 = 6u;
// What rises less than this above a surface, as a sine, does not shade it. Facets of the ground would.
const MIN_RISE: f32 = 0.22;
const STRENGTH: f32 = 7.5;
// What hides light also scatters some, so that a branch among leaves is not black.
const MAX_OCCLUSION: f32 = 0.8;
// SSAO darkens even level ground a little, down to about this.
const SSAO_IN_THE_OPEN: f32 = 0.92;
// A turn by the golden angle, as a factor for `rotate_and_scale`.
const GOLDEN_TURN: vec2<f32> = vec2(-0.737369, 0.675490);

#ifdef DEPTH_PREPASS
// The share of the ambient light that nearby things hide from a point, by a spiral of taps in the depth
// prepass. The position and the normal are in view space.
fn tapped_occlusion(position: vec3<f32>, normal: vec3<f32>, pixel: vec2<f32>) -> f32 {
    let scale = pixels_per_metre(position);
    let radius_pixels = min(RADIUS * scale, MAX_SCREEN_RADIUS * view.viewport.w);
    // Each pixel of a quad starts its spiral in another direction, and at another radius.
    let side = vec2<f32>(vec2<u32>(pixel) % 2u) * 2.0 - 1.0;
    let radius_offset = 0.5 + 0.25 * side.x + 0.125 * side.y;
    // Each quad turns them too, or the taps would draw copies of a leg on the ground.
    let turns = 0.25 * interleaved_gradient_noise(floor(0.5 * pixel));
    var direction = rotate_and_scale(side * sqrt(0.5), vec2(cos_turns(turns), sin_turns(turns)));

    var sum = 0.0;
    for (var tap = 0u; tap < TAP_COUNT; tap++) {
        let reach = radius_pixels * (f32(tap) + radius_offset) / f32(TAP_COUNT);
        let tap_pixel = floor(clamp_to_viewport(pixel + direction * reach)) + 0.5;
        let offset = view_position_at(tap_pixel, prepass_depth(vec4(tap_pixel, 0.0, 0.0), 0u)) - position;
        let distance = max(length(offset), 1e-3);
        // With MSAA, a depth is from up to half a pixel off the pixel's centre.
        let rise = (dot(offset, normal) - 0.6 / scale) / distance;
        sum += max(rise - MIN_RISE, 0.0) * safe_smoothstep(1.35 * RADIUS, 0.5 * RADIUS, distance);
        direction = rotate_and_scale(direction, GOLDEN_TURN);
    }

    return 1.0 - exp(-STRENGTH * max(quad_mean(vec4(sum), pixel).x, 0.0) / f32(TAP_COUNT));
}
#endif

// The share of the ambient light that reaches a fragment past the things around it on the screen.
// It takes derivatives, so call it before any `discard`.
fn contact_visibility(position: vec3<f32>, normal: vec3<f32>, pixel: vec2<f32>) -> f32 {
    let view_position = (view.view_from_world * vec4(position, 1.0)).xyz;
#ifdef FAR
    let occlusion = 0.0;
#else ifdef SCREEN_SPACE_AMBIENT_OCCLUSION
    let open = textureLoad(screen_space_ambient_occlusion_texture, vec2<i32>(pixel), 0).r;
    let occlusion = 1.0 - square(saturate(open / SSAO_IN_THE_OPEN));
#else ifdef LOW_QUALITY
    let occlusion = 0.0;
#else ifdef DEPTH_PREPASS
    let occlusion = tapped_occlusion(view_position, (view.view_from_world * vec4(normal, 0.0)).xyz, pixel);
#else
    let occlusion = 0.0;
#endif
    return 1.0 - min(occlusion, MAX_OCCLUSION) * safe_smoothstep(FADE_END, FADE_START, -view_position.z);
}
