//! Mottle: the tiling noise that makes ground patchy and its borders ragged.
//! Its twin is `src/world/ground/mottle.rs`, and the two must give the same values.
#define_import_path landloom::mottle

#import landloom::math::safe_binary_log
#import landloom::{
    bindings::{NOISE_TEXTURE_SIZE, mottle_map, repeat_sampler, pattern_uv, rotate_and_scale},
    constants::PERIOD,
}

// Three octaves and their weighted sum. Each holds four independent values, within about ±0.5.
struct Mottle {
    broad: vec4<f32>,
    middle: vec4<f32>,
    fine: vec4<f32>,
    sum: vec4<f32>,
}

// One octave of mottle, within ±0.5, filtered for pixels `footprint` metres wide. `uv` comes from
// `pattern_uv`, and `frequency` is the factor for `rotate_and_scale`.
fn mottle_octave(uv: vec2<f32>, frequency: vec2<f32>, offset: vec2<f32>, footprint: f32) -> vec4<f32> {
    var mip_level = safe_binary_log(footprint * length(frequency) * NOISE_TEXTURE_SIZE / PERIOD);
#ifdef LOW_QUALITY
    // At a whole level, a software driver reads one mipmap rather than two.
    mip_level = round(mip_level);
#endif
    return textureSampleLevel(mottle_map, repeat_sampler, rotate_and_scale(uv, frequency) + offset, mip_level) - 0.5;
}

// All the octaves at a position, filtered for pixels `footprint` metres wide.
// Its twin is in `src/world/ground/mottle.rs`.
fn mottle_at(position: vec3<f32>, footprint: f32) -> Mottle {
    let uv = pattern_uv(position);
    let broad = mottle_octave(uv, vec2(3.0, 1.0), vec2(0.0), footprint);
    let domain_warp = broad.zw * 0.06;
    let middle = mottle_octave(uv, vec2(24.0, -17.0), domain_warp, footprint);
    let fine = mottle_octave(uv, vec2(310.0, 243.0), vec2(0.0), footprint);
    return Mottle(broad, middle, fine, broad * 0.55 + middle * 0.55 + fine * 0.35);
}

// A multiplier near 1 for the albedo of ground and grass, which varies their lightness and warmth
// from place to place.
fn colour_variation(mottle: Mottle) -> vec3<f32> {
    let warmth = 0.5 * mottle.broad.y + 0.35 * mottle.middle.y + 0.25 * mottle.fine.y;
    let lightness = 0.2 * mottle.broad.x + 0.2 * mottle.middle.z + 0.16 * mottle.fine.w;
    return (1.0 + lightness) * (1.0 + warmth * vec3(0.5, 0.16, 0.1));
}
