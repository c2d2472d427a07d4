// A layer of cumulus, and the shadows that it and the mountains cast.
#define_import_path landloom::clouds

#import landloom::math::ease
#import landloom::constants::CLOUD_PERIOD
#import landloom::bindings::{frame, clouds_and_ripples, repeat_sampler, horizon_map, clamp_sampler, turned}

const CLOUD_BASE: f32 = 2500.0;

// What the weather adds to every outline near a place. It changes over kilometres.
fn weather_at(place: vec2<f32>) -> f32 {
    let phase = (place + frame.cloud_phase) / CLOUD_PERIOD;
    return 0.4 * textureSampleLevel(clouds_and_ripples, repeat_sampler, phase, 2.0).r - frame.cloud_level;
}

// How far inside a cloud's outline a place is: negative in clear sky, and up to about 0.3.
fn cloud_shape(place: vec2<f32>, blur: f32, weather: f32) -> f32 {
    let phase = (place + frame.cloud_phase) / CLOUD_PERIOD;
    return textureSampleLevel(clouds_and_ripples, repeat_sampler, turned(phase, 4.0, 1.0), blur).r + weather;
}

// The bulges on a cloud, from 0 to 1.
fn billows(place: vec2<f32>, blur: f32) -> f32 {
    let phase = (place + frame.cloud_phase) / CLOUD_PERIOD;
    return textureSampleLevel(clouds_and_ripples, repeat_sampler, turned(phase, 17.0, -9.0), blur).g;
}

// The height below which the light is hidden, the distance to what hides it, and the ground's height.
fn horizon_at(place: vec2<f32>) -> vec3<f32> {
    return textureSampleLevel(horizon_map, clamp_sampler, (place - frame.horizon_corner) / frame.horizon_size, 0.0).xyz;
}

// The share of the sun or moon that neither mountains nor clouds hide.
fn far_light(position: vec3<f32>) -> f32 {
    let horizon = horizon_at(position.xz);
    let penumbra = 9.0 + 0.012 * horizon.y;
    let over_mountains = smoothstep(-penumbra, penumbra, position.y + 12.0 - horizon.x);
    let overhead = position.xz + frame.to_light.xz * (CLOUD_BASE - position.y) / max(frame.to_light.y, 0.2);
    // They lighten near the viewer, as the eye would adapt under one.
    let depth = mix(0.2, 0.62, ease(100.0, 1200.0, length(position - frame.eye)));
    return over_mountains * (1.0 - depth * ease(0.02, 0.12, cloud_shape(overhead, 1.0, weather_at(overhead))));
}
