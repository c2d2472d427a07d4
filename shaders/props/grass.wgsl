//! Tufts of grass and flowers, as billboards. Grass has the colour and the light of its ground, so
//! that no ring shows where it ends.

#import bevy_pbr::view_transformations::position_world_to_clip
#import landloom::math::{UP, safe_normalize, safe_smoothstep, sin_turns, cos_turns}
#import landloom::{
    billboards::{Billboard, BillboardVertex, unpack_billboard},
    bindings::{frame, clamp_sampler, decode_colour, snow_depth},
    constants::{SPARSE_SHARE, DENSE_REACH, FIRST_FLOWER_LAYER, CROPS, FIRST_CROP_PAINT},
    cutout::{MODEL_TEXTURE_GAIN, cutout_alpha, is_cut_out},
    mottle::{mottle_at, colour_variation},
    tints::{rule_tint, rule_bareness, object_tint},
    wind::wind_strength,
}
#ifdef PREPASS_TARGETS
#import landloom::{billboards::origin_shift, prepass::{PrepassOutput, prepass_output}}
#endif
#ifndef PREPASS_PIPELINE
#import landloom::{
    atmosphere::{aerial_perspective, tonemapped},
    clouds::far_shadow_visibility,
    ground_layers::{paints, clamp_paint_id},
    lighting::{MATTE_ROUGHNESS, Surface, shade_surface},
    occlusion::contact_visibility,
}
#endif

// Layers from `FIRST_FLOWER_LAYER` on are flowers, whose green channel is their shading and whose blue marks petals.
@group(#{MATERIAL_BIND_GROUP}) @binding(20) var model_textures: texture_2d_array<f32>;

// A tuft's width over its height.
const ASPECT_RATIO: f32 = 1.25;
// The most metres that a tuft stands up before the traveller.
const STOOPED_HEIGHT: f32 = 1.0;
// The metres by which a tuft is sunk into the ground.
const ROOT_DEPTH: f32 = 0.04;
// The share of the main light that blades do not hide from one another.
const SELF_SHADOWING: f32 = 0.85;
// How much of the screen's ambient occlusion applies, as SSAO takes blades to be solid.
#ifdef SCREEN_SPACE_AMBIENT_OCCLUSION
const CONTACT_SHADING: f32 = 0.4;
#else
const CONTACT_SHADING: f32 = 0.8;
#endif

struct VertexOutput {
    @builtin(position) @invariant clip_position: vec4<f32>,
    @location(0) uv: vec2<f32>,
    @location(1) position: vec3<f32>,
    @location(2) @interpolate(flat) layer: u32,
    @location(3) @interpolate(flat) normal: vec3<f32>,
#ifdef PREPASS_TARGETS
    // In the last frame's render space.
    @location(4) previous_position: vec3<f32>,
#endif
#ifndef PREPASS_PIPELINE
    @location(4) @interpolate(flat) blade_colour: vec3<f32>,
    @location(5) @interpolate(flat) petal_colour: vec3<f32>,
    @location(6) @interpolate(flat) transmittance: vec3<f32>,
    // The haze's in-scatter (rgb), and `far_shadow_visibility` (a).
    @location(7) @interpolate(flat) inscatter_and_visibility: vec4<f32>,
#endif
}

// The share of its height that a tuft has at a distance from the viewer. Each shrinks into the ground at
// a distance of its own, and only a sparse few are drawn far off.
fn lod_height_scale(tuft: Billboard, distance: f32) -> f32 {
    let is_sparse = tuft.random < SPARSE_SHARE;
    let dense_end = DENSE_REACH * (1.15 - 0.6 * tuft.random);
    let sparse_end = 1.0 - 2.2 * tuft.random;
    let end_distance = select(dense_end, sparse_end, is_sparse) * frame.lod_distances.w;
    return safe_smoothstep(1.0, 0.6, distance / max(end_distance, 1.0));
}

// The colour (rgb) and the growth (a) of a tuft's crop. A wild tuft is always fully grown.
fn crop_of(tuft: Billboard) -> vec4<f32> {
    let crop = frame.crops[min(tuft.payload.y % FIRST_CROP_PAINT, CROPS - 1u)];
    return select(vec4(0.0, 0.0, 0.0, 1.0), crop, tuft.payload.y >= FIRST_CROP_PAINT);
}

// The share of its height that the season and the snow leave a tuft. Each goes in its turn.
fn seasonal_height_scale(tuft: Billboard) -> f32 {
    let gone = max(rule_bareness(tuft.tint_bits), 0.97 * snow_depth(tuft.foot.y));
    let turn = fract(tuft.random * 23.0);
    return saturate(1.0 + 5.0 * turn - 6.0 * gone) * crop_of(tuft).a;
}

// The share of its height that a tuft keeps. Reeds and maize stoop between the viewer and the traveller.
fn sight_line_height_scale(tuft: Billboard) -> f32 {
    let to_traveller = (frame.traveller - frame.viewer).xz;
    let to_tuft = (tuft.foot - frame.viewer).xz;
    let along = saturate(dot(to_tuft, to_traveller) / max(dot(to_traveller, to_traveller), 0.01));
    let is_in_the_way = safe_smoothstep(2.0, 0.7, length(to_tuft - to_traveller * along));
    // With no traveller, the line has no length.
    return mix(1.0, min(STOOPED_HEIGHT / max(tuft.size, 0.01), 1.0), is_in_the_way * saturate(length(to_traveller)));
}

// The direction from a tuft's foot to its top: its own `lean` along X and Z, bent by the wind and
// away from the viewer. `yaw`, in turns, also sets the phase of its flutter.
fn tuft_up(foot: vec3<f32>, lean: vec2<f32>, yaw: f32, viewer: vec3<f32>, time: f32) -> vec3<f32> {
    let wind = wind_strength(foot, time);
    let flutter = sin_turns(time * 0.9 + yaw * 5.0) * wind;
    let wind_bend = frame.wind_direction * (0.3 * wind + 0.07 * flutter);
    // Leaning away from a viewer overhead shows its face rather than its edge.
    let from_viewer = foot - viewer;
    let looking_down = saturate(-safe_normalize(from_viewer).y);
    let view_bend = safe_normalize(vec3(from_viewer.x, 1e-3, from_viewer.z)) * 0.55 * looking_down;
    return safe_normalize(vec3(lean.x, 1.0, lean.y) + wind_bend + view_bend);
}

// Spreads a corner of a tuft from its foot, and works out the colours and haze of the whole tuft.
@vertex
fn vertex(in: BillboardVertex) -> VertexOutput {
    let tuft = unpack_billboard(in);
    let lean = unpack4x8unorm(tuft.payload.x).xy * 2.0 - 1.0;
    let mottle = mottle_at(tuft.foot, 0.3);
    let height_scale = lod_height_scale(tuft, length(tuft.foot - frame.viewer)) * seasonal_height_scale(tuft) * sight_line_height_scale(tuft);
    // A tuft that is out of range collapses to a point.
    let is_crop = tuft.payload.y >= FIRST_CROP_PAINT;
    let unevenness = select(1.0, 0.25, is_crop) * (0.7 * mottle.fine.z + 0.5 * mottle.middle.y);
    let size = tuft.size * (1.0 + unevenness) * f32(height_scale > 0.0);

    // In turns, from a hash of its position in the mesh.
    let yaw = fract(dot(tuft.offset, vec2(12.9898, 78.233)));
    let right = vec3(cos_turns(yaw), 0.0, sin_turns(yaw));
    let sideways = right * (tuft.corner.x - 0.5) * size * ASPECT_RATIO;
    let rise = (1.0 - tuft.corner.y) * size * height_scale - ROOT_DEPTH;
    let position = tuft.foot + sideways + tuft_up(tuft.foot, lean, yaw, frame.viewer, frame.time) * rise;

    var out: VertexOutput;
    out.clip_position = position_world_to_clip(position);
    // Inset from the texture's edges.
    out.uv = tuft.corner * 0.98 + 0.01;
    out.position = position;
    out.layer = tuft.layer;
    out.normal = safe_normalize(vec3(2.0 * lean.x, 1.0, 2.0 * lean.y) * vec3(0.6, 1.0, 0.6));
#ifdef PREPASS_TARGETS
    let previous_up = tuft_up(tuft.foot, lean, yaw, frame.previous_viewer, frame.previous_time);
    out.previous_position = tuft.foot + sideways + previous_up * rise + origin_shift(in);
#else ifdef PREPASS_PIPELINE
    // Grass stays out of a prepass of depth alone, where its blades would make the occlusion noisy.
    out.clip_position = vec4(0.0, 0.0, 0.0, 1.0);
#else
    let ground_colour = paints[clamp_paint_id(tuft.payload.y)].colour * colour_variation(mottle);
    let tint = rule_tint(tuft.tint_bits);
    // A flower's tint is for its petals alone.
    let tint_strength = select(tint.a, 0.0, tuft.layer >= FIRST_FLOWER_LAYER);
    // A crop stands close enough to shade itself.
    let lightness = mix(select(0.9, 0.55, is_crop), select(1.1, 1.0, is_crop), fract(yaw * 44.0));
    let haze = aerial_perspective(tuft.foot);
    let crop_colour = crop_of(tuft).rgb * mix(vec3(1.0), colour_variation(mottle), 0.5);
    let wild_colour = mix(ground_colour, tint.rgb, tint_strength);
    out.blade_colour = select(wild_colour, crop_colour, is_crop) * lightness * (1.0 - 0.3 * frame.wetness);
    out.petal_colour = select(object_tint(tuft.tint_bits), crop_colour, is_crop);
    out.transmittance = haze.transmittance;
    out.inscatter_and_visibility = vec4(haze.inscatter, far_shadow_visibility(tuft.foot));
#endif
    return out;
}

#ifdef PREPASS_TARGETS

@fragment
fn fragment(in: VertexOutput) -> PrepassOutput {
    if is_cut_out(cutout_alpha(textureSample(model_textures, clamp_sampler, in.uv, in.layer).a)) {
        discard;
    }
    return prepass_output(in.normal, in.position, in.previous_position);
}

#else ifdef PREPASS_PIPELINE

@fragment
fn fragment() {}

#else

// Cuts out the blades or the flower, and lights them as foliage.
@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    let texel = textureSample(model_textures, clamp_sampler, in.uv, in.layer);
    let alpha = cutout_alpha(texel.a);
    let contact = contact_visibility(in.position, in.normal, in.clip_position.xy);
    if is_cut_out(alpha) {
        discard;
    }
    let pattern = decode_colour(texel.rgb) * MODEL_TEXTURE_GAIN;
    let is_petal = safe_smoothstep(0.3, 1.0, pattern.b);
    let flower_albedo = mix(in.blade_colour, in.petal_colour, is_petal) * pattern.g;

    var surface: Surface;
    surface.position = in.position;
    surface.normal = in.normal;
    surface.geometric_normal = UP;
    surface.albedo = select(in.blade_colour * pattern, flower_albedo, in.layer >= FIRST_FLOWER_LAYER);
    surface.roughness = MATTE_ROUGHNESS;
    surface.ambient_occlusion = 1.2;
    surface.contact_visibility = mix(1.0, contact, CONTACT_SHADING);
    surface.light_visibility = in.inscatter_and_visibility.a * SELF_SHADOWING;
    surface.translucency = 1.0;
    let colour = shade_surface(surface, in.clip_position.xy);
    return tonemapped(vec4(colour * in.transmittance + in.inscatter_and_visibility.rgb, alpha));
}

#endif
