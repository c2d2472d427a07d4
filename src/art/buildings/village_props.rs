//! Models of the small things of a village: wells, fences, barrels and firewood.

use glam::{Affine3A, Vec3, vec2, vec3};

use super::{
    BuildingMeshes,
    primitives::{dark_wood, glass, weathered_wood},
};
use crate::{
    art::{ModelMesh, Rng, model_mesh::VertexMaterial, textures::models::ModelTexture},
    world::locations::Structure,
};

/// Adds a round stone well, with an axle and a tiled roof on two posts.
pub(super) fn add_well(meshes: &mut BuildingMeshes, plan: &Structure) {
    const SIDES: usize = 14;
    let radius = 0.5 * plan.size.x;
    let height = plan.size.y;
    let rim = 0.38 * height;
    let stone = VertexMaterial::from_linear(ModelTexture::Masonry, plan.walls.linear());
    let wall = [(-1.0, radius), (rim, radius), (rim, 0.7 * radius), (0.4 * rim, 0.7 * radius)];
    meshes.add_solid(|body| body.add_sharp_lathe(&wall, SIDES, stone));

    let trim = &mut meshes.trim;
    let water = [(0.4 * rim, 0.72 * radius), (0.4 * rim, 0.0)];
    trim.add_sharp_lathe(&water, SIDES, glass(false));
    let posts = [-0.85 * radius, 0.85 * radius];
    for z in posts {
        trim.add_box(vec3(-0.07, rim, z - 0.07), vec3(0.07, 1.15 * height, z + 0.07), dark_wood());
    }
    let axle = posts.map(|z| (vec3(0.0, 0.68 * height, z), 0.08));
    trim.add_tube(&axle, 6, weathered_wood());
    let tiles = VertexMaterial::from_linear(ModelTexture::Tiles, plan.roof.linear());
    trim.add_gable_roof(vec2(radius, 0.88 * height), 1.17 * height, 1.15 * radius, 0.1, tiles);
}

/// Adds a length of fence along X: three posts, two rails, and a box that blocks the way.
pub(super) fn add_fence(meshes: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    let half = 0.5 * plan.size;
    for x in [-0.97, 0.0, 0.97].map(|share| share * half.x) {
        let post_top = vec2(x + rng.plus_minus(0.05), plan.size.y + rng.between(0.05, 0.2));
        meshes.trim.add_beam([vec2(x, -1.2), post_top], 0.11, [-half.z, half.z], weathered_wood());
    }
    for y in [0.42, 0.86].map(|share| share * plan.size.y) {
        let rail = [-half.x, half.x].map(|x| vec2(x, y + rng.plus_minus(0.05)));
        meshes.trim.add_beam(rail, 0.09, [half.z, half.z + 0.04], weathered_wood());
    }
    let mut hull = Vec::new();
    for z in [-half.z, half.z] {
        for y in [-1.0, plan.size.y] {
            hull.extend([vec3(-half.x, y, z), vec3(half.x, y, z)]);
        }
    }
    meshes.hulls.push(hull);
}

/// Adds a barrel, a pile of firewood or nothing, at `x` against a wall that faces +Z.
pub(super) fn add_wall_clutter(trim: &mut ModelMesh, x: f32, rng: &mut Rng) {
    match rng.between(0.0, 1.0) {
        ..0.2 => add_barrel(trim, x),
        ..0.38 => add_firewood(trim, x, rng),
        _ => {}
    }
}

pub(super) fn add_barrel(trim: &mut ModelMesh, x: f32) {
    let profile = [(-0.3, 0.27), (0.25, 0.33), (0.6, 0.33), (0.9, 0.27), (0.9, 0.0)];
    trim.add_transformed(Affine3A::from_translation(vec3(x, 0.0, 0.42)), |barrel| {
        barrel.add_lathe(&profile, 10, weathered_wood());
    });
}

/// Adds four rows of logs that point along Z, each row one log shorter than that below.
fn add_firewood(trim: &mut ModelMesh, x: f32, rng: &mut Rng) {
    for row in 0..4 {
        for column in 0..7 - row {
            let across = 0.2 * (column as f32 + 0.5 * row as f32 - 3.0);
            let end = vec3(x + across, 0.07 + 0.17 * row as f32, 0.0);
            let tip = end + Vec3::Z * rng.between(0.45, 0.56);
            let colour = vec3(0.3, 0.2, 0.1) * rng.between(0.5, 1.2);
            let wood = VertexMaterial::from_linear(ModelTexture::Cloth, colour);
            trim.add_tube(&[(end, 0.1), (tip, 0.1), (tip + Vec3::Z * 0.01, 0.0)], 5, wood);
        }
    }
}
