//! The model of a saguaro cactus: a ribbed stem with one to four upturned arms.

use glam::{Vec2, Vec3, vec3};

use crate::{
    art::{
        ModelLod, ModelMesh, Rng,
        model_mesh::{VertexMaterial, bezier_path},
        textures::models::ModelTexture,
    },
    noise::Seed,
};

/// A cactus, about one unit tall.
pub(crate) fn generate_mesh(seed: Seed, lod: ModelLod) -> ModelMesh {
    let mut mesh = ModelMesh::default();
    let mut rng = Rng(seed);
    let material = VertexMaterial::tinted(ModelTexture::CactusRibs);
    let sides = lod.pick(12, 6);
    let radius = rng.between(0.05, 0.065);
    let stem = [(-0.1, 0.8), (0.35, 1.05), (0.7, 1.0), (0.95, 0.8)]
        .map(|(height, scale)| (Vec3::Y * height, scale * radius));
    mesh.add_capped_tube(&stem, sides, material);

    let arms = rng.between(1.5, 5.0) as usize;
    for arm in 0..arms {
        let bearing = Vec2::from_angle(arm as f32 * 2.6 + rng.plus_minus(0.4));
        let offset = bearing * rng.between(0.16, 0.23);
        let root = Vec3::Y * rng.between(0.28, 0.52);
        let elbow = root + vec3(offset.x, 0.0, offset.y);
        let curve = [root, elbow, elbow + Vec3::Y * 0.14];
        let mut path = bezier_path(curve, [0.6 * radius, 0.75 * radius], lod.pick(5, 3));
        path.push((elbow + Vec3::Y * rng.between(0.2, 0.38), 0.66 * radius));
        mesh.add_capped_tube(&path, sides, material);
    }
    mesh
}
