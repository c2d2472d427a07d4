//! Each chunk's own data, which lies in buffers and atlases that all chunks share.
//! `src/terrain/render/chunk_store.rs` fills them.
#define_import_path landloom::chunk_data

#import bevy_pbr::mesh_functions
#import landloom::math::safe_normalize
#import landloom::{bindings::clamp_sampler, constants::{CHUNK_CAPACITY, RECORD_INDEX_SHIFT}}

// The depth, in metres, that is stored halfway to the greatest, as in `src/mesh/chunk/surface_map.rs`.
const HALF_DEPTH: f32 = 2.0;
// In place of the tiles of paving, in a chunk that has none.
const NO_TILE: u32 = 0xffffffffu;

// Mirrors the struct in `src/terrain/render/chunk_store.rs`.
struct ChunkRecord {
    // Each holds the start and the end of a biome's paints in 10 bits each, and then the biome's index.
    first_biomes: vec4<u32>,
    last_biomes: vec4<u32>,
    // The tiles of its surface map, of its parent's, of its map of paving, and of its parent's.
    tiles: vec4<u32>,
    // The length of a side in metres (x), and how many biomes it has (y). Then 1 if water is painted on
    // the ground and 0 if it is a mesh: in this chunk (z) and in its parent (w).
    traits: vec4<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(20) var<storage> chunk_records: array<ChunkRecord>;
@group(#{MATERIAL_BIND_GROUP}) @binding(21) var own_maps: texture_2d_array<f32>;
// For each chunk, the quarter of its parent's map that lies under it.
@group(#{MATERIAL_BIND_GROUP}) @binding(22) var parent_maps: texture_2d_array<f32>;

// Where a map lies in its atlas.
struct Tile {
    // Its first texel.
    corner: vec2<f32>,
    layer: u32,
    // One less than the texels along its side, as the outermost lie on the chunk's edges.
    steps: f32,
}

// A texel of a surface map, decoded. `src/mesh/chunk/surface_map.rs` encodes them.
struct SurfaceMapSample {
    normal: vec3<f32>,
    // From 0 to 0.85. More marks the mouth of a cave.
    wetness: f32,
    // In metres. It is negative on dry land.
    water_depth: f32,
}

// The record of the chunk that a mesh belongs to, whose index is at the top of the mesh's tag.
fn chunk_record(instance: u32) -> ChunkRecord {
    return chunk_records[min(mesh_functions::get_tag(instance) >> RECORD_INDEX_SHIFT, CHUNK_CAPACITY - 1u)];
}

// Decodes one of a record's `tiles`, as `src/terrain/render/tile_atlas.rs` packs it.
fn unpack_tile(bits: u32) -> Tile {
    let corner = vec2(bits, bits >> 10u) & vec2(0x3ffu);
    return Tile(vec2<f32>(corner), bits >> 22u, f32(32u << ((bits >> 20u) & 3u)));
}

// Reads a chunk's map, with filtering, at a UV across the chunk.
fn sample_tile(atlas: texture_2d_array<f32>, tile: Tile, chunk_uv: vec2<f32>) -> vec4<f32> {
    let texel = tile.corner + saturate(chunk_uv) * tile.steps + 0.5;
    return textureSampleLevel(atlas, clamp_sampler, texel / vec2<f32>(textureDimensions(atlas)), tile.layer, 0.0);
}

// Reads a chunk's surface map, blended toward its parent's as far as the chunk has morphed.
fn sample_surface_map(tiles: vec4<u32>, uv_and_morph: vec3<f32>) -> SurfaceMapSample {
    let own = sample_tile(own_maps, unpack_tile(tiles.x), uv_and_morph.xy);
    let parent = sample_tile(parent_maps, unpack_tile(tiles.y), uv_and_morph.xy);
    let texel = mix(own, parent, saturate(uv_and_morph.z));

    let normal_xz = texel.xy * 2.0 - 1.0;
    let normal_y = sqrt(max(1.0 - dot(normal_xz, normal_xz), 0.004));
    let normal = safe_normalize(vec3(normal_xz.x, normal_y, normal_xz.y));
    // Depth is stored as `depth / (|depth| + HALF_DEPTH)`, which is finest near the shore.
    let stored_depth = texel.w * 2.0 - 1.0;
    let water_depth = HALF_DEPTH * stored_depth / (1.002 - abs(stored_depth));
    return SurfaceMapSample(normal, texel.z, water_depth);
}
