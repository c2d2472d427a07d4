// Which ground layers show at a point. `world/ground.rs` is its twin, and explains the fields.
#define_import_path landloom::ground_layers

#import landloom::constants::{PAINTS, SLOPE_FADE, WETNESS_FADE, SEDIMENT_FADE}

// As `terrain/paints.rs` packs it.
struct Paint {
    colour: vec3<f32>,
    frequency: f32,
    ranges: vec4<u32>,
    heights: vec2<f32>,
    sharpness_and_patch_level: u32,
    from_water_and_raggedness: u32,
    gains: vec3<u32>,
    grain: u32,
    layer_and_drift: u32,
    broad_strength_and_blur: u32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<uniform> paints: array<Paint, PAINTS>;

struct Place {
    // Height, slope in degrees, wetness and sediment.
    traits: vec4<f32>,
    above_water: f32,
    wooded: f32,
    mottle: vec4<f32>,
}

// A biome's hold on a place, before the holds of all are made to sum to one.
fn claim(top_paint: u32, weight: f32, mottle: vec4<f32>) -> f32 {
    let hold = weight * max(1.0 + 1.5 * dot(mottle, unpack4x8snorm(paints[top_paint].grain)), 0.2);
    return hold * hold * hold;
}

fn fit(id: u32, place: Place) -> f32 {
    let paint = &paints[id];
    let spans = (*paint).ranges;
    // Its rows are the low ends and the high ends.
    let ends = mat4x2((*paint).heights, unpack2x16float(spans.x), unpack2x16float(spans.y), unpack2x16float(spans.z));
    let low = transpose(ends)[0];
    let high = transpose(ends)[1];
    let cover = unpack2x16float(spans.w);
    let levels = unpack2x16float((*paint).sharpness_and_patch_level);
    let edges = unpack2x16float((*paint).from_water_and_raggedness);

    let traits = vec4(select(place.traits.x, place.above_water, edges.x > 0.0), place.traits.yzw);
    let push = place.mottle * edges.y;
    let sharpness = vec4(levels.x, 1.0 / vec3(SLOPE_FADE, WETNESS_FADE, SEDIMENT_FADE));
    let inside = min((traits - low) * sharpness + push, (high - traits) * sharpness - push);
    let wooded = place.wooded + 0.4 * place.mottle.x * min(place.wooded, 0.5);
    let under_trees = 5.0 * min(wooded - cover.x, cover.y - wooded);
    let in_patch = 4.0 * (levels.y - dot(place.mottle, unpack4x8snorm((*paint).grain)));
    let ranges = smoothstep(vec4(-0.5), vec4(0.5), inside);
    let others = smoothstep(vec2(-0.5), vec2(0.5), vec2(under_trees, in_patch));
    return ranges.x * ranges.y * ranges.z * ranges.w * others.x * others.y;
}
