//! The air between the eye and the land: the clouds that stand before it, and shafts of light.
//!
//! Two triangles cover the screen, one for each. Both read the depth prepass, and draw nothing without it.

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::{safe_normalize, safe_pow, safe_smoothstep}
#import landloom::{
    atmosphere::{edge_visibility, tonemapped},
    bindings::{frame, quad_jitter, quad_mean},
    camera::{eye, view_position_at, is_orthographic, submerged_depth},
    cloud_volume::{CLOUD_RANGE, cloud_ray, march_clouds, rain_veil},
    clouds::far_shadow_visibility,
    lighting::sunlight_in_air,
}
#ifdef DEPTH_PREPASS
#import bevy_pbr::{mesh_view_bindings::depth_prepass_texture, prepass_utils::prepass_depth}
#endif

const SHAFT_STEPS: u32 = 10u;
// How far shafts are followed among the trees, and under the clouds, in metres.
const NEAR_REACH: f32 = 70.0;
const FAR_REACH: f32 = 9000.0;

struct VertexOutput {
    @builtin(position) clip_position: vec4<f32>,
    @location(0) @interpolate(flat) is_shafts: u32,
}

struct FragmentOutput {
    @location(0) colour: vec4<f32>,
    @builtin(frag_depth) depth: f32,
}

@vertex
fn vertex(@location(0) corner: vec3<f32>) -> VertexOutput {
#ifdef DEPTH_PREPASS
    let is_drawn = !is_orthographic() && submerged_depth() == 0.0;
#else
    let is_drawn = false;
#endif
    return VertexOutput(vec4(corner.xy * f32(is_drawn), 0.5, 1.0), u32(corner.z));
}

// The depth of the nearest thing in a pixel, from 1 at the near plane to 0 at the sky.
fn nearest_depth(pixel: vec4<f32>) -> f32 {
#ifndef DEPTH_PREPASS
    return 0.0;
#else ifdef MULTISAMPLED
    let last = textureNumSamples(depth_prepass_texture) - 1u;
    var nearest = 0.0;
    for (var index = 0u; index < 4u; index++) {
        nearest = max(nearest, prepass_depth(pixel, min(index, last)));
    }
    return nearest;
#else
    return prepass_depth(pixel, 0u);
#endif
}

// The light that dust and damp scatter toward the eye where the sun reaches them, less a little
// where clouds shade them. It is premultiplied.
fn light_shafts(direction: vec3<f32>, distance: f32, jitter: f32) -> vec4<f32> {
    var lit = vec2(0.0);
    let reach = min(vec2(distance), vec2(NEAR_REACH, FAR_REACH));
    for (var index = 0u; index < SHAFT_STEPS; index++) {
        let along = reach * (f32(index) + jitter) / f32(SHAFT_STEPS);
        lit += vec2(sunlight_in_air(eye() + direction * along.x), far_shadow_visibility(eye() + direction * along.y));
    }
    lit /= f32(SHAFT_STEPS);
    let toward_light = saturate(0.5 + 0.5 * dot(direction, frame.to_light));
    let phase = 0.12 * toward_light + safe_pow(toward_light, 14.0);
    // They are strongest when the sun is low, and in mist.
    let damp = 0.35 + 0.65 * safe_smoothstep(0.6, 0.15, frame.to_light.y) + saturate(250.0 * frame.fog.x);
    // The haze already holds the light of open air, so it shows only where some of the way is shaded.
    let near = 0.11 * lit.x * (1.0 - lit.x * lit.x) * reach.x / NEAR_REACH * far_shadow_visibility(eye());
    let far = reach.y / FAR_REACH * phase * saturate(frame.direct_light.g);
    let glow = frame.direct_light * (near * damp * phase + 0.03 * far * lit.y * lit.y);
    return vec4(glow, 0.45 * far * (1.0 - lit.y));
}

@fragment
fn fragment(in: VertexOutput) -> FragmentOutput {
    let pixel = in.clip_position.xy;
    let depth = nearest_depth(in.clip_position);
    let in_view = view_position_at(pixel, depth);
    let to_land = (view.world_from_view * vec4(in_view, 0.0)).xyz;
    let direction = safe_normalize(to_land);
    var out = FragmentOutput(vec4(0.0), 1.0);
    if in.is_shafts != 0u {
        out.colour = light_shafts(direction, length(to_land), quad_jitter(pixel));
    } else {
        // The sky has drawn its own clouds. Those behind land show as that fades into the sky.
        let limit = min(length(to_land) / max(edge_visibility(to_land), 0.01), CLOUD_RANGE) * f32(depth > 0.0);
        let ray = cloud_ray(direction);
        let clouds = march_clouds(ray, limit, quad_jitter(pixel));
        let veil = rain_veil(ray, limit);
        out.colour = veil + clouds.colour * (1.0 - veil.a);
        // It is tested at the depth where the cloud begins, as grass before that is not in the prepass.
        let front = clamp(clouds.distance, 0.5, min(0.9 * length(to_land), 3000.0) + 0.5);
        let clip = view.clip_from_view * vec4(safe_normalize(in_view) * front, 1.0);
        out.depth = saturate(clip.z / clip.w);
    }
    // A quad on the skyline is not blended, or the land's edge would show through the cloud.
    let is_whole = quad_mean(vec4(f32(depth > 0.0)), pixel).x > 0.9 || in.is_shafts != 0u;
    out.colour = tonemapped(select(out.colour, max(quad_mean(out.colour, pixel), vec4(0.0)), is_whole));
    return out;
}
