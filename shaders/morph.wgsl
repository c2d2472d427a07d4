// Moves a chunk's vertices onto its parent's surface. `mesh/sewing.rs` explains why.
#define_import_path landloom::morph

#import bevy_pbr::{mesh_functions, view_transformations::position_world_to_clip}
#import landloom::{outdoors::{air, clamped}, tints::tints}

struct Chunk {
    // Each holds the first and the end of its paints in 10 bits each, and then its own index.
    biomes: array<vec4<u32>, 2>,
    biome_count: u32,
    size: f32,
    // How much of its water is painted on the ground before and after it morphs.
    painted: vec2<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(20) var<uniform> chunk: Chunk;
@group(#{MATERIAL_BIND_GROUP}) @binding(21) var own_map: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(22) var parent_map: texture_2d<f32>;

struct ChunkVertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) on_parent: vec3<f32>,
    @location(2) traits: vec4<f32>,
#ifdef GROUND
    @location(3) first_weights: vec4<f32>,
    @location(4) last_weights: vec4<f32>,
    @location(5) canopy: u32,
#endif
#ifdef CAVE
    @location(6) normal: vec3<f32>,
    // How far it is cave rather than ground, its daylight, and the paint of its walls.
    @location(7) shelter: vec3<f32>,
#endif
}

struct ChunkPoint {
    @builtin(position) clip: vec4<f32>,
    @location(0) position: vec3<f32>,
    // Across and down the chunk from 0 to 1, and how far it has morphed.
    @location(1) place: vec3<f32>,
    @location(2) current: vec2<f32>,
#ifdef GROUND
    @location(3) sediment: f32,
    @location(4) first_weights: vec4<f32>,
    @location(5) last_weights: vec4<f32>,
    @location(6) canopy: vec4<f32>,
#endif
#ifdef CAVE
    @location(7) normal: vec3<f32>,
    @location(8) shelter: vec3<f32>,
#endif
}

// What `mesh/chunk/map.rs` stores.
struct Mapped {
    normal: vec3<f32>,
    wetness: f32,
    depth: f32,
}

const FASTEST_CURRENT: f32 = 6.0;
const HALF_DEPTH: f32 = 2.0;

fn morphed(vertex: ChunkVertex) -> ChunkPoint {
    let corner = mesh_functions::get_world_from_local(vertex.instance)[3].xyz;
    let distance = length(vec3(corner.xz + vertex.position.xz - air.eye.xz, air.lift)) / chunk.size;
    var morph = smoothstep(air.morph_range.x, air.morph_range.y, distance);

    let third = vec2<u32>(vertex.position.xz > vec2(0.0)) + vec2<u32>(vertex.position.xz >= vec2(chunk.size));
    let held = mesh_functions::get_tag(vertex.instance) >> (3u * third.y + third.x);
    morph = select(select(morph, 0.0, (held & 0x10000u) != 0u), 1.0, (held & 1u) != 0u);

    // Exact at both ends, and the same sum on both sides of an edge.
    let position = (corner + vertex.position) * (1.0 - morph) + (corner + vertex.on_parent) * morph;
    var out: ChunkPoint;
    out.clip = position_world_to_clip(position);
    out.position = position;
    out.place = vec3((position - corner).xz / chunk.size, morph);
    out.current = (vertex.traits.xy * 255.0 - 128.0) / 127.0 * FASTEST_CURRENT;
#ifdef GROUND
    out.sediment = vertex.traits.z;
    out.first_weights = vertex.first_weights;
    out.last_weights = vertex.last_weights;
    let leaves = mix(tints[vertex.canopy & 0xfffu], tints[(vertex.canopy >> 12u) & 0xfffu], f32(vertex.canopy >> 24u) / 255.0);
    out.canopy = vec4(leaves.rgb, 1.0) * vertex.traits.w;
#endif
#ifdef CAVE
    out.normal = vertex.normal;
    out.shelter = vertex.shelter;
#endif
    return out;
}

fn mapped(place: vec3<f32>) -> Mapped {
    let sizes = vec2(f32(textureDimensions(own_map).x), f32(textureDimensions(parent_map).x));
    let own = textureSampleLevel(own_map, clamped, (place.xy * (sizes.x - 1.0) + 0.5) / sizes.x, 0.0);
    let parent = textureSampleLevel(parent_map, clamped, (place.xy * (sizes.y - 1.0) + 0.5) / sizes.y, 0.0);
    let texel = mix(own, parent, saturate(place.z));
    let tilt = texel.xy * 2.0 - 1.0;
    let depth = texel.w * 2.0 - 1.0;
    let normal = normalize(vec3(tilt.x, sqrt(max(1.0 - dot(tilt, tilt), 0.004)), tilt.y));
    return Mapped(normal, texel.z, HALF_DEPTH * depth / (1.002 - abs(depth)));
}

fn painted_share(place: vec3<f32>) -> f32 {
    return mix(chunk.painted.x, chunk.painted.y, saturate(2.0 * place.z));
}
