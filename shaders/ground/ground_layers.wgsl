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

// The biomes whose ground may show at a point, in two groups of four.
struct Biomes {
    // Each holds the first and the end of its paints, in 10 bits each.
    first_paints: vec4<u32>,
    last_paints: vec4<u32>,
    first_weights: vec4<f32>,
    last_weights: vec4<f32>,
    count: u32,
}

// The four paints that show the most at a point, from the strongest down.
struct Layers {
    ids: vec4<u32>,
    shares: vec4<f32>,
    // The share of the strongest one that was left out.
    cutoff: f32,
}

const MOST_BIOMES: u32 = 8u;
// Shares below this do not show.
const FAINT: f32 = 0.01;

// Keeps an index within `paints`, as Bevy compiles shaders without bounds checks.
fn paint_index(id: u32) -> u32 {
    return min(id, PAINTS - 1u);
}

// Lays each biome's paints from the top down, until nothing more would show.
fn strongest_layers(biomes: Biomes, place: Place) -> Layers {
    var layers = Layers(vec4(0u), vec4(0.0), 0.0);
    var total = 0.0;
    for (var slot = 0u; slot < min(biomes.count, MOST_BIOMES); slot++) {
        let packed = select(biomes.first_paints, biomes.last_paints, slot >= 4u)[slot % 4u];
        let weight = select(biomes.first_weights, biomes.last_weights, slot >= 4u)[slot % 4u];
        let first = packed & 0x3ffu;
        let end = (packed >> 10u) & 0x3ffu;
        // Where the chunk has left out every biome that counts, its strongest stands in.
        let held = claim(first, weight, place.mottle) + select(0.0, 1e-9, slot == 0u);
        total += held;
        var uncovered = held;
        for (var id = first; id < end && uncovered > 0.1 * FAINT * total; id++) {
            let share = uncovered * fit(id, place);
            layers = with_layer(layers, id, share);
            uncovered -= share;
        }
    }
    let scale = 1.0 / max(total, 1e-9);
    return Layers(layers.ids, layers.shares * scale, layers.cutoff * scale);
}

// Inserts a paint in its rank, and drops the weakest.
fn with_layer(layers: Layers, id: u32, share: f32) -> Layers {
    let is_beaten = vec4(share) > layers.shares;
    let moves_down = vec4(false, is_beaten.xyz);
    return Layers(
        select(select(layers.ids, vec4(id), is_beaten), layers.ids.xxyz, moves_down),
        select(select(layers.shares, vec4(share), is_beaten), layers.shares.xxyz, moves_down),
        max(layers.cutoff, min(share, layers.shares.w)),
    );
}

// A biome's hold on a place, before the holds of all are made to sum to one.
fn claim(top_paint: u32, weight: f32, mottle: vec4<f32>) -> f32 {
    let grain = unpack4x8snorm(paints[paint_index(top_paint)].grain);
    let hold = weight * max(1.0 + 1.5 * dot(mottle, grain), 0.2);
    return hold * hold * hold;
}

// The share of a place that a paint would cover, were nothing over it.
fn fit(id: u32, place: Place) -> f32 {
    let paint = &paints[paint_index(id)];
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
