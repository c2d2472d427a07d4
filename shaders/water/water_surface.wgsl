//! Shades the surface of the sea, lakes and rivers: waves, reflections, highlights and foam.
//!
//! Water at a height of about zero is taken to be the sea. `depth` is in metres, and `current` is the
//! water's velocity along X and Z in metres a second.
#define_import_path landloom::water_surface

#import landloom::math::{UP, HORIZONTAL, safe_normalize, safe_pow, safe_binary_log, safe_smoothstep, sin_turns}
#import landloom::{
    atmosphere::{DEEP_WATER_ALBEDO, sky_colour, daylight_on_ground},
    bindings::{NOISE_TEXTURE_SIZE, frame, clouds_and_ripples, repeat_sampler, pattern_uv, rotate_and_scale},
    camera::direction_to_eye,
    clouds::{cloud_shape, cloud_coverage, sample_horizon},
    constants::PERIOD,
}

// The three octaves of waves, as factors for `rotate_and_scale`.
const SWELL_FREQUENCY: vec2<f32> = vec2(31.0, 12.0);
const CHOP_FREQUENCY: vec2<f32> = vec2(190.0, -83.0);
const RIPPLE_FREQUENCY: vec2<f32> = vec2(1100.0, 370.0);
// The same for the bubbles in foam.
const FROTH_FREQUENCY: vec2<f32> = vec2(2900.0, -1700.0);
// Seconds for which ripples drift with the current before they are faded out and begun again.
const FLOW_CYCLE: f32 = 1.6;
// Ripples drift downwind at this speed even on still water, in metres a second.
const RIPPLE_DRIFT: f32 = 0.14;
// They drift no faster than this, or a change in the current would draw them out into swirls.
const MAX_DRIFT_SPEED: f32 = 1.1;
// The depth, in metres, at which waves reach their full height.
const OPEN_WATER_DEPTH: f32 = 9.0;
// Seconds from one line of surf to the next.
const SURF_PERIOD: f32 = 6.0;
const REFRACTIVE_INDEX: f32 = 1.33;
const FOAM_ALBEDO: f32 = 0.75;
// The albedo that all land has in a reflection.
const REFLECTED_LAND_ALBEDO: vec3<f32> = vec3(0.06, 0.09, 0.05);

struct Waves {
    normal: vec3<f32>,
    // Noise from 0 to 1 that moves with the water, and breaks up its foam.
    foam_noise: f32,
    // Noise from 0 to 1 that is far broader.
    swell_noise: f32,
}

// How the surface at a point takes light.
struct WaterLook {
    position: vec3<f32>,
    // The waves' normal, and their roughness, which stands for those smaller than a pixel.
    normal: vec3<f32>,
    roughness: f32,
    to_eye: vec3<f32>,
    // The upward direction in which it mirrors the world, and the share of the light that it does.
    mirror_direction: vec3<f32>,
    fresnel: f32,
    // The opacity of the depths' colour on it.
    tint_opacity: f32,
    // The share of it that foam covers.
    foam: f32,
    // From 0 at the shore to 1 just off it.
    presence: f32,
}

// One octave of waves: two values of noise from 0 to 1 (xy), and the slope along X and Z (zw).
// `uv` comes from `pattern_uv`, and `frequency` is the factor for `rotate_and_scale`.
fn wave_octave(uv: vec2<f32>, frequency: vec2<f32>, offset: vec2<f32>, footprint: f32) -> vec4<f32> {
    let mip_level = safe_binary_log(footprint * length(frequency) * NOISE_TEXTURE_SIZE / PERIOD);
    let texel = textureSampleLevel(clouds_and_ripples, repeat_sampler, rotate_and_scale(uv, frequency) + offset, mip_level);
    // The slope is rotated back from the texture's axes to the world's.
    let slope = rotate_and_scale(texel.zw - 0.5, vec2(frequency.x, -frequency.y)) / length(frequency);
    return vec4(texel.xy, slope);
}

// The sum of swell, chop and flowing ripples at a position on the water.
fn sample_waves(position: vec3<f32>, depth: f32, current: vec2<f32>, footprint: f32) -> Waves {
    let uv = pattern_uv(position);
    let swell = wave_octave(uv, SWELL_FREQUENCY, vec2(0.0, frame.time / 180.0), footprint);
#ifdef SKETCH
    return Waves(safe_normalize(vec3(0.1 * swell.z, 1.0, 0.1 * swell.w)), 0.45, swell.x);
#else
    let chop = wave_octave(uv, CHOP_FREQUENCY, vec2(0.0, frame.time / 60.0), footprint);
    // A flow map: two copies, half a cycle apart, each seen while the other starts again (Vlachos 2010).
    let phases = fract(frame.time / FLOW_CYCLE + 2.0 * chop.x + vec2(0.0, 0.5));
    let drift = current * min(1.0, MAX_DRIFT_SPEED / max(length(current), 1e-3));
    let uv_per_cycle = (drift + RIPPLE_DRIFT * frame.wind_direction.xz) * FLOW_CYCLE / PERIOD;
    let first = wave_octave(uv - uv_per_cycle * (phases.x - 0.5), RIPPLE_FREQUENCY, vec2(0.0), footprint);
    let second = wave_octave(uv - uv_per_cycle * (phases.y - 0.5), RIPPLE_FREQUENCY, vec2(0.4), footprint);
    let ripples = mix(first, second, abs(2.0 * phases.x - 1.0));

    // The open sea is rougher than a lake or the shallows, and gusts darken it in patches.
    let is_sea = safe_smoothstep(1.0, 0.0, position.y);
    let open_water = safe_smoothstep(0.5, OPEN_WATER_DEPTH, depth) * mix(0.12, 1.0, is_sea);
    let gust = (0.3 + 1.4 * swell.x) * min(0.45 + 0.16 * frame.wind_speed, 2.2);
    let rapids = safe_smoothstep(0.3, 2.5, length(current));
    let swell_slope = swell.zw * 0.3 * open_water;
    let chop_slope = chop.zw * (0.035 + 0.26 * open_water) * gust;
    let ripple_slope = ripples.zw * (0.13 * gust + 0.6 * max(rapids, 0.6 * frame.rain));
    let slope = swell_slope + chop_slope + ripple_slope;
    var foam_noise = 0.75 * ripples.y + 0.25 * chop.y;
#ifndef LOW_QUALITY
    let froth = wave_octave(uv, FROTH_FREQUENCY, 0.1 * ripples.xy, footprint);
    foam_noise = 0.62 * foam_noise + 0.38 * (1.1 - froth.x - froth.y) + 0.08;
#endif
    return Waves(safe_normalize(vec3(slope.x, 1.0, slope.y)), foam_noise, swell.x);
#endif
}

// The colour of the sky, clouds and land that are seen from a position in an upward direction.
// The land is found by a ray march over the horizon map.
fn reflected_environment(position: vec3<f32>, direction: vec3<f32>) -> vec3<f32> {
    let sky = sky_colour(direction);
    let cloud_xz = position.xz + direction.xz * max(frame.cloud_base - position.y, 300.0) / (direction.y + 0.05);
    let shape = cloud_shape(cloud_xz, 3.0, cloud_coverage(cloud_xz));
    let cloud_opacity = safe_smoothstep(-0.1, 0.2, shape) * safe_smoothstep(0.02, 0.2, direction.y);
    let cloud_colour = frame.sky_light + 0.12 * frame.cloud_light;
    var colour = mix(sky, cloud_colour, 0.7 * cloud_opacity * (1.0 - frame.overcast));
#ifndef LOW_QUALITY
    let land = REFLECTED_LAND_ALBEDO * daylight_on_ground();
    // Back to front, from 7 km in to about 100 m.
    var distance = 7000.0;
    for (var index = 0u; index < 10u; index++) {
        let on_ray = position + direction * distance;
        let angle_under_ground = (sample_horizon(on_ray.xz, 0u).ground_height - on_ray.y - 1.0) / distance;
        let hazy_land = mix(sky, land, exp(-distance * 1e-4));
        colour = mix(colour, hazy_land, safe_smoothstep(-0.01, 0.05, angle_under_ground));
        distance *= 0.62;
    }
#endif
    return colour;
}

// The share of the main light that water reflects to the eye as a highlight: a Gaussian lobe about
// the half vector, times Schlick's Fresnel term, with a cap.
fn specular_highlight(normal: vec3<f32>, to_eye: vec3<f32>, roughness: f32) -> f32 {
    let half_vector = safe_normalize(to_eye + frame.to_light);
    let misalignment = 1.0 - saturate(dot(normal, half_vector));
    let distribution = exp(-misalignment / (roughness * roughness)) / (25.0 * roughness * roughness);
    let fresnel = 0.02 + safe_pow(1.0 - saturate(dot(half_vector, to_eye)), 5.0);
    return min(distribution * fresnel, 3.0);
}

// How much of the surface foam covers, from 0 to 0.9. It lines every shore, runs in from the sea as
// surf, and whitens rapids. `water_level` is the surface's height.
fn foam_coverage(waves: Waves, water_level: f32, depth: f32, current: vec2<f32>) -> f32 {
    let is_sea = safe_smoothstep(0.3, 0.0, water_level);
    // Lines of surf follow the contours of depth.
    let surf_wave = sin_turns(depth * 1.114 + frame.time / SURF_PERIOD + 3.5 * waves.swell_noise);
    let surf = safe_smoothstep(0.55, 1.0, surf_wave) * safe_smoothstep(1.1, 0.2, depth);
    let shoreline = safe_smoothstep(0.05 + 0.14 * is_sea, 0.0, depth) * mix(0.45, 0.8, is_sea);
    let rapids = 0.85 * safe_smoothstep(1.1, 3.6, length(current));
    let turbulence = max(max(shoreline, 0.66 * surf * is_sea), rapids);
    let pattern = safe_smoothstep(0.0, 0.5, turbulence - 1.35 * waves.foam_noise + 0.1);
    return pattern * safe_smoothstep(0.0, 0.2, turbulence) * 0.9;
}

// Works out the waves, the foam and the reflectance at a position on the water.
fn water_look(position: vec3<f32>, depth: f32, current: vec2<f32>, footprint: f32) -> WaterLook {
    let waves = sample_waves(position, depth, current, footprint);
    var look: WaterLook;
    look.position = position;
    look.normal = waves.normal;
    look.roughness = 0.035 + 0.1 * safe_smoothstep(0.0, 12.0, footprint);
    look.to_eye = direction_to_eye(position);

    // At sea, waves smaller than a pixel still turn their near faces to the eye.
    let is_sea = safe_smoothstep(2.0, 0.0, position.y);
    // Waves are calmed, or they would break a reflection up beyond knowing.
    let calmed = mix(UP, waves.normal, mix(0.5, 0.62, is_sea));
    let seen_normal = safe_normalize(calmed + look.to_eye * HORIZONTAL * look.roughness * is_sea * 0.8);
    let reflected = reflect(-look.to_eye, seen_normal);
    look.mirror_direction = vec3(reflected.x, abs(reflected.y), reflected.z);
    // Schlick's approximation, kept below 1 at grazing angles, and raised where it would show too little.
    look.fresnel = 0.035 + 0.8 * safe_pow(1.0 - saturate(dot(seen_normal, look.to_eye)), 4.2);

    // It tints whatever wades or swims in it.
    look.tint_opacity = 0.45 * safe_smoothstep(0.2, 2.0, depth) * (1.0 - look.fresnel);
    look.foam = foam_coverage(waves, position.y, depth, current);
    look.presence = safe_smoothstep(0.0, 0.03, depth);
    return look;
}

// The share of a pixel's colour that the water's reflection makes.
fn mirror_opacity(look: WaterLook) -> f32 {
    return look.fresnel * (1.0 - look.foam) * look.presence;
}

// The surface seen from above, with premultiplied alpha, to lay over the bed. `light_visibility` is
// the share of the main light that reaches it. The caller adds `screen_share` of the reflection itself.
fn shade_water_surface(look: WaterLook, light_visibility: f32, screen_share: f32) -> vec4<f32> {
    let mirrored = look.fresnel * (1.0 - screen_share);
    let reflection = reflected_environment(look.position, look.mirror_direction) * mirrored;
    let highlight = frame.direct_light * light_visibility * specular_highlight(look.normal, look.to_eye, look.roughness);
    let tint = DEEP_WATER_ALBEDO * daylight_on_ground() * look.tint_opacity;
    let water = vec4(reflection + highlight + tint, mirrored + look.tint_opacity);
    let foam = vec4(FOAM_ALBEDO * mix(frame.sky_light, daylight_on_ground(), light_visibility), 1.0);
    return mix(water, foam, look.foam) * look.presence;
}

// The surface seen from below. The sky shows only overhead, in Snell's window. Beyond that, total
// internal reflection mirrors the depths.
fn shade_water_underside(position: vec3<f32>, current: vec2<f32>, footprint: f32) -> vec3<f32> {
    let ray = -direction_to_eye(position);
    let wave_exaggeration = 2.5;
    let waves = sample_waves(position, OPEN_WATER_DEPTH, current, footprint);
    let normal = safe_normalize(mix(UP, waves.normal, wave_exaggeration));
    let cos_incidence = dot(ray, normal);

    let refracted = refract(ray, -normal, REFRACTIVE_INDEX);
    let sun = frame.direct_light * safe_pow(saturate(dot(refracted, frame.to_light)), 40.0);
    let sky = 1.8 * sky_colour(vec3(refracted.x, abs(refracted.y), refracted.z)) + sun;
    let depths = vec3(0.02, 0.11, 0.15) * daylight_on_ground() * (0.6 + 1.6 * cos_incidence);
    // The cosine of the critical angle is 0.66.
    let in_window = safe_smoothstep(0.6, 0.74, cos_incidence);
    return mix(depths, sky, in_window);
}
