//! Raindrops and snowflakes in a box around the viewer, and bolts of lightning.
//! `src/terrain/sky/precipitation.rs` makes their squares.

#import bevy_pbr::{mesh_view_bindings::view, view_transformations::position_world_to_clip}
#import landloom::math::{UP, safe_normalize, safe_smoothstep, sin_turns_each}
#import landloom::{
    atmosphere::{daylight_on_ground, tonemapped},
    bindings::{frame, clouds_and_ripples, repeat_sampler},
    camera::{eye, direction_to_eye, pixels_per_metre, submerged_depth},
    constants::{BOLT_SEGMENTS, SHELTER_SIDE},
    lighting::{Surface, lantern_light},
}

// The sizes of the boxes that drops wrap around in, in metres. Half are in the smaller, so that they
// crowd near the eye. Each divides `PERIOD`.
const WIDE_BOX: vec3<f32> = vec3(32.0, 16.0, 32.0);
const NARROW_BOX: vec3<f32> = vec3(16.0, 8.0, 16.0);
// In metres a second.
const RAIN_SPEED: f32 = 8.0;
const SNOW_SPEED: f32 = 1.2;
// The seconds over which a raindrop is smeared, as a shutter would smear it.
const SHUTTER: f32 = 0.035;
const BOLT_COLOUR: vec3<f32> = vec3(7.0, 7.5, 10.0);

struct VertexOutput {
    @builtin(position) clip_position: vec4<f32>,
    // From −1 to 1 across it (x) and along it (y).
    @location(0) place: vec2<f32>,
    // Premultiplied.
    @location(1) @interpolate(flat) colour: vec4<f32>,
}

// The height at which rain stops at a position near the viewer.
fn shelter_height(position: vec3<f32>) -> f32 {
    let cell = vec2<u32>(vec2<i32>(floor(position.xz + frame.ground_phase))) % SHELTER_SIDE;
    let index = cell.y * SHELTER_SIDE + cell.x;
    return frame.shelter[index / 4u][index % 4u];
}

// A corner of a raindrop or a snowflake, whose `random` numbers are from 0 to 1.
fn drop_vertex(random: vec3<f32>, place: vec2<f32>) -> VertexOutput {
    let traits = fract(random.zxy * 211.0 + random * 61.0);
    let is_snow = traits.x < frame.snow;
    let is_rain = traits.x >= 1.0 - frame.rain && !is_snow;
    let speed = select(RAIN_SPEED, SNOW_SPEED, is_snow) * (0.8 + 0.4 * traits.y);
    let flutter = sin_turns_each(frame.time * vec3(0.31, 0.4, 0.23) + 7.0 * traits) * 0.22 * f32(is_snow);
    let box = select(WIDE_BOX, NARROW_BOX, traits.z < 0.5);
    let travelled = vec3(-frame.air_phase.x, -speed * frame.time, -frame.air_phase.y) + flutter;
    let in_box = fract(random + (travelled - frame.viewer) / box) - 0.5;
    let centre = frame.viewer + in_box * box;

    let velocity = frame.wind_direction * frame.wind_speed - UP * speed;
    let distance = length(centre - eye());
    let radius = select(0.0016, 0.005 + 0.009 * traits.y * traits.y, is_snow);
    // None is drawn thinner than a pixel. It is fainter instead.
    let drawn_radius = max(radius, 0.8 / pixels_per_metre(vec3(0.0, 0.0, -distance)));
    let across = safe_normalize(cross(velocity, direction_to_eye(centre)));
    let along = select(0.5 * SHUTTER * velocity, cross(direction_to_eye(centre), across) * 1.2 * drawn_radius, is_snow);

    let in_open = centre.y > shelter_height(centre) && submerged_depth() == 0.0;
    let edge = max(length(in_box.xz), abs(in_box.y));
    let fade = safe_smoothstep(0.47, 0.36, edge) * safe_smoothstep(0.4, 1.2, distance);
    let opacity = select(0.55, 0.95, is_snow) * sqrt(radius / drawn_radius) * fade * f32((is_snow || is_rain) && in_open);
    var surface: Surface;
    surface.position = centre;
    surface.translucency = 1.0;
    let light = (daylight_on_ground() + lantern_light(surface)) * select(0.8, 0.95, is_snow);
    let position = centre + (across * drawn_radius * place.x + along * place.y) * f32(opacity > 0.0);
    return VertexOutput(position_world_to_clip(position), place, vec4(light, 1.0) * opacity);
}

// The point at a share of the way down the bolt, or down the fork that leaves it a third of the way.
fn bolt_point(along: f32, is_fork: bool) -> vec3<f32> {
    let height = frame.cloud_base + 150.0 - frame.fog.y;
    let down = select(along, 0.3 + 0.45 * along, is_fork);
    let wander = textureSampleLevel(clouds_and_ripples, repeat_sampler, vec2(0.45 * down, frame.lightning.z), 0.0).xy - 0.5;
    let stray = textureSampleLevel(clouds_and_ripples, repeat_sampler, vec2(frame.lightning.z, 0.3 * along), 0.0).xy;
    let jag = fract(vec2(91.7, 57.3) * down * (1.0 + 3.0 * down) + frame.lightning.z) - 0.5;
    let aside = (0.3 * wander + 0.022 * jag + vec2(0.4, -0.5) * stray * sqrt(along) * f32(is_fork)) * 0.6 * height;
    let xz = frame.viewer.xz + frame.lightning.xy + aside;
    return vec3(xz.x, frame.fog.y + height * (1.0 - 1.1 * down), xz.y);
}

// A corner of a segment of lightning. The segments of its fork are numbered after those of the bolt.
fn bolt_vertex(segment: u32, place: vec2<f32>) -> VertexOutput {
    let is_fork = segment >= BOLT_SEGMENTS;
    let along = (f32(segment % BOLT_SEGMENTS) + 0.5 + 0.5 * place.y) / f32(BOLT_SEGMENTS);
    let centre = bolt_point(along, is_fork);
    let half_width = 1.8 / pixels_per_metre(vec3(0.0, 0.0, -length(centre - eye()))) * select(1.0, 0.6, is_fork);
    let position = centre + view.world_from_view[0].xyz * half_width * place.x * f32(frame.lightning.w > 0.01);
    let brightness = frame.lightning.w * select(1.0, 0.5 - 0.45 * along, is_fork) * safe_smoothstep(0.0, 0.12, along + f32(is_fork));
    return VertexOutput(position_world_to_clip(position), vec2(place.x, 0.0), vec4(BOLT_COLOUR * brightness, 0.0));
}

@vertex
fn vertex(@location(0) seed: vec3<f32>, @location(1) corner: vec2<f32>) -> VertexOutput {
    let place = 2.0 * corner - 1.0;
    if seed.x < 0.0 {
        return bolt_vertex(u32(seed.y), place);
    }
    return drop_vertex(seed, place);
}

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    return tonemapped(in.colour) * safe_smoothstep(1.0, 0.2, length(in.place));
}
