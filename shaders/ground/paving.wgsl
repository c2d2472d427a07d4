//! Draws roads, lanes and other paving over the ground, from maps of the signed distance to their
//! edges. A map holds that distance (r), the opacity (g) and the paint (b). `src/mesh/chunk/surface_map.rs`
//! makes them.
#define_import_path landloom::paving

#import landloom::math::safe_smoothstep
#import landloom::{
    chunk_data::{NO_TILE, Tile, own_maps, parent_maps, unpack_tile, sample_tile},
    ground_layers::paints,
    morph::ChunkVertexOutput,
    mottle::Mottle,
    triplanar::{MEAN_HEIGHT, DEFAULT_ROUGHNESS, TriplanarCoords, GroundTexel, sample_paint, mix_texels},
}

// The distances that a map spans, in metres, or in texels where those are larger.
const PAVING_RANGE: f32 = 8.0;
// Two of the paints, as `src/world/ground/mod.rs` orders them.
const ROAD_PAINT: u32 = 0u;
const GRAVEL_PAINT: u32 = 4u;
// Kinds from this one on are those of fields. See `ground/fields.wgsl`.
const FIRST_FIELD_KIND: u32 = 16u;
// The metres from a road's edge to the middle of a wheel track.
const WHEEL_TRACK_INSET: f32 = 1.25;

struct PavingSample {
    // The metres to the paving's edge, which are negative inside it.
    edge_distance: f32,
    opacity: f32,
}

// Reads and decodes a paving map at a UV across the chunk.
fn sample_paving_map(atlas: texture_2d_array<f32>, tile: Tile, chunk_size: f32, chunk_uv: vec2<f32>) -> PavingSample {
    let texel = sample_tile(atlas, tile, chunk_uv);
    let metres_per_texel = chunk_size / tile.steps;
    return PavingSample((texel.x - 0.5) * PAVING_RANGE * max(metres_per_texel, 1.0), texel.y);
}

// The paint of the paving at a UV across the chunk. It is the nearest texel's, as ids cannot be filtered.
fn paving_paint_id(tile: Tile, chunk_uv: vec2<f32>) -> u32 {
    let nearest = vec2<u32>(tile.corner + saturate(chunk_uv) * tile.steps + 0.5);
    let kind = u32(textureLoad(own_maps, nearest, tile.layer, 0).z * 255.0 + 0.5);
    return select(ROAD_PAINT, kind, kind < FIRST_FIELD_KIND);
}

// Blends whatever paving lies at a pixel over the ground's own material.
fn apply_paving(ground: GroundTexel, in: ChunkVertexOutput, coords: TriplanarCoords, mottle: Mottle, footprint: f32) -> GroundTexel {
    if in.tiles.z == NO_TILE {
        return ground;
    }
    let uv_and_morph = in.uv_and_morph;
    let own_tile = unpack_tile(in.tiles.z);
    let own = sample_paving_map(own_maps, own_tile, in.traits.x, uv_and_morph.xy);
    let parent = sample_paving_map(parent_maps, unpack_tile(in.tiles.w), in.traits.x, uv_and_morph.xy);
    let paint_id = paving_paint_id(own_tile, uv_and_morph.xy);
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
