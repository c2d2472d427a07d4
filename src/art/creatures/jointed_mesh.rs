//! A mesh whose vertices follow bones, and the rounded shapes that bodies are made of.

use glam::{Affine3A, Vec3};

use crate::art::{ModelMesh, model_mesh::VertexMaterial, textures::models::ModelTexture};

/// The vertices around a large part of a body, and a small one.
const SIDES: [usize; 2] = [12, 7];

#[derive(Clone, Default)]
pub(crate) struct JointedMesh {
    pub mesh: ModelMesh,
    /// For each vertex: its bone, a second bone, that one's weight out of 255, and its [`Dye`].
    pub joints: Vec<[u8; 4]>,
}

/// What colours a part: one of its creature's own colours, or a fixed one in sRGB.
#[derive(Clone, Copy)]
pub(super) enum Dye {
    Fixed(u32),
    /// An animal's coat, or a person's coat or dress.
    Coat,
    /// A mane or markings, or trousers.
    Trim,
    Skin,
    Hair,
}

impl JointedMesh {
    /// Runs `build` with a material for a dye, and has what it adds follow a bone.
    pub(super) fn add(
        &mut self,
        bone: usize,
        dye: Dye,
        build: impl FnOnce(&mut ModelMesh, VertexMaterial),
    ) {
        let (slot, texture, rgb) = match dye {
            Dye::Fixed(rgb) => (0, ModelTexture::Cloth, rgb),
            Dye::Coat => (1, ModelTexture::Cloth, 0xffffff),
            Dye::Trim => (2, ModelTexture::Cloth, 0xffffff),
            Dye::Skin => (3, ModelTexture::Plain, 0xffffff),
            Dye::Hair => (4, ModelTexture::Cloth, 0xffffff),
        };
        build(&mut self.mesh, VertexMaterial::from_hex(texture, rgb));
        self.joints.resize(self.mesh.vertices.len(), [bone as u8, bone as u8, 0, slot]);
    }

    /// Adds a rounded tube through points with their radii. It is `width` times as wide along X as it would be.
    pub(super) fn add_limb(&mut self, bone: usize, dye: Dye, path: &[(Vec3, f32)], width: f32) {
        let is_large = path.iter().any(|&(_, radius)| radius > 0.085);
        let middle = path[0].0.x;
        let squash = Affine3A::from_translation(Vec3::X * middle * (1.0 - width))
            * Affine3A::from_scale(Vec3::new(width, 1.0, 1.0));
        self.add(bone, dye, |mesh, material| {
            mesh.add_transformed(squash, |mesh| {
                mesh.add_capped_tube(path, SIDES[usize::from(!is_large)], material)
            });
        });
    }

    pub(super) fn add_ellipsoid(&mut self, bone: usize, dye: Dye, centre: Vec3, radii: Vec3) {
        let sides = SIDES[usize::from(radii.max_element() < 0.07)];
        let transform = Affine3A::from_translation(centre) * Affine3A::from_scale(radii);
        // A very short tube is nearly a sphere.
        let stub = [(Vec3::NEG_Y * 0.02, 1.0), (Vec3::Y * 0.02, 1.0)];
        self.add(bone, dye, |mesh, material| {
            mesh.add_transformed(transform, |mesh| mesh.add_capped_tube(&stub, sides, material))
        });
    }

    /// Adds a flat, convex shape that is lit as if it faced up, such as a wing or a fin.
    pub(super) fn add_sheet(&mut self, bone: usize, dye: Dye, corners: &[Vec3]) {
        self.add(bone, dye, |mesh, material| {
            let first = mesh.vertices.len();
            mesh.add_polygon(corners, material);
            mesh.vertices[first..]
                .iter_mut()
                .for_each(|vertex| (vertex.normal, vertex.openness) = (Vec3::Y, 0.7));
        });
    }

    /// Darkens what faces down, as the body shades it.
    pub(super) fn bake_occlusion(mut self) -> Self {
        for vertex in &mut self.mesh.vertices {
            vertex.openness *= 0.68 + 0.2 * vertex.normal.y;
        }
        self
    }
}
