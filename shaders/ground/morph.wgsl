// Moves a chunk's vertices onto its parent's surface. `mesh/sewing.rs` explains why.
#define_import_path landloom::morph

#import bevy_pbr::{mesh_functions, view_transformations::position_world_to_clip}
#import landloom::math::safe_normalize
#import landloom::{bindings::{frame, clamp_sampler}, tints::rule_tint}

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

// With MSAA, a value that is not `centroid` is extrapolated to pixel centres outside its triangle,
// and on a thin, far triangle it then takes any size.
struct ChunkPoint {
    // Invariant, so that neighbours with different shaders put a shared vertex in the same place.
    @builtin(position) @invariant clip: vec4<f32>,
    // Positions are read at pixel centres all the same, for derivatives, and because Mesa's software
    // driver puts a centroid off the surface. `position_of` bounds them.
    @location(0) from_eye: vec3<f32>,
    @location(1) @interpolate(perspective, centroid) centroid_from_eye: vec3<f32>,
    // Across and down the chunk from 0 to 1, and how far it has morphed.
    @location(2) place: vec3<f32>,
    @location(3) @interpolate(perspective, centroid) current: vec2<f32>,
#ifdef GROUND
    @location(4) @interpolate(perspective, centroid) sediment: f32,
    @location(5) @interpolate(perspective, centroid) first_weights: vec4<f32>,
    @location(6) @interpolate(perspective, centroid) last_weights: vec4<f32>,
    @location(7) @interpolate(perspective, centroid) canopy: vec4<f32>,
#endif
#ifdef CAVE
    @location(8) @interpolate(perspective, centroid) normal: vec3<f32>,
    // How far it is cave rather than ground, and its daylight.
    @location(9) @interpolate(perspective, centroid) shelter: vec2<f32>,
    @location(10) @interpolate(flat) wall_paint: u32,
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
    let distance = length(vec3(corner.xz + vertex.position.xz - frame.eye.xz, frame.lift)) / chunk.size;
    var morph = smoothstep(frame.morph_range.x, frame.morph_range.y, distance);

    let third = vec2<u32>(vertex.position.xz > vec2(0.0)) + vec2<u32>(vertex.position.xz >= vec2(chunk.size));
    let held = mesh_functions::get_tag(vertex.instance) >> (3u * third.y + third.x);
    morph = select(select(morph, 0.0, (held & 0x10000u) != 0u), 1.0, (held & 1u) != 0u);

    // `mix` need not be exact at 1, where the vertex must lie on the coarser neighbour's to the bit.
    let on_parent = corner + vertex.on_parent;
    let position = select(mix(corner + vertex.position, on_parent, morph), on_parent, morph >= 1.0);
    var out: ChunkPoint;
    out.clip = position_world_to_clip(position);
    out.from_eye = position - frame.eye;
    out.centroid_from_eye = out.from_eye;
    out.place = vec3((position - corner).xz / chunk.size, morph);
    out.current = (vertex.traits.xy * 255.0 - 128.0) / 127.0 * FASTEST_CURRENT;
#ifdef GROUND
    out.sediment = vertex.traits.z;
    out.first_weights = vertex.first_weights;
    out.last_weights = vertex.last_weights;
    let leaves = mix(rule_tint(vertex.canopy), rule_tint(vertex.canopy >> 12u), f32(vertex.canopy >> 24u) / 255.0);
    out.canopy = vec4(leaves.rgb, 1.0) * vertex.traits.w;
#endif
#ifdef CAVE
    out.normal = vertex.normal;
    out.shelter = vertex.shelter.xy;
    out.wall_paint = u32(vertex.shelter.z);
#endif
    return out;
}

// Where a pixel is, in render space. However far it is extrapolated, it stays near its triangle.
fn position_of(point: ChunkPoint) -> vec3<f32> {
    let slack = 0.1 * length(point.centroid_from_eye);
    return frame.eye + clamp(point.from_eye, point.centroid_from_eye - slack, point.centroid_from_eye + slack);
}

fn mapped(place: vec3<f32>) -> Mapped {
    let sizes = vec2(f32(textureDimensions(own_map).x), f32(textureDimensions(parent_map).x));
    let own = textureSampleLevel(own_map, clamp_sampler, (place.xy * (sizes.x - 1.0) + 0.5) / sizes.x, 0.0);
    let parent = textureSampleLevel(parent_map, clamp_sampler, (place.xy * (sizes.y - 1.0) + 0.5) / sizes.y, 0.0);
    let texel = mix(own, parent, saturate(place.z));
    let tilt = texel.xy * 2.0 - 1.0;
    let depth = texel.w * 2.0 - 1.0;
    let normal = safe_normalize(vec3(tilt.x, sqrt(max(1.0 - dot(tilt, tilt), 0.004)), tilt.y));
    return Mapped(normal, texel.z, HALF_DEPTH * depth / (1.002 - abs(depth)));
}

fn painted_share(place: vec3<f32>) -> f32 {
    return mix(chunk.painted.x, chunk.painted.y, saturate(2.0 * place.z));
}
