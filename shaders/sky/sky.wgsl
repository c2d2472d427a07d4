//! The sky, drawn behind everything: sun, moon, stars and clouds.

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::{HORIZONTAL, safe_normalize, safe_pow, safe_smoothstep, sin_turns, cos_turns, square}
#import landloom::{
    atmosphere::{sky_colour, aerial_perspective, weather_optical_depth, tonemapped},
    bindings::{frame, clouds_and_ripples, repeat_sampler, quad_jitter, quad_mean},
    camera::{eye, is_orthographic, submerged_depth},
    cloud_volume::{CLOUD_RANGE, cloud_ray, march_clouds, flat_clouds, rain_veil},
    constants::CLOUD_PERIOD,
}

// The height of cirrus above the eye, in metres.
const CIRRUS_HEIGHT: f32 = 8000.0;
// The sun's angular radius, in radians. It and the moon are drawn larger than life, as they seem.
const DISC_RADIUS: f32 = 0.011;
// The axis that the sky turns about, at the latitude of `src/world/weather/calendar.rs`.
const CELESTIAL_POLE: vec3<f32> = vec3(0.0, 0.57, -0.82);
// The normal of the Milky Way's plane, in the frame of the stars.
const GALACTIC_POLE: vec3<f32> = vec3(0.5, 0.36, 0.79);
// The cells in a unit of the grid that stars are placed in, one to a cell.
const STAR_GRID_SCALE: f32 = 70.0;
const WARM_STAR: vec3<f32> = vec3(1.0, 0.85, 0.7);
const COOL_STAR: vec3<f32> = vec3(0.7, 0.85, 1.0);
const GALAXY_COLOUR: vec3<f32> = vec3(0.016, 0.017, 0.024);
const MOON_COLOUR: vec3<f32> = vec3(0.9, 0.95, 1.0);

struct VertexOutput {
    @builtin(position) clip_position: vec4<f32>,
    // The direction of view in render space, not normalised.
    @location(0) ray: vec3<f32>,
}

// Puts a corner, given in clip space, on the far plane, and finds the view ray through it.
@vertex
fn vertex(@location(0) corner: vec3<f32>) -> VertexOutput {
    let through_corner = (view.view_from_clip * vec4(corner.xy, 1.0, 1.0)).xyz;
    let view_space = select(through_corner, vec3(0.0, 0.0, -1.0), is_orthographic());
    let ray = (view.world_from_view * vec4(view_space, 0.0)).xyz;
    return VertexOutput(vec4(corner.xy, 0.0, 1.0), ray);
}

// Three pseudo-random numbers from 0 to 1 for a cell with whole coordinates.
fn hash_cell(cell: vec3<f32>) -> vec3<f32> {
    var bits = bitcast<vec3<u32>>(vec3<i32>(cell)) * 0x9e3779b9u;
    bits = (bits + bits.yzx * 0x85ebca6bu + bits.zxy * 0xc2b2ae35u);
    bits = (bits ^ (bits >> vec3(15u))) * 0x2c1b3c6du;
    return vec3<f32>((bits ^ (bits >> vec3(13u))) & vec3(0xffffu)) / 65535.0;
}

// The light of the stars and the Milky Way in a direction. `pixel_angle` is a pixel's width in
// radians, which keeps a star about a pixel wide.
fn starlight(direction: vec3<f32>, pixel_angle: f32) -> vec3<f32> {
    // The direction in the frame of the stars, which turn with the sun.
    let east = safe_normalize(cross(frame.to_sun, CELESTIAL_POLE));
    let celestial = direction * mat3x3(frame.to_sun, east, cross(frame.to_sun, east));

    let cell = floor(celestial * STAR_GRID_SCALE);
    let random = hash_cell(cell);
    let to_star = safe_normalize(cell + 0.3 + 0.4 * random);
    let pixels_away = length(celestial - to_star) / pixel_angle;
    // The high power leaves all but a few stars too faint to see.
    let brightness = safe_pow(hash_cell(cell + 91.0).x, 14.0);
    let star = mix(WARM_STAR, COOL_STAR, random.z) * brightness * exp(-1.6 * pixels_away * pixels_away);

    let dust = textureSampleLevel(clouds_and_ripples, repeat_sampler, celestial.xy * 0.5 + celestial.z * 0.3, 0.0).r;
    let galaxy = exp(-30.0 * square(dot(celestial, GALACTIC_POLE))) * dust * dust;
    return 1.1 * star + GALAXY_COLOUR * galaxy;
}

// The light of the moon's disc and halo in a direction. The twin of its position
// is in `src/terrain/sky/atmosphere.rs`.
fn moon_disc(direction: vec3<f32>) -> vec3<f32> {
    let from_centre = direction + frame.to_sun * vec3(1.0, 1.0, -1.0);
    let markings = textureSampleLevel(clouds_and_ripples, repeat_sampler, from_centre.xy * 14.0, 1.0).r;
    let brightness = 0.5 + 1.3 * safe_smoothstep(0.35, 0.6, markings);
    // It is a ball, which the sun lights from the front when it is full.
    let on_disc = from_centre / (1.5 * DISC_RADIUS);
    let across = dot(on_disc, safe_normalize(cross(direction, CELESTIAL_POLE)));
    let sunlit = across * sin_turns(frame.moon_phase) + sqrt(saturate(1.0 - dot(on_disc, on_disc))) * cos_turns(frame.moon_phase);
    let disc = safe_smoothstep(1.0, 0.9, length(on_disc)) * brightness * (0.012 + safe_smoothstep(-0.02, 0.18, sunlit));
    let halo = 0.025 * (1.0 + cos_turns(frame.moon_phase)) * exp(-16.0 * length(from_centre));
    return MOON_COLOUR * (disc + halo);
}

// The light of the sun's disc and halo in a direction. There is none by night.
fn sun_disc(direction: vec3<f32>) -> vec3<f32> {
    let from_centre = length(direction - frame.to_sun);
    let disc = 12.0 * safe_smoothstep(1.0, 0.8, from_centre / DISC_RADIUS);
    let halo = 0.35 * exp(-35.0 * from_centre);
    return frame.direct_light * (1.0 - frame.night) * (disc + halo);
}

// High, thin cloud in a direction, combed out along the prevailing wind. It is premultiplied.
fn cirrus(direction: vec3<f32>) -> vec4<f32> {
    let xz = eye().xz + frame.cloud_phase + direction.xz * CIRRUS_HEIGHT / (max(direction.y, 0.0) + 0.12);
    // Whole numbers leave no seam where positions wrap.
    let uv = xz / CLOUD_PERIOD;
    let patches = textureSample(clouds_and_ripples, repeat_sampler, vec2(uv.x, -uv.y)).r;
    let combed = vec2(uv.x * 2.0 - uv.y, uv.x * 4.0 + uv.y * 9.0) + 0.35 * patches;
    let strands = textureSample(clouds_and_ripples, repeat_sampler, combed).xy;
    let amount = square(safe_smoothstep(0.25, 1.0, patches + 0.15 * frame.cirrus + 0.45 * (strands.x - 0.5) - 0.35 * strands.y));
    let opacity = 0.5 * frame.cirrus * amount * safe_smoothstep(0.0, 0.2, direction.y) * (1.0 - frame.overcast);
    return vec4(0.24 * frame.cloud_light + 0.6 * frame.sky_light * (1.0 - 0.5 * frame.night), 1.0) * opacity;
}

// `front` laid over `back`, both premultiplied.
fn over(front: vec4<f32>, back: vec4<f32>) -> vec4<f32> {
    return front + back * (1.0 - front.a);
}

// Lays the clouds over the sky and its lights. Under water, only the water's in-scatter shows.
@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    let direction = safe_normalize(in.ray);
    let pixel_angle = max(length(dpdx(direction)), 1e-6);
    let ray = cloud_ray(direction);
#ifdef LOW_QUALITY
    let layer = flat_clouds(ray);
#else
    let pixel = in.clip_position.xy;
    let layer = max(quad_mean(march_clouds(ray, CLOUD_RANGE, quad_jitter(pixel)).colour, pixel), vec4(0.0));
#endif
    // Fog has the horizon's colour, as it has before the land.
    let fog = vec4(sky_colour(direction * HORIZONTAL), 1.0) * (1.0 - exp(-weather_optical_depth(direction * 600.0)));
    let cloud = over(fog, over(rain_veil(ray, CLOUD_RANGE), over(layer, cirrus(direction))));

    // Each fades out toward the horizon.
    let sun = sun_disc(direction) * safe_smoothstep(-0.004, 0.012, direction.y);
    let moon_and_stars = starlight(direction, pixel_angle) + moon_disc(direction);
    let bodies = sun + moon_and_stars * frame.night * safe_smoothstep(0.0, 0.2, direction.y);

    // They are so bright that cloud must dim them more than it dims the sky.
    let transmittance = 1.0 - cloud.a;
    let sky = (sky_colour(direction) + bodies * transmittance * transmittance) * transmittance + cloud.rgb;
    let underwater = aerial_perspective(eye() + direction * 1e3).inscatter;
    return tonemapped(vec4(select(sky, underwater, submerged_depth() > 0.0), 1.0));
}
