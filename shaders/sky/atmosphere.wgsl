// The colour of the sky, and what air or water does to the light that crosses it.
#define_import_path landloom::atmosphere

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::{PI, safe_normalize, ease}
#import landloom::bindings::{frame, sky_table, clamp_sampler}
#ifdef TONEMAP_IN_SHADER
#import bevy_core_pipeline::tonemapping::tone_mapping
#endif

// Light lost in a metre of air at sea level, and the height over which the air thins by e.
const AIR_EXTINCTION: vec3<f32> = vec3(4.4e-5, 6.6e-5, 10.8e-5);
const HAZE_HEIGHT: f32 = 1700.0;
// Light lost in a metre of water, and the share of the daylight that deep water gives back.
const WATER_EXTINCTION: vec3<f32> = vec3(0.42, 0.13, 0.11);
const DEEP_WATER: vec3<f32> = vec3(0.007, 0.036, 0.056);

const LEVEL: vec3<f32> = vec3(1.0, 0.0, 1.0);

// A colour seen through it is `colour * clarity + glow`.
struct AerialPerspective {
    transmittance: vec3<f32>,
    inscatter: vec3<f32>,
}

// The clear sky. Below the horizon it has the horizon's colour.
fn sky_colour(direction: vec3<f32>) -> vec3<f32> {
    let toward_sun = dot(safe_normalize(direction * LEVEL), safe_normalize(frame.to_sun * LEVEL));
    let place = sqrt(saturate(vec2(0.5 - 0.5 * toward_sun, direction.y)));
    let size = vec2<f32>(textureDimensions(sky_table));
    return textureSampleLevel(sky_table, clamp_sampler, (place * (size - 1.0) + 0.5) / size, 0.0).rgb;
}

// What level white ground gives back, out in the open.
fn daylight() -> vec3<f32> {
    return frame.sky_light + frame.direct_light * max(frame.to_light.y, 0.0) / PI;
}

fn water_absorption(length: f32) -> AerialPerspective {
    let transmittance = exp(-WATER_EXTINCTION * length);
    return AerialPerspective(transmittance, DEEP_WATER * daylight() * (1.0 - transmittance));
}

// Everything between the eye and a position.
fn aerial_perspective(position: vec3<f32>) -> AerialPerspective {
    let ray = position - frame.eye;
    let distance = length(ray);
    // The mean density along the ray, by Simpson's rule.
    let heights = max(vec3(frame.eye.y, frame.eye.y + 0.5 * ray.y, position.y), vec3(0.0));
    let density = dot(exp(-heights / HAZE_HEIGHT), vec3(1.0, 4.0, 1.0) / 6.0);
    // The land is all sky before it ends, so its edge is never seen.
    let before_edge = ease(0.98, 0.68, length(ray.xz) / max(frame.view_distance, 1.0));
    let transmittance = exp(-AIR_EXTINCTION * distance * density) * before_edge;
    let direction = safe_normalize(ray);
    let inscatter = sky_colour(vec3(direction.x, direction.y * (1.0 - before_edge), direction.z));
    let murk = water_absorption(0.6 * distance);
    let depths = murk.inscatter * (2.2 + 1.6 * direction.y) * exp(-0.03 * frame.submerged);
    let is_under = frame.submerged > 0.0;
    return AerialPerspective(select(transmittance, murk.transmittance, is_under), select(inscatter * (1.0 - transmittance), depths, is_under));
}

// The last step of every fragment, for cameras that have no tone mapping pass of their own.
fn tonemapped(colour: vec4<f32>) -> vec4<f32> {
#ifdef TONEMAP_IN_SHADER
    return tone_mapping(colour, view.color_grading);
#else
    return colour;
#endif
}
