//! The mesh type of every model, and the grids, tubes and surfaces of revolution that build one.

use std::f32::consts::TAU;

use glam::{Affine3A, Vec2, Vec3};

use super::textures::models::ModelTexture;
use crate::recipe::Colour;

/// The texture, colour and shading flags of a vertex. Storing them there lets one draw call do a model.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) struct VertexMaterial {
    /// Its layer of the models' texture array: a [`ModelTexture`], or a later one from a user's file.
    pub layer: u16,
    /// In linear light.
    pub colour: Vec3,
    /// Whether an object's own colour multiplies it.
    pub is_tinted: bool,
    /// Leaves flutter, and let light through.
    pub is_leaf: bool,
    /// Whether it shines at night, as windows do.
    pub is_emissive: bool,
    /// Whether it then shines by day too, as a fire does.
    pub is_aflame: bool,
}

impl VertexMaterial {
    /// A material of a fixed colour, given in linear light.
    pub fn from_linear(texture: ModelTexture, colour: Vec3) -> Self {
        Self {
            layer: texture as u16,
            colour,
            is_tinted: false,
            is_leaf: false,
            is_emissive: false,
            is_aflame: false,
        }
    }

    /// A material of a fixed colour, given as sRGB in the form `0xrrggbb`.
    pub fn from_hex(texture: ModelTexture, rgb: u32) -> Self {
        Self::from_linear(texture, Colour::hex(rgb).linear())
    }

    /// A material that takes the colour of each object that is drawn with it.
    pub fn tinted(texture: ModelTexture) -> Self {
        Self { is_tinted: true, ..Self::from_hex(texture, 0xffffff) }
    }

    /// A material for foliage, which takes each object's colour times `brightness`.
    pub fn leaves(texture: ModelTexture, brightness: f32) -> Self {
        Self { is_leaf: true, colour: Vec3::splat(brightness), ..Self::tinted(texture) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub material: VertexMaterial,
    /// Baked ambient occlusion: the share of the sky that it sees.
    pub openness: f32,
}

impl Vertex {
    /// A vertex with no ambient occlusion.
    pub(super) fn new(position: Vec3, normal: Vec3, uv: Vec2, surface: VertexMaterial) -> Self {
        Self { position, normal, uv, material: surface, openness: 1.0 }
    }

    pub(super) fn with_openness(self, openness: f32) -> Self {
        Self { openness, ..self }
    }
}

/// A point on the axis of a tube, and the tube's radius there.
pub(super) type TubePoint = (Vec3, f32);

/// Indexed triangles, which run anticlockwise as seen from their front.
#[derive(Clone, Default)]
pub(crate) struct ModelMesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
}

impl ModelMesh {
    /// Adds a grid of `columns` × `rows` quads. `vertex` takes a corner's column and row.
    pub(super) fn add_grid(
        &mut self,
        columns: usize,
        rows: usize,
        vertex: impl Fn(usize, usize) -> Vertex,
    ) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            self.vertices.extend((0..=columns).map(|column| vertex(column, row)));
        }
        let width = columns as u32 + 1;
        for row in 0..rows as u32 {
            for column in 0..columns as u32 {
                let corner = first + row * width + column;
                let next_row = corner + width;
                self.triangles
                    .extend([[corner, corner + 1, next_row + 1], [corner, next_row + 1, next_row]]);
            }
        }
    }

    /// Adds an open-ended tube along a path. The texture wraps once around it.
    pub(super) fn add_tube(&mut self, path: &[TubePoint], sides: usize, material: VertexMaterial) {
        let rings = tube_rings(path);
        self.add_grid(sides, path.len() - 1, |side, ring| {
            let (centre, radius) = path[ring];
            let TubeRing { along, across, taper, v } = rings[ring];
            let u = side as f32 / sides as f32;
            let outward = across * (u * TAU).cos() + along.cross(across) * (u * TAU).sin();
            let normal = (outward + along * taper).normalize();
            Vertex::new(centre + outward * radius, normal, Vec2::new(u, v), material)
        });
    }

    /// Adds a tube along a path, with a hemisphere on each end.
    pub(super) fn add_capped_tube(
        &mut self,
        path: &[TubePoint],
        sides: usize,
        material: VertexMaterial,
    ) {
        /// The sine and cosine of 30°, 60° and 90°.
        const QUARTER_CIRCLE: [(f32, f32); 3] = [(0.5, 0.866), (0.866, 0.5), (1.0, 0.0)];
        let cap = |(end, radius): TubePoint, (inner, _): TubePoint| {
            let outward = (end - inner).normalize();
            QUARTER_CIRCLE.map(|(sine, cosine)| (end + outward * radius * sine, radius * cosine))
        };
        let last = path.len() - 1;
        let start_cap = cap(path[0], path[1]).into_iter().rev();
        let end_cap = cap(path[last], path[last - 1]);
        let capped: Vec<_> = start_cap.chain(path.iter().copied()).chain(end_cap).collect();
        self.add_tube(&capped, sides, material);
    }

    /// Adds a smooth surface of revolution about Y. `profile` holds heights and radii, from the bottom up.
    pub(super) fn add_lathe(
        &mut self,
        profile: &[(f32, f32)],
        sides: usize,
        material: VertexMaterial,
    ) {
        let point = |ring: usize| Vec2::from(profile[ring.min(profile.len() - 1)]);
        self.add_grid(sides, profile.len() - 1, |side, ring| {
            let (height, radius) = profile[ring];
            let from_previous = (point(ring) - point(ring.saturating_sub(1))).normalize_or_zero();
            let to_next = (point(ring + 1) - point(ring)).normalize_or_zero();
            let tangent = from_previous + to_next;
            let u = side as f32 / sides as f32;
            let outward = Vec3::new((u * TAU).sin(), 0.0, (u * TAU).cos());
            let normal = (outward * tangent.x - Vec3::Y * tangent.y).normalize_or(outward);
            Vertex::new(outward * radius + Vec3::Y * height, normal, Vec2::new(u, height), material)
        });
    }

    /// Runs `build`, and applies `transform` to the vertices that it adds.
    pub(super) fn add_transformed(&mut self, transform: Affine3A, build: impl FnOnce(&mut Self)) {
        let first = self.vertices.len();
        build(self);
        self.transform_vertices_from(first, transform);
    }

    /// Adds a transformed copy of another mesh.
    pub(super) fn append(&mut self, other: &Self, transform: Affine3A) {
        let first = self.vertices.len();
        self.vertices.extend(&other.vertices);
        let renumbered = |corners: &[u32; 3]| corners.map(|index| index + first as u32);
        self.triangles.extend(other.triangles.iter().map(renumbered));
        self.transform_vertices_from(first, transform);
    }

    /// Transforms the positions and normals of the vertices from index `first` on.
    fn transform_vertices_from(&mut self, first: usize, transform: Affine3A) {
        let normal_matrix = transform.matrix3.inverse().transpose();
        for vertex in &mut self.vertices[first..] {
            vertex.position = transform.transform_point3(vertex.position);
            vertex.normal = (normal_matrix * vertex.normal).normalize_or(Vec3::Y);
        }
    }

    /// The least and greatest corners of the mesh's bounding box.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let points = self.vertices.iter().map(|vertex| vertex.position);
        points.fold((Vec3::MAX, Vec3::MIN), |(min, max), point| (min.min(point), max.max(point)))
    }

    /// The greatest distance of a vertex from the Y axis.
    pub fn radius(&self) -> f32 {
        self.vertices
            .iter()
            .fold(0.0, |radius, vertex| vertex.position.with_y(0.0).length().max(radius))
    }

    /// The height of the highest vertex, or zero if that is more.
    pub fn top(&self) -> f32 {
        self.vertices.iter().fold(0.0, |top, vertex| vertex.position.y.max(top))
    }
}

/// The orientation of one ring of a tube's vertices.
struct TubeRing {
    /// Unit vectors along the path and square to it.
    along: Vec3,
    across: Vec3,
    /// How much the radius shrinks per unit of length.
    taper: f32,
    /// The texture coordinate along the tube.
    v: f32,
}

/// A ring for each point of a path. Each takes its `across` from the one before, so none twists.
fn tube_rings(path: &[TubePoint]) -> Vec<TubeRing> {
    let circumference = TAU * path.iter().fold(0.0, |widest, &(_, radius)| radius.max(widest));
    let mut across = Vec3::new(0.8, 0.0, 0.6);
    let mut distance = 0.0;
    let mut rings = Vec::with_capacity(path.len());
    for (index, &(centre, _)) in path.iter().enumerate() {
        let (before, radius_before) = path[index.saturating_sub(1)];
        let (after, radius_after) = path[(index + 1).min(path.len() - 1)];
        let (along, length) = (after - before).normalize_and_length();
        across = across.reject_from_normalized(along).normalize_or(along.any_orthonormal_vector());
        distance += centre.distance(before);
        let taper = (radius_before - radius_after) / length.max(1e-6);
        rings.push(TubeRing { along, across, taper, v: distance / circumference });
    }
    rings
}

/// A tube's path along a quadratic Bézier curve, whose radius runs from the first to the second.
pub(super) fn bezier_path(
    [from, control, to]: [Vec3; 3],
    radii: [f32; 2],
    segments: usize,
) -> Vec<TubePoint> {
    let point = |t: f32| {
        let position = from.lerp(control, t).lerp(control.lerp(to, t), t);
        (position, radii[0] + (radii[1] - radii[0]) * t)
    };
    (0..=segments).map(|step| point(step as f32 / segments as f32)).collect()
}
