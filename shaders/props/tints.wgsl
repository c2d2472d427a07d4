// The colours of scattered objects, which `world/scatter/mod.rs` lists.
#define_import_path landloom::tints

#import landloom::constants::{TINTS, TINTS_PER_BIOME}

// For each biome, a colour for each of its rules, and then its colour on a map. The fourth value is
// how far objects vary in warmth; for grass, it is how far the tint overrules the ground's colour.
@group(#{MATERIAL_BIND_GROUP}) @binding(8) var<uniform> tints: array<vec4<f32>, TINTS>;

// The tint of the rule in the low 12 bits.
fn rule_tint(bits: u32) -> vec4<f32> {
    return tints[min(bits & 0xfffu, TINTS - 1u)];
}

// A look holds a rule in 12 bits, and then a lightness and a warmth in 6 each.
fn tint_of(look: u32) -> vec3<f32> {
    let tint = rule_tint(look);
    let shift = vec2<f32>((vec2(look) >> vec2(12u, 18u)) & vec2(63u)) / 31.5 - 1.0;
    return tint.rgb * (1.0 + 0.2 * shift.x) * (1.0 + tint.a * shift.y * vec3(1.0, 0.3, -0.4));
}

fn map_colour(biome: u32) -> vec3<f32> {
    return rule_tint((biome + 1u) * TINTS_PER_BIOME - 1u).rgb;
}
