//! The material of meshed models: trees, stones, buildings and the traveller. With `JOINTED`, it draws
//! creatures.

#import bevy_pbr::{mesh_functions, mesh_view_bindings::view, view_transformations::position_world_to_clip}
#import landloom::math::{safe_normalize, safe_smoothstep, face_normal}
#import landloom::{
    bindings::{frame, repeat_sampler, decode_colour},
    camera::eye,
    cutout::{MODEL_TEXTURE_GAIN, lod_transitions, lod_fade_alpha, cutout_alpha, is_cut_out},
    constants::TWIG_LAYER,
    tints::{object_tint, rule_bareness},
    wind::wind_displacement,
}
#ifdef JOINTED
#import landloom::joints::{THIS_FRAME, LAST_FRAME, skin_rows, dye_and_opacity}
#endif
#ifdef PREPASS_TARGETS
#import landloom::prepass::{PrepassOutput, prepass_output}
#endif
#ifndef PREPASS_PIPELINE
#import landloom::{
    atmosphere::{aerial_perspective, tonemapped},
    clouds::far_shadow_visibility,
    lighting::{MATTE_ROUGHNESS, Surface, shade_surface},
    occlusion::contact_visibility,
    weathering::weathered,
}
#endif

@group(#{MATERIAL_BIND_GROUP}) @binding(20) var model_textures: texture_2d_array<f32>;

// The flags of a mesh's tag, as `src/terrain/render/prop_assets.rs` sets them. Its low 24 bits are
// for `object_tint`.
const TAG_FINE_LOD: u32 = 1u << 24u;
const TAG_COARSE_LOD: u32 = 1u << 25u;
const TAG_SWAYS: u32 = 1u << 26u;

// The light that emissive parts, such as windows, give off at night.
#ifdef JOINTED
// That of fireflies.
const EMISSIVE_COLOUR: vec3<f32> = vec3(5.0, 7.0, 1.0);
#else
const EMISSIVE_COLOUR: vec3<f32> = vec3(2.6, 1.25, 0.36);
#endif
// The distances from the eye, in metres, within which leaves are gone and beyond which they are whole.
const CLEAR_VIEW: vec2<f32> = vec2(1.0, 3.2);
// The same from the line between the viewer and the traveller.
const SIGHT_LINE: vec2<f32> = vec2(0.7, 1.9);
// The same for trunks and boulders, which fade.
const NARROW_SIGHT_LINE: vec2<f32> = vec2(0.45, 0.95);
// Leaves read shadow maps this many metres toward the light, which gets that far into a crown.
const LEAF_SHADOW_OFFSET: f32 = 0.5;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec4<f32>,
    @location(2) uv: vec2<f32>,
    // Its encoded colour (rgb), and its ambient occlusion (a), which is 1 in the open.
    @location(3) colour: vec4<f32>,
    // Its layer of `model_textures` (x), and whether it is tinted (y), a leaf (z) and emissive (w): 1 at
    // night, or 2 always.
    @location(4) material: vec4<u32>,
#ifdef JOINTED
    @location(5) joints: vec4<u32>,
#endif
}

struct VertexOutput {
    @builtin(position) @invariant clip_position: vec4<f32>,
    @location(0) uv: vec2<f32>,
    // Its layer of `model_textures` (x), whether it is a leaf (y), and whether it is a plant or a stone (z).
    @location(1) @interpolate(flat) material: vec3<u32>,
    // How far this level of detail has faded in (x) and out (y).
    @location(2) @interpolate(flat) lod_fade: vec2<f32>,
    // Its position is measured from the eye, for screen-space derivatives.
    @location(3) from_eye: vec3<f32>,
    @location(4) @interpolate(perspective, centroid) normal: vec3<f32>,
#ifdef PREPASS_TARGETS
    // In the last frame's render space.
    @location(5) previous_position: vec3<f32>,
#endif
#ifndef PREPASS_PIPELINE
    // The multiplier of its texture (rgb), and its ambient occlusion (a).
    @location(5) @interpolate(perspective, centroid) colour: vec4<f32>,
    @location(6) @interpolate(perspective, centroid) transmittance: vec3<f32>,
    // The haze's in-scatter with any emitted light (rgb), and `far_shadow_visibility` (a).
    @location(7) @interpolate(perspective, centroid) inscatter_and_visibility: vec4<f32>,
    // From 1 in the open to 0 deep in a cave.
    @location(8) @interpolate(flat) daylight: f32,
    @location(9) @interpolate(flat) sheds_snow: f32,
#endif
}

// How far a mesh has faded in (x) and out (y), given its tag and its object's `lod_transitions`.
// A mesh that is neither the fine nor the coarse level never fades.
fn mesh_lod_fade(tag: u32, transitions: vec2<f32>) -> vec2<f32> {
    let is_fine = (tag & TAG_FINE_LOD) != 0u;
    let is_coarse = (tag & TAG_COARSE_LOD) != 0u;
    return select(vec2(1.0, transitions.x * f32(is_fine)), transitions, is_coarse);
}

// Places a vertex and moves it with the wind, and works out its tint, haze and far shadows.
@vertex
fn vertex(in: Vertex) -> VertexOutput {
    let world_from_local = mesh_functions::get_world_from_local(in.instance);
    let tag = mesh_functions::get_tag(in.instance);
    let foot = world_from_local[3].xyz;
    let size = length(world_from_local[1].xyz);
    let is_leaf = in.material.z;
    // Each cluster of leaves has its own brightness, and so its own day to fall.
    let has_fallen = is_leaf != 0u && fract(in.colour.r * 97.0 + size) < rule_bareness(tag);
    let layer = select(in.material.x, TWIG_LAYER, has_fallen);
#ifdef JOINTED
    let skin = skin_rows(tag, in.joints, THIS_FRAME);
    let local_position = vec4(in.position, 1.0) * skin;
    let previous_local_position = vec4(in.position, 1.0) * skin_rows(tag, in.joints, LAST_FRAME);
    let local_normal = vec4(in.normal.xyz, 0.0) * skin;
    let dye = dye_and_opacity(tag, in.joints);
#else
    let local_position = in.position;
    let previous_local_position = in.position;
    let local_normal = in.normal.xyz;
    let dye = vec4(1.0);
#endif
    var position = (world_from_local * vec4(local_position, 1.0)).xyz;
    let sways = (tag & TAG_SWAYS) != 0u;
    if sways {
        position += wind_displacement(foot, size, in.position, f32(is_leaf), frame.time);
    }

    var out: VertexOutput;
    out.clip_position = position_world_to_clip(position);
    out.uv = in.uv;
    out.material = vec3(layer, is_leaf, u32((tag & (TAG_FINE_LOD | TAG_COARSE_LOD)) != 0u));
    out.lod_fade = mesh_lod_fade(tag, lod_transitions(foot, size)) * dye.a;
    out.from_eye = position - eye();
    out.normal = (world_from_local * vec4(local_normal, 0.0)).xyz / max(size, 1e-6);
#ifdef PREPASS_TARGETS
    out.previous_position = (mesh_functions::get_previous_world_from_local(in.instance) * vec4(previous_local_position, 1.0)).xyz;
    if sways {
        out.previous_position += wind_displacement(foot, size, in.position, f32(is_leaf), frame.previous_time);
    }
#endif
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    // Keeps shadow casters that lie before the near plane from being clipped.
    out.clip_position.z = min(out.clip_position.z, 1.0);
#endif
#ifndef PREPASS_PIPELINE
    let is_tinted = in.material.y != 0u;
    let tint = select(dye.rgb, object_tint(tag), is_tinted);
    let haze = aerial_perspective(position);
    let after_sunset = safe_smoothstep(0.06, -0.05, frame.to_sun.y);
    let emitted = EMISSIVE_COLOUR * haze.transmittance * select(f32(in.material.w) * after_sunset, 1.0, in.material.w > 1u);
    out.colour = vec4(decode_colour(in.colour.rgb) * tint * MODEL_TEXTURE_GAIN, in.colour.a);
    out.transmittance = haze.transmittance;
    out.inscatter_and_visibility = vec4(haze.inscatter + emitted, far_shadow_visibility(position));
    // Only the traveller has no tag, and only the traveller goes under ground.
    out.daylight = select(1.0, frame.traveller_daylight, tag == 0u);
#ifdef JOINTED
    out.sheds_snow = 1.0;
#else
    out.sheds_snow = f32(tag == 0u);
#endif
#endif
    return out;
}

// From 0 where a point hides the traveller from the viewer, to 1 clear of that line of sight. It comes
// clear between two `widths` from the line, or between two `ends` as shares of its length.
fn clear_of_traveller(from_eye: vec3<f32>, widths: vec2<f32>, ends: vec2<f32>) -> f32 {
    let to_traveller = frame.traveller - frame.viewer;
    let along = dot(from_eye, to_traveller) / max(dot(to_traveller, to_traveller), 0.01);
    let off_line = length(from_eye - to_traveller * saturate(along));
    let is_clear = max(safe_smoothstep(widths.x, widths.y, off_line), safe_smoothstep(ends.x, ends.y, along));
    // Shadow maps and other cameras see everything.
    return select(1.0, is_clear, length(eye() - frame.viewer) < 0.1);
}

// The share of a pixel that a model covers, given its texture's alpha there.
fn coverage(in: VertexOutput, texture_alpha: f32) -> f32 {
    // Leaves wither away just before a camera, which they would blind, and before the traveller.
    let clear_of_eye = safe_smoothstep(CLEAR_VIEW.x, CLEAR_VIEW.y, length(in.from_eye)) * clear_of_traveller(in.from_eye, SIGHT_LINE, vec2(0.9, 1.1));
    var edge = select(1.0, cutout_alpha(texture_alpha * mix(0.45, 1.0, clear_of_eye)), in.material.y != 0u);
#ifdef ALPHA_TO_COVERAGE
    // Twigs are thinner than a pixel, and a sharp edge would make blots of them.
    edge = select(edge, safe_smoothstep(0.1, 1.2, texture_alpha), in.material.x == TWIG_LAYER);
#endif
    // With no traveller, the line has no length.
    let can_hide = in.material.z != 0u && in.material.y == 0u && length(frame.traveller - frame.viewer) > 1.0;
    let solidity = select(1.0, clear_of_traveller(in.from_eye, NARROW_SIGHT_LINE, vec2(0.8, 0.92)), can_hide);
    return edge * lod_fade_alpha(vec2(min(in.lod_fade.x, solidity), in.lod_fade.y), in.clip_position.xy);
}

fn sample_texture(in: VertexOutput) -> vec4<f32> {
    return textureSampleBias(model_textures, repeat_sampler, in.uv, in.material.x, view.mip_bias);
}

// A fragment's unit normal. Leaves are never flat shaded.
fn fragment_normal(in: VertexOutput) -> vec3<f32> {
    let flat_normal = face_normal(dpdx(in.from_eye), dpdy(in.from_eye));
    let is_flat_shaded = frame.flat_shading != 0u && in.material.y == 0u;
    return safe_normalize(select(in.normal, flat_normal, is_flat_shaded));
}

#ifdef PREPASS_TARGETS

@fragment
fn fragment(in: VertexOutput) -> PrepassOutput {
    let normal = fragment_normal(in);
    if is_cut_out(coverage(in, sample_texture(in).a)) {
        discard;
    }
    return prepass_output(normal, eye() + in.from_eye, in.previous_position);
}

#else ifdef PREPASS_PIPELINE

// Cuts the gaps between leaves, and the LOD fade, out of a shadow map or a depth prepass.
@fragment
fn fragment(in: VertexOutput) {
    if is_cut_out(coverage(in, sample_texture(in).a)) {
        discard;
    }
}

#else

// Lights a model: its leaves as translucent cut-outs, and the rest as opaque and matte.
@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    let texel = sample_texture(in);
    let alpha = coverage(in, texel.a);
    let position = eye() + in.from_eye;
    let normal = fragment_normal(in);
    let contact = contact_visibility(position, normal, in.clip_position.xy);
    if is_cut_out(alpha) {
        discard;
    }
    let is_leaf = f32(in.material.y);
    let ambient_occlusion = saturate(in.colour.a);
    // Leaves deep in a crown get less direct light too.
    let self_visibility = mix(1.0, 0.4 + 0.6 * ambient_occlusion, is_leaf);

    var surface: Surface;
    surface.position = position + frame.to_light * LEAF_SHADOW_OFFSET * is_leaf;
    surface.normal = normal;
    surface.geometric_normal = normal;
    surface.albedo = decode_colour(texel.rgb) * max(in.colour.rgb, vec3(0.0));
    surface.roughness = MATTE_ROUGHNESS;
    surface.ambient_occlusion = (0.45 + 0.95 * ambient_occlusion) * in.daylight;
    // Leaves have their occlusion baked in.
    surface.contact_visibility = mix(contact, 1.0, 0.7 * is_leaf);
    surface.light_visibility = saturate(in.inscatter_and_visibility.a) * in.daylight * self_visibility;
    surface.translucency = is_leaf;
    // Snow lies on the outside of a crown, and on the lighter parts of any texture. Whatever moves shakes it off.
    let unevenness = 0.75 - 1.35 * texel.g + 0.1 * is_leaf + in.sheds_snow;
    let colour = shade_surface(weathered(surface, in.daylight * sqrt(ambient_occlusion), unevenness), in.clip_position.xy);
    let inscatter = in.inscatter_and_visibility.rgb * in.daylight;
    return tonemapped(vec4(colour * in.transmittance + inscatter, alpha));
}

#endif
