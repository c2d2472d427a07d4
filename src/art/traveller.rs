//! The player's figure: a jointed walker, 1.8 m tall, who faces −Z.

use glam::{Affine3A, Quat, Vec3, vec3};

use super::{ModelMesh, model_mesh::VertexMaterial, textures::models::ModelTexture};

const SIDES: usize = 14;
const COAT: u32 = 0x86472f;
const TROUSERS: u32 = 0x4a4a48;
const LEATHER: u32 = 0x4f3826;
const CANVAS: u32 = 0x8c7c58;
const SKIN: u32 = 0xc79873;
const HAIR: u32 = 0x3c2a1e;
const WOOL: u32 = 0x52646a;

/// The height of the hips when standing, and the lengths of a thigh and a shin.
pub(crate) const HIP_HEIGHT: f32 = 0.94;
pub(crate) const THIGH: f32 = 0.44;
pub(crate) const SHIN: f32 = 0.42;

/// A part that turns as one. Those in pairs hold −1 for the left and 1 for the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bone {
    Hips,
    Chest,
    Head,
    UpperArm(i8),
    Forearm(i8),
    Thigh(i8),
    Shin(i8),
    Foot(i8),
}

impl Bone {
    pub fn children(self) -> Vec<Self> {
        match self {
            Self::Hips => vec![Self::Chest, Self::Thigh(-1), Self::Thigh(1)],
            Self::Chest => vec![Self::Head, Self::UpperArm(-1), Self::UpperArm(1)],
            Self::UpperArm(side) => vec![Self::Forearm(side)],
            Self::Thigh(side) => vec![Self::Shin(side)],
            Self::Shin(side) => vec![Self::Foot(side)],
            Self::Head | Self::Forearm(_) | Self::Foot(_) => Vec::new(),
        }
    }

    /// Where its joint is, measured from its parent's.
    pub fn joint(self) -> Vec3 {
        match self {
            Self::Hips => Vec3::Y * HIP_HEIGHT,
            Self::Chest => Vec3::Y * 0.1,
            Self::Head => Vec3::Y * 0.455,
            Self::UpperArm(side) => vec3(0.178 * f32::from(side), 0.36, 0.0),
            Self::Forearm(_) => Vec3::Y * -0.29,
            Self::Thigh(side) => Vec3::X * 0.088 * f32::from(side),
            Self::Shin(_) => Vec3::Y * -THIGH,
            Self::Foot(_) => Vec3::Y * -SHIN,
        }
    }

    pub fn shape(self) -> ModelMesh {
        let mut shape = ModelMesh::default();
        match self {
            Self::Hips => {
                turned(
                    &mut shape,
                    &[(-0.11, 0.0), (-0.125, 0.205), (-0.03, 0.192), (0.1, 0.16), (0.16, 0.14)],
                    0.76,
                    COAT,
                );
                turned(
                    &mut shape,
                    &[(0.06, 0.165), (0.065, 0.176), (0.11, 0.169), (0.115, 0.155)],
                    0.77,
                    LEATHER,
                );
                lump(&mut shape, vec3(0.18, 0.0, 0.03), vec3(0.04, 0.075, 0.065), LEATHER);
            }
            Self::Chest => chest(&mut shape),
            Self::Head => head(&mut shape),
            Self::UpperArm(_) => {
                limb(&mut shape, &[(0.0, 0.062), (-0.13, 0.058), (-0.29, 0.047)], COAT)
            }
            Self::Forearm(_) => {
                limb(&mut shape, &[(0.0, 0.046), (-0.08, 0.049), (-0.2, 0.039)], COAT);
                turned(
                    &mut shape,
                    &[(-0.25, 0.03), (-0.24, 0.041), (-0.17, 0.047), (-0.165, 0.04)],
                    1.0,
                    LEATHER,
                );
                lump(&mut shape, vec3(0.0, -0.3, -0.005), vec3(0.027, 0.062, 0.043), SKIN);
            }
            Self::Thigh(_) => {
                limb(&mut shape, &[(-0.03, 0.086), (-0.2, 0.092), (-THIGH, 0.069)], TROUSERS)
            }
            Self::Shin(_) => {
                limb(&mut shape, &[(0.0, 0.068), (-0.09, 0.064)], TROUSERS);
                turned(
                    &mut shape,
                    &[
                        (-0.45, 0.048),
                        (-0.35, 0.048),
                        (-0.18, 0.064),
                        (-0.17, 0.07),
                        (-0.11, 0.072),
                        (-0.1, 0.05),
                    ],
                    1.0,
                    LEATHER,
                );
            }
            Self::Foot(_) => {
                let sole = [
                    (vec3(0.0, -0.03, 0.015), 0.05),
                    (vec3(0.0, -0.034, -0.06), 0.048),
                    (vec3(0.0, -0.042, -0.135), 0.039),
                ];
                shape.limb(&sole, SIDES, cloth(LEATHER));
            }
        }
        shape
    }
}

fn chest(shape: &mut ModelMesh) {
    turned(
        shape,
        &[
            (-0.02, 0.15),
            (0.1, 0.158),
            (0.24, 0.178),
            (0.35, 0.2),
            (0.41, 0.185),
            (0.455, 0.12),
            (0.48, 0.06),
        ],
        0.68,
        COAT,
    );
    turned(
        shape,
        &[(0.41, 0.1), (0.44, 0.112), (0.48, 0.095), (0.51, 0.07), (0.515, 0.04)],
        1.0,
        WOOL,
    );
    // A pack with a flap, pockets, straps and a rolled blanket.
    shape.placed(Affine3A::from_translation(Vec3::Z * 0.19), |shape| {
        turned(
            shape,
            &[(0.02, 0.0), (0.025, 0.12), (0.07, 0.155), (0.3, 0.15), (0.38, 0.12), (0.4, 0.0)],
            0.66,
            CANVAS,
        );
        turned(
            shape,
            &[(0.25, 0.152), (0.255, 0.162), (0.33, 0.154), (0.395, 0.125), (0.415, 0.0)],
            0.69,
            LEATHER,
        );
        lump(shape, vec3(0.0, 0.14, 0.095), vec3(0.085, 0.065, 0.035), CANVAS);
    });
    shape.placed(
        Affine3A::from_rotation_translation(
            Quat::from_rotation_z(std::f32::consts::FRAC_PI_2),
            vec3(0.0, -0.025, 0.2),
        ),
        |shape| {
            turned(
                shape,
                &[
                    (-0.22, 0.0),
                    (-0.225, 0.05),
                    (-0.2, 0.066),
                    (0.2, 0.066),
                    (0.225, 0.05),
                    (0.22, 0.0),
                ],
                1.0,
                WOOL,
            );
            for at in [-0.12, 0.1] {
                turned(shape, &[(at, 0.069), (at + 0.025, 0.069)], 1.0, LEATHER);
            }
        },
    );
    for side in [-1.0, 1.0] {
        let strap = [
            (0.09, 0.37, 0.14),
            (0.11, 0.45, 0.03),
            (0.115, 0.42, -0.08),
            (0.115, 0.28, -0.105),
            (0.16, 0.13, -0.02),
            (0.13, 0.08, 0.14),
        ];
        shape.tube(&strap.map(|(x, y, z)| (vec3(x * side, y, z), 0.016)), 6, cloth(LEATHER));
    }
}

fn head(shape: &mut ModelMesh) {
    limb(shape, &[(0.06, 0.047), (-0.02, 0.05)], SKIN);
    lump(shape, vec3(0.0, 0.135, -0.015), vec3(0.078, 0.11, 0.092), SKIN);
    lump(shape, vec3(0.0, 0.15, 0.018), vec3(0.085, 0.105, 0.085), HAIR);
    lump(shape, vec3(0.0, 0.125, -0.105), vec3(0.013, 0.024, 0.017), SKIN);
    for side in [-1.0, 1.0] {
        lump(shape, vec3(0.032 * side, 0.152, -0.094), vec3(0.011, 0.008, 0.006), HAIR);
    }
    let hat = [
        (0.2, 0.0),
        (0.185, 0.17),
        (0.195, 0.175),
        (0.21, 0.1),
        (0.225, 0.094),
        (0.285, 0.082),
        (0.3, 0.055),
        (0.3, 0.0),
    ];
    turned(shape, &hat, 1.08, CANVAS);
    turned(shape, &[(0.21, 0.1), (0.238, 0.096)], 1.08, LEATHER);
}

fn cloth(rgb: u32) -> VertexMaterial {
    VertexMaterial::coloured(
        if rgb == SKIN { ModelTexture::Plain } else { ModelTexture::Cloth },
        rgb,
    )
}

/// A profile of heights and radii, from the bottom up, turned about Y and scaled along Z by `depth`.
fn turned(shape: &mut ModelMesh, profile: &[(f32, f32)], depth: f32, rgb: u32) {
    shape.placed(Affine3A::from_scale(vec3(1.0, 1.0, depth)), |shape| {
        shape.lathe(profile, SIDES, cloth(rgb))
    });
}

fn limb(shape: &mut ModelMesh, profile: &[(f32, f32)], rgb: u32) {
    let path: Vec<_> = profile.iter().map(|&(y, radius)| (Vec3::Y * y, radius)).collect();
    shape.limb(&path, SIDES, cloth(rgb));
}

fn lump(shape: &mut ModelMesh, centre: Vec3, radii: Vec3, rgb: u32) {
    let transform = Affine3A::from_scale_rotation_translation(radii, Quat::IDENTITY, centre);
    shape.placed(transform, |shape| limb(shape, &[(-0.02, 1.0), (0.02, 1.0)], rgb));
}
