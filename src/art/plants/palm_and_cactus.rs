//! Palms and cacti.

use glam::{Vec2, Vec3, vec3};

use crate::{
    art::{
        ModelLod, ModelMesh, Vertex,
        model_mesh::{VertexMaterial, bend, trunk},
        textures::{Rng, models::ModelTexture},
    },
    noise::Seed,
};

pub(crate) fn palm(seed: Seed, detail: ModelLod) -> ModelMesh {
    const FRONDS: usize = 22;
    let (mut shape, mut rng) = (ModelMesh::default(), Rng(seed));
    let lean = rng.heading() * rng.between(0.04, 0.16);
    let top = vec3(lean.x, 0.8, lean.y);
    let path = trunk(top.with_y(0.4) * vec3(0.8, 1.0, 0.8), top, [0.018, 0.012], detail.pick(7, 4));
    shape.tube(&path, detail.pick(8, 5), VertexMaterial::coloured(ModelTexture::Bark, 0x8a7a63));
    for frond in 0..FRONDS {
        // The young ones stand up, and the old ones hang and brown.
        let age = frond as f32 / FRONDS as f32;
        let around = Vec2::from_angle(frond as f32 * 2.4 + rng.about(0.3));
        let (out, length) = (vec3(around.x, 0.0, around.y), rng.between(0.32, 0.42));
        let pitch = Vec2::from_angle(1.35 - 1.9 * age);
        let via = top + (out * pitch.x + Vec3::Y * pitch.y) * 0.6 * length;
        let sag = Vec2::from_angle(0.3 - 1.7 * age);
        let spine = bend(
            [top, via, via + (out * sag.x + Vec3::Y * sag.y) * 0.55 * length],
            [0.0; 2],
            detail.pick(6, 3),
        );
        let skin = VertexMaterial {
            colour: vec3(0.8, 0.95, 0.9).lerp(vec3(1.0, 0.62, 0.6), age.powi(5)),
            ..VertexMaterial::leaves(ModelTexture::Frond, 1.0)
        };
        shape.grid(2, spine.len() - 1, |column, row| {
            let (side, along) = (column as f32 - 1.0, row as f32 / (spine.len() - 1) as f32);
            let position =
                spine[row].0 + (out.cross(Vec3::Y) * side - Vec3::Y * 0.6 * side.abs()) * 0.062;
            let normal =
                ((position - top).normalize_or_zero() + Vec3::Y * 0.9).normalize_or(Vec3::Y);
            Vertex {
                position,
                normal,
                uv: Vec2::new(0.5 + 0.5 * side, 1.0 - along),
                skin,
                openness: 0.55 + 0.45 * along - 0.2 * age,
            }
        });
    }
    shape
}

pub(crate) fn cactus(seed: Seed, detail: ModelLod) -> ModelMesh {
    let (mut shape, mut rng) = (ModelMesh::default(), Rng(seed));
    let (skin, sides, radius) =
        (VertexMaterial::tinted(ModelTexture::Ribs), detail.pick(12, 6), rng.between(0.05, 0.065));
    let column = [(-0.1, 0.8), (0.35, 1.05), (0.7, 1.0), (0.95, 0.8)]
        .map(|(y, girth)| (Vec3::Y * y, girth * radius));
    shape.limb(&column, sides, skin);
    for arm in 0..rng.between(1.5, 5.0) as usize {
        let around = Vec2::from_angle(arm as f32 * 2.6 + rng.about(0.4)) * rng.between(0.16, 0.23);
        let (root, out) = (Vec3::Y * rng.between(0.28, 0.52), vec3(around.x, 0.0, around.y));
        let mut path = bend(
            [root, root + out, root + out + Vec3::Y * 0.14],
            [0.6 * radius, 0.75 * radius],
            detail.pick(5, 3),
        );
        path.push((root + out + Vec3::Y * rng.between(0.2, 0.38), 0.66 * radius));
        shape.limb(&path, sides, skin);
    }
    shape
}
