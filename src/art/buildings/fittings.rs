//! The small things of a village.

use glam::{Affine3A, Vec3, vec2, vec3};

use super::{
    BuildingMeshes,
    parts::{dark_wood, glass, weathered_wood},
};
use crate::{
    art::{
        ModelMesh,
        model_mesh::VertexMaterial,
        textures::{Rng, models::ModelTexture},
    },
    world::site::Structure,
};

pub(super) fn well(built: &mut BuildingMeshes, plan: &Structure, _: &mut Rng) {
    let (radius, height) = (0.5 * plan.size.x, plan.size.y);
    let (rim, stone) =
        (0.38 * height, VertexMaterial::shaded(ModelTexture::Masonry, plan.walls.linear()));
    let ring = [(-1.0, radius), (rim, radius), (rim, 0.7 * radius), (0.4 * rim, 0.7 * radius)];
    built.solid(|body| body.drum(&ring, 14, stone));
    built.trim.drum(&[(0.4 * rim, 0.72 * radius), (0.4 * rim, 0.0)], 14, glass(false));
    for z in [-0.85 * radius, 0.85 * radius] {
        built.trim.block(
            vec3(-0.07, rim, z - 0.07),
            vec3(0.07, 1.15 * height, z + 0.07),
            dark_wood(),
        );
    }
    let axle = |z: f32| (vec3(0.0, 0.68 * height, z * radius), 0.08);
    built.trim.tube(&[axle(-0.85), axle(0.85)], 6, weathered_wood());
    let tiles = VertexMaterial::shaded(ModelTexture::Tiles, plan.roof.linear());
    built.trim.roof(vec2(radius, 0.88 * height), 1.17 * height, 1.15 * radius, 0.1, tiles);
}

pub(super) fn fence(built: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    let half = 0.5 * plan.size;
    for x in [-0.97, 0.0, 0.97].map(|share| share * half.x) {
        let top = vec2(x + rng.about(0.05), plan.size.y + rng.between(0.05, 0.2));
        built.trim.beam([vec2(x, -1.2), top], 0.11, [-half.z, half.z], weathered_wood());
    }
    for y in [0.42, 0.86].map(|share| share * plan.size.y) {
        let ends = [-half.x, half.x].map(|x| vec2(x, y + rng.about(0.05)));
        built.trim.beam(ends, 0.09, [half.z, half.z + 0.04], weathered_wood());
    }
    let corner = |index: usize| {
        vec3(
            [-half.x, half.x][index & 1],
            [-1.0, plan.size.y][index >> 1 & 1],
            [-half.z, half.z][index >> 2],
        )
    };
    built.hulls.push((0..8).map(corner).collect());
}

/// Sometimes a barrel or a stack of firewood, against a wall that faces +Z.
pub(super) fn stores(trim: &mut ModelMesh, x: f32, rng: &mut Rng) {
    match rng.between(0.0, 1.0) {
        ..0.2 => trim.placed(Affine3A::from_translation(vec3(x, 0.0, 0.42)), |barrel| {
            let staves = [(-0.3, 0.27), (0.25, 0.33), (0.6, 0.33), (0.9, 0.27), (0.9, 0.0)];
            barrel.lathe(&staves, 10, weathered_wood());
        }),
        ..0.38 => {
            for (row, column) in
                (0..4).flat_map(|row| (0..7 - row).map(move |column| (row, column)))
            {
                let end = vec3(
                    x + 0.2 * (column as f32 + 0.5 * row as f32 - 3.0),
                    0.07 + 0.17 * row as f32,
                    0.0,
                );
                let tip = end + Vec3::Z * rng.between(0.45, 0.56);
                let wood = VertexMaterial::shaded(
                    ModelTexture::Cloth,
                    vec3(0.3, 0.2, 0.1) * rng.between(0.5, 1.2),
                );
                trim.tube(&[(end, 0.1), (tip, 0.1), (tip + Vec3::Z * 0.01, 0.0)], 5, wood);
            }
        }
        _ => {}
    }
}
