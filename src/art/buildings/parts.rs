//! Flat-faced parts, whose pictures keep their scale.

use glam::{Vec2, Vec3, vec2};

use crate::art::{ModelMesh, Vertex, model_mesh::VertexMaterial, textures::models::ModelTexture};

/// The width of one repeat of a sheet, in metres.
pub(super) const SHEET: f32 = 2.4;

pub(super) fn dark_wood() -> VertexMaterial {
    VertexMaterial::coloured(ModelTexture::Cloth, 0x4a3a2c)
}

pub(super) fn weathered_wood() -> VertexMaterial {
    VertexMaterial::coloured(ModelTexture::Bark, 0x7c6c58)
}

pub(super) fn glass(is_lit: bool) -> VertexMaterial {
    VertexMaterial { is_lit, ..VertexMaterial::coloured(ModelTexture::Plain, 0x252c34) }
}

impl ModelMesh {
    /// Adds a convex polygon whose corners run anticlockwise, seen from its front.
    pub(super) fn face(&mut self, corners: &[Vec3], skin: VertexMaterial) {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[1]).normalize_or(Vec3::Y);
        let across = Vec3::Y.cross(normal).normalize_or(Vec3::X);
        let (down, first) = (across.cross(normal), self.vertices.len() as u32);
        self.vertices.extend(corners.iter().map(|&position| Vertex {
            position,
            normal,
            uv: vec2(position.dot(across), position.dot(down)) / SHEET,
            skin,
            openness: 1.0 + 0.3 * normal.y.min(0.0),
        }));
        self.triangles
            .extend((2..corners.len() as u32).map(|at| [first, first + at - 1, first + at]));
    }

    /// Adds a convex outline in X and Y, which runs anticlockwise, drawn out from one Z to another.
    pub(super) fn prism(
        &mut self,
        outline: &[Vec2],
        [back, front]: [f32; 2],
        skin: VertexMaterial,
    ) {
        self.face(&outline.iter().map(|corner| corner.extend(front)).collect::<Vec<_>>(), skin);
        self.face(
            &outline.iter().rev().map(|corner| corner.extend(back)).collect::<Vec<_>>(),
            skin,
        );
        for (from, to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            self.face(
                &[from.extend(back), to.extend(back), to.extend(front), from.extend(front)],
                skin,
            );
        }
    }

    pub(super) fn block(&mut self, min: Vec3, max: Vec3, skin: VertexMaterial) {
        self.prism(&rectangle(min.truncate(), max.truncate()), [min.z, max.z], skin);
    }

    /// Adds a timber from one point in X and Y to another.
    pub(super) fn beam(
        &mut self,
        [from, to]: [Vec2; 2],
        width: f32,
        depths: [f32; 2],
        skin: VertexMaterial,
    ) {
        let side = (to - from).perp().normalize_or(Vec2::X) * 0.5 * width;
        self.prism(&[from - side, to - side, to + side, from + side], depths, skin);
    }

    /// Adds an upright rectangle that faces +Z.
    pub(super) fn panel(&mut self, min: Vec2, max: Vec2, z: f32, skin: VertexMaterial) {
        self.face(&rectangle(min, max).map(|corner| corner.extend(z)), skin);
    }

    /// As [`Self::lathe`], with a picture that keeps about its scale.
    pub(super) fn drum(&mut self, profile: &[(f32, f32)], sides: usize, skin: VertexMaterial) {
        let (first, widest) =
            (self.vertices.len(), profile.iter().fold(0.0, |widest, ring| ring.1.max(widest)));
        // Each stretch is turned alone, so that its edges stay sharp.
        profile.windows(2).for_each(|stretch| self.lathe(stretch, sides, skin));
        let repeats = (std::f32::consts::TAU * widest / SHEET).round().max(1.0);
        for vertex in &mut self.vertices[first..] {
            let inward = vertex.position.with_y(0.0).length() * vertex.normal.y;
            vertex.uv = vec2(vertex.uv.x * repeats, (inward - vertex.uv.y) / SHEET);
        }
    }

    /// Adds two pitches that meet along Z, `peak` high.
    pub(super) fn roof(
        &mut self,
        eave: Vec2,
        peak: f32,
        half_length: f32,
        thickness: f32,
        skin: VertexMaterial,
    ) {
        let (ridge, up) = (Vec2::Y * peak, Vec2::Y * thickness);
        let west = eave * vec2(-1.0, 1.0);
        for outline in
            [[ridge, eave, eave + up * 0.7, ridge + up], [west, ridge, ridge + up, west + up * 0.7]]
        {
            self.prism(&outline, [-half_length, half_length], skin);
        }
    }
}

fn rectangle(min: Vec2, max: Vec2) -> [Vec2; 4] {
    [min, vec2(max.x, min.y), max, vec2(min.x, max.y)]
}
