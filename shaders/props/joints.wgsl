//! Poses the vertices of creatures. `src/terrain/life/animation.rs` writes their records.
#define_import_path landloom::joints

#import landloom::constants::{DYES, POSE_CAPACITY}

// A record is a creature's colours, each with its opacity. Then, for each bone, it has three rows of its
// transform in this frame, and three of that in the last.
@group(#{MATERIAL_BIND_GROUP}) @binding(21) var<storage> poses: array<vec4<f32>>;

const THIS_FRAME: u32 = 0u;
const LAST_FRAME: u32 = 3u;

// One vector of the record that a mesh's tag points to.
fn record_entry(tag: u32, offset: u32) -> vec4<f32> {
    return poses[min((tag & 0xffffffu) + offset, POSE_CAPACITY - 1u)];
}

// The rows of one bone's transform in `THIS_FRAME` or `LAST_FRAME`, as columns.
fn bone_rows(tag: u32, bone: u32, when: u32) -> mat3x4<f32> {
    let first = DYES + 6u * bone + when;
    return mat3x4(record_entry(tag, first), record_entry(tag, first + 1u), record_entry(tag, first + 2u));
}

// The same for a vertex, whose `joints` are two bones, the weight of the second out of 255, and a dye.
// Multiply a row vector by it.
fn skin_rows(tag: u32, joints: vec4<u32>, when: u32) -> mat3x4<f32> {
    let weight = f32(joints.z) / 255.0;
    return bone_rows(tag, joints.x, when) * (1.0 - weight) + bone_rows(tag, joints.y, when) * weight;
}

// The colour that multiplies a vertex's own (rgb), and its creature's opacity (a).
fn dye_and_opacity(tag: u32, joints: vec4<u32>) -> vec4<f32> {
    let entry = record_entry(tag, max(joints.w, 1u) - 1u);
    return vec4(select(vec3(1.0), entry.rgb, joints.w > 0u), entry.a);
}
