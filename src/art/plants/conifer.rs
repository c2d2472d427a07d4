//! Spruces: a spiral of drooping boughs up a straight trunk.

use glam::{Vec2, Vec3, vec3};

use crate::{
    art::{
        ModelLod, ModelMesh, Vertex,
        model_mesh::{VertexMaterial, trunk},
        textures::{Rng, models::ModelTexture},
    },
    noise::{Seed, curve::smoothstep},
};

pub(crate) fn grow(seed: Seed, detail: ModelLod) -> ModelMesh {
    let (mut shape, mut rng) = (ModelMesh::default(), Rng(seed));
    let (skirt, spread, droop) =
        (rng.between(0.13, 0.3), rng.between(0.19, 0.25), rng.between(0.25, 0.6));
    let path = trunk(Vec3::Y * 0.5, Vec3::Y * 0.97, [0.014, 0.001], 2);
    shape.tube(&path, detail.pick(8, 4), VertexMaterial::coloured(ModelTexture::Bark, 0x655242));
    shape
        .vertices
        .iter_mut()
        .for_each(|vertex| vertex.openness = 0.3 + 0.4 * smoothstep(skirt, 0.0, vertex.position.y));

    let boughs = detail.pick(104, 58);
    for bough in 0..boughs {
        // They crowd toward the top, where they are short.
        let below_top = (1.0 - (bough as f32 + 0.5) / boughs as f32).powf(1.25);
        let height = 0.965 - (0.965 - skirt) * below_top;
        let full =
            0.022 + spread * below_top.powf(0.85) * (1.0 - 0.35 * smoothstep(0.8, 1.0, below_top));
        let around = Vec2::from_angle(bough as f32 * 2.4 + rng.about(0.4));
        let (out, length) = (vec3(around.x, 0.0, around.y), full * rng.between(0.7, 1.15));
        let fall =
            droop * (0.4 + below_top) - 1.1 * smoothstep(0.22, 0.0, below_top) + rng.about(0.15);
        let (skin, roll) =
            (VertexMaterial::leaves(ModelTexture::Needles, rng.between(0.75, 1.0)), rng.about(0.3));
        let (rows, half_width) =
            (detail.pick(2, 1), (0.012 + length * 0.4) * detail.pick(1.0, 1.35));
        // Each is a roof, so that it shows from the side as well as from above.
        shape.grid(2, rows, |column, row| {
            let (side, along) = (column as f32 - 1.0, row as f32 / rows as f32);
            let spine = out * length * along
                + Vec3::Y * (height - length * fall * along * (1.35 - 0.45 * along));
            let position = spine
                + (out.cross(Vec3::Y) * side - Vec3::Y * (0.7 * side.abs() + roll * side))
                    * half_width;
            Vertex {
                position,
                normal: (position.with_y(0.0).normalize_or_zero() * 0.6
                    + out * 0.4
                    + Vec3::Y * 0.65)
                    .normalize(),
                uv: Vec2::new(0.5 + 0.5 * side, 1.0 - along),
                skin,
                openness: (0.3 + 0.7 * along.max(1.0 - 3.0 * below_top)) * (1.0 - 0.35 * below_top),
            }
        });
    }
    shape
}
