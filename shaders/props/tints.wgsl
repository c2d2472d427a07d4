//! Looks up the colours of scattered objects, in the table that `src/world/scatter/mod.rs` makes.
#define_import_path landloom::tints

#import landloom::constants::{TINTS, TINTS_PER_BIOME}

// For each biome, a colour for each of its scatter rules, and last its colour on a map. Alpha is how
// far objects vary in warmth; for grass, it is how far the tint overrules the ground's colour. Its
// whole part is the percentage of leaves or flowers that are gone for the season.
@group(#{MATERIAL_BIND_GROUP}) @binding(8) var<uniform> tints: array<vec4<f32>, TINTS>;

// How each channel changes as a colour gets warmer.
const WARMER: vec3<f32> = vec3(1.0, 0.3, -0.4);

// The tint of the scatter rule whose index is in the low 12 bits.
fn rule_tint(bits: u32) -> vec4<f32> {
    let tint = tints[min(bits & 0xfffu, TINTS - 1u)];
    return vec4(tint.rgb, fract(tint.a));
}

// The share of that rule's leaves or flowers that are gone.
fn rule_bareness(bits: u32) -> f32 {
    return floor(tints[min(bits & 0xfffu, TINTS - 1u)].a) / 100.0;
}

// One object's tint: its rule's, made a little lighter or warmer. `tint_bits` holds the rule in 12
// bits, and then the lightness and the warmth in 6 each, as `src/world/scatter/objects.rs` packs them.
fn object_tint(tint_bits: u32) -> vec3<f32> {
    let tint = rule_tint(tint_bits);
    // Each is from −1 to 1.
    let lightness = f32((tint_bits >> 12u) & 63u) / 31.5 - 1.0;
    let warmth = f32((tint_bits >> 18u) & 63u) / 31.5 - 1.0;
    return tint.rgb * (1.0 + 0.2 * lightness) * (1.0 + tint.a * warmth * WARMER);
}

// The colour that a biome, given by its index, has on maps.
fn biome_map_colour(biome: u32) -> vec3<f32> {
    return rule_tint((biome + 1u) * TINTS_PER_BIOME - 1u).rgb;
}
