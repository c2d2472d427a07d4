// The surface of the sea, lakes and rivers: what it reflects, and its foam.
#define_import_path landloom::water_surface

#import landloom::math::{UP, safe_normalize, safe_pow, safe_binary_log, sin_turns, ease}
#import landloom::{
    constants::PERIOD,
    clouds::{CLOUD_BASE, cloud_shape, weather_at, horizon_at},
    atmosphere::{DEEP_WATER, sky_colour, daylight},
    bindings::{frame, clouds_and_ripples, repeat_sampler, phase_of, turned},
}

// Seconds for which a pattern drifts with the current before it is faded out and begun again.
const FLOW_CYCLE: f32 = 1.6;

struct Ripples {
    normal: vec3<f32>,
    // A pattern from 0 to 1 that moves with the water.
    lace: f32,
    // One that is far broader.
    swell: f32,
}

fn wave(phase: vec2<f32>, turn: vec2<f32>, shift: vec2<f32>, footprint: f32) -> vec4<f32> {
    let level = safe_binary_log(footprint * length(turn) * 256.0 / PERIOD);
    let texel = textureSampleLevel(clouds_and_ripples, repeat_sampler, turned(phase, turn.x, turn.y) + shift, level);
    return vec4(texel.xy, turned(texel.zw - 0.5, turn.x, -turn.y) / length(turn));
}

fn ripples(position: vec3<f32>, depth: f32, current: vec2<f32>, footprint: f32) -> Ripples {
    let phase = phase_of(position);
    let swell = wave(phase, vec2(31.0, 12.0), vec2(0.0, frame.time / 180.0), footprint);
#ifdef SKETCH
    return Ripples(safe_normalize(vec3(0.1 * swell.z, 1.0, 0.1 * swell.w)), 0.45, swell.x);
#else
    let chop = wave(phase, vec2(190.0, -83.0), vec2(0.0, frame.time / 60.0), footprint);
    // Two copies, half a cycle apart, each seen while the other starts again (Vlachos 2010).
    let cycle = fract(frame.time / FLOW_CYCLE + 2.0 * chop.x + vec2(0.0, 0.5));
    let carried = (current + vec2(0.12, 0.08)) * FLOW_CYCLE / PERIOD;
    let first = wave(phase - carried * (cycle.x - 0.5), vec2(1100.0, 370.0), vec2(0.0), footprint);
    let second = wave(phase - carried * (cycle.y - 0.5), vec2(1100.0, 370.0), vec2(0.4), footprint);
    let fine = mix(first, second, abs(2.0 * cycle.x - 1.0));

    // The open sea is rougher than a lake or the shallows, and gusts darken it in patches.
    let open = ease(0.5, 9.0, depth) * mix(0.12, 1.0, ease(1.0, 0.0, position.y));
    let gust = 0.3 + 1.4 * swell.x;
    let rush = ease(0.3, 2.5, length(current));
    let tilt = swell.zw * 0.3 * open + chop.zw * (0.035 + 0.26 * open) * gust + fine.zw * (0.13 * gust + 0.6 * rush);
    return Ripples(safe_normalize(vec3(tilt.x, 1.0, tilt.y)), 0.75 * fine.y + 0.25 * chop.y, swell.x);
#endif
}

// The sky, clouds and land in a direction. The land is found by stepping over the horizon map.
fn mirrored(position: vec3<f32>, direction: vec3<f32>) -> vec3<f32> {
    let sky = sky_colour(direction);
    let overhead = position.xz + direction.xz * CLOUD_BASE / (direction.y + 0.05);
    let cloud = ease(-0.1, 0.2, cloud_shape(overhead, 3.0, weather_at(overhead))) * ease(0.02, 0.2, direction.y);
    var colour = mix(sky, frame.sky_light + 0.12 * frame.cloud_light, 0.7 * cloud);
#ifndef LOW_QUALITY
    let land = vec3(0.06, 0.09, 0.05) * daylight();
    // From 7 km in to about 100 m.
    var distance = 7000.0;
    for (var count = 0u; count < 10u; count++) {
        let there = position + direction * distance;
        let hidden = ease(-0.01, 0.05, (horizon_at(there.xz).z - there.y - 1.0) / distance);
        colour = mix(colour, mix(sky, land, exp(-distance * 1e-4)), hidden);
        distance *= 0.62;
    }
#endif
    return colour;
}

// Premultiplied, to lay over the bed. `sunlit` is the share of direct light that reaches it.
fn water_surface(position: vec3<f32>, depth: f32, current: vec2<f32>, footprint: f32, sunlit: f32) -> vec4<f32> {
    let water = ripples(position, depth, current, footprint);
    let to_eye = safe_normalize(frame.eye - position);
    // From afar, waves too small to see still turn their near faces to the eye.
    let roughness = 0.035 + 0.1 * ease(0.0, 12.0, footprint);
    let normal = safe_normalize(water.normal + to_eye * vec3(1.0, 0.0, 1.0) * roughness * ease(2.0, 0.0, position.y) * 0.8);
    let grazing = 1.0 - saturate(dot(normal, to_eye));
    let fresnel = 0.025 + 0.8 * safe_pow(grazing, 5.0);
    let bounce = reflect(-to_eye, normal);
    var colour = mirrored(position, vec3(bounce.x, abs(bounce.y), bounce.z)) * fresnel;

    let halfway = safe_normalize(to_eye + frame.to_light);
    let off_mirror = 1.0 - saturate(dot(water.normal, halfway));
    let glint = exp(-off_mirror / (roughness * roughness)) / (25.0 * roughness * roughness);
    colour += frame.direct_light * sunlit * min(glint * (0.02 + safe_pow(1.0 - saturate(dot(halfway, to_eye)), 5.0)), 3.0);

    // Surf runs in toward the shore of the sea, and rivers whiten where they rush.
    let is_sea = ease(0.3, 0.0, position.y);
    let surf = ease(0.55, 1.0, sin_turns(depth * 1.114 + frame.time / 6.0 + 3.5 * water.swell)) * ease(1.1, 0.2, depth);
    let edge = ease(0.05 + 0.14 * is_sea, 0.0, depth) * mix(0.45, 0.8, is_sea);
    let churn = max(max(edge, 0.66 * surf * is_sea), 0.85 * ease(1.1, 3.6, length(current)));
    let foam = ease(0.0, 0.3, churn - 1.35 * water.lace + 0.05) * ease(0.0, 0.2, churn) * 0.9;
    let white = 0.75 * mix(frame.sky_light, daylight(), sunlit);
    // A little of the depths' colour lies on the surface too, and tints whatever wades or swims in it.
    let murk = 0.45 * ease(0.2, 2.0, depth) * (1.0 - fresnel);
    return mix(vec4(colour + DEEP_WATER * daylight() * murk, fresnel + murk), vec4(white, 1.0), foam) * ease(0.0, 0.03, depth);
}

// From below, the sky shows only in a window overhead. Beyond it the surface mirrors the depths.
fn water_ceiling(position: vec3<f32>, current: vec2<f32>, footprint: f32) -> vec3<f32> {
    let ray = safe_normalize(position - frame.eye);
    let normal = safe_normalize(mix(UP, ripples(position, 9.0, current, footprint).normal, 2.5));
    let bent = refract(ray, -normal, 1.33);
    let sun = frame.direct_light * safe_pow(saturate(dot(bent, frame.to_light)), 40.0);
    let depths = vec3(0.02, 0.11, 0.15) * daylight() * (0.6 + 1.6 * dot(ray, normal));
    return mix(depths, 1.8 * sky_colour(vec3(bent.x, abs(bent.y), bent.z)) + sun, ease(0.6, 0.74, dot(ray, normal)));
}
