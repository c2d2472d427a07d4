//! Clouds as a volume: cumulus, a grey deck and the towers of storms, with veils of rain under them.
//!
//! A ray is marched through the layer, and each step is lit by how much cloud lies toward the light
//! (Schneider 2015). Low quality draws a flat layer instead.
#define_import_path landloom::cloud_volume

#import landloom::math::{TAU, HORIZONTAL, safe_normalize, safe_pow, safe_binary_log, safe_smoothstep, square}
#import landloom::{
    atmosphere::{sky_colour, air_transmittance},
    bindings::{frame, clouds_and_ripples, repeat_sampler},
    camera::eye,
    clouds::{cloud_shape, cloud_coverage, cloud_billows},
}

// Tiling heaps of spheres, which `src/art/textures/billows.rs` makes.
@group(#{MATERIAL_BIND_GROUP}) @binding(20) var billows: texture_3d<f32>;

const MARCH_STEPS: u32 = 64u;
// Lengths are in metres. The thickness of fair-weather cloud, of a deck, and of a storm.
const CUMULUS_THICKNESS: f32 = 1300.0;
const DECK_THICKNESS: f32 = 700.0;
const STORM_THICKNESS: f32 = 6000.0;
// No cloud is drawn beyond this.
const CLOUD_RANGE: f32 = 60000.0;
// The widths over which `billows` repeats, for a cloud's bulges and for the curds on those. Each
// divides `CLOUD_PERIOD`.
const BULGE_PERIOD: f32 = 2048.0;
const CURD_PERIOD: f32 = 512.0;
// The mean of `billows`.
const NEUTRAL_BILLOW: f32 = 0.6;
// How much a cloud's outline shrinks from its base to its top.
const TAPER: f32 = 0.24;
// The extinction per metre, for each unit by which a point is inside a cloud.
const EXTINCTION: f32 = 0.9;
// The march stops once the clouds are this opaque.
const OPAQUE_ENOUGH: f32 = 0.985;
// The weather goes from the viewer's own to that of the horizon between these distances.
const LOCAL_WEATHER_END: f32 = 2500.0;
const DISTANT_WEATHER_START: f32 = 9000.0;

// What stays the same along one ray.
struct CloudRay {
    direction: vec3<f32>,
    // How hard it rains on the horizon that way, from 0 to 1.
    distant_rain: f32,
    // That of the layer.
    thickness: f32,
    // The forward-scattering lobe of the phase function: 1 toward the main light, and 0 away from it.
    forward_scatter: f32,
}

// What a ray has passed through.
struct CloudLight {
    // Premultiplied by its opacity.
    colour: vec4<f32>,
    // How far from the eye it begins.
    distance: f32,
}

fn cloud_ray(direction: vec3<f32>) -> CloudRay {
    let bearing = safe_normalize(direction * HORIZONTAL + vec3(1e-5, 0.0, 0.0));
    let sector = 8.0 * (atan2(bearing.z, bearing.x) / TAU + 1.0);
    let sides = (u32(sector) + vec2(0u, 1u)) % 8u;
    let rains = vec2(frame.distant_rain[sides.x / 4u][sides.x % 4u], frame.distant_rain[sides.y / 4u][sides.y % 4u]);
    let rain = mix(rains.x, rains.y, smoothstep(0.0, 1.0, fract(sector)));
    // A shower that is seen from under a blue sky towers as a storm does.
    let towering = max(frame.storm, rain * (1.0 - frame.overcast));
    let thickness = mix(CUMULUS_THICKNESS, STORM_THICKNESS, towering);
    return CloudRay(direction, rain, thickness, safe_pow(saturate(dot(direction, frame.to_light)), 8.0));
}

// How much of a deck there is at a distance along a ray, from 0 to 1.
fn deck_at(ray: CloudRay, distance: f32) -> f32 {
    return max(frame.overcast, ray.distant_rain * safe_smoothstep(LOCAL_WEATHER_END, DISTANT_WEATHER_START, distance));
}

fn billow_at(position: vec3<f32>, period: f32) -> f32 {
    let place = position + vec3(frame.cloud_phase.x, 0.0, frame.cloud_phase.y);
    return textureSampleLevel(billows, repeat_sampler, place / period, 0.0).r - NEUTRAL_BILLOW;
}

// How far inside a cloud a position is, before its curds: negative in clear air, and up to about 0.3.
// `coverage` is from `cloud_coverage`, and `deck` from `deck_at`.
fn cloud_body(ray: CloudRay, position: vec3<f32>, coverage: f32, deck: f32) -> f32 {
    let above_base = position.y - frame.cloud_base;
    let altitude = saturate(above_base / ray.thickness);
    let shape = cloud_shape(position.xz, 1.0, coverage);
    // A tower follows the broader noise, and spreads into an anvil at its top.
    let towering = (ray.thickness - CUMULUS_THICKNESS) / (STORM_THICKNESS - CUMULUS_THICKNESS);
    let tower = 2.6 * (coverage + frame.cloud_threshold - 0.2) + 0.3 * shape + 0.16 * deck + 0.12 * safe_smoothstep(0.7, 0.9, altitude);
    let outline = mix(shape, tower, towering * safe_smoothstep(0.0, 0.25, altitude));
    // The widest are held back, or the top of the layer would cut them flat.
    let heap = outline / (1.0 + 2.2 * max(outline, 0.0)) - TAPER * altitude;
    let sheet = 0.3 * shape + 0.42 * deck - 0.24 - 0.25 * square(above_base / DECK_THICKNESS);
    let ends = 0.3 * (square(safe_smoothstep(260.0, -60.0, above_base)) + safe_smoothstep(0.88, 1.0, altitude));
    let bulges = billow_at(position, BULGE_PERIOD) * mix(0.13, 0.22, saturate(above_base / 400.0));
    return min(max(heap, sheet), 0.2) - ends + bulges;
}

// The small lumps on a cloud, which add to `cloud_body`. From afar they would only show as noise.
fn curds_at(position: vec3<f32>, distance: f32) -> f32 {
    let coarse = 0.085 * billow_at(position, CURD_PERIOD) * safe_smoothstep(22000.0, 6000.0, distance);
    return coarse + 0.035 * billow_at(position, 0.25 * CURD_PERIOD) * safe_smoothstep(6000.0, 1500.0, distance);
}

// The light that cloud at a position scatters toward the eye. `inside` is how far in it that is.
fn cloud_inscatter(ray: CloudRay, position: vec3<f32>, inside: f32, coverage: f32, deck: f32) -> vec3<f32> {
    let beside = position + frame.to_light * 70.0;
    let curds = curds_at(beside, length(position - eye()));
    let near = max(cloud_body(ray, beside, coverage, deck) + curds + 0.012, 0.0);
    let far = max(cloud_body(ray, position + frame.to_light * 380.0, coverage, deck), 0.0);
    let above_base = position.y - frame.cloud_base;
    let under_deck = safe_smoothstep(0.3, 0.8, deck) * safe_smoothstep(DECK_THICKNESS, 0.3 * DECK_THICKNESS, above_base);
    let optical_depth = 6.0 * inside + 22.0 * near + 15.0 * far;

    let single_scattering = exp(-optical_depth) * (0.2 + 0.75 * ray.forward_scatter);
    let multiple_scattering = 0.07 * exp(-0.3 * optical_depth);
    // Creases are darker than bulges, which gives a cloud its form even with the light behind the eye.
    let relief = saturate(0.72 + 0.55 * billow_at(position, BULGE_PERIOD) + 7.0 * curds);
    let direct = frame.cloud_light * (single_scattering + multiple_scattering) * relief * (1.0 - under_deck);
    // The sky lights its top the most, and the underside of a deck is darkest where that is thickest.
    let overhead = max(cloud_body(ray, position + vec3(0.0, 170.0, 0.0), coverage, deck) + 0.5 * curds, 0.0);
    let openness = (0.32 + 0.8 * exp(-7.0 * overhead));
    let ambient = frame.sky_light * openness * mix(1.0, 1.35, under_deck) * (1.0 - 0.5 * frame.night);
    let from_strike = length(position.xz - frame.viewer.xz - frame.lightning.xy);
    return direct + ambient + vec3(1.6, 1.7, 2.2) * frame.lightning.w * exp(-from_strike / 900.0);
}

// Lays the haze of the air over premultiplied cloud, at a distance along a ray.
fn hazed(cloud: vec4<f32>, ray: CloudRay, distance: f32) -> vec4<f32> {
    let transmittance = air_transmittance(ray.direction * 0.75 * distance);
    let colour = cloud.rgb * transmittance + sky_colour(ray.direction) * (1.0 - transmittance) * cloud.a;
    return vec4(colour, cloud.a) * safe_smoothstep(CLOUD_RANGE, 0.45 * CLOUD_RANGE, distance);
}

// The clouds along a ray from the eye, as far as `limit` metres. `jitter`, from 0 to 1, shifts its steps.
fn march_clouds(ray: CloudRay, limit: f32, jitter: f32) -> CloudLight {
    let rise = select(ray.direction.y, 1e-5, abs(ray.direction.y) < 1e-5);
    let crossings = (frame.cloud_base + vec2(0.0, ray.thickness) - eye().y) / rise;
    let start = max(min(crossings.x, crossings.y), 0.0);
    let end = min(max(crossings.x, crossings.y), min(limit, CLOUD_RANGE));
    // Each step is longer than the last by one ratio, counting from this far behind the eye.
    let behind = 250.0;
    let ratio = safe_pow((max(end, start) + behind) / (start + behind), 1.0 / f32(MARCH_STEPS));

    var sum = vec4(0.0);
    var weighted_distance = 0.0;
    var first = end;
    var distance = start;
    var before = select(-0.1, 0.0, start == 0.0);
    var step_ratio = mix(1.0, ratio, 0.02 + 0.98 * jitter);
    for (var index = 0u; index <= MARCH_STEPS && distance < end && sum.a < OPAQUE_ENOUGH; index++) {
        let step = min((distance + behind) * step_ratio - behind, end) - distance;
        step_ratio = ratio;
        distance += step;
        let position = eye() + ray.direction * distance;
        let coverage = cloud_coverage(position.xz);
        let deck = deck_at(ray, distance);
        let here = cloud_body(ray, position, coverage, deck) + curds_at(position, distance);
        // Density is taken to be linear along the step, which puts an edge between samples.
        let inside = max(before, 0.0) + max(here, 0.0);
        if inside > 0.0 {
            let filled = inside / (abs(before) + abs(here));
            let opacity = 1.0 - exp(-EXTINCTION * min(0.5 * inside, 0.05) * filled * step);
            let entry = distance - step * select(1.0, filled, before <= 0.0);
            let lit_at = entry + min(0.5 * filled * step, 40.0);
            let light = cloud_inscatter(ray, eye() + ray.direction * lit_at, max(before, 0.0), coverage, deck);
            weighted_distance += (1.0 - sum.a) * opacity * lit_at;
            sum += (1.0 - sum.a) * opacity * vec4(light, 1.0);
            first = min(first, entry);
        }
        before = here;
    }
    let cloud = sum / max(sum.a, OPAQUE_ENOUGH);
    return CloudLight(hazed(cloud, ray, weighted_distance / max(sum.a, 1e-6)), first);
}

// A flat layer of cloud, premultiplied. It stays overhead however high the viewer flies.
fn flat_clouds(ray: CloudRay) -> vec4<f32> {
    let distance = max(frame.cloud_base - eye().y, 1200.0) / (max(ray.direction.y, 0.0) + 0.05);
    let xz = eye().xz + ray.direction.xz * distance;
    let mip_level = safe_binary_log(distance / 9000.0);
    let deck = deck_at(ray, distance);
    let coverage = cloud_coverage(xz) + 0.4 * deck;
    let billow = 0.17 * (cloud_billows(xz, mip_level) - 0.48) + 0.07 * (cloud_billows(3.0 * xz + 2.0 * frame.cloud_phase, mip_level + 1.5) - 0.48);
    let inside = cloud_shape(xz, mip_level, coverage) + billow;
    // Its side shows on the edge that is nearer the zenith, and is lit if it faces the light.
    let beside = cloud_shape(xz + 260.0 * frame.to_light.xz - 0.07 * ray.direction.xz * distance, 1.0, coverage);
    let shade = max(0.6 * beside + 0.4 * inside - 0.5 * billow, 0.0);
    let direct = frame.cloud_light * (0.27 + 0.4 * ray.forward_scatter) * exp(-13.0 * shade) * square(1.0 - deck);
    let ambient = frame.sky_light * (0.6 + 0.7 * exp(-4.0 * max(shade - 0.45 * deck, 0.0))) * (1.0 - 0.5 * frame.night);
    let opacity = safe_smoothstep(0.0, 0.06, inside) * safe_smoothstep(0.0, 0.08, ray.direction.y);
    return hazed(vec4(direct + ambient, 1.0) * opacity, ray, distance);
}

// The far rain that hangs under the clouds along a ray, as far as `limit` metres, premultiplied.
fn rain_veil(ray: CloudRay, limit: f32) -> vec4<f32> {
    let to_base = (frame.cloud_base - eye().y) / max(ray.direction.y, 1e-3);
    let path = max(min(min(limit, to_base), 16000.0) - 0.6 * DISTANT_WEATHER_START, 0.0);
    // Its streaks slant with the wind.
    let bearing = ray.direction.xz + 0.25 * frame.wind_direction.xz * ray.direction.y;
    let streaks = textureSampleLevel(clouds_and_ripples, repeat_sampler, 0.45 * bearing + frame.cloud_phase / 32768.0, 0.0).r;
    let opacity = 1.0 - exp(-3e-4 * path * ray.distant_rain * safe_smoothstep(0.3, 0.7, streaks));
    return hazed(vec4(0.62 * frame.sky_light, 1.0) * opacity, ray, DISTANT_WEATHER_START);
}
