//! Lights a surface with Bevy's lights and shadow maps, the sky's ambient light and the lantern.
//!
//! Shader defs: `ONLY_LEAVES` takes every surface to be foliage, `LOW_QUALITY` leaves out the main
//! light's highlights, `FAR` leaves out its shadow maps, and `LOCAL_LIGHTS` adds point and spot lights.
#define_import_path landloom::lighting

#import bevy_pbr::{
    lighting,
    mesh_view_bindings::{view, lights},
    mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT,
    shadow_sampling,
    shadows,
}
#import landloom::math::{PI, safe_smoothstep, square}
#import landloom::{atmosphere::daylight_on_ground, bindings::frame, camera::direction_to_eye}
#ifdef LOCAL_LIGHTS
#import landloom::local_lights::local_light
#endif

// The index of the sun or moon among Bevy's directional lights. No other is used, as a software
// driver would run a loop over them twice.
const MAIN_LIGHT: u32 = 0u;
// The albedo of the land around, whose bounce light reaches things from below. Its twin is in
// `src/terrain/sky/sky_light.rs`.
const GROUND_BOUNCE_ALBEDO: vec3<f32> = vec3(0.2, 0.21, 0.12);
// Bevy's own least perceptual roughness, below which a highlight overflows.
const MIN_ROUGHNESS: f32 = 0.089;
// The roughness of whatever has no roughness map.
const MATTE_ROUGHNESS: f32 = 0.9;
// The tint of light that has passed through leaves.
const LEAF_TRANSMISSION: vec3<f32> = vec3(0.55, 0.55, 0.2);
// How far `contact_visibility` dims the main light too. Otherwise it would not show in the sun.
const CONTACT_SHADOWING: f32 = 0.55;

// What the crystals in caves give off.
const CRYSTAL_LIGHT: vec3<f32> = vec3(0.3, 1.25, 1.9);
const LANTERN_COLOUR: vec3<f32> = vec3(1.75, 1.2, 0.68);
// The squares of the distances, in metres, at which the lantern is halved, starts to fade out, and ends.
const LANTERN_HALVED_SQUARED: f32 = 30.0;
const LANTERN_FADE_SQUARED: f32 = 900.0;
const LANTERN_END_SQUARED: f32 = 2500.0;

// A point to be lit.
struct Surface {
    position: vec3<f32>,
    normal: vec3<f32>,
    // The normal without bumps, along which shadow maps' normal bias is applied.
    geometric_normal: vec3<f32>,
    albedo: vec3<f32>,
    // Perceptual roughness.
    roughness: f32,
    // Multiplies the ambient light: about 1 under an open sky.
    ambient_occlusion: f32,
    // From `contact_visibility` in `common/occlusion.wgsl`.
    contact_visibility: f32,
    // Multiplies the main light, for all shadows but those of shadow maps.
    light_visibility: f32,
    // From 0 for stone to 1 for leaves, which light passes through.
    translucency: f32,
    // How far it mirrors the sky, as a wet surface does, from 0 to 1.
    sheen: f32,
}

// The colour of a surface under all lights, after exposure and before aerial perspective.
fn shade_surface(surface: Surface, pixel: vec2<f32>) -> vec3<f32> {
    let to_eye = direction_to_eye(surface.position);
    let view_z = (view.view_from_world * vec4(surface.position, 1.0)).z;
    var input = pbr_lighting_input(surface, to_eye);

    let light_colour = lights.directional_lights[MAIN_LIGHT].color.rgb;
    let to_light = lights.directional_lights[MAIN_LIGHT].direction_to_light;
    let translucent = surface.albedo * light_colour * foliage_scattering(surface.normal, to_light, to_eye);
#ifdef ONLY_LEAVES
    let unshadowed = translucent;
#else ifdef LOW_QUALITY
    let lambert = surface.albedo * light_colour * saturate(dot(surface.normal, to_light)) / PI;
    let unshadowed = mix(lambert, translucent, surface.translucency);
#else
    let opaque = lighting::directional_light(MAIN_LIGHT, &input, true);
    let unshadowed = mix(opaque, translucent, surface.translucency);
#endif
    var direct = unshadowed * surface.light_visibility * mix(1.0, surface.contact_visibility, CONTACT_SHADOWING);
#ifndef FAR
    direct *= shadow_map_visibility(surface.position, surface.geometric_normal, view_z, pixel);
#endif
    direct = select(vec3(0.0), direct, lights.n_directional_lights > 0u);

#ifdef LOCAL_LIGHTS
    direct += local_light(input, surface.geometric_normal, surface.translucency, pixel);
#endif

    // Hemisphere lighting: the sky from above, and bounce light from below.
    let bounce = GROUND_BOUNCE_ALBEDO * daylight_on_ground();
    let ambient = mix(bounce, frame.sky_light, 0.55 + 0.45 * surface.normal.y);
    let fill = (ambient * surface.ambient_occlusion + lantern_light(surface)) * surface.contact_visibility;
    var colour = direct * view.exposure + surface.albedo * fill;
#ifndef LOW_QUALITY
    let grazing = 1.0 - saturate(dot(surface.normal, to_eye));
    let fresnel = 0.015 + 0.16 * square(square(grazing));
    colour += frame.sky_light * fresnel * surface.sheen * surface.contact_visibility;
#endif
    return colour;
}

// The light that the traveller's lantern casts on a surface. It falls off more slowly than a real
// one, and some reaches faces that are turned away, as it would off the walls of a cave.
fn lantern_light(surface: Surface) -> vec3<f32> {
    let to_lantern = frame.lantern.xyz - surface.position;
    let distance_squared = dot(to_lantern, to_lantern);
    let n_dot_l = saturate(dot(surface.normal, to_lantern) * inverseSqrt(distance_squared + 0.01));
    // Leaves take the same light whichever way they face.
    let diffuse = 0.14 + 0.86 * mix(n_dot_l, 0.4, surface.translucency);
    let falloff = 1.0 + distance_squared / LANTERN_HALVED_SQUARED;
    let range_fade = safe_smoothstep(LANTERN_END_SQUARED, LANTERN_FADE_SQUARED, distance_squared);
    return LANTERN_COLOUR * frame.lantern.w * diffuse / falloff * range_fade;
}

// The share of a light that a mass of white leaves sends to the eye: wrapped diffuse light, and
// yellower transmitted light that is strongest when they are backlit.
fn foliage_scattering(normal: vec3<f32>, to_light: vec3<f32>, to_eye: vec3<f32>) -> vec3<f32> {
    let wrapped_diffuse = saturate(0.3 + 0.7 * dot(normal, to_light));
    let backlit = saturate(0.3 - 0.7 * dot(to_eye, to_light));
    let transmitted = LEAF_TRANSMISSION * (0.15 + backlit * backlit * backlit);
    return (wrapped_diffuse + transmitted) / PI;
}

// How much of the main light its shadow maps let reach a position: from 0 in shadow to 1 in the
// light, or beyond the maps. `view_z` is the position's Z in view space, which is negative.
fn shadow_map_visibility(position: vec3<f32>, geometric_normal: vec3<f32>, view_z: f32, pixel: vec2<f32>) -> f32 {
#ifdef LOW_QUALITY
    let visibility = sample_cascade_once(0u, position, geometric_normal);
#else
    let cascade = min(shadows::get_cascade_index(MAIN_LIGHT, view_z), last_cascade_index());
#ifdef ONLY_LEAVES
    // One tap is enough among blades and leaves, which have much overdraw.
    let visibility = sample_cascade_once(cascade, position, geometric_normal);
#else
    let visibility = shadows::sample_directional_cascade(MAIN_LIGHT, cascade, vec4(position, 1.0), geometric_normal, pixel);
#endif
#endif
    let casts_shadows = (lights.directional_lights[MAIN_LIGHT].flags & DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u;
    return select(1.0, mix(visibility, 1.0, shadow_map_fade(-view_z)), casts_shadows);
}

// The same for a position in the air, by one tap.
fn sunlight_in_air(position: vec3<f32>) -> f32 {
    let view_z = (view.view_from_world * vec4(position, 1.0)).z;
    let cascade = min(shadows::get_cascade_index(MAIN_LIGHT, view_z), last_cascade_index());
    return sample_cascade_once(cascade, position, vec3(0.0));
}

// The main light's visibility, by one hardware comparison in one cascade. It is 1 outside the cascade.
fn sample_cascade_once(cascade_index: u32, position: vec3<f32>, geometric_normal: vec3<f32>) -> f32 {
    let light = &lights.directional_lights[MAIN_LIGHT];
    let cascade = &(*light).cascades[cascade_index];
    let normal_bias = geometric_normal * (*light).shadow_normal_bias * (*cascade).texel_size;
    let depth_bias = (*light).direction_to_light * (*light).shadow_depth_bias;
    let biased = position + (normal_bias + depth_bias);

    let clip = ((*cascade).clip_from_world * vec4(biased, 1.0)).xyz;
    let uv = clip.xy * vec2(0.5, -0.5) + 0.5;
    let layer = i32((*light).depth_texture_base_index + cascade_index);
    let visibility = shadow_sampling::sample_shadow_map_hardware(uv, clip.z, layer);
    let is_outside = any(abs(vec3(clip.xy, 2.0 * clip.z - 1.0)) > vec3(1.0));
    return select(visibility, 1.0, is_outside);
}

// How far shadow maps have faded out at a distance from the eye: from 0 nearby to 1 where they end.
fn shadow_map_fade(distance: f32) -> f32 {
    let far_bound = lights.directional_lights[MAIN_LIGHT].cascades[last_cascade_index()].far_bound;
    return safe_smoothstep(0.7, 1.0, distance / max(far_bound, 1.0));
}

// The index of the main light's furthest shadow cascade.
fn last_cascade_index() -> u32 {
#ifdef LOW_QUALITY
    // A software driver reads a cascade many times faster at a constant index.
    return 0u;
#else
    return max(lights.directional_lights[MAIN_LIGHT].num_cascades, 1u) - 1u;
#endif
}

// Describes a surface to Bevy's PBR lighting functions, as a dielectric.
fn pbr_lighting_input(surface: Surface, to_eye: vec3<f32>) -> lighting::LightingInput {
    let n_dot_v = max(dot(surface.normal, to_eye), 1e-4);
    let roughness = clamp(surface.roughness, MIN_ROUGHNESS, 1.0);
    var input: lighting::LightingInput;
    input.layers[0].N = surface.normal;
    input.layers[0].R = reflect(-to_eye, surface.normal);
    input.layers[0].NdotV = n_dot_v;
    input.layers[0].perceptual_roughness = roughness;
    input.layers[0].roughness = roughness * roughness;
    input.P = surface.position;
    input.V = to_eye;
    input.diffuse_color = surface.albedo;
    // Rough ground shadows its own highlights, so it reflects less than its minerals would.
    input.F0_dielectric = vec3(0.03 * (1.0 - roughness));
    input.F_ab = lighting::F_AB(roughness, n_dot_v);
    return input;
}
