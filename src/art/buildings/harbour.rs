//! The model of a quay: a stone wharf, and a timber jetty with boats beside it.

use glam::{Affine3A, Quat, Vec3, vec3};

use super::{
    BuildingMeshes,
    primitives::{dark_wood, weathered_wood},
    street::add_lantern,
    village_props::add_barrel,
};
use crate::{
    art::{Rng, boat, model_mesh::VertexMaterial, textures::models::ModelTexture},
    world::locations::Structure,
};

/// In metres.
const JETTY_HALF_WIDTH: f32 = 1.4;
const PILE_SPACING: f32 = 3.0;
const PILE_DEPTH: f32 = 9.0;
/// How much of the length, from the seaward end, is jetty and not wharf, in metres.
const JETTY_LENGTH: f32 = 20.0;

/// Adds a quay whose deck is at the origin, and which runs out to sea along +Z.
pub(super) fn add_quay(meshes: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    let half = 0.5 * plan.size;
    let wharf_end = (half.z - JETTY_LENGTH).max(-0.8 * half.z);
    let stone = VertexMaterial::from_linear(ModelTexture::Masonry, plan.walls.linear());
    meshes.add_solid(|body| {
        body.add_box(vec3(-half.x, -PILE_DEPTH, -half.z), vec3(half.x, 0.0, wharf_end), stone)
    });
    let planks = VertexMaterial::from_hex(ModelTexture::Boards, 0x83725a);
    meshes.add_solid(|body| {
        body.add_box(
            vec3(-JETTY_HALF_WIDTH, -0.2, wharf_end),
            vec3(JETTY_HALF_WIDTH, 0.0, half.z),
            planks,
        );
    });
    let piles = ((half.z - wharf_end) / PILE_SPACING) as usize;
    for (pile, side) in (0..=piles).flat_map(|pile| [(pile, -1.0), (pile, 1.0)]) {
        let foot =
            vec3(side * JETTY_HALF_WIDTH, -PILE_DEPTH, half.z - 0.2 - pile as f32 * PILE_SPACING);
        let top = foot.with_y(rng.between(0.35, 0.6));
        meshes.body.add_tube(
            &[(foot, 0.15), (top, 0.14), (top + Vec3::Y * 0.02, 0.0)],
            6,
            dark_wood(),
        );
    }
    let post = vec3(JETTY_HALF_WIDTH - 0.1, 0.0, half.z - 0.5);
    meshes.trim.add_box(post - 0.05, post + vec3(0.05, 2.3, 0.05), weathered_wood());
    add_lantern(meshes, post + Vec3::Y * 2.43);

    for side in [-1.0, 1.0] {
        let stack = vec3(side * (half.x - 1.6), 0.0, wharf_end - rng.between(1.4, 3.0));
        meshes.add_transformed(Affine3A::from_translation(stack), |cargo| {
            add_barrel(&mut cargo.trim, 0.9);
            add_barrel(&mut cargo.trim, -0.9);
            cargo.add_solid(|body| {
                body.add_box(vec3(-0.45, 0.0, -0.45), vec3(0.45, 0.8, 0.45), planks)
            });
        });
        for berth in [3.5, 11.0] {
            let mooring = vec3(
                side * (JETTY_HALF_WIDTH + 1.5),
                -plan.size.y,
                half.z - berth + rng.plus_minus(0.8),
            );
            let transform = Affine3A::from_rotation_translation(
                Quat::from_rotation_y(rng.plus_minus(0.12)),
                mooring,
            );
            if rng.chance(0.8) {
                meshes.body.append(&boat::moored_mesh(rng), transform);
            }
        }
    }
}
