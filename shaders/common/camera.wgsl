//! The camera that is drawing, which need not be the `Viewer`. In a shadow map it is the light.
#define_import_path landloom::camera

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::safe_normalize
#import landloom::bindings::frame

// A camera is taken to be one of `frame.submerged_cameras` within this many metres of it.
const SAME_CAMERA_DISTANCE: f32 = 0.01;

// The camera's position.
fn eye() -> vec3<f32> {
    return view.world_position;
}

fn is_orthographic() -> bool {
    return view.clip_from_view[3].w == 1.0;
}

// The unit vector from a position toward the camera.
fn direction_to_eye(position: vec3<f32>) -> vec3<f32> {
    return safe_normalize(select(eye() - position, view.world_from_view[2].xyz, is_orthographic()));
}

// How many metres under water the camera is; zero in the air.
fn submerged_depth() -> f32 {
    let cameras = frame.submerged_cameras;
    let distances = abs(cameras[0] - eye().x) + abs(cameras[1] - eye().y) + abs(cameras[2] - eye().z);
    let depths = select(vec4(0.0), cameras[3], distances < vec4(SAME_CAMERA_DISTANCE));
    return max(max(depths.x, depths.y), max(depths.z, depths.w));
}

// The position in view space of what has a given depth at a pixel. The sky, whose depth is 0, is
// taken to be very far away.
fn view_position_at(pixel: vec2<f32>, depth: f32) -> vec3<f32> {
    let ndc = ((pixel - view.viewport.xy) / view.viewport.zw - 0.5) * vec2(2.0, -2.0);
    let position = view.view_from_clip * vec4(ndc, max(depth, 1e-7), 1.0);
    return position.xyz / position.w;
}

// The pixel (xy) and the depth (z) of a position in clip space that is in front of the camera.
fn clip_to_screen(clip: vec4<f32>) -> vec3<f32> {
    let ndc = clip.xyz / clip.w;
    return vec3(view.viewport.xy + (ndc.xy * vec2(0.5, -0.5) + 0.5) * view.viewport.zw, ndc.z);
}

// The nearest point to `pixel` that is within the camera's viewport.
fn clamp_to_viewport(pixel: vec2<f32>) -> vec2<f32> {
    return clamp(pixel, view.viewport.xy + 0.5, view.viewport.xy + view.viewport.zw - 0.5);
}

// How many pixels long a metre looks, at a position in view space.
fn pixels_per_metre(view_position: vec3<f32>) -> f32 {
    let distance = select(max(-view_position.z, 0.01), 1.0, is_orthographic());
    return 0.5 * view.viewport.w * abs(view.clip_from_view[1].y) / distance;
}
