//! The shapes and materials that buildings are made of. Their textures keep one scale in metres.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2};

use crate::art::{ModelMesh, Vertex, model_mesh::VertexMaterial, textures::models::ModelTexture};

/// The width of one repeat of a texture, in metres.
pub(super) const TEXTURE_WIDTH: f32 = 2.4;

/// The material of beams and frames.
pub(super) fn dark_wood() -> VertexMaterial {
    VertexMaterial::from_hex(ModelTexture::Cloth, 0x4a3a2c)
}

/// The material of fences and barrels.
pub(super) fn weathered_wood() -> VertexMaterial {
    VertexMaterial::from_hex(ModelTexture::Bark, 0x7c6c58)
}

/// The dark material of a window.
pub(super) fn glass(shines_at_night: bool) -> VertexMaterial {
    VertexMaterial {
        is_emissive: shines_at_night,
        ..VertexMaterial::from_hex(ModelTexture::Plain, 0x252c34)
    }
}

impl ModelMesh {
    /// Adds a flat convex polygon whose corners run anticlockwise, seen from its front.
    pub(in crate::art) fn add_polygon(&mut self, corners: &[Vec3], material: VertexMaterial) {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[1]).normalize_or(Vec3::Y);
        let across = Vec3::Y.cross(normal).normalize_or(Vec3::X);
        let down = across.cross(normal);
        // Undersides see less of the sky.
        let openness = 1.0 + 0.3 * normal.y.min(0.0);
        let first = self.vertices.len() as u32;
        for &position in corners {
            let uv = vec2(position.dot(across), position.dot(down)) / TEXTURE_WIDTH;
            self.vertices.push(Vertex::new(position, normal, uv, material).with_openness(openness));
        }
        let fan = (2..corners.len() as u32).map(|last| [first, first + last - 1, first + last]);
        self.triangles.extend(fan);
    }

    /// Adds a convex outline in X and Y, which runs anticlockwise, extruded from one Z to another.
    pub(super) fn add_prism(
        &mut self,
        outline: &[Vec2],
        [back, front]: [f32; 2],
        material: VertexMaterial,
    ) {
        let front_face: Vec<_> = outline.iter().map(|corner| corner.extend(front)).collect();
        let back_face: Vec<_> = outline.iter().rev().map(|corner| corner.extend(back)).collect();
        self.add_polygon(&front_face, material);
        self.add_polygon(&back_face, material);
        for (from, to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let side = [from.extend(back), to.extend(back), to.extend(front), from.extend(front)];
            self.add_polygon(&side, material);
        }
    }

    /// Adds an axis-aligned box between two corners.
    pub(in crate::art) fn add_box(&mut self, min: Vec3, max: Vec3, material: VertexMaterial) {
        self.add_prism(
            &rectangle_corners(min.truncate(), max.truncate()),
            [min.z, max.z],
            material,
        );
    }

    /// Adds a beam of rectangular section from one point in X and Y to another.
    pub(super) fn add_beam(
        &mut self,
        [from, to]: [Vec2; 2],
        width: f32,
        z_range: [f32; 2],
        material: VertexMaterial,
    ) {
        let side = (to - from).perp().normalize_or(Vec2::X) * 0.5 * width;
        self.add_prism(&[from - side, to - side, to + side, from + side], z_range, material);
    }

    /// Adds an upright rectangle that faces +Z.
    pub(super) fn add_panel(&mut self, min: Vec2, max: Vec2, z: f32, material: VertexMaterial) {
        self.add_polygon(&rectangle_corners(min, max).map(|corner| corner.extend(z)), material);
    }

    /// Adds a profile of heights and radii, revolved about Y. Unlike [`Self::add_lathe`], it has a
    /// sharp edge at each point of the profile, and its texture keeps about its scale.
    pub(super) fn add_sharp_lathe(
        &mut self,
        profile: &[(f32, f32)],
        sides: usize,
        material: VertexMaterial,
    ) {
        let first = self.vertices.len();
        for segment in profile.windows(2) {
            self.add_lathe(segment, sides, material);
        }
        let widest = profile.iter().fold(0.0, |widest, &(_, radius)| radius.max(widest));
        let repeats = (TAU * widest / TEXTURE_WIDTH).round().max(1.0);
        for vertex in &mut self.vertices[first..] {
            // On level faces the texture runs along the radius, as the height does not change.
            let radial = vertex.position.with_y(0.0).length() * vertex.normal.y;
            vertex.uv = vec2(vertex.uv.x * repeats, (radial - vertex.uv.y) / TEXTURE_WIDTH);
        }
    }

    /// Adds two slopes that meet in a ridge along Z. `eave` is the X and Y of one's lower edge.
    pub(super) fn add_gable_roof(
        &mut self,
        eave: Vec2,
        ridge_height: f32,
        half_length: f32,
        thickness: f32,
        material: VertexMaterial,
    ) {
        let ridge = Vec2::Y * ridge_height;
        let up = Vec2::Y * thickness;
        let other_eave = eave * vec2(-1.0, 1.0);
        for outline in [
            [ridge, eave, eave + up * 0.7, ridge + up],
            [other_eave, ridge, ridge + up, other_eave + up * 0.7],
        ] {
            self.add_prism(&outline, [-half_length, half_length], material);
        }
    }
}

/// The corners of a rectangle, anticlockwise from `min`.
fn rectangle_corners(min: Vec2, max: Vec2) -> [Vec2; 4] {
    [min, vec2(max.x, min.y), max, vec2(min.x, max.y)]
}
