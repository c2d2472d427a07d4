// Lights a surface with Bevy's lights and shadow maps, and with the sky.
#define_import_path landloom::lighting

#import bevy_pbr::{
    clustered_forward,
    lighting,
    mesh_view_bindings::{view, lights},
    mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT,
    shadow_sampling,
    shadows,
}
#import landloom::math::{PI, safe_normalize, ease}
#import landloom::{bindings::frame, atmosphere::daylight}

// What the land around gives back, which lights things from below.
const BOUNCE: vec3<f32> = vec3(0.2, 0.21, 0.12);

const LANTERN: vec3<f32> = vec3(1.75, 1.2, 0.68);

struct Surface {
    position: vec3<f32>,
    normal: vec3<f32>,
    // The way to step off the surface before reading a shadow map.
    away: vec3<f32>,
    albedo: vec3<f32>,
    roughness: f32,
    // How much of the sky it sees.
    openness: f32,
    // How much of the sun or moon reaches it, apart from shadow maps.
    far_light: f32,
    // From 0 for stone to 1 for leaves, which light passes through.
    translucency: f32,
}

fn lit(surface: Surface, pixel: vec2<f32>) -> vec3<f32> {
    let to_eye = safe_normalize(view.world_position - surface.position);
    let view_z = (view.view_from_world * vec4(surface.position, 1.0)).z;
    var input = lighting_input(surface, to_eye);
    // The sun or the moon. A loop over more would make a software driver run it twice.
    let id = 0u;
    let light = lights.directional_lights[id].color.rgb;
    let to_light = lights.directional_lights[id].direction_to_light;
    let through = surface.albedo * light * leaf_response(surface.normal, to_light, to_eye);
#ifdef ONLY_LEAVES
    let response = through;
#else ifdef LOW_QUALITY
    let matte = surface.albedo * light * saturate(dot(surface.normal, to_light)) / PI;
    let response = mix(matte, through, surface.translucency);
#else
    let response = mix(lighting::directional_light(id, &input, true), through, surface.translucency);
#endif
    var direct = response * surface.far_light;
#ifndef FAR
    direct *= shadow(id, surface.position, surface.away, view_z, pixel);
#endif
    direct = select(vec3(0.0), direct, lights.n_directional_lights > 0u);
#ifndef ONLY_LEAVES
#ifndef LOW_QUALITY
    let cluster = clustered_forward::view_fragment_cluster_index(pixel, view_z, false);
    let ranges = clustered_forward::unpack_clusterable_object_index_ranges(cluster);
    for (var at = ranges.first_point_light_index_offset; at < ranges.first_spot_light_index_offset; at++) {
        direct += lighting::point_light(clustered_forward::get_clusterable_object_id(at), &input, true, false);
    }
#endif
#endif
    let ambient = mix(BOUNCE * daylight(), frame.sky_light, 0.55 + 0.45 * surface.normal.y);
    return direct * view.exposure + surface.albedo * (ambient * surface.openness + lantern(surface));
}

// It falls off more slowly than a real one, and fills in as the walls of a cave would.
fn lantern(surface: Surface) -> vec3<f32> {
    let offset = frame.lantern.xyz - surface.position;
    let squared = dot(offset, offset);
    let facing = mix(saturate(dot(surface.normal, offset) * inverseSqrt(squared + 0.01)), 0.4, surface.translucency);
    return LANTERN * frame.lantern.w * (0.14 + 0.86 * facing) / (1.0 + squared / 30.0) * ease(2500.0, 900.0, squared);
}

// Light wraps around a mass of leaves, and shines through it toward the eye, yellower.
fn leaf_response(normal: vec3<f32>, to_light: vec3<f32>, to_eye: vec3<f32>) -> vec3<f32> {
    let wrapped = saturate(0.3 + 0.7 * dot(normal, to_light));
    let against = saturate(0.3 - 0.7 * dot(to_eye, to_light));
    return (wrapped + vec3(0.55, 0.55, 0.2) * (0.15 + against * against * against)) / PI;
}

fn shadow(id: u32, position: vec3<f32>, away: vec3<f32>, view_z: f32, pixel: vec2<f32>) -> f32 {
#ifdef LOW_QUALITY
    let open = one_tap(id, 0u, position, away);
#else
    let cascade = min(shadows::get_cascade_index(id, view_z), last_cascade());
#ifdef ONLY_LEAVES
    // It is enough among blades and leaves, which are drawn many deep.
    let open = one_tap(id, cascade, position, away);
#else
    let open = shadows::sample_directional_cascade(id, cascade, vec4(position, 1.0), away, pixel);
#endif
#endif
    let is_cast = (lights.directional_lights[id].flags & DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u;
    return select(1.0, mix(open, 1.0, beyond_shadow_maps(-view_z)), is_cast);
}

fn one_tap(id: u32, cascade: u32, position: vec3<f32>, away: vec3<f32>) -> f32 {
    let light = &lights.directional_lights[id];
    let map = &(*light).cascades[cascade];
    let offset = away * (*light).shadow_normal_bias * (*map).texel_size + (*light).direction_to_light * (*light).shadow_depth_bias;
    let clip = ((*map).clip_from_world * vec4(position + offset, 1.0)).xyz;
    let layer = i32((*light).depth_texture_base_index + cascade);
    let open = shadow_sampling::sample_shadow_map_hardware(clip.xy * vec2(0.5, -0.5) + 0.5, clip.z, layer);
    return select(open, 1.0, any(abs(vec3(clip.xy, 2.0 * clip.z - 1.0)) > vec3(1.0)));
}

// From 0 where shadow maps serve to 1 where they have faded out.
fn beyond_shadow_maps(distance: f32) -> f32 {
    return ease(0.7, 1.0, distance / max(lights.directional_lights[0].cascades[last_cascade()].far_bound, 1.0));
}

fn last_cascade() -> u32 {
#ifdef LOW_QUALITY
    // A software driver reads a cascade many times faster at a constant index.
    return 0u;
#else
    return max(lights.directional_lights[0].num_cascades, 1u) - 1u;
#endif
}

fn lighting_input(surface: Surface, to_eye: vec3<f32>) -> lighting::LightingInput {
    var input: lighting::LightingInput;
    let facing = max(dot(surface.normal, to_eye), 1e-4);
    // Bevy's own least, below which a highlight overflows.
    let roughness = clamp(surface.roughness, 0.089, 1.0);
    input.layers[0].N = surface.normal;
    input.layers[0].R = reflect(-to_eye, surface.normal);
    input.layers[0].NdotV = facing;
    input.layers[0].perceptual_roughness = roughness;
    input.layers[0].roughness = roughness * roughness;
    input.P = surface.position;
    input.V = to_eye;
    input.diffuse_color = surface.albedo;
    // Rough ground shades its own glints, so it has less gloss than its minerals would.
    input.F0_dielectric = vec3(0.03 * (1.0 - roughness));
    input.F_ab = lighting::F_AB(roughness, facing);
    return input;
}
