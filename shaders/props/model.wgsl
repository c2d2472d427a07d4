//! The material of meshed models: trees, stones, buildings and the traveller.

#import bevy_pbr::{mesh_functions, view_transformations::position_world_to_clip}
#import landloom::math::{safe_normalize, safe_smoothstep, face_normal}
#import landloom::{
    bindings::{frame, repeat_sampler, decode_colour},
    foliage::{ALPHA_CUTOFF, MODEL_TEXTURE_GAIN, wind_displacement, lod_transitions, passes_lod_dither, lod_fade_alpha, cutout_alpha},
    tints::object_tint,
}
#ifndef PREPASS_PIPELINE
#import landloom::{
    atmosphere::{aerial_perspective, tonemapped},
    clouds::far_shadow_visibility,
    lighting::{MATTE_ROUGHNESS, Surface, shade_surface},
}
#endif

@group(#{MATERIAL_BIND_GROUP}) @binding(20) var model_textures: texture_2d_array<f32>;

// The flags of a mesh's tag, as `src/terrain/render/prop_assets.rs` sets them. Its low 24 bits are
// for `object_tint`.
const TAG_FINE_LOD: u32 = 1u << 24u;
const TAG_COARSE_LOD: u32 = 1u << 25u;
const TAG_SWAYS: u32 = 1u << 26u;

// The light that emissive parts, such as windows, give off at night.
const EMISSIVE_COLOUR: vec3<f32> = vec3(2.6, 1.25, 0.36);
// Leaves read shadow maps this many metres toward the light, which gets that far into a crown.
const LEAF_SHADOW_OFFSET: f32 = 0.5;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) uv: vec2<f32>,
    // Its encoded colour (rgb), and its ambient occlusion (a), which is 1 in the open.
    @location(3) colour: vec4<f32>,
    // Its layer of `model_textures` (x), and whether it is tinted (y), a leaf (z) and emissive (w).
    @location(4) material: vec4<u32>,
}

struct VertexOutput {
    @builtin(position) clip_position: vec4<f32>,
    @location(0) uv: vec2<f32>,
    // Its layer of `model_textures` (x), and whether it is a leaf (y).
    @location(1) @interpolate(flat) layer_and_leaf: vec2<u32>,
    // How far this level of detail has faded in (x) and out (y).
    @location(2) @interpolate(flat) lod_fade: vec2<f32>,
#ifndef PREPASS_PIPELINE
    @location(3) position: vec3<f32>,
    @location(4) @interpolate(perspective, centroid) normal: vec3<f32>,
    // The multiplier of its texture (rgb), and its ambient occlusion (a).
    @location(5) @interpolate(perspective, centroid) colour: vec4<f32>,
    @location(6) @interpolate(perspective, centroid) transmittance: vec3<f32>,
    // The haze's in-scatter with any emitted light (rgb), and `far_shadow_visibility` (a).
    @location(7) @interpolate(perspective, centroid) inscatter_and_visibility: vec4<f32>,
    // From 1 in the open to 0 deep in a cave.
    @location(8) @interpolate(flat) daylight: f32,
    // For screen-space derivatives only.
    @location(9) from_eye: vec3<f32>,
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
    let layer = in.material.x;
    let is_leaf = in.material.z;
    var position = (world_from_local * vec4(in.position, 1.0)).xyz;
    if (tag & TAG_SWAYS) != 0u {
        position += wind_displacement(foot, size, in.position, f32(is_leaf));
    }

    var out: VertexOutput;
    out.clip_position = position_world_to_clip(position);
    out.uv = in.uv;
    out.layer_and_leaf = vec2(layer, is_leaf);
    out.lod_fade = mesh_lod_fade(tag, lod_transitions(foot, size));
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    // Keeps shadow casters that lie before the near plane from being clipped.
    out.clip_position.z = min(out.clip_position.z, 1.0);
#endif
#ifndef PREPASS_PIPELINE
    let is_tinted = in.material.y != 0u;
    let is_emissive = f32(in.material.w);
    let tint = select(vec3(1.0), object_tint(tag), is_tinted);
    let haze = aerial_perspective(position);
    let after_sunset = safe_smoothstep(0.06, -0.05, frame.to_sun.y);
    let emitted = EMISSIVE_COLOUR * haze.transmittance * is_emissive * after_sunset;
    out.position = position;
    out.from_eye = position - frame.eye;
    out.normal = (world_from_local * vec4(in.normal, 0.0)).xyz / max(size, 1e-6);
    out.colour = vec4(decode_colour(in.colour.rgb) * tint * MODEL_TEXTURE_GAIN, in.colour.a);
    out.transmittance = haze.transmittance;
    out.inscatter_and_visibility = vec4(haze.inscatter + emitted, far_shadow_visibility(position));
    // Only the traveller has no tag, and only the traveller goes under ground.
    out.daylight = select(1.0, frame.traveller_daylight, tag == 0u);
#endif
    return out;
}

#ifdef PREPASS_PIPELINE

// Cuts the gaps between leaves, and the LOD fade, out of a shadow map.
@fragment
fn fragment(in: VertexOutput) {
    let alpha = textureSample(model_textures, repeat_sampler, in.uv, in.layer_and_leaf.x).a;
    if alpha < ALPHA_CUTOFF || !passes_lod_dither(in.lod_fade, in.clip_position.xy) {
        discard;
    }
}

#else

// Lights a model: its leaves as translucent cut-outs, and the rest as opaque and matte.
@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    let texel = textureSample(model_textures, repeat_sampler, in.uv, in.layer_and_leaf.x);
    let flat_normal = face_normal(dpdx(in.from_eye), dpdy(in.from_eye));
    let is_leaf = f32(in.layer_and_leaf.y);
    let alpha = mix(1.0, cutout_alpha(texel.a), is_leaf) * lod_fade_alpha(in.lod_fade, in.clip_position.xy);
    if alpha <= 0.0 {
        discard;
    }
    let is_flat_shaded = frame.flat_shading != 0u && in.layer_and_leaf.y == 0u;
    let normal = safe_normalize(select(in.normal, flat_normal, is_flat_shaded));
    let ambient_occlusion = saturate(in.colour.a);
    // Leaves deep in a crown get less direct light too.
    let self_visibility = mix(1.0, 0.4 + 0.6 * ambient_occlusion, is_leaf);

    var surface: Surface;
    surface.position = in.position + frame.to_light * LEAF_SHADOW_OFFSET * is_leaf;
    surface.normal = normal;
    surface.geometric_normal = normal;
    surface.albedo = decode_colour(texel.rgb) * max(in.colour.rgb, vec3(0.0));
    surface.roughness = MATTE_ROUGHNESS;
    surface.ambient_occlusion = (0.3 + 0.9 * ambient_occlusion) * in.daylight;
    surface.light_visibility = saturate(in.inscatter_and_visibility.a) * in.daylight * self_visibility;
    surface.translucency = is_leaf;
    let colour = shade_surface(surface, in.clip_position.xy);
    let inscatter = in.inscatter_and_visibility.rgb * in.daylight;
    return tonemapped(vec4(colour * in.transmittance + inscatter, alpha));
}

#endif
