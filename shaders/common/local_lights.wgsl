//! Bevy's point lights and spot lights, with their shadows.
#define_import_path landloom::local_lights

#import bevy_pbr::{
    clustered_forward,
    lighting,
    mesh_view_bindings::{view, clustered_lights},
    mesh_view_types::POINT_LIGHT_FLAGS_SHADOWS_ENABLED_BIT,
    shadows,
}
#import landloom::math::safe_normalize
#import landloom::camera::is_orthographic

// Leaves face every way, so their normal is turned this far toward each light.
const LEAF_TURN: f32 = 0.55;
// The share of the light that a mass of leaves then gives back.
const LEAF_BRIGHTNESS: f32 = 0.6;

// The light that the point and spot lights of a pixel's cluster send to the eye, before exposure.
// `translucency` runs from 0 for a solid surface to 1 for leaves.
fn local_light(surface: lighting::LightingInput, geometric_normal: vec3<f32>, translucency: f32, pixel: vec2<f32>) -> vec3<f32> {
    var input = surface;
    let position = vec4(surface.P, 1.0);
    let view_z = (view.view_from_world * position).z;
    let cluster = clustered_forward::view_fragment_cluster_index(pixel, view_z, is_orthographic());
    let ranges = clustered_forward::unpack_clusterable_object_index_ranges(cluster);

    // A cluster lists its point lights, then its spot lights, and then its reflection probes.
    var sum = vec3(0.0);
    for (var index = ranges.first_point_light_index_offset; index < ranges.first_reflection_probe_index_offset; index++) {
        let id = clustered_forward::get_clusterable_object_id(index);
        let light = &clustered_lights.data[id];
        let casts_shadows = ((*light).flags & POINT_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u;
        let to_light = safe_normalize((*light).position_radius.xyz - surface.P);
        input.layers[0].N = safe_normalize(mix(surface.layers[0].N, to_light, LEAF_TURN * translucency));

        var visibility = 1.0;
        if index < ranges.first_spot_light_index_offset {
            if casts_shadows {
                visibility = shadows::fetch_point_shadow(id, position, geometric_normal, pixel);
            }
            sum += visibility * lighting::point_light(id, &input, true, true);
        } else {
            if casts_shadows {
                visibility = shadows::fetch_spot_shadow(id, position, geometric_normal, (*light).shadow_map_near_z, pixel);
            }
            sum += visibility * lighting::spot_light(id, &input, true);
        }
    }
    return sum * mix(1.0, LEAF_BRIGHTNESS, translucency);
}
