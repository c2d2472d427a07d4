//! The vertices of a chunk's ground and water, and geomorphing, which moves them onto the parent
//! chunk's surface with distance. `src/mesh/sewing.rs` explains why.
#define_import_path landloom::morph

#import bevy_pbr::{mesh_functions, view_transformations::position_world_to_clip}
#import landloom::{bindings::frame, camera::eye, chunk_data::chunk_record, tints::rule_tint}

// The speed that the bytes of a current reach, in metres a second, as in `src/mesh/chunk/mod.rs`.
const FASTEST_CURRENT: f32 = 6.0;
// The cells along a chunk's side.
const CHUNK_CELLS: f32 = 32.0;
// A chunk's mesh tag starts with two 3 × 3 masks of its corners and edges: those that touch a coarser
// neighbour, and those that touch a finer one. These are the first bit of each.
const TOUCHES_COARSER: u32 = 1u;
const TOUCHES_FINER: u32 = 0x200u;

// `src/terrain/render/chunk_meshes.rs` packs it.
struct ChunkVertex {
    @builtin(instance_index) instance: u32,
#ifdef CAVE
    // From the chunk's north-west corner at sea level, and the same on the parent's surface.
    @location(0) position: vec3<f32>,
    @location(1) morph_target: vec3<f32>,
#else
    // Its column and row (xy), and those of its place on the parent's surface (zw).
    @location(0) cells: vec4<u32>,
    // Its height (x), and that of its place on the parent's surface (y).
    @location(1) heights: vec2<f32>,
#endif
    // The water's current (xy), the sediment (z) and the tree cover (w), each from 0 to 1.
    @location(2) conditions: vec4<f32>,
#ifdef GROUND
    // The blend weights of the chunk's first four biomes, and of its last four.
    @location(3) first_weights: vec4<f32>,
    @location(4) last_weights: vec4<f32>,
    // The two scatter rules that make most of the tree cover, in 12 bits each, and the second's share in 8.
    @location(5) canopy: u32,
#endif
#ifdef CAVE
    @location(6) normal: vec4<f32>,
    // How far it is cave rather than open ground (x), and its daylight (y), flowstone (z) and glow (w).
    // On a block of rock, Z is 1 if it is too small to hold soil.
    @location(7) shelter: vec4<f32>,
    // Its walls' paint in 16 bits, and then a bit that is set for a crag in the open.
    @location(8) wall_paint: u32,
#endif
}

// With MSAA, a value that is not `centroid` is extrapolated to pixel centres outside its triangle,
// and on a thin, far triangle it then takes any size.
struct ChunkVertexOutput {
    // Invariant, so that every shader and pass puts a shared vertex in the same place.
    @builtin(position) @invariant clip_position: vec4<f32>,
    // Positions are read at pixel centres all the same, for derivatives, and because Mesa's software
    // driver puts a centroid off the surface. `fragment_position` bounds them.
    @location(0) from_eye: vec3<f32>,
    @location(1) @interpolate(perspective, centroid) centroid_from_eye: vec3<f32>,
    // The UV across the chunk (xy), and the morph from 0 on its own surface to 1 on its parent's (z).
    @location(2) uv_and_morph: vec3<f32>,
    // The water's velocity along X and Z in metres a second (xy), and the sediment (z).
    @location(3) @interpolate(perspective, centroid) current_and_sediment: vec3<f32>,
    // As in `ChunkRecord`.
    @location(4) @interpolate(flat) tiles: vec4<u32>,
    @location(5) @interpolate(flat) traits: vec4<f32>,
#ifdef PREPASS_TARGETS
    // In the last frame's render space.
    @location(6) previous_position: vec3<f32>,
#else ifdef GROUND
    @location(6) @interpolate(flat) first_biomes: vec4<u32>,
    @location(7) @interpolate(flat) last_biomes: vec4<u32>,
    @location(8) @interpolate(perspective, centroid) first_weights: vec4<f32>,
    @location(9) @interpolate(perspective, centroid) last_weights: vec4<f32>,
    // The colour of the crowns overhead (rgb), premultiplied by the tree cover (a).
    @location(10) @interpolate(perspective, centroid) canopy: vec4<f32>,
#endif
#ifdef CAVE
    @location(11) @interpolate(perspective, centroid) normal: vec3<f32>,
    // As `shelter` and `wall_paint` in `ChunkVertex`.
    @location(12) @interpolate(perspective, centroid) cave: vec4<f32>,
    @location(13) @interpolate(flat) wall_paint: u32,
#endif
}

// The morph, from 0 to 1, that its distance alone gives a place in a chunk that is `size` metres wide.
// `viewer` holds the viewer's X, its `lod_height` and its Z.
fn morph_by_distance(place: vec2<f32>, size: f32, viewer: vec3<f32>) -> f32 {
    let chunks_away = length(vec3(place.x, 0.0, place.y) - viewer) / size;
    return smoothstep(frame.morph_range.x, frame.morph_range.y, chunks_away);
}

// This frame's `viewer` for `morph_by_distance`.
fn lod_viewer() -> vec3<f32> {
    return vec3(frame.viewer.x, frame.lod_height, frame.viewer.z);
}

// A vertex's morph, which is held at 1 beside a coarser chunk and at 0 beside a finer one. `offset` is
// its place in the chunk. `src/mesh/chunk/tests.rs` has a twin.
fn sewn_morph(by_distance: f32, offset: vec2<f32>, size: f32, tag: u32) -> f32 {
    // Along each axis: 0 on the first edge, 1 between the edges, and 2 on the last.
    let zone = vec2<u32>(offset > vec2(0.0)) + vec2<u32>(offset >= vec2(size));
    let seams = tag >> (3u * zone.y + zone.x);
    let touches_finer = (seams & TOUCHES_FINER) != 0u;
    let touches_coarser = (seams & TOUCHES_COARSER) != 0u;
    return select(select(by_distance, 0.0, touches_finer), 1.0, touches_coarser);
}

// The point at `morph` along the way from `own` to `on_parent`.
fn morphed(own: vec3<f32>, on_parent: vec3<f32>, morph: f32) -> vec3<f32> {
    // `mix` need not be exact at 1, where the vertex must lie on the coarser neighbour's to the bit.
    return select(mix(own, on_parent, morph), on_parent, morph >= 1.0);
}

// The vertex stage of a chunk's ground or water: morphs a vertex and unpacks its attributes.
fn morph_vertex(vertex: ChunkVertex) -> ChunkVertexOutput {
    let chunk = chunk_record(vertex.instance);
    let size = chunk.traits.x;
    let tag = mesh_functions::get_tag(vertex.instance);
    let corner = mesh_functions::get_world_from_local(vertex.instance)[3].xyz;
#ifdef CAVE
    let own = vertex.position;
    let on_parent = vertex.morph_target;
#else
    let places = vec4<f32>(vertex.cells) * (size / CHUNK_CELLS);
    let own = vec3(places.x, vertex.heights.x, places.y);
    let on_parent = vec3(places.z, vertex.heights.y, places.w);
#endif
#ifdef CAVE
    // A crag is sewn to nothing, and may reach over its chunk's edge.
    let seams = select(tag, 0u, vertex.wall_paint > 0xffffu);
#else
    let seams = tag;
#endif
    let morph = sewn_morph(morph_by_distance(corner.xz + own.xz, size, lod_viewer()), own.xz, size, seams);
    let position = morphed(corner + own, corner + on_parent, morph);

    var out: ChunkVertexOutput;
    out.clip_position = position_world_to_clip(position);
    out.from_eye = position - eye();
    out.centroid_from_eye = out.from_eye;
    out.uv_and_morph = vec3((position - corner).xz / size, morph);
    // A byte of 128 is still water.
    let current = (vertex.conditions.xy * 255.0 - 128.0) / 127.0 * FASTEST_CURRENT;
    out.current_and_sediment = vec3(current, vertex.conditions.z);
    out.tiles = chunk.tiles;
    out.traits = chunk.traits;
#ifdef PREPASS_TARGETS
    let previous_viewer = vec3(frame.previous_viewer.x, frame.previous_lod_height, frame.previous_viewer.z);
    let previous_morph = sewn_morph(morph_by_distance(corner.xz + own.xz, size, previous_viewer), own.xz, size, seams);
    let previous_corner = mesh_functions::get_previous_world_from_local(vertex.instance)[3].xyz;
    out.previous_position = morphed(previous_corner + own, previous_corner + on_parent, previous_morph);
#else ifdef GROUND
    out.first_biomes = chunk.first_biomes;
    out.last_biomes = chunk.last_biomes;
    out.first_weights = vertex.first_weights;
    out.last_weights = vertex.last_weights;
    let second_share = f32(vertex.canopy >> 24u) / 255.0;
    let leaf_colour = mix(rule_tint(vertex.canopy), rule_tint(vertex.canopy >> 12u), second_share);
    out.canopy = vec4(leaf_colour.rgb, 1.0) * vertex.conditions.w;
#endif
#ifdef CAVE
    out.normal = vertex.normal.xyz;
    out.cave = vertex.shelter;
    out.wall_paint = vertex.wall_paint;
#endif
    return out;
}

// A fragment's position in render space, kept near its triangle however far MSAA extrapolates it.
fn fragment_position(in: ChunkVertexOutput) -> vec3<f32> {
    let slack = 0.1 * length(in.centroid_from_eye);
    return eye() + clamp(in.from_eye, in.centroid_from_eye - slack, in.centroid_from_eye + slack);
}

// How many biomes a fragment's chunk has.
fn biome_count(in: ChunkVertexOutput) -> u32 {
    return u32(in.traits.y);
}
