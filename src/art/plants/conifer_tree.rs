//! The model of a spruce: a spiral of drooping boughs up a straight trunk.

use glam::{Vec2, Vec3, vec3};

use super::trunk_path;
use crate::{
    art::{
        GOLDEN_ANGLE, ModelLod, ModelMesh, Rng, Vertex, model_mesh::VertexMaterial,
        textures::models::ModelTexture,
    },
    noise::{Seed, curve::smoothstep},
};

/// The height at which the spiral of boughs ends.
const CROWN_TOP: f32 = 0.965;

/// A spruce, about one unit tall.
pub(crate) fn generate_mesh(seed: Seed, lod: ModelLod) -> ModelMesh {
    let mut mesh = ModelMesh::default();
    let mut rng = Rng(seed);
    let crown_base = rng.between(0.13, 0.3);
    let crown_radius = rng.between(0.19, 0.25);
    let droop = rng.between(0.25, 0.6);

    let trunk = trunk_path(Vec3::Y * 0.5, Vec3::Y * 0.97, [0.014, 0.001], 2);
    mesh.add_tube(&trunk, lod.pick(8, 4), VertexMaterial::from_hex(ModelTexture::Bark, 0x655242));
    for vertex in &mut mesh.vertices {
        vertex.openness = 0.3 + 0.4 * smoothstep(crown_base, 0.0, vertex.position.y);
    }

    let boughs = lod.pick(104, 58);
    for bough in 0..boughs {
        // From 0 at the crown's top to 1 at its base. Boughs crowd toward the top, where they are short.
        let below_top = (1.0 - (bough as f32 + 0.5) / boughs as f32).powf(1.25);
        let height = CROWN_TOP - (CROWN_TOP - crown_base) * below_top;
        let narrowing_at_base = 1.0 - 0.35 * smoothstep(0.8, 1.0, below_top);
        let usual_length = 0.022 + crown_radius * below_top.powf(0.85) * narrowing_at_base;
        let bearing = Vec2::from_angle(bough as f32 * GOLDEN_ANGLE + rng.plus_minus(0.4));
        let outward = vec3(bearing.x, 0.0, bearing.y);
        let length = usual_length * rng.between(0.7, 1.15);
        let rise_at_top = 1.1 * smoothstep(0.22, 0.0, below_top);
        let fall = droop * (0.4 + below_top) - rise_at_top + rng.plus_minus(0.15);
        let material = VertexMaterial::leaves(ModelTexture::Needles, rng.between(0.75, 1.0));
        let roll = rng.plus_minus(0.3);
        let rows = lod.pick(2, 1);
        let half_width = (0.012 + length * 0.4) * lod.pick(1.0, 1.35);

        // Each bough is folded like a roof, so that it shows from the side as well as from above.
        mesh.add_grid(2, rows, |column, row| {
            let side = column as f32 - 1.0;
            let along = row as f32 / rows as f32;
            let sag = length * fall * along * (1.35 - 0.45 * along);
            let spine = outward * length * along + Vec3::Y * (height - sag);
            let to_edge =
                outward.cross(Vec3::Y) * side - Vec3::Y * (0.7 * side.abs() + roll * side);
            let position = spine + to_edge * half_width;
            let from_trunk = position.with_y(0.0).normalize_or_zero();
            let normal = (from_trunk * 0.6 + outward * 0.4 + Vec3::Y * 0.65).normalize();
            let exposure = along.max(1.0 - 3.0 * below_top);
            Vertex::new(position, normal, Vec2::new(0.5 + 0.5 * side, 1.0 - along), material)
                .with_openness((0.3 + 0.7 * exposure) * (1.0 - 0.35 * below_top))
        });
    }
    mesh
}
