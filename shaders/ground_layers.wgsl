// Which ground layers show at a point. `world/ground.rs` is its twin, and explains the fields.
#define_import_path landloom::ground_layers

struct Paint {
    low: vec4<f32>,
    high: vec4<f32>,
    sharpness: vec4<f32>,
    grain: vec4<f32>,
    colour: vec3<f32>,
    layer: u32,
    gain: vec3<f32>,
    frequency: f32,
    wooded: vec2<f32>,
    patch_level: f32,
    flags: u32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<uniform> paints: array<Paint, 576>;

const FROM_WATER: u32 = 1u;
const OWN_PICTURE: u32 = 2u;
const PLAIN: u32 = 8u;
const RAGGEDNESS: f32 = 1.7;

struct Place {
    // Height, slope in degrees, wetness and sediment.
    traits: vec4<f32>,
    above_water: f32,
    wooded: f32,
    mottle: vec4<f32>,
}

// A biome's hold on a place, before the holds of all are made to sum to one.
fn claim(top_paint: u32, weight: f32, mottle: vec4<f32>) -> f32 {
    let hold = weight * max(1.0 + 1.5 * dot(mottle, paints[top_paint].grain), 0.2);
    return hold * hold * hold;
}

fn fit(id: u32, place: Place) -> f32 {
    let paint = &paints[id];
    let traits = vec4(select(place.above_water, place.traits.x, ((*paint).flags & FROM_WATER) == 0u), place.traits.yzw);
    let push = place.mottle * select(RAGGEDNESS, 0.0, (*paint).layer == PLAIN);
    let sharpness = (*paint).sharpness;
    let inside = min((traits - (*paint).low) * sharpness + push, ((*paint).high - traits) * sharpness - push);
    let wooded = place.wooded + 0.4 * place.mottle.x * min(place.wooded, 0.5);
    let under_trees = 5.0 * min(wooded - (*paint).wooded.x, (*paint).wooded.y - wooded);
    let in_patch = 4.0 * ((*paint).patch_level - dot(place.mottle, (*paint).grain));
    let ranges = smoothstep(vec4(-0.5), vec4(0.5), inside);
    let others = smoothstep(vec2(-0.5), vec2(0.5), vec2(under_trees, in_patch));
    return ranges.x * ranges.y * ranges.z * ranges.w * others.x * others.y;
}
