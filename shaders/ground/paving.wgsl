//! Draws roads, lanes and other paving over the ground, from maps of the signed distance to their
//! edges. `src/mesh/chunk/surface_map.rs` makes the maps.
#define_import_path landloom::paving

#import landloom::math::safe_smoothstep
#import landloom::{
    ground_layers::{paints, clamp_paint_id},
    morph::{chunk, sample_chunk_map},
    mottle::Mottle,
    triplanar::{MEAN_HEIGHT, DEFAULT_ROUGHNESS, TriplanarCoords, GroundTexel, sample_paint, mix_texels},
}

// The signed distance (r), the opacity (g) and the paint (b), for this chunk and for its parent.
@group(#{MATERIAL_BIND_GROUP}) @binding(26) var own_paving_map: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(27) var parent_paving_map: texture_2d<f32>;

// The distances that a map spans, in metres, or in texels where those are larger.
const PAVING_RANGE: f32 = 8.0;
// Two of the paints, as `src/world/ground/mod.rs` orders them.
const ROAD_PAINT: u32 = 0u;
const GRAVEL_PAINT: u32 = 4u;
// The metres from a road's edge to the middle of a wheel track.
const WHEEL_TRACK_INSET: f32 = 1.25;

struct PavingSample {
    // The metres to the paving's edge, which are negative inside it.
    edge_distance: f32,
    opacity: f32,
}

// Reads and decodes a paving map at a UV across the chunk.
fn sample_paving_map(map: texture_2d<f32>, chunk_uv: vec2<f32>) -> PavingSample {
    let texel = sample_chunk_map(map, chunk_uv);
    let metres_per_texel = chunk.size / (f32(textureDimensions(map).x) - 1.0);
    return PavingSample((texel.x - 0.5) * PAVING_RANGE * max(metres_per_texel, 1.0), texel.y);
}

// The paint of the paving at a UV across the chunk. It is the nearest texel's, as ids cannot be filtered.
fn paving_paint_id(chunk_uv: vec2<f32>) -> u32 {
    let nearest = vec2<u32>(saturate(chunk_uv) * f32(textureDimensions(own_paving_map).x - 1u) + 0.5);
    return clamp_paint_id(u32(textureLoad(own_paving_map, nearest, 0).z * 255.0 + 0.5));
}

// Blends whatever paving lies at a pixel over the ground's own material.
fn apply_paving(ground: GroundTexel, uv_and_morph: vec3<f32>, coords: TriplanarCoords, mottle: Mottle, footprint: f32) -> GroundTexel {
    let own = sample_paving_map(own_paving_map, uv_and_morph.xy);
    let parent = sample_paving_map(parent_paving_map, uv_and_morph.xy);
    let paint_id = paving_paint_id(uv_and_morph.xy);
#ifdef FAR
    var paving = GroundTexel(paints[paint_id].colour, MEAN_HEIGHT, vec3(0.0), DEFAULT_ROUGHNESS, 0.6);
#else
    var paving = sample_paint(paint_id, coords);
#endif

    // Wheels wear two pale tracks in a road, and push its stones aside.
    let is_road = f32(paint_id == ROAD_PAINT);
    let track_distance = abs(own.edge_distance + WHEEL_TRACK_INSET + 0.5 * mottle.fine.z);
    let wheel_track = safe_smoothstep(0.55, 0.1, track_distance) * is_road;
#ifndef LOW_QUALITY
#ifndef FAR
    // Gravel, tinted to the road's colour.
    var stones = sample_paint(GRAVEL_PAINT, coords);
    stones.albedo *= paints[paint_id].colour / max(paints[GRAVEL_PAINT].colour, vec3(1e-3));
    let stone_height = stones.height + 0.6 * mottle.fine.x - 0.35 * wheel_track;
    paving = mix_texels(paving, stones, is_road * safe_smoothstep(0.45, 0.75, stone_height));
#endif
#endif
    paving.albedo *= 0.9 + 0.24 * wheel_track + 0.25 * mottle.fine.y;

    // The edge is made ragged and anti-aliased, in this chunk's map (x) and in its parent's (y).
    let edge_jitter = 0.9 * (MEAN_HEIGHT - paving.height) + 0.7 * mottle.fine.w;
    let edge_softness = 0.2 + 0.5 * footprint;
    let edge_distances = vec2(own.edge_distance, parent.edge_distance) + edge_jitter;
    let inside = 1.0 - smoothstep(vec2(-edge_softness), vec2(edge_softness), edge_distances);
    let coverage = sqrt(vec2(own.opacity, parent.opacity)) * inside;
    return mix_texels(ground, paving, mix(coverage.x, coverage.y, saturate(uv_and_morph.z)));
}
