//! The models of people: their builds, their dress and what they carry.

use glam::{Affine3A, Vec3, vec3};

use super::{
    DYES, JointedMesh,
    jointed_mesh::Dye,
    person::{self, ARMS, CHEST, HEAD, HIPS, HOE_LENGTH, LEGS, SIDES, TOOL},
};
use crate::{
    noise::{Seed, curve::smoothstep, portable},
    recipe::Colour,
    world::life::{Actor, Tool},
};

// Colours, in sRGB.
const COATS: [u32; 9] =
    [0x4f6478, 0x5f6f48, 0x8f4a3a, 0xa8894a, 0x6a4c62, 0xb0a488, 0x5a4a3c, 0x3f5a5a, 0x9a6a48];
const TROUSERS: [u32; 4] = [0x4a4238, 0x3c4048, 0x6a5a44, 0x55503f];
const SKINS: [u32; 5] = [0xd8aa88, 0xc79873, 0xa87850, 0x86583a, 0x60402c];
const HAIRS: [u32; 6] = [0x2a201a, 0x4a3220, 0x1a1614, 0x8a6a3a, 0x7a4024, 0x9a968e];
const LEATHER: Dye = Dye::Fixed(0x42301f);
const LINEN: Dye = Dye::Fixed(0xcfc6ae);
const WOOD: Dye = Dye::Fixed(0x7a6244);

struct Outfit {
    /// Multiplies the width of the trunk.
    girth: f32,
    /// The height of the hem, in metres: that of a tunic, or of a dress.
    hem: f32,
    has_apron: bool,
    has_beard: bool,
    headwear: Headwear,
}

#[derive(Clone, Copy, PartialEq)]
enum Headwear {
    ShortHair,
    LongHair,
    StrawHat,
    Cap,
    Kerchief,
    Hood,
}

const fn outfit(
    girth: f32,
    hem: f32,
    has_apron: bool,
    has_beard: bool,
    headwear: Headwear,
) -> Outfit {
    Outfit { girth, hem, has_apron, has_beard, headwear }
}

/// Children wear the first two.
const WARDROBE: [Outfit; 8] = [
    outfit(0.95, 0.74, false, false, Headwear::ShortHair),
    outfit(0.88, 0.3, false, false, Headwear::LongHair),
    outfit(1.05, 0.72, false, true, Headwear::StrawHat),
    outfit(1.32, 0.66, true, true, Headwear::ShortHair),
    outfit(1.0, 0.76, false, false, Headwear::Cap),
    outfit(0.92, 0.2, true, false, Headwear::Kerchief),
    outfit(1.18, 0.2, true, false, Headwear::LongHair),
    outfit(1.02, 0.24, false, false, Headwear::Hood),
];
pub(super) const OUTFITS: usize = WARDROBE.len();

pub(super) fn outfit_of(actor: &Actor) -> usize {
    portable::index(actor.seed.with(26), if actor.scale < 0.8 { 2 } else { OUTFITS })
}

/// The colours of a person's coat, trousers, skin and hair, in linear light.
pub(super) fn dyes(seed: Seed) -> [Vec3; DYES] {
    let choices: [&[u32]; DYES] = [&COATS, &TROUSERS, &SKINS, &HAIRS];
    std::array::from_fn(|dye| {
        Colour::hex(
            choices[dye][portable::index(seed.with(27).with(dye as i64), choices[dye].len())],
        )
        .linear()
    })
}

pub(super) fn mesh(outfit: usize, tool: Tool) -> JointedMesh {
    let outfit = &WARDROBE[outfit];
    let mut mesh = JointedMesh::default();
    add_trunk(&mut mesh, outfit);
    add_head(&mut mesh, outfit);
    for (index, side) in SIDES.into_iter().enumerate() {
        let [shoulder, elbow, hand] = person::arm(side);
        mesh.add_limb(ARMS[index], Dye::Coat, &[(shoulder, 0.058), (elbow, 0.048)], 1.0);
        mesh.add_limb(
            ARMS[index] + 1,
            Dye::Coat,
            &[(elbow, 0.047), (elbow.lerp(hand, 0.55), 0.042)],
            1.0,
        );
        mesh.add_limb(
            ARMS[index] + 1,
            Dye::Skin,
            &[(elbow.lerp(hand, 0.6), 0.03), (elbow.lerp(hand, 0.85), 0.026), (hand, 0.035)],
            0.8,
        );
        let [hip, knee, ankle] = person::leg(side);
        mesh.add_limb(LEGS[index], Dye::Trim, &[(hip, 0.08), (knee, 0.06)], 1.0);
        mesh.add_limb(
            LEGS[index] + 1,
            Dye::Trim,
            &[(knee, 0.059), (knee.lerp(ankle, 0.45), 0.052)],
            1.0,
        );
        mesh.add_limb(
            LEGS[index] + 1,
            LEATHER,
            &[(knee.lerp(ankle, 0.5), 0.054), (ankle, 0.043)],
            1.0,
        );
        mesh.add_limb(
            LEGS[index] + 2,
            LEATHER,
            &[(ankle + vec3(0.0, -0.033, -0.015), 0.047), (ankle + vec3(0.0, -0.043, 0.13), 0.037)],
            1.0,
        );
    }
    match tool {
        Tool::Nothing => {}
        Tool::Hoe => {
            mesh.add_limb(
                TOOL,
                WOOD,
                &[(Vec3::Z * -0.15, 0.016), (Vec3::Z * HOE_LENGTH, 0.016)],
                1.0,
            );
            let blade = vec3(0.0, -0.07, HOE_LENGTH);
            mesh.add(TOOL, Dye::Fixed(0x55565a), |mesh, iron| {
                mesh.add_box(blade - vec3(0.07, 0.08, 0.008), blade + vec3(0.07, 0.08, 0.008), iron)
            });
        }
        Tool::Bucket => mesh.add(TOOL, WOOD, |mesh, wood| {
            mesh.add_lathe(
                &[(-0.38, 0.0), (-0.38, 0.09), (-0.14, 0.115), (-0.17, 0.1), (-0.17, 0.0)],
                9,
                wood,
            );
            mesh.add_tube(
                &[
                    (vec3(0.0, -0.15, -0.11), 0.007),
                    (Vec3::ZERO, 0.007),
                    (vec3(0.0, -0.15, 0.11), 0.007),
                ],
                4,
                wood,
            );
        }),
    }
    mesh.bake_occlusion()
}

/// Adds a profile of heights and radii, revolved about Y, and `depth` times as deep as it is wide.
fn add_oval(mesh: &mut JointedMesh, bone: usize, dye: Dye, profile: &[(f32, f32)], depth: f32) {
    mesh.add(bone, dye, |mesh, material| {
        mesh.add_transformed(Affine3A::from_scale(vec3(1.0, 1.0, depth)), |mesh| {
            mesh.add_lathe(profile, 14, material)
        });
    });
}

fn add_trunk(mesh: &mut JointedMesh, outfit: &Outfit) {
    let &Outfit { girth, hem, has_apron, .. } = outfit;
    let waist = 0.145 * girth;
    let chest = [
        (0.98, waist),
        (1.1, 1.04 * waist),
        (1.25, 0.17 * girth.sqrt()),
        (1.37, 0.185),
        (1.43, 0.15),
        (1.47, 0.06),
    ];
    add_oval(mesh, CHEST, Dye::Coat, &chest, 0.7 * girth.sqrt());
    add_oval(
        mesh,
        HIPS,
        LEATHER,
        &[(0.98, waist + 0.014), (1.03, waist + 0.012)],
        0.74 * girth.sqrt(),
    );

    let first = mesh.joints.len();
    let hips = 0.19 * girth.max(1.0).sqrt();
    let flare = hips + 0.16 * (0.9 - hem);
    add_oval(
        mesh,
        HIPS,
        Dye::Coat,
        &[(hem, flare), (hem.midpoint(0.88), hips.midpoint(flare)), (0.88, hips), (1.02, waist)],
        0.84,
    );
    if has_apron {
        mesh.add(HIPS, LINEN, |mesh, linen| {
            mesh.add_grid(4, 3, |column, row| {
                let (height, radius) = [
                    (1.0, waist + 0.005),
                    (0.88, hips),
                    (hem.midpoint(0.88), hips.midpoint(flare)),
                    (hem + 0.08, flare),
                ][row];
                let angle = 0.42 * (2.0 - column as f32);
                let outward = vec3(angle.sin(), 0.0, 0.84 * angle.cos());
                crate::art::Vertex::new(
                    outward * (radius + 0.012) + Vec3::Y * height,
                    outward.normalize(),
                    glam::vec2(angle, height),
                    linen,
                )
            });
        });
    }
    // The skirt swings with the thigh on its side.
    for (vertex, joint) in mesh.mesh.vertices[first..].iter().zip(&mut mesh.joints[first..]) {
        joint[1] = LEGS[usize::from(vertex.position.x < 0.0)] as u8;
        joint[2] = (215.0
            * smoothstep(0.98, 0.7, vertex.position.y)
            * smoothstep(-0.04, 0.07, vertex.position.x.abs())) as u8;
    }
}

fn add_head(mesh: &mut JointedMesh, outfit: &Outfit) {
    let middle = vec3(0.0, 1.615, 0.012);
    mesh.add_limb(
        HEAD,
        Dye::Skin,
        &[(person::NECK, 0.047), (person::NECK + Vec3::Y * 0.07, 0.045)],
        1.0,
    );
    mesh.add_ellipsoid(HEAD, Dye::Skin, middle, vec3(0.078, 0.108, 0.09));
    mesh.add_ellipsoid(
        HEAD,
        Dye::Skin,
        middle + vec3(0.0, -0.012, 0.088),
        vec3(0.013, 0.022, 0.017),
    );
    mesh.add_ellipsoid(
        HEAD,
        Dye::Fixed(0x7a4034),
        middle + vec3(0.0, -0.052, 0.075),
        vec3(0.02, 0.004, 0.006),
    );
    for side in SIDES {
        mesh.add_ellipsoid(
            HEAD,
            Dye::Fixed(0x241c18),
            middle + vec3(0.032 * side, 0.016, 0.078),
            vec3(0.01, 0.007, 0.006),
        );
        mesh.add_ellipsoid(
            HEAD,
            Dye::Hair,
            middle + vec3(0.033 * side, 0.036, 0.074),
            vec3(0.018, 0.004, 0.007),
        );
    }
    if outfit.has_beard {
        mesh.add_ellipsoid(
            HEAD,
            Dye::Hair,
            middle + vec3(0.0, -0.075, 0.032),
            vec3(0.06, 0.055, 0.058),
        );
    }
    let (dye, size) = match outfit.headwear {
        Headwear::Kerchief => (LINEN, 1.06),
        Headwear::Hood => (Dye::Trim, 1.22),
        _ => (Dye::Hair, 1.0),
    };
    mesh.add_ellipsoid(
        HEAD,
        dye,
        middle + vec3(0.0, 0.026, -0.024 * size),
        vec3(0.085, 0.095, 0.088) * size,
    );
    match outfit.headwear {
        Headwear::ShortHair => {}
        Headwear::LongHair | Headwear::Kerchief => {
            mesh.add_limb(
                HEAD,
                dye,
                &[(middle + vec3(0.0, 0.0, -0.06), 0.06), (middle + vec3(0.0, -0.2, -0.11), 0.035)],
                1.3,
            );
        }
        Headwear::StrawHat => {
            let hat =
                [(1.68, 0.0), (1.665, 0.2), (1.675, 0.205), (1.7, 0.1), (1.76, 0.08), (1.775, 0.0)];
            add_oval(mesh, HEAD, Dye::Fixed(0xb8a066), &hat, 1.05);
        }
        Headwear::Cap => add_oval(
            mesh,
            HEAD,
            Dye::Trim,
            &[(1.675, 0.09), (1.7, 0.108), (1.745, 0.08), (1.76, 0.0)],
            1.15,
        ),
        Headwear::Hood => {
            add_oval(mesh, CHEST, Dye::Trim, &[(1.26, 0.265), (1.41, 0.225), (1.5, 0.08)], 0.66)
        }
    }
}
