// Grass and flowers. Grass has the colour and the light of its ground, so no ring shows where it ends.

#import bevy_pbr::{mesh_functions, view_transformations::position_world_to_clip}
#import landloom::math::{UP, safe_normalize, sin_turns, cos_turns, ease}
#import landloom::{
    billboards::{CardVertex, unpacked},
    clouds::far_light,
    constants::{SPARSE_SHARE, DENSE_REACH, BLOOMS},
    foliage::{SHEET_GAIN, DOWNWIND, gust, coverage},
    ground_layers::{paints, paint_index},
    atmosphere::{aerial_perspective, tonemapped},
    lighting::{Surface, lit},
    mottle::{mottle_at, drift},
    bindings::{frame, clamp_sampler, decoded},
    tints::{rule_tint, tint_of},
}

@group(#{MATERIAL_BIND_GROUP}) @binding(20) var sheets: texture_2d_array<f32>;

struct Point {
    @builtin(position) clip: vec4<f32>,
    @location(0) uv: vec2<f32>,
    @location(1) position: vec3<f32>,
    @location(2) @interpolate(flat) layer: u32,
    @location(3) @interpolate(flat) normal: vec3<f32>,
    @location(4) @interpolate(flat) green: vec3<f32>,
    @location(5) @interpolate(flat) petals: vec3<f32>,
    @location(6) @interpolate(flat) transmittance: vec3<f32>,
    // With the light that clouds and mountains let by.
    @location(7) @interpolate(flat) inscatter: vec4<f32>,
}

@vertex
fn vertex(in: CardVertex) -> Point {
    let card = unpacked(in);
    let ray = card.foot - frame.eye;
    let mottle = mottle_at(card.foot, 0.3);
    // Each has its own reach, and sinks as the viewer nears it.
    let is_sparse = card.random < SPARSE_SHARE;
    let reach = select(DENSE_REACH * (1.15 - 0.6 * card.random), 1.0 - 2.2 * card.random, is_sparse) * frame.reaches.w;
    let grown = ease(1.0, 0.6, length(ray) / max(reach, 1.0));
    let size = card.size * (1.0 + 0.7 * mottle.fine.z + 0.5 * mottle.middle.y) * f32(grown > 0.0);

    let lean = unpack4x8unorm(card.halves.x).xy * 2.0 - 1.0;
    let turn = fract(dot(in.foot.xz, vec2(12.9898, 78.233)));
    let side = vec3(cos_turns(turn), 0.0, sin_turns(turn));
    let push = gust(card.foot);
    let shiver = sin_turns(frame.time * 0.9 + turn * 5.0) * push;
    // Leaning away from a viewer overhead shows their faces rather than their edges.
    let flattened = safe_normalize(vec3(ray.x, 1e-3, ray.z)) * 0.55 * saturate(-safe_normalize(ray).y);
    let up = safe_normalize(vec3(lean.x, 1.0, lean.y) + DOWNWIND * (0.3 * push + 0.07 * shiver) + flattened);
    let position = card.foot + side * (card.corner.x - 0.5) * size * 1.25 + up * ((1.0 - card.corner.y) * size * grown - 0.04);

    let ground = paints[paint_index(card.halves.y)].colour * drift(mottle);
    let tint = rule_tint(card.look);
    let haze = aerial_perspective(card.foot);
    var out: Point;
    out.clip = position_world_to_clip(position);
    out.uv = card.corner * 0.98 + 0.01;
    out.position = position;
    out.layer = card.layer;
    out.normal = safe_normalize(vec3(2.0 * lean.x, 1.0, 2.0 * lean.y) * vec3(0.6, 1.0, 0.6));
    out.green = mix(ground, tint.rgb, select(tint.a, 0.0, card.layer >= BLOOMS)) * (0.9 + 0.2 * fract(turn * 44.0));
    out.petals = tint_of(card.look);
    out.transmittance = haze.transmittance;
    out.inscatter = vec4(haze.inscatter, far_light(card.foot));
    return out;
}

@fragment
fn fragment(in: Point) -> @location(0) vec4<f32> {
    let texel = textureSample(sheets, clamp_sampler, in.uv, in.layer);
    let opacity = coverage(texel.a);
    if opacity <= 0.0 {
        discard;
    }
    let shade = decoded(texel.rgb) * SHEET_GAIN;
    let bloom = mix(in.green, in.petals, ease(0.3, 1.0, shade.b)) * shade.g;
    let albedo = select(in.green * shade, bloom, in.layer >= BLOOMS);
    let surface = Surface(in.position, in.normal, UP, albedo, 0.9, 1.0, in.inscatter.a * 0.72, 1.0);
    return tonemapped(vec4(lit(surface, in.clip.xy) * in.transmittance + in.inscatter.rgb, opacity));
}
