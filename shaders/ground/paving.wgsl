// Roads, lanes and whatever else a location has paved. `mesh/chunk/map.rs` makes their maps.
#define_import_path landloom::paving

#import landloom::math::ease
#import landloom::{
    ground_layers::{paints, paint_index},
    morph::chunk,
    mottle::Mottle,
    bindings::clamp_sampler,
    triplanar::{Projection, GroundTexel, sample_paint, mixed},
}

@group(#{MATERIAL_BIND_GROUP}) @binding(26) var own_paving: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(27) var parent_paving: texture_2d<f32>;

const PAVING_RANGE: f32 = 8.0;
// Two of the paints, as `world/ground.rs` orders them.
const ROAD: u32 = 0u;
const GRAVEL: u32 = 4u;

// The metres to the edge, which are negative inside, and the boldness.
fn paving_in(map: texture_2d<f32>, place: vec2<f32>) -> vec2<f32> {
    let cells = f32(textureDimensions(map).x) - 1.0;
    let texel = textureSampleLevel(map, clamp_sampler, (place * cells + 0.5) / (cells + 1.0), 0.0);
    return vec2((texel.x - 0.5) * PAVING_RANGE * max(chunk.size / cells, 1.0), texel.y);
}

fn paved(ground: GroundTexel, place: vec3<f32>, projected: Projection, mottle: Mottle, footprint: f32) -> GroundTexel {
    let own = paving_in(own_paving, place.xy);
    let parent = paving_in(parent_paving, place.xy);
    let nearest = vec2<u32>(saturate(place.xy) * f32(textureDimensions(own_paving).x - 1u) + 0.5);
    let id = paint_index(u32(textureLoad(own_paving, nearest, 0).z * 255.0 + 0.5));
#ifdef FAR
    var paving = GroundTexel(paints[id].colour, 0.5, vec3(0.0), 0.9, 0.6);
#else
    var paving = sample_paint(id, projected);
#endif

    // Wheels wear two pale tracks in a road, and push its stones aside.
    let is_road = f32(id == ROAD);
    let track = ease(0.55, 0.1, abs(own.x + 1.25 + 0.5 * mottle.fine.z)) * is_road;
#ifndef LOW_QUALITY
#ifndef FAR
    var stones = sample_paint(GRAVEL, projected);
    stones.colour *= paints[id].colour / max(paints[GRAVEL].colour, vec3(1e-3));
    paving = mixed(paving, stones, is_road * ease(0.45, 0.75, stones.height + 0.6 * mottle.fine.x - 0.35 * track));
#endif
#endif
    paving.colour *= 0.9 + 0.24 * track + 0.25 * mottle.fine.y;

    let ragged = 0.9 * (0.5 - paving.height) + 0.7 * mottle.fine.w;
    let softness = 0.2 + 0.5 * footprint;
    let covers = sqrt(vec2(own.y, parent.y)) * (1.0 - smoothstep(vec2(-softness), vec2(softness), vec2(own.x, parent.x) + ragged));
    return mixed(ground, paving, mix(covers.x, covers.y, saturate(place.z)));
}
