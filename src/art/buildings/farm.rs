//! Models of windmills and haystacks.

use std::f32::consts::FRAC_PI_2;

use glam::{Affine3A, Vec3, vec2, vec3};

use super::{
    BuildingMeshes, FOUNDATION_DEPTH,
    primitives::{dark_wood, glass, weathered_wood},
};
use crate::{
    art::{ModelMesh, Rng, model_mesh::VertexMaterial, textures::models::ModelTexture},
    world::locations::Structure,
};

/// The length of a sail, as a share of its mill's height.
const SAIL_LENGTH: f32 = 0.76;

/// Adds a tapering tower under a cap, with a shaft for its sails toward +Z.
pub(super) fn add_windmill(meshes: &mut BuildingMeshes, plan: &Structure) {
    const SIDES: usize = 16;
    let (radius, height) = (0.5 * plan.size.x, plan.size.y);
    let radius_at = |y: f32| radius * (1.0 - 0.36 * y / height);
    let limewash = VertexMaterial::from_hex(ModelTexture::Plaster, 0xcfc6ae);
    let stone = VertexMaterial::from_hex(ModelTexture::Masonry, 0x847e72);
    let base = 0.2 * height;
    meshes.add_solid(|body| {
        body.add_sharp_lathe(
            &[(-FOUNDATION_DEPTH, radius), (0.0, radius), (base, radius_at(base))],
            SIDES,
            stone,
        );
        body.add_sharp_lathe(
            &[(base, radius_at(base)), (height, radius_at(height))],
            SIDES,
            limewash,
        );
    });
    let top = radius_at(height);
    let cap = [(0.0, 1.0), (-0.02, 1.16), (0.5, 0.98), (0.95, 0.55), (1.3, 0.0)];
    let tiles = VertexMaterial::from_linear(ModelTexture::Tiles, 0.8 * plan.roof.linear());
    meshes.body.add_sharp_lathe(&cap.map(|(up, out)| (height + up * top, out * top)), SIDES, tiles);
    meshes.body.add_box(
        vec3(-0.55, -0.3, radius - 0.6),
        vec3(0.55, 2.05, radius + 0.04),
        dark_wood(),
    );
    for (sill, is_lit) in [(0.42 * height, true), (0.72 * height, false)] {
        let face = radius_at(sill);
        meshes.body.add_box(
            vec3(-0.28, sill, face - 0.5),
            vec3(0.28, sill + 0.8, face + 0.02),
            glass(is_lit),
        );
    }
    let hub = vec3(0.0, height + 0.25 * top, radius + 0.25);
    meshes.body.add_tube(&[(hub.with_z(0.0), 0.26), (hub, 0.2)], 8, dark_wood());
    meshes.sail_hubs.push(
        Affine3A::from_translation(hub) * Affine3A::from_scale(Vec3::splat(SAIL_LENGTH * height)),
    );
}

/// Four sails of cloth on lattices, one unit long, in the XY plane.
pub(crate) fn sails_mesh() -> ModelMesh {
    let mut mesh = ModelMesh::default();
    let cloth = VertexMaterial::from_hex(ModelTexture::Cloth, 0xd0c5aa);
    for sail in 0..4 {
        mesh.add_transformed(Affine3A::from_rotation_z(FRAC_PI_2 * sail as f32 + 0.5), |sail| {
            sail.add_beam([vec2(0.0, 0.0), vec2(0.0, 1.0)], 0.028, [-0.01, 0.025], dark_wood());
            sail.add_box(vec3(0.015, 0.24, -0.004), vec3(0.175, 0.97, 0.0), cloth);
            sail.add_beam([vec2(0.21, 0.2), vec2(0.21, 1.0)], 0.01, [0.0, 0.01], weathered_wood());
            for bar in 0..9 {
                let along = 0.2 + 0.1 * bar as f32;
                sail.add_beam(
                    [vec2(-0.04, along), vec2(0.21, along)],
                    0.009,
                    [0.0, 0.01],
                    weathered_wood(),
                );
            }
        });
    }
    mesh
}

pub(super) fn add_haystack(meshes: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    let size = plan.size * rng.between(0.8, 1.0);
    let profile =
        [(-0.3, 0.4), (0.0, 0.41), (0.3, 0.5), (0.42, 0.5), (0.65, 0.35), (0.86, 0.15), (1.0, 0.0)];
    let hay = VertexMaterial::from_hex(ModelTexture::Thatch, 0xa08c58);
    meshes.add_solid(|body| {
        body.add_sharp_lathe(&profile.map(|(up, out)| (up * size.y, out * size.x)), 14, hay)
    });
    meshes.trim.add_tube(
        &[(Vec3::ZERO, 0.05), (Vec3::Y * (size.y + 0.5), 0.035)],
        5,
        weathered_wood(),
    );
}
