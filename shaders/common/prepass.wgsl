//! What a material writes to a camera's prepass beside depth: normals, and motion vectors.
//!
//! `PREPASS_TARGETS` is defined if the camera wants either. Otherwise a fragment shader of the
//! prepass, like that of a shadow map, returns nothing.
#define_import_path landloom::prepass

#ifdef PREPASS_TARGETS

#import bevy_pbr::mesh_view_bindings::view
#ifdef MOTION_VECTOR_PREPASS
#import bevy_pbr::prepass_bindings::previous_view_uniforms
#endif

struct PrepassOutput {
#ifdef NORMAL_PREPASS
    @location(0) normal: vec4<f32>,
#endif
#ifdef MOTION_VECTOR_PREPASS
    // How far it has moved across the viewport since the last frame, in UV.
    @location(1) motion: vec2<f32>,
#endif
}

// Encodes a fragment's unit normal, and its motion since it was at `previous_position`, which is in the
// last frame's render space.
fn prepass_output(normal: vec3<f32>, position: vec3<f32>, previous_position: vec3<f32>) -> PrepassOutput {
    var out: PrepassOutput;
#ifdef NORMAL_PREPASS
    out.normal = vec4(0.5 + 0.5 * normal, 1.0);
#endif
#ifdef MOTION_VECTOR_PREPASS
    let now = view.unjittered_clip_from_world * vec4(position, 1.0);
    let before = previous_view_uniforms.clip_from_world * vec4(previous_position, 1.0);
    // What was behind the camera is given a place far outside the viewport.
    out.motion = (now.xy / now.w - before.xy / max(before.w, 1e-3)) * vec2(0.5, -0.5);
#endif
    return out;
}

#endif
