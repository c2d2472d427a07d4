// The noise that makes ground patchy. `world/mottle.rs` is its twin.
#define_import_path landloom::mottle

#import landloom::math::safe_binary_log
#import landloom::{constants::PERIOD, bindings::{mottle_map, repeat_sampler, phase_of, turned}}

// Each holds four unrelated values within ±0.5.
struct Mottle {
    broad: vec4<f32>,
    middle: vec4<f32>,
    fine: vec4<f32>,
    sum: vec4<f32>,
}

// Blurred to suit pixels that are `footprint` metres wide.
fn mottle_layer(phase: vec2<f32>, turn: vec2<f32>, shift: vec2<f32>, footprint: f32) -> vec4<f32> {
    var level = safe_binary_log(footprint * length(turn) * 256.0 / PERIOD);
#ifdef LOW_QUALITY
    // At a whole level, a software driver reads one mipmap rather than two.
    level = round(level);
#endif
    return textureSampleLevel(mottle_map, repeat_sampler, turned(phase, turn.x, turn.y) + shift, level) - 0.5;
}

fn mottle_at(position: vec3<f32>, footprint: f32) -> Mottle {
    let phase = phase_of(position);
    let broad = mottle_layer(phase, vec2(3.0, 1.0), vec2(0.0), footprint);
    let middle = mottle_layer(phase, vec2(24.0, -17.0), broad.zw * 0.06, footprint);
    let fine = mottle_layer(phase, vec2(310.0, 243.0), vec2(0.0), footprint);
    return Mottle(broad, middle, fine, broad * 0.55 + middle * 0.55 + fine * 0.35);
}

// How the colour of turf drifts from place to place, about 1.
fn drift(mottle: Mottle) -> vec3<f32> {
    let warmth = 0.5 * mottle.broad.y + 0.35 * mottle.middle.y + 0.25 * mottle.fine.y;
    let lightness = 0.2 * mottle.broad.x + 0.2 * mottle.middle.z + 0.16 * mottle.fine.w;
    return (1.0 + lightness) * (1.0 + warmth * vec3(0.5, 0.16, 0.1));
}
