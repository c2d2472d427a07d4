//! Models of what stands in a street: stalls, lamps and signposts.

use std::f32::consts::PI;

use glam::{Affine3A, Quat, Vec3, vec2, vec3};

use super::{
    BuildingMeshes, Light, lettering,
    primitives::{dark_wood, glass, weathered_wood},
    village_props::add_barrel,
};
use crate::{
    art::{ModelMesh, Rng, model_mesh::VertexMaterial, textures::models::ModelTexture},
    noise::portable,
    world::locations::{Sign, Structure},
};

/// The colours of awnings and of wares, in sRGB.
const AWNING_COLOURS: [u32; 4] = [0x9a4434, 0x48647c, 0x5d7450, 0xb08a3c];
const WARE_COLOURS: [u32; 6] = [0xa8402c, 0x7d9440, 0xc98a34, 0xb99a68, 0x6a4060, 0xd6c48a];

/// Adds a counter with heaps of wares, under a striped awning.
pub(super) fn add_stall(meshes: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    const STRIPES: usize = 7;
    const COUNTER_HEIGHT: f32 = 0.85;
    let half = 0.5 * plan.size;
    let height = plan.size.y;
    let boards = VertexMaterial::from_hex(ModelTexture::Boards, 0x86704f);
    meshes.add_solid(|body| {
        body.add_box(vec3(-half.x, -0.5, -half.z), vec3(half.x, COUNTER_HEIGHT, half.z), boards)
    });
    for (x, z) in [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)] {
        let foot = vec3(x * half.x, 0.0, z * half.z);
        meshes.trim.add_box(
            foot - 0.04,
            foot + vec3(0.04, height + 0.1 - 0.12 * z, 0.04),
            dark_wood(),
        );
    }
    let dye = AWNING_COLOURS[portable::index(rng.next_seed(), AWNING_COLOURS.len())];
    for stripe in 0..STRIPES {
        let cloth = VertexMaterial::from_hex(ModelTexture::Cloth, [dye, 0xd3c9b0][stripe % 2]);
        let [left, right] = [stripe, stripe + 1]
            .map(|edge| (half.x + 0.15) * (2.0 * edge as f32 / STRIPES as f32 - 1.0));
        // Along Z and up, from the back to the hem of the valance.
        let profile = [
            (-half.z - 0.5, height + 0.33),
            (half.z + 0.45, height - 0.08),
            (half.z + 0.47, height - 0.28),
        ];
        for pair in profile.windows(2) {
            let corner = |x: f32, (z, y): (f32, f32)| vec3(x, y, z);
            let corners = [
                corner(left, pair[1]),
                corner(right, pair[1]),
                corner(right, pair[0]),
                corner(left, pair[0]),
            ];
            meshes.body.add_polygon(&corners, cloth);
        }
    }
    for heap in 0..4 {
        let colour = WARE_COLOURS[portable::index(rng.next_seed(), WARE_COLOURS.len())];
        let middle = vec3(half.x * (0.48 * heap as f32 - 0.72), COUNTER_HEIGHT, 0.3 * half.z);
        meshes.trim.add_box(
            middle - vec3(0.29, 0.0, 0.36),
            middle + vec3(0.29, 0.09, 0.36),
            weathered_wood(),
        );
        for _ in 0..12 {
            let offset = vec3(rng.plus_minus(0.21), rng.between(0.1, 0.17), rng.plus_minus(0.28));
            meshes.trim.add_transformed(Affine3A::from_translation(middle + offset), |fruit| {
                let ball = [(-0.07, 0.0), (-0.035, 0.07), (0.035, 0.07), (0.07, 0.0)];
                fruit.add_lathe(&ball, 5, VertexMaterial::from_hex(ModelTexture::Plain, colour));
            });
        }
    }
    meshes.trim.add_transformed(Affine3A::from_translation(Vec3::NEG_Z * 0.5), |trim| {
        add_barrel(trim, half.x + 0.4)
    });
}

/// Adds a wooden post, which blocks the way.
pub(super) fn add_post(meshes: &mut BuildingMeshes, plan: &Structure) {
    let half = 0.5 * plan.size;
    meshes.add_solid(|body| {
        body.add_box(vec3(-half.x, -2.5, -half.z), half.with_y(plan.size.y), weathered_wood())
    });
}

/// Adds a post with a lantern on a bracket.
pub(super) fn add_lamp(meshes: &mut BuildingMeshes, plan: &Structure) {
    const BRACKET_LENGTH: f32 = 0.6;
    add_post(meshes, plan);
    let top = plan.size.y - 0.12;
    meshes.trim.add_box(
        vec3(-0.035, top - 0.07, 0.0),
        vec3(0.035, top, BRACKET_LENGTH + 0.08),
        dark_wood(),
    );
    add_lantern(meshes, vec3(0.0, top - 0.3, BRACKET_LENGTH));
}

/// Adds a lantern that is lit at night, with its flame at `position`.
pub(super) fn add_lantern(meshes: &mut BuildingMeshes, position: Vec3) {
    let horn = VertexMaterial { colour: vec3(0.35, 0.28, 0.14), ..glass(true) };
    meshes.add_transformed(Affine3A::from_translation(position), |lantern| {
        lantern.body.add_sharp_lathe(&[(-0.13, 0.0), (-0.13, 0.08), (0.11, 0.115)], 4, horn);
        lantern.trim.add_sharp_lathe(&[(0.1, 0.15), (0.2, 0.03), (0.26, 0.01)], 4, dark_wood());
    });
    meshes.lights.push(Light { position, is_indoors: false });
}

/// Adds one arm of a signpost whose top is at `top`, `row` arms down.
pub(super) fn add_sign(trim: &mut ModelMesh, sign: &Sign, top: Vec3, row: usize) {
    /// In metres.
    const LETTER_HEIGHT: f32 = 0.115;
    const HALF_HEIGHT: f32 = 0.115;
    const HALF_THICKNESS: f32 = 0.02;
    let length = LETTER_HEIGHT * lettering::aspect_ratio(&sign.text) + 0.22;
    let rotation = Quat::from_rotation_y((-sign.direction.y).atan2(sign.direction.x));
    let root = top - Vec3::Y * (0.2 + 0.28 * row as f32);
    trim.add_transformed(Affine3A::from_rotation_translation(rotation, root), |arm| {
        let outline =
            [(0.0, -1.0), (length, -1.0), (length + 0.14, 0.0), (length, 1.0), (0.0, 1.0)];
        let board = VertexMaterial::from_hex(ModelTexture::Cloth, 0xcdc3a6);
        arm.add_prism(
            &outline.map(|(x, y)| vec2(x, y * HALF_HEIGHT)),
            [-HALF_THICKNESS, HALF_THICKNESS],
            board,
        );
        add_text_on_both_sides(
            arm,
            &sign.text,
            Vec3::X * (0.5 * length + 0.07),
            LETTER_HEIGHT,
            HALF_THICKNESS,
            0x241d16,
        );
    });
}

/// Adds a text to both faces of a board in the XY plane, in a colour given as sRGB.
pub(super) fn add_text_on_both_sides(
    mesh: &mut ModelMesh,
    text: &str,
    centre: Vec3,
    height: f32,
    half_thickness: f32,
    rgb: u32,
) {
    let paint = VertexMaterial::from_hex(ModelTexture::Plain, rgb);
    for turn in [0.0, PI] {
        let face = Affine3A::from_rotation_translation(Quat::from_rotation_y(turn), centre);
        mesh.add_transformed(face, |mesh| {
            lettering::add_text(mesh, text, Vec3::Z * (half_thickness + 0.006), height, paint)
        });
    }
}
