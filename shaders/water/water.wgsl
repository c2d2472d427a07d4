// The mesh of nearby water. The ground's own shader darkens the bed under it.

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::UP
#import landloom::{
    clouds::far_light,
    atmosphere::{aerial_perspective, tonemapped},
    lighting::shadow,
    morph::{ChunkVertex, ChunkPoint, morphed, position_of, mapped, painted_share},
    bindings::{frame, varying_zero},
    water_surface::{water_surface, water_ceiling},
}

@vertex
fn vertex(in: ChunkVertex) -> ChunkPoint {
    return morphed(in);
}

@fragment
fn fragment(in: ChunkPoint) -> @location(0) vec4<f32> {
    let position = position_of(in);
    let footprint = sqrt(length(dpdx(in.from_eye)) * length(dpdy(in.from_eye)));
    let view_z = (view.view_from_world * vec4(position, 1.0)).z;
    let sunlit = far_light(position) * shadow(0u, position, UP, view_z, in.clip.xy);
    var surface = water_surface(position, mapped(in.place).depth, in.current, footprint, sunlit);
    surface *= 1.0 - painted_share(in.place);
    if frame.submerged > f32(varying_zero(in.clip)) {
        surface = vec4(water_ceiling(position, in.current, footprint), 1.0);
    }
    let haze = aerial_perspective(position);
    return tonemapped(vec4(surface.rgb * haze.transmittance + haze.inscatter * surface.a, surface.a));
}
