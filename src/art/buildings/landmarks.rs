//! Models of towers, standing stones and ruined walls.

use std::f32::consts::TAU;

use glam::{Affine3A, Quat, Vec3, vec2, vec3};

use super::{
    BuildingMeshes, FOUNDATION_DEPTH,
    primitives::{TEXTURE_WIDTH, glass},
};
use crate::{
    art::{
        ModelLod, ModelMesh, Rng, Vertex, model_mesh::VertexMaterial, rocks_and_logs,
        textures::models::ModelTexture,
    },
    noise::curve::{smoothstep, square},
    world::locations::Structure,
};

/// Adds a round stone tower, with a wider gallery at its top under a conical roof or battlements.
pub(super) fn add_tower(meshes: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    const SIDES: usize = 20;
    let radius = 0.5 * plan.size.x;
    let height = plan.size.y;
    let gallery_radius = 1.04 * radius;
    let base_radius = 1.08 * radius;
    let stone = VertexMaterial::from_linear(ModelTexture::Masonry, plan.walls.linear());

    let base = (0.0, base_radius);
    let shaft_top = (0.86 * height, 0.86 * radius);
    let shaft = [base, (0.16 * height, 0.92 * radius), shaft_top];
    meshes.add_solid(|body| body.add_sharp_lathe(&shaft, SIDES, stone));
    let body = &mut meshes.body;
    // It goes deep, because a summit stands lower on a coarse chunk than it truly does.
    let foundation = [(-4.0 * FOUNDATION_DEPTH, 1.5 * radius), base];
    body.add_sharp_lathe(&foundation, SIDES, stone);
    let gallery =
        [shaft_top, (0.9 * height, gallery_radius), (height, gallery_radius), (height, 0.0)];
    body.add_sharp_lathe(&gallery, SIDES, stone);

    if rng.chance(0.5) {
        let eave = (height - 0.1, gallery_radius + 0.6);
        let cone = [(height, gallery_radius), eave, (height + 2.0 * radius, 0.0)];
        body.add_sharp_lathe(&cone, SIDES, VertexMaterial::from_hex(ModelTexture::Tiles, 0x5d5a5c));
    } else {
        let min = vec3(-0.17 * radius, height, -0.6);
        let max = vec3(0.17 * radius, height + 1.2, -0.05);
        for merlon in 0..10 {
            let transform = on_round_wall(merlon as f32 / 10.0, gallery_radius);
            body.add_transformed(transform, |body| body.add_box(min, max, stone));
        }
    }

    for slit in 0..5 {
        let transform = on_round_wall(0.37 * slit as f32, 0.9 * radius);
        let sill = (0.3 + 0.11 * slit as f32) * height;
        body.add_transformed(transform, |body| add_tower_window(body, sill, 0.18, false));
    }
    for lookout in 0..5 {
        let transform = on_round_wall(0.2 * lookout as f32, gallery_radius);
        body.add_transformed(transform, |body| add_tower_window(body, 0.925 * height, 0.35, true));
    }
    body.add_transformed(on_round_wall(0.0, base_radius), |body| add_tower_door(body, stone));
}

/// Moves a part that faces +Z out to a wall of some radius, and `turns` of a full circle around it.
fn on_round_wall(turns: f32, radius: f32) -> Affine3A {
    Affine3A::from_rotation_y(TAU * turns) * Affine3A::from_translation(Vec3::Z * radius)
}

/// Adds a window 1.2 m tall that faces +Z, with its lower edge at the height `sill`.
fn add_tower_window(body: &mut ModelMesh, sill: f32, half_width: f32, shines_at_night: bool) {
    let min = vec3(-half_width, sill, -0.4);
    let max = vec3(half_width, sill + 1.2, 0.03);
    body.add_box(min, max, glass(shines_at_night));
}

/// Adds an arched wooden door that faces +Z, in a surround of `stone`.
fn add_tower_door(body: &mut ModelMesh, stone: VertexMaterial) {
    let arch = [
        vec2(-0.6, -0.5),
        vec2(0.6, -0.5),
        vec2(0.6, 1.8),
        vec2(0.35, 2.25),
        vec2(-0.35, 2.25),
        vec2(-0.6, 1.8),
    ];
    body.add_prism(&arch.map(|corner| corner * vec2(1.6, 1.2)), [-1.0, 0.05], stone);
    body.add_prism(&arch, [-1.0, 0.08], VertexMaterial::from_hex(ModelTexture::Bark, 0x4a3a2c));
}

/// Adds a boulder that is stretched to the plan's size, and leans a little.
pub(super) fn add_standing_stone(meshes: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    let lean =
        Quat::from_rotation_x(rng.plus_minus(0.07)) * Quat::from_rotation_z(rng.plus_minus(0.07));
    let size = plan.size * vec3(0.55, 1.05, 0.7);
    let transform = Affine3A::from_scale_rotation_translation(size, lean, Vec3::Y * -0.1 * size.y);
    let mut stone = boulder_mesh(plan, rng, ModelLod::Fine);
    for vertex in &mut stone.vertices {
        // The boulder's own texture coordinates would stretch with it.
        let point = vertex.position * size;
        vertex.uv = vec2(point.x + 0.8 * point.z, point.y + 0.3 * point.z) / TEXTURE_WIDTH;
    }
    meshes.add_solid(|body| body.append(&stone, transform));
}

/// Adds a ruined wall along X, with rubble at its foot. It is a row of columns of stone, whose
/// heights make its broken top. A tall one has a window.
pub(super) fn add_ruined_wall(meshes: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    /// The height of one row of stones, and about the width of a column, in metres.
    const COURSE_HEIGHT: f32 = 0.24;
    const COLUMN_WIDTH: f32 = 0.4;
    let half = 0.5 * plan.size;
    let height = plan.size.y;
    let stone = VertexMaterial::from_linear(ModelTexture::Masonry, plan.walls.linear());
    let columns = (plan.size.x / COLUMN_WIDTH).ceil();
    // Where the wall is highest, from −1 at one end to 1 at the other.
    let peak = rng.plus_minus(0.35);
    let phase = rng.between(0.0, TAU);
    let window_sill = 0.22 * height;
    let window_half_width = 0.14 * half.x + 0.5;

    let first_vertex = meshes.body.vertices.len();
    for column in 0..columns as i32 {
        let [left, right] =
            [column, column + 1].map(|edge| half.x * (2.0 * edge as f32 / columns - 1.0));
        let x = left.midpoint(right);
        let standing_share =
            1.0 - 0.55 * (x / half.x - peak).abs() + 0.05 * (1.9 * x + phase).sin();
        let courses = ((height * standing_share + rng.plus_minus(0.25)) / COURSE_HEIGHT).round();
        let top = courses.max(1.0) * COURSE_HEIGHT;
        let mut add_stones = |low: f32, high: f32| {
            if high > low {
                let (min, max) = (vec3(left, low, -half.z), vec3(right, high, half.z));
                meshes.add_solid(|body| body.add_box(min, max, stone));
            }
        };
        let has_window = height > 5.5 && x.abs() < window_half_width;
        if has_window {
            let window_top = 0.62 * height - 1.3 * square(x / window_half_width);
            add_stones(-FOUNDATION_DEPTH, window_sill);
            add_stones(window_top, top);
        } else {
            add_stones(-FOUNDATION_DEPTH, top);
        }
    }
    tint_with_moss(&mut meshes.body.vertices[first_vertex..]);

    for _ in 0..columns as i32 / 3 {
        add_fallen_stone(&mut meshes.trim, plan, rng);
    }
}

/// Makes vertices greener where they face up or are near the ground.
fn tint_with_moss(vertices: &mut [Vertex]) {
    for vertex in vertices {
        let on_top = smoothstep(0.5, 1.0, vertex.normal.y);
        let near_ground = 0.7 * smoothstep(3.0, -2.0, vertex.position.y);
        vertex.material.colour *= Vec3::ONE.lerp(vec3(0.55, 0.7, 0.4), on_top.max(near_ground));
    }
}

/// Adds a small boulder somewhere on the ground beside the wall that `plan` describes.
fn add_fallen_stone(trim: &mut ModelMesh, plan: &Structure, rng: &mut Rng) {
    let half = 0.5 * plan.size;
    let x = rng.plus_minus(half.x);
    let z = rng.plus_minus(1.0).signum() * (half.z + rng.between(0.2, 1.6));
    let size = Vec3::splat(rng.between(0.2, 0.55));
    let rotation = Quat::from_rotation_y(rng.between(0.0, TAU));
    let transform = Affine3A::from_scale_rotation_translation(size, rotation, vec3(x, 0.0, z));
    trim.append(&boulder_mesh(plan, rng, ModelLod::Coarse), transform);
}

/// A random boulder about one unit tall, in the colour of the plan's walls.
fn boulder_mesh(plan: &Structure, rng: &mut Rng, lod: ModelLod) -> ModelMesh {
    let mut mesh = rocks_and_logs::rock_mesh(rng.next_seed(), lod);
    let colour = plan.walls.linear() * rng.between(0.8, 1.1);
    for vertex in &mut mesh.vertices {
        vertex.material = VertexMaterial::from_linear(ModelTexture::Stone, colour);
    }
    mesh
}
