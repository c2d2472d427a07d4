//! Impostors: far objects as billboards that face the eye, or in a shadow map the light.
//! `src/art/impostor.rs` bakes their pictures.

#import bevy_pbr::{mesh_view_bindings::view, view_transformations::position_world_to_clip}
#import landloom::math::{TAU, UP, safe_normalize, safe_asin, safe_smoothstep, sin_turns, cos_turns}
#import landloom::{
    billboards::{Billboard, BillboardVertex, unpack_billboard},
    bindings::{frame, clamp_sampler, decode_colour},
    camera::{eye, direction_to_eye},
    constants::{SMALL_OBJECT_SIZE, SMALL_IMPOSTOR_SCALE, TYPICAL_TINT},
    cutout::{MODEL_TEXTURE_GAIN, lod_transitions, passes_lod_dither, lod_fade_alpha, cutout_alpha, is_cut_out},
    tints::{object_tint, rule_bareness},
    wind::trunk_sway,
}
#ifdef PREPASS_TARGETS
#import landloom::{billboards::origin_shift, prepass::{PrepassOutput, prepass_output}}
#endif
#ifndef PREPASS_PIPELINE
#import landloom::{
    atmosphere::{aerial_perspective, tonemapped},
    clouds::far_shadow_visibility,
    lighting::{MATTE_ROUGHNESS, Surface, shade_surface, shadow_map_fade},
    weathering::weathered,
}
#endif

// Albedo (rgb) and alpha.
@group(#{MATERIAL_BIND_GROUP}) @binding(20) var impostor_colours: texture_2d_array<f32>;
// The normal's rightward and upward parts (xy), ambient occlusion (z), and a mask of what is tinted (w).
@group(#{MATERIAL_BIND_GROUP}) @binding(21) var impostor_normals: texture_2d_array<f32>;

// A model is baked from three pitches, this many radians apart, into layers that follow one another.
const PITCH_STEP: f32 = 0.6;
const LAST_PITCH_INDEX: f32 = 2.0;

struct VertexOutput {
    @builtin(position) @invariant clip_position: vec4<f32>,
    @location(0) uv: vec2<f32>,
    // Its fraction is how far the next layer's picture has taken over.
    @location(1) @interpolate(flat) layer: f32,
    // How far it has taken over from the coarse model, and how bare it is, each from 0 to 1.
    @location(2) @interpolate(flat) fade_in_and_bareness: vec2<f32>,
    // The direction that it faces.
    @location(3) @interpolate(flat) facing: vec3<f32>,
#ifdef PREPASS_TARGETS
    @location(4) position: vec3<f32>,
    // In the last frame's render space.
    @location(5) previous_position: vec3<f32>,
#endif
#ifndef PREPASS_PIPELINE
    // Where it is lit: toward the light, clear of the billboard that casts its own shadow.
    @location(4) shading_position: vec3<f32>,
    @location(5) @interpolate(flat) tint: vec3<f32>,
    @location(6) @interpolate(flat) transmittance: vec3<f32>,
    // The haze's in-scatter (rgb), and `far_shadow_visibility` (a).
    @location(7) @interpolate(flat) inscatter_and_visibility: vec4<f32>,
#endif
}

// The level direction to the right on a billboard that faces `facing`, even if that is straight up.
fn billboard_right(facing: vec3<f32>) -> vec3<f32> {
    return safe_normalize(cross(UP, facing) + vec3(1e-5, 0.0, 0.0));
}

// The share of its size that an impostor keeps, from 1 to 0 where impostors end. Each shrinks away
// at a distance of its own, so that no ring shows.
fn lod_size_scale(impostor: Billboard) -> f32 {
    let size_factor = select(1.0, SMALL_IMPOSTOR_SCALE, impostor.size < SMALL_OBJECT_SIZE);
    let end_distance = max(frame.lod_distances.z, 1.0) * size_factor * (0.88 + 0.12 * impostor.random);
    return safe_smoothstep(1.0, 0.85, length(impostor.foot.xz - frame.viewer.xz) / end_distance);
}

// Picks the two pictures whose pitches suit the view, and spreads a corner of the billboard to frame them.
@vertex
fn vertex(in: BillboardVertex) -> VertexOutput {
    let impostor = unpack_billboard(in);
    let fade_in = lod_transitions(impostor.foot, impostor.size).y;
    // It collapses to a point where a model is drawn instead.
    let size = impostor.size * lod_size_scale(impostor) * f32(fade_in > 0.0);
    // The upright cylinder that its pictures show.
    let radius = f32(impostor.payload.x) / 1000.0 * size;
    let height = f32(impostor.payload.y) / 1000.0 * size;
    let centre = impostor.foot + UP * 0.5 * height;

    let facing = direction_to_eye(centre);
    let pitch = clamp(safe_asin(facing.y) / PITCH_STEP, 0.0, LAST_PITCH_INDEX);
    let pitch_index = floor(pitch) + smoothstep(0.2, 0.8, fract(pitch));
    let pitch_turns = pitch_index * PITCH_STEP / TAU;
    let sin_pitch = sin_turns(pitch_turns);
    let cos_pitch = cos_turns(pitch_turns);
    let right = billboard_right(facing);
    let up = safe_normalize(mix(UP, cross(facing, right), saturate(pitch_index)));

    // The twin of this frame is in `src/art/impostor.rs`.
    let half_size = vec2(radius, 0.5 * height * cos_pitch + radius * sin_pitch);
    let offset = (impostor.corner * 2.0 - 1.0) * half_size;
    // Brought forward, so that a slope does not cut into it.
    let forward = facing * radius * 0.6 * sin_pitch;
    let at_rest = centre + right * offset.x - up * offset.y + forward;
    // Small things do not sway.
    let height_share = (1.0 - impostor.corner.y) * f32(size >= SMALL_OBJECT_SIZE);
    let position = at_rest + trunk_sway(impostor.foot, size, height_share, frame.time);

    var out: VertexOutput;
    out.clip_position = position_world_to_clip(position);
    // Inset from the texture's edges.
    out.uv = impostor.corner * 0.99 + 0.005;
    out.layer = f32(impostor.layer) + pitch_index;
    out.fade_in_and_bareness = vec2(fade_in, rule_bareness(impostor.tint_bits));
    out.facing = facing;
#ifdef PREPASS_TARGETS
    out.position = position;
    out.previous_position = at_rest + trunk_sway(impostor.foot, size, height_share, frame.previous_time) + origin_shift(in);
#endif
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    // Keeps shadow casters that lie before the near plane from being clipped.
    out.clip_position.z = min(out.clip_position.z, 1.0);
#endif
#ifndef PREPASS_PIPELINE
    let haze = aerial_perspective(centre);
    out.shading_position = position + frame.to_light * radius * 1.3;
    out.tint = object_tint(impostor.tint_bits);
    out.transmittance = haze.transmittance;
    out.inscatter_and_visibility = vec4(haze.inscatter, far_shadow_visibility(centre));
#endif
    return out;
}

// A texel of the pictures that suit the view, blended so that the outline does not jump between them.
fn sample_pictures(pictures: texture_2d_array<f32>, in: VertexOutput) -> vec4<f32> {
#ifdef LOW_QUALITY
    return textureSample(pictures, clamp_sampler, in.uv, u32(round(in.layer)));
#else
    let lower = textureSample(pictures, clamp_sampler, in.uv, u32(in.layer));
    return mix(lower, textureSample(pictures, clamp_sampler, in.uv, u32(ceil(in.layer))), fract(in.layer));
#endif
}

// The share of a pixel of a leafless crown that twigs cover. They fan out from its foot, and from
// afar blur to a thin haze.
fn twig_cover(uv: vec2<f32>) -> f32 {
    let from_foot = vec2(uv.x - 0.5, 1.02 - uv.y);
    let angle = atan2(from_foot.x, from_foot.y - 0.5 * abs(from_foot.x));
    // Each tier of twigs starts between those of the last.
    let tier = floor(9.0 * length(from_foot) + 0.4 * sin_turns(3.0 * angle));
    let across = 21.0 * angle + 0.37 * tier;
    let blur = 42.0 * fwidth(angle) + 0.02;
    let twig = saturate(0.5 + (0.3 - abs(2.0 * fract(across) - 1.0)) / blur);
    return mix(twig, 0.5, saturate(blur - 0.5));
}

// The share of a pixel that an impostor covers, given its texture's alpha and its mask of leaves there.
fn coverage(in: VertexOutput, texture_alpha: f32, leaf_mask: f32) -> f32 {
    let whole = cutout_alpha(texture_alpha) * lod_fade_alpha(vec2(in.fade_in_and_bareness.x, 0.0), in.clip_position.xy);
#ifdef LOW_QUALITY
    return whole;
#else
    let fallen = in.fade_in_and_bareness.y * safe_smoothstep(0.5, 0.9, leaf_mask);
    let left = mix(1.0, twig_cover(in.uv), fallen);
#ifdef ALPHA_TO_COVERAGE
    return whole * left;
#else
    return whole * f32(passes_lod_dither(vec2(left, 0.0), in.clip_position.xy));
#endif
#endif
}

// Turns a baked normal, whose parts are stored from 0 to 1, from the billboard's tangent space into
// render space. It is flattened a little, and not normalised.
fn unpack_normal(stored: vec2<f32>, facing: vec3<f32>) -> vec3<f32> {
    let tilt = stored * 2.0 - 1.0;
    let right = billboard_right(facing);
    let up = cross(facing, right);
    return right * tilt.x + up * tilt.y + facing * 0.8 * sqrt(saturate(1.0 - dot(tilt, tilt)));
}

#ifdef PREPASS_TARGETS

@fragment
fn fragment(in: VertexOutput) -> PrepassOutput {
    let baked = sample_pictures(impostor_normals, in);
    if is_cut_out(coverage(in, sample_pictures(impostor_colours, in).a, baked.w)) {
        discard;
    }
    return prepass_output(safe_normalize(unpack_normal(baked.xy, in.facing)), in.position, in.previous_position);
}

#else ifdef PREPASS_PIPELINE

// Cuts the impostor's outline, and its LOD fade, out of a shadow map or a depth prepass.
@fragment
fn fragment(in: VertexOutput) {
    if is_cut_out(coverage(in, sample_pictures(impostor_colours, in).a, sample_pictures(impostor_normals, in).w)) {
        discard;
    }
}

#else

// Cuts out the impostor, and lights it as foliage from its baked normals and ambient occlusion.
@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    let texel = sample_pictures(impostor_colours, in);
    let baked = sample_pictures(impostor_normals, in);
    let alpha = coverage(in, texel.a, baked.w);
    if is_cut_out(alpha) {
        discard;
    }
    let normal = unpack_normal(baked.xy, in.facing);
    let ambient_occlusion = baked.z;
    let tint_mask = baked.w;
    // A crown shades its own far side, and where there are no shadow maps, its neighbours' feet.
    let self_visibility = ambient_occlusion * safe_smoothstep(-0.55, 0.6, dot(normal, frame.to_light) + 0.15);
    let past_shadow_maps = shadow_map_fade(length(in.shading_position - eye()));
    let neighbour_visibility = 1.0 - 0.55 * safe_smoothstep(0.25, 0.9, in.uv.y) * past_shadow_maps;

    var surface: Surface;
    surface.position = in.shading_position;
    surface.normal = normal;
    surface.geometric_normal = UP;
    surface.albedo = decode_colour(texel.rgb) * MODEL_TEXTURE_GAIN * mix(vec3(1.0), in.tint / TYPICAL_TINT, tint_mask);
    surface.roughness = MATTE_ROUGHNESS;
    surface.ambient_occlusion = 0.45 + 0.95 * ambient_occlusion;
    surface.contact_visibility = 1.0;
    surface.light_visibility = in.inscatter_and_visibility.a * (0.12 + 0.88 * self_visibility) * neighbour_visibility;
    surface.translucency = 1.0;
    surface = weathered(surface, safe_smoothstep(0.3, 1.1, normal.y) * ambient_occlusion * (1.0 - 0.85 * in.fade_in_and_bareness.y), 0.9 - 1.35 * texel.g * inverseSqrt(mix(1.0, TYPICAL_TINT, saturate(tint_mask))));
    surface.albedo *= 1.0 - 0.25 * frame.wetness;
    let colour = shade_surface(surface, in.clip_position.xy);
    return tonemapped(vec4(colour * in.transmittance + in.inscatter_and_visibility.rgb, alpha));
}

#endif
