//! Splat weights: which ground layers show at a point, and how much of each.
//! Its twin is `src/world/ground/mod.rs`, and the two must agree.
#define_import_path landloom::ground_layers

#import landloom::constants::{PAINT_CAPACITY, SLOPE_FADE, WETNESS_FADE, SEDIMENT_FADE}

// The most biomes whose ground shows in one chunk.
const MAX_BIOMES: u32 = 8u;
// Splat weights below this do not show.
const MIN_SPLAT_WEIGHT: f32 = 0.01;

// A ground layer: its texture and colour, and the conditions under which it shows.
// Mirrors the struct in `src/terrain/render/packed_paints.rs`. Most `u32`s hold two `f16`s.
struct Paint {
    // Its mean albedo.
    colour: vec3<f32>,
    // Repeats of its texture in a metre.
    frequency: f32,
    // The least and greatest slope, wetness, sediment and tree cover at which it shows.
    ranges: vec4<u32>,
    // The same for height.
    heights: vec2<f32>,
    // The reciprocal of the height over which it fades, and the mottle below which its patches lie.
    sharpness_and_patch_level: u32,
    // 1 if `heights` are measured from the water, and how far mottle moves the ends of its ranges.
    from_water_and_raggedness: u32,
    // For each channel: the gain that tints its texture, and the reciprocal of that texture's mean.
    gains: vec3<u32>,
    // The weights of the four channels of mottle that make its patches, as signed bytes.
    patch_weights: u32,
    // Its layer in the texture arrays, and the strength of its colour variation.
    layer_and_variation: u32,
    // The strength and the blur of its texture's macro scale. See `ground/triplanar.wgsl`.
    macro_strength_and_blur: u32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<uniform> paints: array<Paint, PAINT_CAPACITY>;

// What decides whether a paint shows at a point.
struct GroundConditions {
    // Height, slope in degrees, wetness and sediment.
    terrain: vec4<f32>,
    height_above_water: f32,
    // The share of the ground that crowns cover.
    tree_cover: f32,
    // The sum of the octaves of mottle.
    mottle: vec4<f32>,
}

// The biomes whose ground may show at a point: the first four, and the last four.
struct BiomeBlend {
    // Each holds the start and the end of a biome's range of `paints`, in 10 bits each.
    first_paints: vec4<u32>,
    last_paints: vec4<u32>,
    first_weights: vec4<f32>,
    last_weights: vec4<f32>,
    count: u32,
}

// The four paints that show the most at a point, from the strongest down.
struct Splat {
    paint_ids: vec4<u32>,
    weights: vec4<f32>,
    // The weight of the strongest paint that was left out.
    cutoff: f32,
}

// Keeps an index within `paints`, as Bevy compiles shaders without bounds checks.
fn clamp_paint_id(paint_id: u32) -> u32 {
    return min(paint_id, PAINT_CAPACITY - 1u);
}

// The four strongest paints at a point, with their shares of it. Each biome's paints are laid from
// the top down, until nothing more would show. Its twin is in `src/world/ground/mod.rs`.
fn splat_weights(biomes: BiomeBlend, conditions: GroundConditions) -> Splat {
    var splat = Splat(vec4(0u), vec4(0.0), 0.0);
    var total = 0.0;
    for (var slot = 0u; slot < min(biomes.count, MAX_BIOMES); slot++) {
        let paint_range = select(biomes.first_paints, biomes.last_paints, slot >= 4u)[slot % 4u];
        let blend_weight = select(biomes.first_weights, biomes.last_weights, slot >= 4u)[slot % 4u];
        let start = paint_range & 0x3ffu;
        let end = (paint_range >> 10u) & 0x3ffu;
        // Where the chunk has left out every biome that counts, its strongest stands in.
        let fallback = select(0.0, 1e-9, slot == 0u);
        let biome_weight = sharpened_biome_weight(start, blend_weight, conditions.mottle) + fallback;
        total += biome_weight;

        var uncovered = biome_weight;
        for (var paint_id = start; paint_id < end && uncovered > 0.1 * MIN_SPLAT_WEIGHT * total; paint_id++) {
            let weight = uncovered * paint_coverage(paint_id, conditions);
            splat = insert_paint(splat, paint_id, weight);
            uncovered -= weight;
        }
    }
    let scale = 1.0 / max(total, 1e-9);
    return Splat(splat.paint_ids, splat.weights * scale, splat.cutoff * scale);
}

// Inserts a paint in order of weight, and drops the weakest of the five.
fn insert_paint(splat: Splat, paint_id: u32, weight: f32) -> Splat {
    let is_weaker = vec4(weight) > splat.weights;
    // The first weaker slot takes the new paint, and each later one takes what was before it.
    let takes_previous = vec4(false, is_weaker.xyz);
    return Splat(
        select(select(splat.paint_ids, vec4(paint_id), is_weaker), splat.paint_ids.xxyz, takes_previous),
        select(select(splat.weights, vec4(weight), is_weaker), splat.weights.xxyz, takes_previous),
        max(splat.cutoff, min(weight, splat.weights.w)),
    );
}

// A biome's blend weight, varied by mottle and cubed, so that biomes meet in patches and not in a
// smooth fade. It is not normalised. Its twin is in `src/world/ground/mod.rs`.
fn sharpened_biome_weight(top_paint_id: u32, blend_weight: f32, mottle: vec4<f32>) -> f32 {
    let patch_noise = dot(mottle, unpack4x8snorm(paints[clamp_paint_id(top_paint_id)].patch_weights));
    let weight = blend_weight * max(1.0 + 1.5 * patch_noise, 0.2);
    return weight * weight * weight;
}

// The share of a point that a paint would cover if nothing lay over it, from 0 to 1.
// Its twin is in `src/world/ground/mod.rs`.
fn paint_coverage(paint_id: u32, conditions: GroundConditions) -> f32 {
    let paint = &paints[clamp_paint_id(paint_id)];
    let ranges = (*paint).ranges;
    // The least and the greatest height, slope, wetness and sediment.
    let bounds = transpose(mat4x2((*paint).heights, unpack2x16float(ranges.x), unpack2x16float(ranges.y), unpack2x16float(ranges.z)));
    let low = bounds[0];
    let high = bounds[1];
    let tree_cover_range = unpack2x16float(ranges.w);
    let sharpness_and_patch_level = unpack2x16float((*paint).sharpness_and_patch_level);
    let from_water_and_raggedness = unpack2x16float((*paint).from_water_and_raggedness);
    let height_sharpness = sharpness_and_patch_level.x;
    let patch_level = sharpness_and_patch_level.y;
    let is_from_water = from_water_and_raggedness.x > 0.0;
    let raggedness = from_water_and_raggedness.y;

    // A margin is how far the point is inside a range, in widths of the fade at the range's end.
    let height = select(conditions.terrain.x, conditions.height_above_water, is_from_water);
    let terrain = vec4(height, conditions.terrain.yzw);
    let jitter = conditions.mottle * raggedness;
    let sharpness = vec4(height_sharpness, 1.0 / vec3(SLOPE_FADE, WETNESS_FADE, SEDIMENT_FADE));
    let terrain_margins = min((terrain - low) * sharpness + jitter, (high - terrain) * sharpness - jitter);
    let tree_cover = conditions.tree_cover + 0.4 * conditions.mottle.x * min(conditions.tree_cover, 0.5);
    let tree_margin = 5.0 * min(tree_cover - tree_cover_range.x, tree_cover_range.y - tree_cover);
    let patch_margin = 4.0 * (patch_level - dot(conditions.mottle, unpack4x8snorm((*paint).patch_weights)));

    let terrain_masks = smoothstep(vec4(-0.5), vec4(0.5), terrain_margins);
    let other_masks = smoothstep(vec2(-0.5), vec2(0.5), vec2(tree_margin, patch_margin));
    return terrain_masks.x * terrain_masks.y * terrain_masks.z * terrain_masks.w * other_masks.x * other_masks.y;
}
