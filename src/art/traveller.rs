//! The player's model: a rigid mesh for each bone of a walker who is 1.8 m tall and faces −Z.

use std::f32::consts::FRAC_PI_2;

use glam::{Affine3A, Quat, Vec3, vec2, vec3};

use super::{ModelMesh, Vertex, model_mesh::VertexMaterial, textures::models::ModelTexture};

/// The vertices around each round part.
const SIDES: usize = 14;

// Colours, in sRGB.
const COAT: u32 = 0x86472f;
const TROUSERS: u32 = 0x4a4a48;
const LEATHER: u32 = 0x4f3826;
const CANVAS: u32 = 0x8c7c58;
const SKIN: u32 = 0xc79873;
const HAIR: u32 = 0x3c2a1e;
const WOOL: u32 = 0x52646a;

/// The height of the hips when standing, in metres.
const HIP_HEIGHT: f32 = 0.94;
/// In metres.
pub(crate) const THIGH_LENGTH: f32 = 0.44;
/// In metres.
pub(crate) const SHIN_LENGTH: f32 = 0.42;

/// Where the pack hangs from, on the chest.
const PACK_JOINT: Vec3 = vec3(0.0, 0.38, 0.12);

/// A part of the body that rotates as one. Those in pairs hold −1 for the left and 1 for the right.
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
    Pack,
    /// The skirt of the coat, behind.
    Tails,
}

impl Bone {
    /// The bones that are attached to this one. The hips are the root.
    pub fn children(self) -> Vec<Self> {
        match self {
            Self::Hips => vec![Self::Chest, Self::Tails, Self::Thigh(-1), Self::Thigh(1)],
            Self::Chest => vec![Self::Head, Self::Pack, Self::UpperArm(-1), Self::UpperArm(1)],
            Self::UpperArm(side) => vec![Self::Forearm(side)],
            Self::Thigh(side) => vec![Self::Shin(side)],
            Self::Shin(side) => vec![Self::Foot(side)],
            Self::Head | Self::Forearm(_) | Self::Foot(_) | Self::Pack | Self::Tails => Vec::new(),
        }
    }

    /// Where the bone's joint is at rest, in metres from its parent's.
    pub fn joint_offset(self) -> Vec3 {
        match self {
            Self::Hips => Vec3::Y * HIP_HEIGHT,
            Self::Chest => Vec3::Y * 0.1,
            Self::Head => Vec3::Y * 0.455,
            Self::UpperArm(side) => vec3(0.178 * f32::from(side), 0.36, 0.0),
            Self::Forearm(_) => Vec3::Y * -0.29,
            Self::Thigh(side) => Vec3::X * 0.088 * f32::from(side),
            Self::Shin(_) => Vec3::Y * -THIGH_LENGTH,
            Self::Foot(_) => Vec3::Y * -SHIN_LENGTH,
            Self::Pack => PACK_JOINT,
            Self::Tails => vec3(0.0, 0.04, 0.02),
        }
    }

    /// The part of the body that moves with this bone, in metres from its joint.
    pub fn mesh(self) -> ModelMesh {
        let mut mesh = ModelMesh::default();
        match self {
            Self::Hips => add_hips(&mut mesh),
            Self::Chest => add_chest(&mut mesh),
            Self::Head => add_head(&mut mesh),
            Self::UpperArm(_) => {
                add_limb(&mut mesh, &[(0.0, 0.062), (-0.13, 0.058), (-0.29, 0.047)], COAT)
            }
            Self::Forearm(_) => add_forearm(&mut mesh),
            Self::Thigh(_) => add_limb(
                &mut mesh,
                &[(-0.03, 0.086), (-0.2, 0.092), (-THIGH_LENGTH, 0.069)],
                TROUSERS,
            ),
            Self::Shin(_) => add_shin(&mut mesh),
            Self::Foot(_) => add_foot(&mut mesh),
            Self::Pack => mesh.add_transformed(Affine3A::from_translation(-PACK_JOINT), add_pack),
            Self::Tails => add_tails(&mut mesh),
        }
        mesh
    }
}

fn add_hips(mesh: &mut ModelMesh) {
    let coat = [(-0.11, 0.0), (-0.125, 0.205), (-0.03, 0.192), (0.1, 0.16), (0.16, 0.14)];
    add_oval_lathe(mesh, &coat, 0.76, COAT);
    let belt = [(0.06, 0.165), (0.065, 0.176), (0.11, 0.169), (0.115, 0.155)];
    add_oval_lathe(mesh, &belt, 0.77, LEATHER);
    let pouch = vec3(0.18, 0.0, 0.03);
    add_ellipsoid(mesh, pouch, vec3(0.04, 0.075, 0.065), LEATHER);
}

/// Adds the torso, with a scarf and the straps of the pack.
fn add_chest(mesh: &mut ModelMesh) {
    let coat = [
        (-0.02, 0.15),
        (0.1, 0.158),
        (0.24, 0.178),
        (0.35, 0.2),
        (0.41, 0.185),
        (0.455, 0.12),
        (0.48, 0.06),
    ];
    add_oval_lathe(mesh, &coat, 0.68, COAT);
    let scarf = [(0.41, 0.1), (0.44, 0.112), (0.48, 0.095), (0.51, 0.07), (0.515, 0.04)];
    add_oval_lathe(mesh, &scarf, 1.0, WOOL);
    let strap = [
        (0.09, 0.37, 0.14),
        (0.11, 0.45, 0.03),
        (0.115, 0.42, -0.08),
        (0.115, 0.28, -0.105),
        (0.16, 0.13, -0.02),
        (0.13, 0.08, 0.14),
    ];
    for side in [-1.0, 1.0] {
        let path = strap.map(|(x, y, z)| (vec3(x * side, y, z), 0.016));
        mesh.add_tube(&path, 6, material_of(LEATHER));
    }
}

/// Adds all that is carried on the back, in the space of the chest.
fn add_pack(mesh: &mut ModelMesh) {
    mesh.add_transformed(Affine3A::from_translation(Vec3::Z * 0.19), add_backpack);
    let on_its_side = Quat::from_rotation_z(FRAC_PI_2);
    let under_pack = vec3(0.0, -0.025, 0.2);
    mesh.add_transformed(Affine3A::from_rotation_translation(on_its_side, under_pack), add_bedroll);
}

/// Adds the skirt of the coat, which hangs in folds from the belt to above the knees, and is open in front.
fn add_tails(mesh: &mut ModelMesh) {
    const ROWS: usize = 4;
    mesh.add_grid(2 * SIDES, ROWS, |column, row| {
        let around = 3.9 * (column as f32 / (2 * SIDES) as f32 - 0.5);
        let down = row as f32 / ROWS as f32;
        let fold = (7.0 * around).cos() * down;
        let outward = vec3(around.sin(), 0.0, 0.8 * around.cos());
        let length = 0.34 + 0.1 * around.cos();
        let position =
            outward * (0.18 + 0.075 * down.sqrt() + 0.012 * fold) - Vec3::Y * length * down;
        let normal = (outward + Vec3::Y * 0.2).normalize();
        Vertex::new(position, normal, vec2(around / 6.0, position.y), material_of(COAT))
            .with_openness(0.85 + 0.15 * fold)
    });
}

fn add_backpack(mesh: &mut ModelMesh) {
    let bag = [(0.02, 0.0), (0.025, 0.12), (0.07, 0.155), (0.3, 0.15), (0.38, 0.12), (0.4, 0.0)];
    add_oval_lathe(mesh, &bag, 0.66, CANVAS);
    let flap = [(0.25, 0.152), (0.255, 0.162), (0.33, 0.154), (0.395, 0.125), (0.415, 0.0)];
    add_oval_lathe(mesh, &flap, 0.69, LEATHER);
    let pocket = vec3(0.0, 0.14, 0.095);
    add_ellipsoid(mesh, pocket, vec3(0.085, 0.065, 0.035), CANVAS);
}

/// Adds a rolled blanket along Y, with two straps around it.
fn add_bedroll(mesh: &mut ModelMesh) {
    let blanket =
        [(-0.22, 0.0), (-0.225, 0.05), (-0.2, 0.066), (0.2, 0.066), (0.225, 0.05), (0.22, 0.0)];
    add_oval_lathe(mesh, &blanket, 1.0, WOOL);
    for strap in [-0.12, 0.1] {
        add_oval_lathe(mesh, &[(strap, 0.069), (strap + 0.025, 0.069)], 1.0, LEATHER);
    }
}

fn add_head(mesh: &mut ModelMesh) {
    let neck = [(0.06, 0.047), (-0.02, 0.05)];
    add_limb(mesh, &neck, SKIN);
    add_ellipsoid(mesh, vec3(0.0, 0.135, -0.015), vec3(0.078, 0.11, 0.092), SKIN);
    add_ellipsoid(mesh, vec3(0.0, 0.15, 0.018), vec3(0.085, 0.105, 0.085), HAIR);
    let nose = vec3(0.0, 0.125, -0.105);
    add_ellipsoid(mesh, nose, vec3(0.013, 0.024, 0.017), SKIN);
    for side in [-1.0, 1.0] {
        let eye = vec3(0.032 * side, 0.152, -0.094);
        add_ellipsoid(mesh, eye, vec3(0.011, 0.008, 0.006), HAIR);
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
    add_oval_lathe(mesh, &hat, 1.08, CANVAS);
    let hatband = [(0.21, 0.1), (0.238, 0.096)];
    add_oval_lathe(mesh, &hatband, 1.08, LEATHER);
}

fn add_forearm(mesh: &mut ModelMesh) {
    add_limb(mesh, &[(0.0, 0.046), (-0.08, 0.049), (-0.2, 0.039)], COAT);
    let cuff = [(-0.25, 0.03), (-0.24, 0.041), (-0.17, 0.047), (-0.165, 0.04)];
    add_oval_lathe(mesh, &cuff, 1.0, LEATHER);
    let hand = vec3(0.0, -0.3, -0.005);
    add_ellipsoid(mesh, hand, vec3(0.027, 0.062, 0.043), SKIN);
}

fn add_shin(mesh: &mut ModelMesh) {
    add_limb(mesh, &[(0.0, 0.068), (-0.09, 0.064)], TROUSERS);
    let boot = [
        (-0.45, 0.048),
        (-0.35, 0.048),
        (-0.18, 0.064),
        (-0.17, 0.07),
        (-0.11, 0.072),
        (-0.1, 0.05),
    ];
    add_oval_lathe(mesh, &boot, 1.0, LEATHER);
}

fn add_foot(mesh: &mut ModelMesh) {
    let heel_to_toe = [
        (vec3(0.0, -0.03, 0.015), 0.05),
        (vec3(0.0, -0.034, -0.06), 0.048),
        (vec3(0.0, -0.042, -0.135), 0.039),
    ];
    mesh.add_capped_tube(&heel_to_toe, SIDES, material_of(LEATHER));
}

/// The material for one of the traveller's colours: plain for skin, and cloth for the rest.
fn material_of(rgb: u32) -> VertexMaterial {
    let texture = if rgb == SKIN { ModelTexture::Plain } else { ModelTexture::Cloth };
    VertexMaterial::from_hex(texture, rgb)
}

/// Adds a profile of heights and radii, from the bottom up, revolved about Y and scaled along Z.
fn add_oval_lathe(mesh: &mut ModelMesh, profile: &[(f32, f32)], z_scale: f32, rgb: u32) {
    mesh.add_transformed(Affine3A::from_scale(vec3(1.0, 1.0, z_scale)), |mesh| {
        mesh.add_lathe(profile, SIDES, material_of(rgb))
    });
}

/// Adds a tube with round ends along Y, from a profile of heights and radii.
fn add_limb(mesh: &mut ModelMesh, profile: &[(f32, f32)], rgb: u32) {
    let path: Vec<_> = profile.iter().map(|&(y, radius)| (Vec3::Y * y, radius)).collect();
    mesh.add_capped_tube(&path, SIDES, material_of(rgb));
}

fn add_ellipsoid(mesh: &mut ModelMesh, centre: Vec3, radii: Vec3, rgb: u32) {
    let transform = Affine3A::from_scale_rotation_translation(radii, Quat::IDENTITY, centre);
    // A very short limb is nearly a sphere.
    mesh.add_transformed(transform, |mesh| add_limb(mesh, &[(-0.02, 1.0), (0.02, 1.0)], rgb));
}
