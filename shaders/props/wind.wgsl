//! The wind, and how it moves plants.
//!
//! An object's `foot` is where it stands, in render space, and its `size` is its scale in metres. `time`
//! is this frame's, or the last one's for motion vectors.
#define_import_path landloom::wind

#import landloom::math::sin_turns_each
#import landloom::{bindings::{frame, pattern_uv}, constants::MAX_SWAY}

// The speed of a breeze, in metres a second.
const BREEZE: f32 = 3.5;

// The wind's strength at a position, from about −0.3 to 1 in a breeze. It is three sine waves, whose gusts
// travel downwind.
fn wind_strength(position: vec3<f32>, time: f32) -> f32 {
    let uv = pattern_uv(position);
    // Whole numbers of waves in the period leave no seam where positions wrap.
    let phases = vec3(dot(uv, vec2(97.0, -41.0)), dot(uv, vec2(263.0, 67.0)), dot(uv, vec2(631.0, -523.0)));
    let hertz = vec3(0.11, 0.23, 0.47);
    let amplitudes = vec3(0.3, 0.22, 0.13);
    return (0.35 + dot(sin_turns_each(phases - time * hertz), amplitudes)) * frame.wind_speed / BREEZE;
}

// How far the wind bends a tree, in metres, at `height_share`: from 0 at its foot to 1 at its top.
fn trunk_sway(foot: vec3<f32>, size: f32, height_share: f32, time: f32) -> vec3<f32> {
    return frame.wind_direction * wind_strength(foot, time) * height_share * height_share * (0.07 + 0.016 * size);
}

// How far the wind moves a vertex of a model, in metres. The vertex lies at `model_position` when the
// size is 1, and `is_leaf` is 1 if it flutters too. It stays within the bounds that the model is culled by.
fn wind_displacement(foot: vec3<f32>, size: f32, model_position: vec3<f32>, is_leaf: f32, time: f32) -> vec3<f32> {
    let flutter_wave = sin_turns_each(time * vec3(0.6, 0.85, 0.7) + model_position.zxy * 4.93 + size * 1.43);
    let flutter = flutter_wave * is_leaf * wind_strength(foot, time) * (0.02 + 0.004 * size);
    let displacement = trunk_sway(foot, size, model_position.y, time) + flutter;
    return displacement * min(1.0, MAX_SWAY * size / max(length(displacement), 1e-6));
}
