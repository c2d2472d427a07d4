// Far objects, as pictures that turn to face the view. In a shadow map, they face the light.

#import bevy_pbr::{mesh_view_bindings::view, view_transformations::position_world_to_clip}
#import landloom::math::{TAU, UP, safe_normalize, safe_asin, sin_turns, cos_turns, ease}
#import landloom::{
    billboards::{CardVertex, unpacked},
    constants::{SMALL, SMALL_HORIZON},
    foliage::{SHEET_GAIN, sway, handovers, is_shown, presence, coverage},
    bindings::{frame, clamp_sampler, decoded},
    tints::tint_of,
}
#ifndef PREPASS_PIPELINE
#import landloom::{clouds::far_light, atmosphere::{aerial_perspective, tonemapped}, lighting::{Surface, lit, beyond_shadow_maps}}
#endif

@group(#{MATERIAL_BIND_GROUP}) @binding(20) var colours: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(21) var forms: texture_2d_array<f32>;

// The angle between the pitches that a model is drawn from.
const PITCH_STEP: f32 = 0.6;

struct Point {
    @builtin(position) clip: vec4<f32>,
    @location(0) uv: vec2<f32>,
    @location(1) @interpolate(flat) layer: u32,
    @location(2) @interpolate(flat) arrived: f32,
#ifndef PREPASS_PIPELINE
    @location(3) probe: vec3<f32>,
    @location(4) @interpolate(flat) toward: vec3<f32>,
    @location(5) @interpolate(flat) tint: vec3<f32>,
    @location(6) @interpolate(flat) transmittance: vec3<f32>,
    // With the light that clouds and mountains let by.
    @location(7) @interpolate(flat) inscatter: vec4<f32>,
#endif
}

@vertex
fn vertex(in: CardVertex) -> Point {
    let card = unpacked(in);
    let arrived = handovers(card.foot, card.size).y;
    // They sink away one by one, so that no ring shows where they end.
    let reach = max(frame.reaches.z, 1.0) * select(1.0, SMALL_HORIZON, card.size < SMALL) * (0.88 + 0.12 * card.random);
    let size = card.size * ease(1.0, 0.85, length(card.foot.xz - frame.eye.xz) / reach) * f32(arrived > 0.0);
    let extent = vec2<f32>(card.halves) / 1000.0 * size;
    let middle = card.foot + UP * 0.5 * extent.y;

#ifdef PREPASS_PIPELINE
    let toward = view.world_from_view[2].xyz;
#else
    let toward = safe_normalize(frame.eye - middle);
#endif
    let right = safe_normalize(cross(UP, toward) + vec3(1e-5, 0.0, 0.0));
    let picture = clamp(floor(safe_asin(toward.y) / PITCH_STEP + 0.3 + 0.4 * card.random), 0.0, 2.0);
    let sin_pitch = sin_turns(picture * PITCH_STEP / TAU);
    let cos_pitch = cos_turns(picture * PITCH_STEP / TAU);
    let up = select(cross(toward, right), UP, picture == 0.0);
    let half_size = vec2(extent.x, 0.5 * extent.y * cos_pitch + extent.x * sin_pitch);
    let spread = (card.corner * 2.0 - 1.0) * half_size;
    // Brought forward, so that a slope does not cut into it.
    var position = middle + right * spread.x - up * spread.y + toward * extent.x * 0.6 * sin_pitch;
    position += sway(card.foot, size, 1.0 - card.corner.y) * f32(size >= SMALL);

    var out: Point;
    out.clip = position_world_to_clip(position);
    out.uv = card.corner * 0.99 + 0.005;
    out.layer = card.layer + u32(picture);
    out.arrived = arrived;
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.clip.z = min(out.clip.z, 1.0);
#endif
#ifndef PREPASS_PIPELINE
    let haze = aerial_perspective(middle);
    // Clear of the card that casts its own shadow.
    out.probe = position + frame.to_light * extent.x * 1.3;
    out.toward = toward;
    out.tint = tint_of(card.look);
    out.transmittance = haze.transmittance;
    out.inscatter = vec4(haze.inscatter, far_light(middle));
#endif
    return out;
}

#ifdef PREPASS_PIPELINE

@fragment
fn fragment(in: Point) {
    if textureSample(colours, clamp_sampler, in.uv, in.layer).a < 0.5 || !is_shown(vec2(in.arrived, 0.0), in.clip.xy) {
        discard;
    }
}

#else

@fragment
fn fragment(in: Point) -> @location(0) vec4<f32> {
    let texel = textureSample(colours, clamp_sampler, in.uv, in.layer);
    let form = textureSample(forms, clamp_sampler, in.uv, in.layer);
    let opacity = coverage(texel.a) * presence(vec2(in.arrived, 0.0), in.clip.xy);
    if opacity <= 0.0 {
        discard;
    }
    let tilt = form.xy * 2.0 - 1.0;
    let right = safe_normalize(cross(UP, in.toward) + vec3(1e-5, 0.0, 0.0));
    let normal = right * tilt.x + cross(in.toward, right) * tilt.y + in.toward * 0.8 * sqrt(saturate(1.0 - dot(tilt, tilt)));
    let albedo = decoded(texel.rgb) * SHEET_GAIN * mix(vec3(1.0), in.tint, form.w);
    // A crown shades its own far side, and where there are no shadow maps, its neighbours' feet.
    let own_shade = form.z * ease(-0.55, 0.6, dot(normal, frame.to_light) + 0.15);
    let crowding = 1.0 - 0.55 * ease(0.25, 0.9, in.uv.y) * beyond_shadow_maps(length(in.probe - frame.eye));
    let surface = Surface(in.probe, normal, UP, albedo, 0.9, 0.3 + 0.9 * form.z, in.inscatter.a * (0.12 + 0.88 * own_shade) * crowding, 1.0);
    return tonemapped(vec4(lit(surface, in.clip.xy) * in.transmittance + in.inscatter.rgb, opacity));
}

#endif
