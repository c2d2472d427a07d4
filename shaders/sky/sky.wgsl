//! The sky, drawn behind everything: sun, moon, stars and ray-marched clouds.

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::{safe_normalize, safe_pow, safe_binary_log, safe_smoothstep, square}
#import landloom::{
    atmosphere::{sky_colour, aerial_perspective, tonemapped},
    bindings::{frame, clouds_and_ripples, repeat_sampler},
    camera::{eye, is_orthographic, submerged_depth},
    clouds::{CLOUD_BASE, cloud_shape, cloud_coverage, cloud_billows},
}

// The steps of the march through the clouds, which cut their layer into level slices.
#ifdef LOW_QUALITY
const SLICE_COUNT: u32 = 8u;
#else
const SLICE_COUNT: u32 = 22u;
#endif
const SLICES: f32 = f32(SLICE_COUNT);
// In metres. With fewer slices the clouds are flatter, as thicker slices would show.
const CLOUD_THICKNESS: f32 = 25.0 * SLICES;
// The optical depth of the whole layer at a density of 1, seen from straight below.
const CLOUD_EXTINCTION: f32 = 75.0;
// How much a cloud's outline shrinks from its base to its top.
const CLOUD_TAPER: f32 = 0.21;
// The value of `cloud_billows` that neither swells nor erodes a cloud.
const NEUTRAL_BILLOW: f32 = 0.48;
// The march stops once the clouds are this opaque.
const OPAQUE_ENOUGH: f32 = 0.98;

// The sun's angular radius, in radians. It and the moon are drawn larger than life, as they seem.
const DISC_RADIUS: f32 = 0.011;
// The axis that the sky turns about, at the latitude of `src/game/time_of_day.rs`.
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

// The light of the moon's disc and halo in a direction. The moon is always full. The twin of its
// position is in `src/terrain/sky/atmosphere.rs`.
fn moon_disc(direction: vec3<f32>) -> vec3<f32> {
    let from_centre = direction + frame.to_sun * vec3(1.0, 1.0, -1.0);
    let markings = textureSampleLevel(clouds_and_ripples, repeat_sampler, from_centre.xy * 14.0, 1.0).r;
    let brightness = 0.5 + 1.3 * safe_smoothstep(0.35, 0.6, markings);
    let disc = safe_smoothstep(1.5, 1.35, length(from_centre) / DISC_RADIUS) * brightness;
    let halo = 0.05 * exp(-16.0 * length(from_centre));
    return MOON_COLOUR * (disc + halo);
}

// The light of the sun's disc and halo in a direction. There is none by night.
fn sun_disc(direction: vec3<f32>) -> vec3<f32> {
    let from_centre = length(direction - frame.to_sun);
    let disc = 12.0 * safe_smoothstep(1.0, 0.8, from_centre / DISC_RADIUS);
    let halo = 0.35 * exp(-35.0 * from_centre);
    return frame.direct_light * (1.0 - frame.night) * (disc + halo);
}

// Cloud detail too fine for the slices, from about −0.5 to 0.5. It is read once for a whole ray.
fn wisp_noise(direction: vec3<f32>) -> f32 {
    // It lies on a dome rounder than the layer, so that it is not squashed near the horizon.
    let uv = (eye().xz + frame.cloud_phase) / 4096.0 + direction.xz / (direction.y + 0.42) * 1.25;
    let broad = textureSample(clouds_and_ripples, repeat_sampler, uv);
    let fine = textureSample(clouds_and_ripples, repeat_sampler, uv * 3.0 + 0.03 * broad.xy).g;
    return broad.g + 0.55 * fine - 0.72;
}

// What stays the same along one ray through the clouds.
struct CloudRay {
    // The horizontal metres that it goes for each metre of height.
    run: vec2<f32>,
    // The height of the clouds' base above the eye.
    base_height: f32,
    mip_level: f32,
    // From `wisp_noise` and `cloud_coverage`.
    wisp: f32,
    coverage: f32,
    // The forward-scattering lobe of the phase function: 1 toward the main light, and 0 away from it.
    forward_scatter: f32,
}

struct CloudSample {
    // Negative outside a cloud.
    density: f32,
    // The detail noise, which is high on a bulge.
    billow: f32,
}

// Sets up the march along a direction that is at or above the horizon.
fn cloud_ray(direction: vec3<f32>) -> CloudRay {
    var ray: CloudRay;
    // The layer curves down to the horizon, and stays overhead however high the viewer flies.
    ray.run = direction.xz / (direction.y + 0.07);
    ray.base_height = max(CLOUD_BASE - eye().y, 0.75 * CLOUD_BASE);
    // Anything finer than the step between slices would show as stripes.
    let step_metres = length(ray.run) * CLOUD_THICKNESS / SLICES;
    ray.mip_level = max(safe_binary_log(step_metres / 22.0), 0.0);
    ray.wisp = wisp_noise(direction);
    ray.coverage = cloud_coverage(eye().xz + ray.run * ray.base_height);
    ray.forward_scatter = safe_pow(saturate(dot(direction, frame.to_light)), 10.0);
    return ray;
}

// The horizontal position at which a ray reaches `altitude`, from 0 at the layer's base to 1 at its top.
fn cloud_ray_xz(ray: CloudRay, altitude: f32) -> vec2<f32> {
    return eye().xz + ray.run * (ray.base_height + altitude * CLOUD_THICKNESS);
}

// The cloud where a ray reaches `altitude`, from 0 at the layer's base to 1 at its top.
fn sample_cloud(ray: CloudRay, altitude: f32) -> CloudSample {
    let xz = cloud_ray_xz(ray, altitude);
    // Unrelated parts of the 2D noise at a few heights, blended, stand in for 3D noise.
    let tiers = 3.0;
    let metres_between_parts = 1370.0;
    let tier = floor(altitude * tiers);
    let lower = cloud_billows(xz + tier * metres_between_parts, ray.mip_level);
    let upper = cloud_billows(xz + (tier + 1.0) * metres_between_parts, ray.mip_level);
    let billow = mix(lower, upper, altitude * tiers - tier);

    let shape = cloud_shape(xz, max(ray.mip_level - 1.5, 0.0), ray.coverage);
    let rounded_base = 0.09 * safe_smoothstep(0.14, 0.0, altitude);
    let outline = shape - CLOUD_TAPER * altitude * altitude - rounded_base;
    let density = outline + 0.19 * (billow - NEUTRAL_BILLOW) + 0.085 * ray.wisp;
    return CloudSample(density, billow + 0.22 * ray.wisp);
}

// The light that cloud scatters toward the eye where a ray reaches `altitude`, from 0 to 1.
fn cloud_inscatter(ray: CloudRay, altitude: f32, billow: f32) -> vec3<f32> {
    // One sample toward the light estimates how much cloud shades this point.
    let shadow_xz = cloud_ray_xz(ray, altitude) + frame.to_light.xz * 300.0;
    let taper = CLOUD_TAPER * square(altitude + 0.4 * frame.to_light.y);
    let bulge = billow - NEUTRAL_BILLOW;
    let occlusion = max(cloud_shape(shadow_xz, 1.0, ray.coverage) + 0.075 - taper - 0.22 * bulge, 0.0);

    let multiple_scattering = 0.045 * exp(-4.0 * occlusion);
    let single_scattering = exp(-17.0 * occlusion) * (0.27 + 0.3 * ray.forward_scatter);
    let direct = frame.cloud_light * (multiple_scattering + single_scattering);
    let ambient = frame.sky_light * (0.7 + 0.4 * altitude) * (1.0 - 0.55 * frame.night);
    return direct + ambient;
}

// The colour and opacity of the clouds in a direction at or above the horizon, premultiplied.
// It marches up through the slices, and takes density to be linear within each.
fn march_clouds(direction: vec3<f32>) -> vec4<f32> {
    let ray = cloud_ray(direction);
    // A slanting ray goes further through each slice.
    let slant = 1.0 + 0.3 * length(ray.run);
    var sum = vec4(0.0);
    var below = sample_cloud(ray, 0.0);
    for (var index = 1u; index <= SLICE_COUNT && sum.a < OPAQUE_ENOUGH; index++) {
        let slice = f32(index);
        let above = sample_cloud(ray, slice / SLICES);
        let density_sum = max(below.density, 0.0) + max(above.density, 0.0);
        // The share of the slice's height that is inside cloud, and the middle of that part.
        let filled = min(density_sum / (abs(below.density) + abs(above.density) + 1e-6), 1.0);
        let middle = select(0.5 * filled, 1.0 - 0.5 * filled, above.density > below.density);

        let optical_depth = 0.5 * density_sum * filled * CLOUD_EXTINCTION * slant / SLICES;
        let opacity = 1.0 - exp(-optical_depth);
        let altitude = (slice - 1.0 + middle) / SLICES;
        let inscatter = cloud_inscatter(ray, altitude, mix(below.billow, above.billow, middle));
        sum += (1.0 - sum.a) * opacity * vec4(inscatter, 1.0);
        below = above;
    }
    let distance_fade = exp(-length(ray.run) * 0.1);
    return sum * distance_fade * safe_smoothstep(0.0, 0.09, direction.y);
}

// Lays the clouds over the sky and its lights. Under water, only the water's in-scatter shows.
@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    let direction = safe_normalize(in.ray);
    let pixel_angle = max(length(dpdx(direction)), 1e-6);
    let cloud = march_clouds(vec3(direction.x, max(direction.y, 0.0), direction.z));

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
