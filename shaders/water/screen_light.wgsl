//! Reflection and refraction in screen space, from the picture of all that is opaque and its depth.
//!
//! That picture is already hazy, and tone mapped if the camera does so in its materials.
#define_import_path landloom::screen_light

#ifdef DEPTH_PREPASS

#import bevy_pbr::{
    mesh_view_bindings::{view, view_transmission_texture, view_transmission_sampler},
    prepass_utils::prepass_depth,
}
#import landloom::math::{HORIZONTAL, safe_smoothstep}
#import landloom::camera::{view_position_at, clip_to_screen, clamp_to_viewport, pixels_per_metre, is_orthographic}

const MARCH_STEPS: u32 = 28u;
const REFINE_STEPS: u32 = 5u;
// How far a reflected ray is followed, in metres.
const RAY_LENGTH: f32 = 1e5;
// What is on the screen is taken to be this thick, as a share of its distance.
const THICKNESS: f32 = 0.3;
// A reflection fades out over this share of the viewport's height at its top.
const EDGE_FADE: f32 = 0.12;
// It also fades out over these distances in metres, beyond which rays strike the water itself at random.
const REFLECTION_FADE_START: f32 = 5000.0;
const REFLECTION_FADE_END: f32 = 9000.0;
// How far it is smeared: as a share of its distance on the screen, and at most of the viewport's height.
const SMEAR: f32 = 0.1;
const MAX_SMEAR: f32 = 0.008;
const SMEAR_TAPS: u32 = 6u;
// The sun's disc is dimmed to this, as the water has a highlight of its own.
const MAX_BRIGHTNESS: f32 = 2.0;
// How far a wave of slope 1 shifts what is under it, in metres for each metre of water, up to this many.
const REFRACTION_SHIFT: f32 = 0.5;
const MAX_REFRACTION_PATH: f32 = 1.2;
// The distances, in metres, over which refraction fades out.
const REFRACTION_FADE_START: f32 = 40.0;
const REFRACTION_FADE_END: f32 = 120.0;

// A colour from the screen, and how far it is to be used, from 0 to 1.
struct ScreenLight {
    colour: vec3<f32>,
    share: f32,
}

// 1 if the camera keeps a picture for transmission, as it does by default, or else 0.
fn has_picture() -> f32 {
    return f32(textureDimensions(view_transmission_texture).x > 1u);
}

fn screen_colour(pixel: vec2<f32>) -> vec3<f32> {
    let uv = clamp_to_viewport(pixel) / vec2<f32>(textureDimensions(view_transmission_texture));
    return textureSampleLevel(view_transmission_texture, view_transmission_sampler, uv, 0.0).rgb;
}

// From 1 at the near plane to 0 at the sky.
fn screen_depth(pixel: vec2<f32>) -> f32 {
    return prepass_depth(vec4(clamp_to_viewport(pixel), 0.0, 0.0), 0u);
}

// The share of the way from `start` to `end`, both in pixels, at which a line leaves the top or the
// bottom of the viewport. Past its sides, the outermost pixels stand in.
fn share_within_viewport(start: vec2<f32>, end: vec2<f32>) -> f32 {
    let room = select(start.y - view.viewport.y, view.viewport.y + view.viewport.w - start.y, end.y > start.y);
    return saturate(room / max(abs(end.y - start.y), 1e-3));
}

// The screen's colour around a pixel, smeared up and down by `spread` pixels as ripples smear it.
fn smeared_colour(pixel: vec2<f32>, spread: f32) -> vec3<f32> {
    var sum = vec3(0.0);
    for (var tap = 0u; tap < SMEAR_TAPS; tap++) {
        let offset = (2.0 * f32(tap) + 1.0) / f32(SMEAR_TAPS) - 1.0;
        sum += min(screen_colour(pixel + vec2(0.0, offset * spread)), vec3(MAX_BRIGHTNESS));
    }
    return sum / f32(SMEAR_TAPS);
}

// The first point between two on the screen that is behind what is drawn there. `hidden` is known to be.
fn refine_hit(visible: vec3<f32>, hidden: vec3<f32>) -> vec3<f32> {
    var before = visible;
    var after = hidden;
    for (var index = 0u; index < REFINE_STEPS; index++) {
        let middle = 0.5 * (before + after);
        let is_hidden = screen_depth(middle.xy) > middle.z;
        before = select(middle, before, is_hidden);
        after = select(after, middle, is_hidden);
    }
    return after;
}

// What the screen shows along a ray from a position in render space. `jitter`, from 0 to 1, shifts its
// steps. It marches in screen space, where depth is linear (McGuire and Mara 2014).
fn screen_reflection(position: vec3<f32>, direction: vec3<f32>, jitter: f32) -> ScreenLight {
    let start_clip = view.clip_from_world * vec4(position, 1.0);
    let direction_clip = view.clip_from_world * vec4(direction, 0.0);
    // A ray that comes toward the camera is stopped well before it.
    let ray_length = min(RAY_LENGTH, 0.8 * start_clip.w / max(-direction_clip.w, 1e-9));
    let start = clip_to_screen(start_clip);
    let far_end = clip_to_screen(start_clip + direction_clip * ray_length);
    let end = mix(start, far_end, share_within_viewport(start.xy, far_end.xy));

    var before = start;
    var here = start;
    var is_hit = false;
    for (var index = 1u; index <= MARCH_STEPS && !is_hit; index++) {
        // Steps are shortest at the start, where a bank meets its reflection.
        let share = (f32(index) - select(jitter, 0.0, index == MARCH_STEPS)) / f32(MARCH_STEPS);
        before = here;
        here = mix(start, end, share * sqrt(share));
        let depth = screen_depth(here.xy);
        // The ray passes behind what is much nearer than it was a step ago.
        is_hit = depth > here.z && depth < before.z * (1.0 + THICKNESS);
    }
    let hit = select(end.xy, refine_hit(before, here).xy, is_hit);
    let is_sky = ray_length == RAY_LENGTH && screen_depth(hit) == 0.0;

    let to_edge = min(hit.y - view.viewport.y, view.viewport.y + view.viewport.w - hit.y);
    let edge_fade = safe_smoothstep(0.0, EDGE_FADE, to_edge / view.viewport.w);
    let distance_fade = safe_smoothstep(REFLECTION_FADE_END, REFLECTION_FADE_START, start_clip.w);
    // A reflection is sharp where it meets what it reflects.
    let spread = min(SMEAR * distance(hit, start.xy), MAX_SMEAR * view.viewport.w);
    let is_found = (is_hit || is_sky) && start_clip.w > 0.0 && !is_orthographic();
    return ScreenLight(smeared_colour(hit, spread), f32(is_found) * edge_fade * distance_fade * has_picture());
}

// How many metres under a fragment of the water's mesh the bed or a stone is, along the line of sight.
fn screen_water_path(frag_coord: vec4<f32>) -> f32 {
    return distance(view_position_at(frag_coord.xy, frag_coord.z), view_position_at(frag_coord.xy, screen_depth(frag_coord.xy)));
}

// What lies under a fragment of the water's mesh, as waves with a given normal bend it.
fn screen_refraction(frag_coord: vec4<f32>, normal: vec3<f32>) -> ScreenLight {
    let pixel = frag_coord.xy;
    let surface = view_position_at(pixel, frag_coord.z);
    let path = min(distance(surface, view_position_at(pixel, screen_depth(pixel))), MAX_REFRACTION_PATH);
    let slope = view.view_from_world * vec4(normal * HORIZONTAL, 0.0);
    let shifted = pixel + slope.xy * vec2(1.0, -1.0) * REFRACTION_SHIFT * path * pixels_per_metre(surface);
    // What stands before the water must not show in it.
    let source = select(pixel, shifted, screen_depth(shifted) < frag_coord.z);
    let share = safe_smoothstep(REFRACTION_FADE_END, REFRACTION_FADE_START, length(surface));
    return ScreenLight(screen_colour(source), share * has_picture());
}

#endif
