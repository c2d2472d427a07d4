// Models of trees, stones, buildings and the traveller.

#import bevy_pbr::{mesh_functions, view_transformations::position_world_to_clip}
#import landloom::math::{safe_normalize, ease, face_normal}
#import landloom::{
    foliage::{SHEET_GAIN, wind_shift, handovers, is_shown, presence, coverage},
    bindings::{frame, repeat_sampler, decoded},
    tints::tint_of,
}
#ifndef PREPASS_PIPELINE
#import landloom::{clouds::far_light, atmosphere::{aerial_perspective, tonemapped}, lighting::{Surface, lit}}
#endif

@group(#{MATERIAL_BIND_GROUP}) @binding(20) var sheets: texture_2d_array<f32>;

// The bits of a mesh's tag above its look, as `terrain/props.rs` sets them.
const FINE: u32 = 1u << 24u;
const COARSE: u32 = 1u << 25u;
const SWAYS: u32 = 1u << 26u;

const LAMPLIGHT: vec3<f32> = vec3(2.6, 1.25, 0.36);

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) uv: vec2<f32>,
    // With its openness.
    @location(3) colour: vec4<f32>,
    // Its sheet, and whether it is tinted, a leaf, and lit from within.
    @location(4) skin: vec4<u32>,
}

struct Point {
    @builtin(position) clip: vec4<f32>,
    @location(0) uv: vec2<f32>,
    @location(1) @interpolate(flat) skin: vec2<u32>,
    @location(2) @interpolate(flat) band: vec2<f32>,
#ifndef PREPASS_PIPELINE
    @location(3) position: vec3<f32>,
    @location(4) @interpolate(perspective, centroid) normal: vec3<f32>,
    @location(5) @interpolate(perspective, centroid) colour: vec4<f32>,
    @location(6) @interpolate(perspective, centroid) transmittance: vec3<f32>,
    // With the light that clouds and mountains let by.
    @location(7) @interpolate(perspective, centroid) inscatter: vec4<f32>,
    @location(8) @interpolate(flat) daylight: f32,
    // For derivatives only.
    @location(9) from_eye: vec3<f32>,
#endif
}

@vertex
fn vertex(in: Vertex) -> Point {
    let transform = mesh_functions::get_world_from_local(in.instance);
    let tag = mesh_functions::get_tag(in.instance);
    let foot = transform[3].xyz;
    let size = length(transform[1].xyz);
    var position = (transform * vec4(in.position, 1.0)).xyz;
    if (tag & SWAYS) != 0u {
        position += wind_shift(foot, size, in.position, f32(in.skin.z));
    }
    let passed = handovers(foot, size);

    var out: Point;
    out.clip = position_world_to_clip(position);
    out.uv = in.uv;
    out.skin = in.skin.xz;
    out.band = select(vec2(1.0, passed.x * f32((tag & FINE) != 0u)), passed, (tag & COARSE) != 0u);
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.clip.z = min(out.clip.z, 1.0);
#endif
#ifndef PREPASS_PIPELINE
    let tint = select(vec3(1.0), tint_of(tag), in.skin.y != 0u);
    let haze = aerial_perspective(position);
    out.position = position;
    out.from_eye = position - frame.eye;
    out.normal = (transform * vec4(in.normal, 0.0)).xyz / max(size, 1e-6);
    out.colour = vec4(decoded(in.colour.rgb) * tint * SHEET_GAIN, in.colour.a);
    out.transmittance = haze.transmittance;
    out.inscatter = vec4(haze.inscatter, far_light(position));
    out.inscatter += vec4(LAMPLIGHT * haze.transmittance * f32(in.skin.w) * ease(0.06, -0.05, frame.to_sun.y), 0.0);
    // Only the traveller has no tag, and only the traveller goes under ground.
    out.daylight = select(1.0, frame.bearer_daylight, tag == 0u);
#endif
    return out;
}

#ifdef PREPASS_PIPELINE

@fragment
fn fragment(in: Point) {
    if textureSample(sheets, repeat_sampler, in.uv, in.skin.x).a < 0.5 || !is_shown(in.band, in.clip.xy) {
        discard;
    }
}

#else

@fragment
fn fragment(in: Point) -> @location(0) vec4<f32> {
    let texel = textureSample(sheets, repeat_sampler, in.uv, in.skin.x);
    let face = face_normal(dpdx(in.from_eye), dpdy(in.from_eye));
    let leaf = f32(in.skin.y);
    let opacity = mix(1.0, coverage(texel.a), leaf) * presence(in.band, in.clip.xy);
    if opacity <= 0.0 {
        discard;
    }
    let normal = safe_normalize(select(in.normal, face, frame.flat_shading != 0u && in.skin.y == 0u));
    let openness = saturate(in.colour.a);
    let albedo = decoded(texel.rgb) * max(in.colour.rgb, vec3(0.0));
    // Leaves look for shadow a little way toward the light, which gets into a crown that far.
    let probe = in.position + frame.to_light * 0.5 * leaf;
    let surface = Surface(probe, normal, normal, albedo, 0.9, (0.3 + 0.9 * openness) * in.daylight, saturate(in.inscatter.a) * in.daylight * mix(1.0, 0.4 + 0.6 * openness, leaf), leaf);
    return tonemapped(vec4(lit(surface, in.clip.xy) * in.transmittance + in.inscatter.rgb * in.daylight, opacity));
}

#endif
