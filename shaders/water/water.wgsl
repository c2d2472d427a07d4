//! The material of the water's surface. The ground's own shader darkens the bed under it.
//!
//! With `PAINTED_WATER`, the mesh is the wet part of a far chunk's ground. With `SCREEN_LIGHT`, which
//! needs medium quality and a depth prepass, it mirrors and bends what is on the screen.

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::{UP, safe_smoothstep, face_normal}
#import landloom::{
    atmosphere::{DEEP_WATER_ALBEDO, aerial_perspective, tonemapped},
    bindings::{varying_zero, interleaved_gradient_noise},
    camera::submerged_depth,
    chunk_data::sample_surface_map,
    clouds::far_shadow_visibility,
    lighting::{Surface, shadow_map_visibility, pbr_lighting_input},
    morph::{ChunkVertex, ChunkVertexOutput, morph_vertex},
    painted_water::{meshed_water_point, painted_water_point},
    water_surface::{FOAM_ALBEDO, WaterLook, water_look, mirror_opacity, shade_water_surface, shade_water_underside},
}
#ifdef LOCAL_LIGHTS
#import landloom::local_lights::local_light
#endif
#ifdef SCREEN_LIGHT
#import landloom::screen_light::{screen_reflection, screen_refraction, screen_water_path}
#endif

// The share of light that water reflects when it falls straight on.
const WATER_REFLECTANCE: f32 = 0.02;

// Morphs a vertex as the ground's are morphed.
@vertex
fn vertex(in: ChunkVertex) -> ChunkVertexOutput {
    return morph_vertex(in);
}

#ifdef LOCAL_LIGHTS
// The glints of point and spot lights on the waves, and their light on foam and in the depths.
fn local_light_on_water(look: WaterLook, pixel: vec2<f32>) -> vec3<f32> {
    var surface: Surface;
    surface.position = look.position;
    surface.normal = look.normal;
    surface.albedo = mix(DEEP_WATER_ALBEDO * look.tint_opacity, vec3(FOAM_ALBEDO), look.foam);
    surface.roughness = sqrt(look.roughness);
    var input = pbr_lighting_input(surface, look.to_eye);
    input.F0_dielectric = vec3(WATER_REFLECTANCE);
    return local_light(input, UP, 0.0, pixel) * view.exposure * look.presence;
}
#endif

// Lays haze over a colour with premultiplied alpha, and tone maps it.
fn finished(colour: vec4<f32>, position: vec3<f32>) -> vec4<f32> {
    let haze = aerial_perspective(position);
    return tonemapped(vec4(colour.rgb * haze.transmittance + haze.inscatter * colour.a, colour.a));
}

// The water's surface from above or below, with premultiplied alpha.
@fragment
fn fragment(in: ChunkVertexOutput) -> @location(0) vec4<f32> {
    let pixel = in.clip_position.xy;
    // Nearly the pixel's longer side, as waves finer than that would make a sharp reflection shimmer.
    let sides = vec2(length(dpdx(in.from_eye)), length(dpdy(in.from_eye)));
    let footprint = mix(sqrt(sides.x * sides.y), max(sides.x, sides.y), 0.6);
    // Where it drops sheer, a waterfall's own sheet is drawn instead.
    let is_level = safe_smoothstep(0.4, 0.65, abs(face_normal(dpdx(in.from_eye), dpdy(in.from_eye)).y));
    let depth = sample_surface_map(in.tiles, in.uv_and_morph).water_depth;
    let current = in.current_and_sediment.xy;
    let is_submerged = submerged_depth() > f32(varying_zero(in.clip_position));
#ifdef PAINTED_WATER
    let point = painted_water_point(in, depth);
    if depth <= 0.0 || point.share <= 0.0 || is_submerged {
        discard;
    }
#else
    let point = meshed_water_point(in);
    if is_submerged {
        return finished(vec4(shade_water_underside(point.position, current, footprint), 1.0), point.position);
    }
#endif

    let position = point.position;
    let view_z = (view.view_from_world * vec4(position, 1.0)).z;
    let light_visibility = far_shadow_visibility(position) * shadow_map_visibility(position, UP, view_z, pixel);
#ifdef SCREEN_LIGHT
    // Running water breaks white on whatever stands in it, which is nearer than the bed.
    let is_by_stone = safe_smoothstep(0.8, 0.1, screen_water_path(in.clip_position) / max(min(depth, 0.7), 0.01));
    let look = water_look(position, depth, current * (1.0 + 1.1 * is_by_stone * f32(footprint < 0.2)), footprint);
#else
    let look = water_look(position, depth, current, footprint);
#endif
#ifdef SCREEN_LIGHT
    let reflection = screen_reflection(position, look.mirror_direction, interleaved_gradient_noise(pixel));
    var colour = shade_water_surface(look, light_visibility, reflection.share);
#else
    var colour = shade_water_surface(look, light_visibility, 0.0);
#endif
#ifdef LOCAL_LIGHTS
    colour += vec4(local_light_on_water(look, pixel), 0.0);
#endif
    colour = finished(colour, position);

#ifdef SCREEN_LIGHT
    colour += vec4(reflection.colour, 1.0) * reflection.share * mirror_opacity(look);
#ifndef PAINTED_WATER
    let refraction = screen_refraction(in.clip_position, look.normal);
    colour += vec4(refraction.colour, 1.0) * refraction.share * look.presence * (1.0 - colour.a);
#endif
#endif
    return colour * point.share * is_level;
}
