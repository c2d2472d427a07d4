//! What a chunk's ground and water share: their vertices, their surface maps, and geomorphing, which
//! moves vertices onto the parent chunk's surface with distance. `src/mesh/sewing.rs` explains why.
#define_import_path landloom::morph

#import bevy_pbr::{mesh_functions, view_transformations::position_world_to_clip}
#import landloom::math::safe_normalize
#import landloom::{bindings::{frame, clamp_sampler}, tints::rule_tint}

// The speed that the bytes of a current reach, in metres a second, as in `src/mesh/chunk/mod.rs`.
const FASTEST_CURRENT: f32 = 6.0;
// The depth, in metres, that is stored halfway to the greatest, as in `src/mesh/chunk/surface_map.rs`.
const HALF_DEPTH: f32 = 2.0;
// A chunk's mesh tag is two 3 × 3 masks of its corners and edges: those that touch a coarser
// neighbour, and those that touch a finer one. These are the first bit of each.
const TOUCHES_COARSER: u32 = 1u;
const TOUCHES_FINER: u32 = 0x10000u;

// Mirrors the struct in `src/terrain/render/materials.rs`.
struct ChunkUniform {
    // Each holds the start and the end of a biome's paints in 10 bits each, and then the biome's index.
    biomes: array<vec4<u32>, 2>,
    biome_count: u32,
    // The length of a side, in metres.
    size: f32,
    // 1 if water is painted on the ground and 0 if it is a mesh: in this chunk (x) and its parent (y).
    painted_water: vec2<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(20) var<uniform> chunk: ChunkUniform;
@group(#{MATERIAL_BIND_GROUP}) @binding(21) var own_surface_map: texture_2d<f32>;
// The quarter of the parent's map that lies under this chunk.
@group(#{MATERIAL_BIND_GROUP}) @binding(22) var parent_surface_map: texture_2d<f32>;

struct ChunkVertex {
    @builtin(instance_index) instance: u32,
    // From the chunk's north-west corner at sea level.
    @location(0) position: vec3<f32>,
    // Where it lies on the parent's surface.
    @location(1) morph_target: vec3<f32>,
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
    @location(6) normal: vec3<f32>,
    // How far it is cave rather than open ground (x), its daylight (y), and the paint of its walls (z).
    @location(7) cave: vec3<f32>,
#endif
}

// With MSAA, a value that is not `centroid` is extrapolated to pixel centres outside its triangle,
// and on a thin, far triangle it then takes any size.
struct ChunkVertexOutput {
    // Invariant, so that neighbours with different shaders put a shared vertex in the same place.
    @builtin(position) @invariant clip_position: vec4<f32>,
    // Positions are read at pixel centres all the same, for derivatives, and because Mesa's software
    // driver puts a centroid off the surface. `fragment_position` bounds them.
    @location(0) from_eye: vec3<f32>,
    @location(1) @interpolate(perspective, centroid) centroid_from_eye: vec3<f32>,
    // The UV across the chunk (xy), and the morph from 0 on its own surface to 1 on its parent's (z).
    @location(2) uv_and_morph: vec3<f32>,
    // The water's velocity along X and Z, in metres a second.
    @location(3) @interpolate(perspective, centroid) current: vec2<f32>,
#ifdef GROUND
    @location(4) @interpolate(perspective, centroid) sediment: f32,
    @location(5) @interpolate(perspective, centroid) first_weights: vec4<f32>,
    @location(6) @interpolate(perspective, centroid) last_weights: vec4<f32>,
    // The colour of the crowns overhead (rgb), premultiplied by the tree cover (a).
    @location(7) @interpolate(perspective, centroid) canopy: vec4<f32>,
#endif
#ifdef CAVE
    @location(8) @interpolate(perspective, centroid) normal: vec3<f32>,
    // How far it is cave rather than open ground (x), and its daylight (y).
    @location(9) @interpolate(perspective, centroid) cave: vec2<f32>,
    // The paint of the cave's floor is the next one.
    @location(10) @interpolate(flat) wall_paint_id: u32,
#endif
}

// A texel of a surface map, decoded. `src/mesh/chunk/surface_map.rs` encodes them.
struct SurfaceMapSample {
    normal: vec3<f32>,
    // From 0 to 0.85. More marks the mouth of a cave.
    wetness: f32,
    // In metres. It is negative on dry land.
    water_depth: f32,
}

// The morph that its distance alone gives a place in render space, from 0 to 1.
fn morph_by_distance(place: vec2<f32>) -> f32 {
    let chunks_away = length(vec3(place - frame.eye.xz, frame.lod_height)) / chunk.size;
    return smoothstep(frame.morph_range.x, frame.morph_range.y, chunks_away);
}

// How far a vertex has moved onto the parent's surface, from 0 to 1. It grows with distance, but is
// held at 1 beside a coarser chunk and at 0 beside a finer one. `src/mesh/chunk/tests.rs` has a twin.
fn morph_factor(vertex: ChunkVertex, chunk_corner: vec3<f32>) -> f32 {
    let by_distance = morph_by_distance(chunk_corner.xz + vertex.position.xz);

    // Along each axis: 0 on the first edge, 1 between the edges, and 2 on the last.
    let zone = vec2<u32>(vertex.position.xz > vec2(0.0)) + vec2<u32>(vertex.position.xz >= vec2(chunk.size));
    let seams = mesh_functions::get_tag(vertex.instance) >> (3u * zone.y + zone.x);
    let touches_finer = (seams & TOUCHES_FINER) != 0u;
    let touches_coarser = (seams & TOUCHES_COARSER) != 0u;
    return select(select(by_distance, 0.0, touches_finer), 1.0, touches_coarser);
}

// The vertex stage of a chunk's ground or water: morphs a vertex and unpacks its attributes.
fn morph_vertex(vertex: ChunkVertex) -> ChunkVertexOutput {
    let chunk_corner = mesh_functions::get_world_from_local(vertex.instance)[3].xyz;
    let morph = morph_factor(vertex, chunk_corner);
    // `mix` need not be exact at 1, where the vertex must lie on the coarser neighbour's to the bit.
    let on_parent = chunk_corner + vertex.morph_target;
    let position = select(mix(chunk_corner + vertex.position, on_parent, morph), on_parent, morph >= 1.0);

    var out: ChunkVertexOutput;
    out.clip_position = position_world_to_clip(position);
    out.from_eye = position - frame.eye;
    out.centroid_from_eye = out.from_eye;
    out.uv_and_morph = vec3((position - chunk_corner).xz / chunk.size, morph);
    // A byte of 128 is still water.
    out.current = (vertex.conditions.xy * 255.0 - 128.0) / 127.0 * FASTEST_CURRENT;
#ifdef GROUND
    out.sediment = vertex.conditions.z;
    out.first_weights = vertex.first_weights;
    out.last_weights = vertex.last_weights;
    let second_share = f32(vertex.canopy >> 24u) / 255.0;
    let leaf_colour = mix(rule_tint(vertex.canopy), rule_tint(vertex.canopy >> 12u), second_share);
    out.canopy = vec4(leaf_colour.rgb, 1.0) * vertex.conditions.w;
#endif
#ifdef CAVE
    out.normal = vertex.normal;
    out.cave = vertex.cave.xy;
    out.wall_paint_id = u32(vertex.cave.z);
#endif
    return out;
}

// A fragment's position in render space, kept near its triangle however far MSAA extrapolates it.
fn fragment_position(in: ChunkVertexOutput) -> vec3<f32> {
    let slack = 0.1 * length(in.centroid_from_eye);
    return frame.eye + clamp(in.from_eye, in.centroid_from_eye - slack, in.centroid_from_eye + slack);
}

// Reads a square map whose outermost texel centres lie on the chunk's edges.
fn sample_chunk_map(map: texture_2d<f32>, chunk_uv: vec2<f32>) -> vec4<f32> {
    let size = f32(textureDimensions(map).x);
    return textureSampleLevel(map, clamp_sampler, (chunk_uv * (size - 1.0) + 0.5) / size, 0.0);
}

// Reads the chunk's surface map, blended toward its parent's as far as the chunk has morphed.
fn sample_surface_map(uv_and_morph: vec3<f32>) -> SurfaceMapSample {
    let own = sample_chunk_map(own_surface_map, uv_and_morph.xy);
    let parent = sample_chunk_map(parent_surface_map, uv_and_morph.xy);
    let texel = mix(own, parent, saturate(uv_and_morph.z));

    let normal_xz = texel.xy * 2.0 - 1.0;
    let normal_y = sqrt(max(1.0 - dot(normal_xz, normal_xz), 0.004));
    let normal = safe_normalize(vec3(normal_xz.x, normal_y, normal_xz.y));
    // Depth is stored as `depth / (|depth| + HALF_DEPTH)`, which is finest near the shore.
    let stored_depth = texel.w * 2.0 - 1.0;
    let water_depth = HALF_DEPTH * stored_depth / (1.002 - abs(stored_depth));
    return SurfaceMapSample(normal, texel.z, water_depth);
}

// How much of the water's surface the ground's shader draws, from 0 to 1. The water's mesh draws the
// rest. They cross-fade over the first half of the morph.
fn painted_water_share(morph: f32) -> f32 {
    return mix(chunk.painted_water.x, chunk.painted_water.y, saturate(2.0 * morph));
}
