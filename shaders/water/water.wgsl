//! The material of the meshes of nearby water. The ground's own shader darkens the bed under them.

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::UP
#import landloom::{
    atmosphere::{aerial_perspective, tonemapped},
    bindings::{frame, varying_zero},
    clouds::far_shadow_visibility,
    lighting::shadow_map_visibility,
    morph::{ChunkVertex, ChunkVertexOutput, morph_vertex, fragment_position, sample_surface_map, painted_water_share},
    water_surface::{shade_water_surface, shade_water_underside},
}

// Morphs a vertex as the ground's are morphed.
@vertex
fn vertex(in: ChunkVertex) -> ChunkVertexOutput {
    return morph_vertex(in);
}

// The water's surface from above or below, with premultiplied alpha.
@fragment
fn fragment(in: ChunkVertexOutput) -> @location(0) vec4<f32> {
    let position = fragment_position(in);
    let footprint = sqrt(length(dpdx(in.from_eye)) * length(dpdy(in.from_eye)));
    let view_z = (view.view_from_world * vec4(position, 1.0)).z;
    let light_visibility = far_shadow_visibility(position) * shadow_map_visibility(position, UP, view_z, in.clip_position.xy);
    let depth = sample_surface_map(in.uv_and_morph).water_depth;

    var colour = shade_water_surface(position, depth, in.current, footprint, light_visibility);
    colour *= 1.0 - painted_water_share(in.uv_and_morph.z);
    if frame.submerged > f32(varying_zero(in.clip_position)) {
        colour = vec4(shade_water_underside(position, in.current, footprint), 1.0);
    }
    let haze = aerial_perspective(position);
    return tonemapped(vec4(colour.rgb * haze.transmittance + haze.inscatter * colour.a, colour.a));
}
