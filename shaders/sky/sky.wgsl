// The sky, drawn behind everything: sun, moon, stars and clouds.

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::{safe_normalize, safe_pow, safe_binary_log, square, ease}
#import landloom::{
    clouds::{CLOUD_BASE, cloud_shape, weather_at, billows},
    atmosphere::{sky_colour, aerial_perspective, tonemapped},
    bindings::{frame, clouds_and_ripples, repeat_sampler},
}

#ifdef LOW_QUALITY
const SLICE_COUNT: u32 = 8u;
#else
const SLICE_COUNT: u32 = 22u;
#endif
const CLOUD_SLICES: f32 = f32(SLICE_COUNT);
// With fewer slices the clouds are flatter, as thicker slices would show.
const CLOUD_THICKNESS: f32 = 25.0 * CLOUD_SLICES;
// The sun and moon are drawn about twice their true size, as they seem.
const DISC_RADIUS: f32 = 0.011;

struct Point {
    @builtin(position) clip: vec4<f32>,
    @location(0) ray: vec3<f32>,
}

@vertex
fn vertex(@location(0) corner: vec3<f32>) -> Point {
    let in_view = view.view_from_clip * vec4(corner.xy, 1.0, 1.0);
    return Point(vec4(corner.xy, 0.0, 1.0), (view.world_from_view * vec4(in_view.xyz, 0.0)).xyz);
}

fn hashed(cell: vec3<f32>) -> vec3<f32> {
    var bits = bitcast<vec3<u32>>(vec3<i32>(cell)) * 0x9e3779b9u;
    bits = (bits + bits.yzx * 0x85ebca6bu + bits.zxy * 0xc2b2ae35u);
    bits = (bits ^ (bits >> vec3(15u))) * 0x2c1b3c6du;
    return vec3<f32>((bits ^ (bits >> vec3(13u))) & vec3(0xffffu)) / 65535.0;
}

fn night_sky(direction: vec3<f32>, pixel_angle: f32) -> vec3<f32> {
    // The stars turn with the sun.
    let east = safe_normalize(cross(frame.to_sun, vec3(0.0, 0.57, -0.82)));
    let fixed = direction * mat3x3(frame.to_sun, east, cross(frame.to_sun, east));
    let cell = floor(fixed * 70.0);
    let draw = hashed(cell);
    let off_star = length(fixed - safe_normalize(cell + 0.3 + 0.4 * draw)) / pixel_angle;
    let magnitude = safe_pow(hashed(cell + 91.0).x, 14.0);
    let star = mix(vec3(1.0, 0.85, 0.7), vec3(0.7, 0.85, 1.0), draw.z) * magnitude * exp(-1.6 * off_star * off_star);

    let dust = textureSampleLevel(clouds_and_ripples, repeat_sampler, fixed.xy * 0.5 + fixed.z * 0.3, 0.0).r;
    let galaxy = exp(-30.0 * square(dot(fixed, vec3(0.5, 0.36, 0.79)))) * dust * dust;

    let off_moon = direction + frame.to_sun * vec3(1.0, 1.0, -1.0);
    let seas = textureSampleLevel(clouds_and_ripples, repeat_sampler, off_moon.xy * 14.0, 1.0).r;
    let moon = ease(1.5, 1.35, length(off_moon) / DISC_RADIUS) * (0.5 + 1.3 * ease(0.35, 0.6, seas));
    let halo = 0.05 * exp(-16.0 * length(off_moon));
    return 1.1 * star + vec3(0.016, 0.017, 0.024) * galaxy + vec3(0.9, 0.95, 1.0) * (moon + halo);
}

// Wisps too fine for the slices, from about −0.5 to 0.5. They are read once, for the whole of a ray.
fn wisps(direction: vec3<f32>) -> f32 {
    // A dome rounder than the layer keeps them from being squashed near the horizon.
    let place = (frame.eye.xz + frame.cloud_phase) / 4096.0 + direction.xz / (direction.y + 0.42) * 1.25;
    let broad = textureSample(clouds_and_ripples, repeat_sampler, place);
    let fine = textureSample(clouds_and_ripples, repeat_sampler, place * 3.0 + 0.03 * broad.xy).g;
    return broad.g + 0.55 * fine - 0.72;
}

// How far inside a cloud a point is, and how far it bulges. `rise` runs from its base to its top.
fn cloud_at(place: vec2<f32>, rise: f32, blur: f32, wisp: f32, weather: f32) -> vec2<f32> {
    // Unrelated patterns at a few heights, blended, stand in for noise in three dimensions.
    let storey = floor(rise * 3.0);
    let bulge = mix(billows(place + storey * 1370.0, blur), billows(place + (storey + 1.0) * 1370.0, blur), rise * 3.0 - storey);
    let outline = cloud_shape(place, max(blur - 1.5, 0.0), weather) - 0.21 * rise * rise - 0.09 * ease(0.14, 0.0, rise);
    return vec2(outline + 0.19 * (bulge - 0.48) + 0.085 * wisp, bulge + 0.22 * wisp);
}

// Premultiplied. The layer is cut into level slices, between which density is taken to be linear.
fn clouds(direction: vec3<f32>, wisp: f32) -> vec4<f32> {
    // The layer curves down to the horizon, and stays overhead however high the viewer flies.
    let run = direction.xz / (direction.y + 0.07);
    let base = max(CLOUD_BASE - frame.eye.y, 0.75 * CLOUD_BASE);
    // Anything finer than the step between slices would show as stripes.
    let blur = max(safe_binary_log(length(run) * CLOUD_THICKNESS / CLOUD_SLICES / 22.0), 0.0);
    let forward = safe_pow(saturate(dot(direction, frame.to_light)), 10.0);
    let weather = weather_at(frame.eye.xz + run * base);
    var sum = vec4(0.0);
    var below = cloud_at(frame.eye.xz + run * base, 0.0, blur, wisp, weather);
    for (var index = 1u; index <= SLICE_COUNT && sum.a < 0.98; index++) {
        let slice = f32(index);
        let above = cloud_at(frame.eye.xz + run * (base + slice / CLOUD_SLICES * CLOUD_THICKNESS), slice / CLOUD_SLICES, blur, wisp, weather);
        let inside = max(vec2(below.x, above.x), vec2(0.0));
        let share = min((inside.x + inside.y) / (abs(below.x) + abs(above.x) + 1e-6), 1.0);
        let opacity = 1.0 - exp(-0.5 * (inside.x + inside.y) * share * 75.0 * (1.0 + 0.3 * length(run)) / CLOUD_SLICES);

        let middle = select(0.5 * share, 1.0 - 0.5 * share, above.x > below.x);
        let rise = (slice - 1.0 + middle) / CLOUD_SLICES;
        let sunward = frame.eye.xz + run * (base + rise * CLOUD_THICKNESS) + frame.to_light.xz * 300.0;
        let bulge = mix(below.y, above.y, middle) - 0.48;
        let buried = max(cloud_shape(sunward, 1.0, weather) + 0.075 - 0.21 * square(rise + 0.4 * frame.to_light.y) - 0.22 * bulge, 0.0);
        let direct = frame.cloud_light * (0.045 * exp(-4.0 * buried) + exp(-17.0 * buried) * (0.27 + 0.3 * forward));
        sum += (1.0 - sum.a) * opacity * vec4(direct + frame.sky_light * (0.7 + 0.4 * rise) * (1.0 - 0.55 * frame.night), 1.0);
        below = above;
    }
    return sum * exp(-length(run) * 0.1) * ease(0.0, 0.09, direction.y);
}

@fragment
fn fragment(in: Point) -> @location(0) vec4<f32> {
    let direction = safe_normalize(in.ray);
    let pixel_angle = max(length(dpdx(direction)), 1e-6);
    let skyward = vec3(direction.x, max(direction.y, 0.0), direction.z);
    let wisp = wisps(skyward);
    let off_sun = length(direction - frame.to_sun);
    let sun = frame.direct_light * (1.0 - frame.night) * (12.0 * ease(1.0, 0.8, off_sun / DISC_RADIUS) + 0.35 * exp(-35.0 * off_sun));
    let lights = sun * ease(-0.004, 0.012, direction.y) + night_sky(direction, pixel_angle) * frame.night * ease(0.0, 0.2, direction.y);
    let cloud = clouds(skyward, wisp);
    let clear = 1.0 - cloud.a;
    let sky = (sky_colour(direction) + lights * clear * clear) * clear + cloud.rgb;
    return tonemapped(vec4(select(sky, aerial_perspective(frame.eye + direction * 1e3).inscatter, frame.submerged > 0.0), 1.0));
}
