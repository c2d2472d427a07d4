//! Triangles, and the few ways of adding them that every model is built from.

use std::f32::consts::TAU;

use glam::{Affine3A, Vec2, Vec3};

use super::textures::models::ModelTexture;
use crate::recipe::Colour;

/// What a part of a model is made of.
#[derive(Clone, Copy)]
pub(crate) struct VertexMaterial {
    pub sheet: u16,
    /// In linear light.
    pub colour: Vec3,
    /// Whether an object's own colour multiplies it.
    pub is_tinted: bool,
    /// Leaves flutter, and let light through.
    pub is_leaf: bool,
    /// Windows shine at night.
    pub is_lit: bool,
}

impl VertexMaterial {
    pub fn coloured(sheet: ModelTexture, rgb: u32) -> Self {
        Self {
            sheet: sheet as u16,
            colour: Colour::hex(rgb).linear(),
            is_tinted: false,
            is_leaf: false,
            is_lit: false,
        }
    }

    /// `colour` is in linear light.
    pub fn shaded(sheet: ModelTexture, colour: Vec3) -> Self {
        Self { colour, ..Self::coloured(sheet, 0) }
    }

    pub fn tinted(sheet: ModelTexture) -> Self {
        Self { is_tinted: true, ..Self::coloured(sheet, 0xffffff) }
    }

    pub fn leaves(sheet: ModelTexture, shade: f32) -> Self {
        Self { is_leaf: true, colour: Vec3::splat(shade), ..Self::tinted(sheet) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub skin: VertexMaterial,
    /// How much of the sky it sees.
    pub openness: f32,
}

#[derive(Clone, Default)]
pub(crate) struct ModelMesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
}

impl ModelMesh {
    /// Adds a sheet of `columns` × `rows` cells. `vertex` takes a column and a row.
    pub(super) fn grid(
        &mut self,
        columns: usize,
        rows: usize,
        vertex: impl Fn(usize, usize) -> Vertex,
    ) {
        let (first, width) = (self.vertices.len() as u32, columns as u32 + 1);
        for row in 0..=rows {
            self.vertices.extend((0..=columns).map(|column| vertex(column, row)));
        }
        for (column, row) in
            (0..rows as u32).flat_map(|row| (0..columns as u32).map(move |column| (column, row)))
        {
            let at = first + row * width + column;
            self.triangles.extend([[at, at + 1, at + width + 1], [at, at + width + 1, at + width]]);
        }
    }

    /// Adds a tube through some points, each with its radius.
    pub(super) fn tube(&mut self, path: &[(Vec3, f32)], sides: usize, skin: VertexMaterial) {
        let girth = TAU * path.iter().fold(0.0, |widest, point| point.1.max(widest));
        let (mut across, mut travelled) = (Vec3::new(0.8, 0.0, 0.6), 0.0);
        let rings: Vec<_> = (0..path.len())
            .map(|at| {
                let (before, after) =
                    (path[at.saturating_sub(1)], path[(at + 1).min(path.len() - 1)]);
                let (along, run) = (after.0 - before.0).normalize_and_length();
                // Carried from ring to ring, so that the tube does not twist.
                across = across
                    .reject_from_normalized(along)
                    .normalize_or(along.any_orthonormal_vector());
                travelled += path[at].0.distance(before.0);
                (along, across, (before.1 - after.1) / run.max(1e-6), travelled / girth)
            })
            .collect();
        self.grid(sides, path.len() - 1, |side, ring| {
            let ((centre, radius), (along, across, taper, v)) = (path[ring], rings[ring]);
            let u = side as f32 / sides as f32;
            let out = across * (u * TAU).cos() + along.cross(across) * (u * TAU).sin();
            let normal = (out + along * taper).normalize();
            Vertex {
                position: centre + out * radius,
                normal,
                uv: Vec2::new(u, v),
                skin,
                openness: 1.0,
            }
        });
    }

    /// Adds a tube with round ends.
    pub(super) fn limb(&mut self, path: &[(Vec3, f32)], sides: usize, skin: VertexMaterial) {
        let cap = |(end, radius): (Vec3, f32), inner: Vec3| {
            let out = (end - inner).normalize();
            [(0.5, 0.866), (0.866, 0.5), (1.0, 0.0)]
                .map(|(along, wide)| (end + out * radius * along, radius * wide))
        };
        let last = path.len() - 1;
        let start = cap(path[0], path[1].0).into_iter().rev();
        let capped: Vec<_> =
            start.chain(path.iter().copied()).chain(cap(path[last], path[last - 1].0)).collect();
        self.tube(&capped, sides, skin);
    }

    /// Adds a profile of heights and radii, from the bottom up, turned about Y.
    pub(super) fn lathe(&mut self, profile: &[(f32, f32)], sides: usize, skin: VertexMaterial) {
        self.grid(sides, profile.len() - 1, |side, ring| {
            let point = |at: usize| Vec2::from(profile[at.min(profile.len() - 1)]);
            let (here, u) = (point(ring), side as f32 / sides as f32);
            let along = (here - point(ring.saturating_sub(1))).normalize_or_zero()
                + (point(ring + 1) - here).normalize_or_zero();
            let out = Vec3::new((u * TAU).sin(), 0.0, (u * TAU).cos());
            let normal = (out * along.x - Vec3::Y * along.y).normalize_or(out);
            Vertex {
                position: out * here.y + Vec3::Y * here.x,
                normal,
                uv: Vec2::new(u, here.x),
                skin,
                openness: 1.0,
            }
        });
    }

    /// Adds what `build` makes, moved by `transform`.
    pub(super) fn placed(&mut self, transform: Affine3A, build: impl FnOnce(&mut Self)) {
        let first = self.vertices.len();
        build(self);
        self.move_from(first, transform);
    }

    /// Adds a copy of another shape, moved by `transform`.
    pub(super) fn append(&mut self, other: &Self, transform: Affine3A) {
        let first = self.vertices.len();
        self.vertices.extend(&other.vertices);
        self.triangles
            .extend(other.triangles.iter().map(|corners| corners.map(|at| at + first as u32)));
        self.move_from(first, transform);
    }

    fn move_from(&mut self, first: usize, transform: Affine3A) {
        let for_normals = transform.matrix3.inverse().transpose();
        for vertex in &mut self.vertices[first..] {
            vertex.position = transform.transform_point3(vertex.position);
            vertex.normal = (for_normals * vertex.normal).normalize_or(Vec3::Y);
        }
    }

    /// The least and greatest corners of a box that holds it.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let points = self.vertices.iter().map(|vertex| vertex.position);
        points.fold((Vec3::MAX, Vec3::MIN), |(min, max), at| (min.min(at), max.max(at)))
    }

    /// The greatest distance from the upright axis.
    pub fn radius(&self) -> f32 {
        self.vertices
            .iter()
            .fold(0.0, |radius, vertex| vertex.position.with_y(0.0).length().max(radius))
    }

    pub fn top(&self) -> f32 {
        self.vertices.iter().fold(0.0, |top, vertex| vertex.position.y.max(top))
    }
}

/// Points along a quadratic Bézier curve, with radii that run from one to the other.
pub(super) fn bend(
    [from, via, to]: [Vec3; 3],
    radii: [f32; 2],
    segments: usize,
) -> Vec<(Vec3, f32)> {
    let point =
        |t: f32| (from.lerp(via, t).lerp(via.lerp(to, t), t), radii[0] + (radii[1] - radii[0]) * t);
    (0..=segments).map(|step| point(step as f32 / segments as f32)).collect()
}

/// A trunk that starts under the ground, so that it does not float on a slope, and flares there.
pub(super) fn trunk(via: Vec3, top: Vec3, radii: [f32; 2], segments: usize) -> Vec<(Vec3, f32)> {
    let mut path = bend([Vec3::Y * 2.5 * radii[0], via, top], radii, segments);
    path.splice(
        0..0,
        [(Vec3::Y * -0.09, 1.9 * radii[0]), (Vec3::Y * 0.2 * radii[0], 1.35 * radii[0])],
    );
    path
}
