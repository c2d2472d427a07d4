//! The colour of the sky, aerial perspective in air and in water, and tone mapping.
//! `src/terrain/sky/haze.rs` gives an app's own meshes the same haze, and the two must agree.
#define_import_path landloom::atmosphere

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::{PI, HORIZONTAL, safe_normalize, safe_smoothstep}
#import landloom::bindings::{frame, sky_lut, clamp_sampler}
#import landloom::camera::{eye, submerged_depth}
#ifdef TONEMAP_IN_SHADER
#import bevy_core_pipeline::tonemapping::tone_mapping
#endif

// The extinction coefficients of air at sea level and of water, per metre.
const AIR_EXTINCTION: vec3<f32> = vec3(4.4e-5, 6.6e-5, 10.8e-5);
const WATER_EXTINCTION: vec3<f32> = vec3(0.42, 0.13, 0.11);
// The metres of height over which the air thins by a factor of e.
const AIR_SCALE_HEIGHT: f32 = 1700.0;
// The share of the daylight that deep water scatters back.
const DEEP_WATER_ALBEDO: vec3<f32> = vec3(0.007, 0.036, 0.056);
// The shares of the view distance over which the land fades into the sky, so that its edge is never seen.
const EDGE_FADE_START: f32 = 0.68;
const EDGE_FADE_END: f32 = 0.98;

// What a stretch of air or water does to a colour behind it: `colour * transmittance + inscatter`.
struct AerialPerspective {
    transmittance: vec3<f32>,
    inscatter: vec3<f32>,
}

// The colour of the clear sky in a direction. Below the horizon it is the horizon's colour.
// `src/terrain/sky/atmosphere.rs` fills the table.
fn sky_colour(direction: vec3<f32>) -> vec3<f32> {
    let cos_azimuth = dot(safe_normalize(direction * HORIZONTAL), safe_normalize(frame.to_sun * HORIZONTAL));
    // The square root gives more texels to the sun's side and to the horizon.
    let lut_position = sqrt(saturate(vec2(0.5 - 0.5 * cos_azimuth, direction.y)));
    let size = vec2<f32>(textureDimensions(sky_lut));
    let uv = (lut_position * (size - 1.0) + 0.5) / size;
    return textureSampleLevel(sky_lut, clamp_sampler, uv, 0.0).rgb;
}

// The colour of level white ground in the open, under the sky and the main light.
fn daylight_on_ground() -> vec3<f32> {
    return frame.sky_light + frame.direct_light * max(frame.to_light.y, 0.0) / PI;
}

// The transmittance (by Beer–Lambert) and the in-scatter of `path_length` metres of water.
fn water_absorption(path_length: f32) -> AerialPerspective {
    let transmittance = exp(-WATER_EXTINCTION * path_length);
    let inscatter = DEEP_WATER_ALBEDO * daylight_on_ground() * (1.0 - transmittance);
    return AerialPerspective(transmittance, inscatter);
}

// The optical depth of fog, rain and snow along a ray from the eye. Its twin is in `src/terrain/sky/air.rs`.
fn weather_optical_depth(ray: vec3<f32>) -> f32 {
    let ends = max((eye().y + vec2(0.0, ray.y) - frame.fog.y) * frame.fog.z, vec2(0.0));
    let rise = abs(ends.y - ends.x) + 1e-3;
    let fog = frame.fog.x * exp(-min(ends.x, ends.y)) * (1.0 - exp(-rise)) / rise;
    return (fog + frame.fog.w) * length(ray);
}

// The transmittance of the air and its weather along a ray from the eye.
fn air_transmittance(ray: vec3<f32>) -> vec3<f32> {
    // The air's mean density, by Simpson's rule.
    let heights = max(eye().y + vec3(0.0, 0.5, 1.0) * ray.y, vec3(0.0));
    let density = dot(exp(-heights / AIR_SCALE_HEIGHT), vec3(1.0, 4.0, 1.0) / 6.0);
    return exp(-AIR_EXTINCTION * length(ray) * density - weather_optical_depth(ray));
}

// How far land shows at the end of a ray from the eye: 1 nearby, and 0 at the edge of the view.
fn edge_visibility(ray: vec3<f32>) -> f32 {
    return safe_smoothstep(EDGE_FADE_END, EDGE_FADE_START, length(ray.xz) / max(frame.view_distance, 1.0));
}

// The transmittance and in-scatter between the eye and a position: of air, or of water if the eye
// is submerged.
fn aerial_perspective(position: vec3<f32>) -> AerialPerspective {
    let ray = position - eye();
    let distance = length(ray);
    let direction = safe_normalize(ray);

    let visibility = edge_visibility(ray);
    let through_air = air_transmittance(ray) * visibility;
    // Haze has the horizon's colour, and toward the edge that of the sky behind it.
    let haze_colour = sky_colour(vec3(direction.x, direction.y * (1.0 - visibility), direction.z));
    let air_inscatter = haze_colour * (1.0 - through_air);

    // Water is brighter toward its surface, and darker as the eye goes down.
    let water = water_absorption(0.6 * distance);
    let water_inscatter = water.inscatter * (2.2 + 1.6 * direction.y) * exp(-0.03 * submerged_depth());

    let is_submerged = submerged_depth() > 0.0;
    return AerialPerspective(
        select(through_air, water.transmittance, is_submerged),
        select(air_inscatter, water_inscatter, is_submerged),
    );
}

// Tone maps a colour if the camera has no pass of its own for that. Every fragment shader ends with it.
fn tonemapped(colour: vec4<f32>) -> vec4<f32> {
#ifdef TONEMAP_IN_SHADER
    return tone_mapping(colour, view.color_grading);
#else
    return colour;
#endif
}
