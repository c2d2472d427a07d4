//! The noise that shapes a layer of cumulus, and the shadows that it and far mountains cast.
#define_import_path landloom::clouds

#import landloom::math::safe_smoothstep
#import landloom::constants::CLOUD_PERIOD
#import landloom::bindings::{frame, clouds_and_ripples, repeat_sampler, horizon_map, clamp_sampler, rotate_and_scale}
#import landloom::camera::eye

// The horizon map's near layer gives way to its far one between these shares of its radius.
const HORIZON_BLEND_START: f32 = 0.7;
const HORIZON_BLEND_END: f32 = 0.95;

// A texel of the horizon map, which `src/mesh/horizon_map.rs` makes. All are in metres.
struct HorizonSample {
    // The height below which mountains hide the main light.
    shadow_height: f32,
    // The distance to the ground that casts that shadow.
    caster_distance: f32,
    ground_height: f32,
}

// The UV of a horizontal position in the clouds' noise, which drifts with the wind.
fn cloud_uv(xz: vec2<f32>) -> vec2<f32> {
    return (xz + frame.cloud_phase) / CLOUD_PERIOD;
}

// How cloudy it is around a position, as a bias for `cloud_shape`. It changes over kilometres.
fn cloud_coverage(xz: vec2<f32>) -> f32 {
    let noise = textureSampleLevel(clouds_and_ripples, repeat_sampler, cloud_uv(xz), 2.0).r;
    return 0.4 * noise - frame.cloud_threshold;
}

// How far inside a cloud's outline a position is: negative in clear sky, and up to about 0.3.
// `coverage` comes from `cloud_coverage`.
fn cloud_shape(xz: vec2<f32>, mip_level: f32, coverage: f32) -> f32 {
    let uv = rotate_and_scale(cloud_uv(xz), vec2(4.0, 1.0));
    return textureSampleLevel(clouds_and_ripples, repeat_sampler, uv, mip_level).r + coverage;
}

// The detail noise that makes a cloud bulge, from 0 to 1.
fn cloud_billows(xz: vec2<f32>, mip_level: f32) -> f32 {
    let uv = rotate_and_scale(cloud_uv(xz), vec2(17.0, -9.0));
    return textureSampleLevel(clouds_and_ripples, repeat_sampler, uv, mip_level).g;
}

// A horizontal position's offset from the centre of a layer of the horizon map, in widths of the layer.
fn horizon_offset(xz: vec2<f32>, layer: u32) -> vec2<f32> {
    let placement = select(frame.near_horizon, frame.far_horizon, layer == 1u);
    return (xz - placement.xy) * placement.z;
}

// Reads the near layer (0) or the far layer (1) of the horizon map at a horizontal position.
fn sample_horizon(xz: vec2<f32>, layer: u32) -> HorizonSample {
    let texel = textureSampleLevel(horizon_map, clamp_sampler, horizon_offset(xz, layer) + 0.5, layer, 0.0);
    return HorizonSample(texel.x, texel.y, texel.z);
}

// The share of the main light that mountains let reach a position, by one layer of the horizon map.
fn horizon_visibility(position: vec3<f32>, layer: u32) -> f32 {
    let horizon = sample_horizon(position.xz, layer);
    // A layer with wider texels is less sure of the ground's height.
    let coarseness = select(1.0, frame.near_horizon.z / frame.far_horizon.z, layer == 1u);
    // In metres. A shadow is softer the further it falls from its caster.
    let penumbra = 9.0 * coarseness + 0.012 * horizon.caster_distance;
    let shadow_bias = 12.0 * coarseness;
    return smoothstep(-penumbra, penumbra, position.y + shadow_bias - horizon.shadow_height);
}

// The share of the main light that neither mountains nor clouds hide from a position.
fn far_shadow_visibility(position: vec3<f32>) -> f32 {
    var mountain_visibility = horizon_visibility(position, 0u);
#ifndef LOW_QUALITY
    let far_share = safe_smoothstep(HORIZON_BLEND_START, HORIZON_BLEND_END, 2.0 * length(horizon_offset(position.xz, 0u)));
    mountain_visibility = mix(mountain_visibility, horizon_visibility(position, 1u), far_share);
#endif

    // Where the ray toward the light meets the clouds.
    let cloud_xz = position.xz + frame.to_light.xz * max(frame.cloud_base + 300.0 - position.y, 0.0) / max(frame.to_light.y, 0.2);
    let cloud_opacity = safe_smoothstep(0.02, 0.12, cloud_shape(cloud_xz, 1.0, cloud_coverage(cloud_xz)));
    // Cloud shadows lighten near the viewer, as the eye would adapt under one.
    let shadow_strength = mix(0.2, 0.62, safe_smoothstep(100.0, 1200.0, length(position - eye())));
    return mountain_visibility * (1.0 - shadow_strength * cloud_opacity);
}
