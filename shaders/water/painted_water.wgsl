//! Far water, which has no mesh of its own: the ground is raised to its level, and the surface is
//! painted where the chunk's map is wet. It then meets its banks however narrow it is.
#define_import_path landloom::painted_water

#import landloom::math::safe_smoothstep
#import landloom::{camera::eye, morph::{ChunkVertexOutput, fragment_position, morph_by_distance, lod_viewer}}

// The water's surface at a fragment.
struct WaterPoint {
    position: vec3<f32>,
    // How much of it this mesh draws, from 0 to 1, where painted water and meshed water cross-fade.
    share: f32,
}

// How much of the water's surface is painted, from 0 to 1. The water's mesh draws the rest. They
// cross-fade over the first half of the morph.
fn painted_share(in: ChunkVertexOutput, morph: f32) -> f32 {
    return mix(in.traits.z, in.traits.w, saturate(2.0 * morph));
}

// The surface at a fragment of the water's own mesh.
fn meshed_water_point(in: ChunkVertexOutput) -> WaterPoint {
    return WaterPoint(fragment_position(in), 1.0 - painted_share(in, in.uv_and_morph.z));
}

// The surface over a fragment of the ground that is `water_depth` metres under water.
fn painted_water_point(in: ChunkVertexOutput, water_depth: f32) -> WaterPoint {
    let position = fragment_position(in);
    let morph = in.uv_and_morph.z;
    // How far the ground's mesh has already been raised to the water's level.
    let raised = mix(in.traits.z, 1.0, saturate(morph));
    // No water lies below the sea, whose depth the map may be too coarse to hold.
    let level = max(position.y + max(water_depth, 0.0) * (1.0 - raised), 0.0);
    // On its way up from a deep bed the mesh is a wall, on which a pattern laid from above would run in
    // streaks. There the surface is drawn where the line of sight crosses it.
    let below = level - position.y;
    let eye_height = eye().y - level;
    let is_wall = safe_smoothstep(4.0, 20.0, below) * f32(eye_height > 0.0);
    let crossing = mix(position.xz, eye().xz, is_wall * below / max(below + eye_height, 1.0));
    // Where that is nearer than the cross-fade, the water's mesh has drawn it.
    let crossing_morph = min(morph, morph_by_distance(crossing, in.traits.x, lod_viewer()));
    return WaterPoint(vec3(crossing.x, level, crossing.y), painted_share(in, mix(morph, crossing_morph, is_wall)));
}
