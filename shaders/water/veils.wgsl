//! The material of veils, which `src/mesh/veils.rs` makes: falling water, spray, the water in caves,
//! beams of daylight, and smoke.

#import bevy_pbr::{mesh_functions, mesh_view_bindings::view, view_transformations::position_world_to_clip}
#import landloom::math::{UP, HORIZONTAL, safe_normalize, safe_pow, safe_smoothstep, sin_turns, square}
#import landloom::{
    atmosphere::{aerial_perspective, daylight_on_ground, tonemapped},
    bindings::{frame, clouds_and_ripples, repeat_sampler, pattern_uv, rotate_and_scale},
    camera::direction_to_eye,
    clouds::far_shadow_visibility,
    constants::PERIOD,
    lighting::{CRYSTAL_LIGHT, Surface, lantern_light, shadow_map_visibility},
}

// The kinds of veil. What `place` and `traits` hold for each is said at the function that shades it.
// The last of `traits` is always its daylight.
const SHEET: u32 = 0u;
const SPRAY: u32 = 1u;
const POOL: u32 = 2u;
const SMOKE: u32 = 4u;

// The seconds for which a puff of spray lasts, and for which ripples drift before they begin again.
const SPRAY_LIFE: f32 = 3.0;
const FLOW_CYCLE: f32 = 1.2;
// The same for a puff of smoke. It divides the hour after which time wraps.
const SMOKE_LIFE: f32 = 9.0;
const SMOKE_ALBEDO: vec3<f32> = vec3(0.36, 0.38, 0.42);
const WHITE_WATER_ALBEDO: vec3<f32> = vec3(0.68, 0.74, 0.76);
const POOL_ALBEDO: vec3<f32> = vec3(0.01, 0.05, 0.055);

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) kind_and_place: vec4<f32>,
    @location(2) traits: vec4<f32>,
}

struct VertexOutput {
    @builtin(position) clip_position: vec4<f32>,
    @location(0) @interpolate(perspective, centroid) position: vec3<f32>,
    @location(1) @interpolate(perspective, centroid) place: vec3<f32>,
    @location(2) @interpolate(perspective, centroid) traits: vec4<f32>,
    @location(3) @interpolate(flat) kind: u32,
}

// Where a corner of a puff of smoke is, in metres from its chimney. A strong wind lays the plume flat.
// `traits` is a random number for the chimney, and then two for the puff.
fn smoke_offset(corner: vec2<f32>, age: f32, traits: vec4<f32>) -> vec3<f32> {
    let wind = min(frame.wind_speed, 9.0);
    let grown = age * (0.45 + 0.55 * age);
    let rise = (10.0 + 4.0 * traits.x) * grown / (1.0 + 0.22 * wind);
    let blown = frame.wind_direction * wind * 0.3 * SMOKE_LIFE * grown * sqrt(age);
    let wander = vec3(traits.y, 0.4 * traits.z, traits.z) * 1.1 * grown;
    let facing = view.world_from_view[0].xyz * corner.x + view.world_from_view[1].xyz * corner.y;
    return UP * rise + blown + wander + facing * (0.42 + 2.3 * grown);
}

// Places a vertex. A puff of spray or smoke is spread to face the camera, and grows as it drifts up.
@vertex
fn vertex(in: Vertex) -> VertexOutput {
    var out: VertexOutput;
    out.kind = u32(in.kind_and_place.x);
    out.place = in.kind_and_place.yzw;
    out.traits = in.traits;
    out.position = mesh_functions::get_world_from_local(in.instance)[3].xyz + in.position;
    if out.kind == SPRAY {
        let age = fract(frame.time / SPRAY_LIFE + out.place.z);
        let size = in.traits.x;
        let corner = (out.place.xy * 2.0 - 1.0) * size * (0.35 + 0.65 * age);
        // Some puffs boil on the pool, and others rise as mist.
        let lift = 1.1 * square(fract(out.place.z * 5.3));
        let blown = frame.wind_direction * 0.05 * frame.wind_speed * lift;
        let drift = (vec3(0.6 * in.traits.y, lift, 0.6 * in.traits.z) + blown) * size * age;
        let offset = drift + view.world_from_view[0].xyz * corner.x + view.world_from_view[1].xyz * corner.y;
        out.position += offset;
        out.traits.x = offset.y;
        out.place.z = age;
    } else if out.kind == SMOKE {
        let age = fract(frame.time / SMOKE_LIFE + out.place.z);
        out.position += smoke_offset(out.place.xy * 2.0 - 1.0, age, in.traits);
        out.place.z = age;
    }
    out.clip_position = position_world_to_clip(out.position);
    return out;
}

// Two values of noise from about 0 to 1 (xy), and the slope of ripples about a half (zw).
fn noise(uv: vec2<f32>) -> vec4<f32> {
    return textureSampleLevel(clouds_and_ripples, repeat_sampler, uv, 0.0);
}

// Falling water. `place` is how far across it is from −1 to 1, its seconds from the lip, and its
// opacity. `traits` is its half width, the number of its sheet, and how far it has fallen from 0 to 1.
fn sheet(place: vec3<f32>, traits: vec4<f32>, light: vec3<f32>) -> vec4<f32> {
    let across = place.x * traits.x + 7.3 * traits.y;
    // The pattern moves with the water, so it stretches as that speeds up.
    let fallen = place.y - frame.time;
    let sway = noise(vec2(0.03 * across, 0.15 * fallen)).x - 0.5;
    let strands = noise(vec2(0.13 * across + 0.05 * sway, 0.2 * fallen)).x;
    let clots = noise(vec2(0.3 * across, 0.85 * fallen)).x;
    let edge = safe_smoothstep(1.0, 0.3, abs(place.x));
    let density = strands + mix(0.35, 0.9, traits.z) * (clots - 0.5) + 0.42 * (edge - 1.0);
    let ends = place.z * safe_smoothstep(1.0, 0.9, traits.z) * safe_smoothstep(0.0, 0.1, edge);
    let alpha = safe_smoothstep(0.26, 0.66, density) * ends;
    return vec4(WHITE_WATER_ALBEDO * light * (0.3 + 1.05 * saturate(density)), 1.0) * 0.9 * alpha;
}

// A puff of spray. `place` is its UV, and its age from 0 to 1. `traits` is its size, which the vertex
// shader turns into its height over the pool, and its drift.
fn spray(place: vec3<f32>, traits: vec4<f32>, light: vec3<f32>) -> vec4<f32> {
    let billows = noise(0.35 * place.xy + traits.yz).x;
    let shape = safe_smoothstep(1.0, 0.0, length(place.xy * 2.0 - 1.0));
    let life = safe_smoothstep(0.0, 0.15, place.z) * (1.0 - place.z);
    let clear_of_pool = safe_smoothstep(0.0, 0.4, traits.x);
    return vec4(WHITE_WATER_ALBEDO * light, 1.0) * saturate(2.2 * shape * (billows - 0.27) * life * clear_of_pool);
}

// A puff of smoke. `place` is its UV, and its age from 0 to 1.
fn smoke(place: vec3<f32>, traits: vec4<f32>, light: vec3<f32>) -> vec4<f32> {
    let wisps = noise(0.22 * place.xy + traits.yz + 0.1 * place.z).x;
    let shape = safe_smoothstep(1.0, 0.1, length(place.xy * 2.0 - 1.0));
    let life = safe_smoothstep(0.0, 0.05, place.z) * square(1.0 - place.z);
    return vec4(SMOKE_ALBEDO * light, 1.0) * saturate(1.1 * shape * (wisps - 0.12) * life);
}

// The water in a cave. `place` is its current along X and Z, and its depth. `traits.x` is the light of crystals.
fn pool(position: vec3<f32>, place: vec3<f32>, traits: vec4<f32>) -> vec4<f32> {
    let phases = fract(frame.time / FLOW_CYCLE + vec2(0.0, 0.5));
    let drift = (place.xy + 0.04) * FLOW_CYCLE / PERIOD;
    let first = noise(rotate_and_scale(pattern_uv(position) - drift * phases.x, vec2(1100.0, 0.0)));
    let second = noise(rotate_and_scale(pattern_uv(position) - drift * phases.y, vec2(1100.0, 0.0)));
    let ripples = mix(first, second, abs(2.0 * phases.x - 1.0));
    let speed = length(place.xy);
    let slope = (ripples.zw - 0.5) * (0.3 + 0.6 * speed);

    var surface: Surface;
    surface.position = position;
    surface.normal = safe_normalize(vec3(slope.x, 1.0, slope.y));
    let to_eye = direction_to_eye(position);
    let lantern = lantern_light(surface);
    let light = lantern + daylight_on_ground() * traits.w + CRYSTAL_LIGHT * traits.x;
    let half_vector = safe_normalize(to_eye + safe_normalize(frame.lantern.xyz - position));
    let glint = lantern * safe_pow(saturate(dot(half_vector, surface.normal)), 160.0);
    let fresnel = 0.04 + 0.7 * safe_pow(1.0 - saturate(dot(surface.normal, to_eye)), 4.0);
    // It mirrors the sky outside, and dim rock within.
    let mirrored = frame.sky_light * square(traits.w) + 0.05 * lantern + 0.3 * CRYSTAL_LIGHT * traits.x;
    let murk = 0.3 + 0.5 * safe_smoothstep(0.0, 0.7, place.z);
    let water = vec4(POOL_ALBEDO * light * murk + mirrored * fresnel + glint, saturate(murk + fresnel));
    let foam = safe_smoothstep(0.0, 0.3, 0.5 * safe_smoothstep(0.8, 2.2, speed) - ripples.y);
    return mix(water, vec4(WHITE_WATER_ALBEDO * light, 1.0), 0.7 * foam) * safe_smoothstep(0.0, 0.06, place.z);
}

// Daylight in dusty air. `place` is the outward direction along X and Z, and the height from 0 to 1.
fn beam(position: vec3<f32>, place: vec3<f32>) -> vec4<f32> {
    let to_eye = safe_normalize(direction_to_eye(position) * HORIZONTAL);
    let thickness = square(dot(safe_normalize(vec3(place.x, 0.0, place.y)), to_eye));
    let rays = noise(0.2 * place.xy + 0.02 * sin_turns(frame.time / 60.0)).x;
    let ends = safe_smoothstep(0.0, 0.25, place.z) * safe_smoothstep(1.0, 0.6, place.z);
    return vec4(daylight_on_ground() * 0.07 * thickness * thickness * rays * ends, 0.0);
}

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    var colour: vec4<f32>;
    if in.kind == SMOKE {
        let light = mix(1.25 * frame.sky_light, daylight_on_ground(), 0.8 * far_shadow_visibility(in.position));
        colour = smoke(in.place, in.traits, light);
    } else if in.kind <= SPRAY {
        let view_z = (view.view_from_world * vec4(in.position, 1.0)).z;
        let shadow = shadow_map_visibility(in.position, UP, view_z, in.clip_position.xy);
        let light = mix(1.25 * frame.sky_light, daylight_on_ground(), 0.8 * shadow * far_shadow_visibility(in.position));
        colour = select(spray(in.place, in.traits, light), sheet(in.place, in.traits, light), in.kind == SHEET);
    } else if in.kind == POOL {
        colour = pool(in.position, in.place, in.traits);
    } else {
        colour = beam(in.position, in.place);
    }
    let haze = aerial_perspective(in.position);
    return tonemapped(vec4(colour.rgb * haze.transmittance + haze.inscatter * colour.a * in.traits.w, colour.a));
}
