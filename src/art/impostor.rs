//! Impostors: pictures of a model, drawn by a small rasteriser, that stand in for it at a distance.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

use super::{
    ModelMesh, Vertex,
    textures::{TextureArray, downsample, models},
};

/// The texels along the side of an impostor.
const SIDE: usize = 128;
/// Impostors are drawn twice as wide and then downsampled, for soft edges.
const SUPERSAMPLED_SIDE: usize = 2 * SIDE;
/// The angles above level, in radians, from which a model is drawn. `shaders/props/impostor.wgsl`
/// picks among them.
const PITCHES: [f32; 3] = [0.0, 0.6, 1.2];

/// How far the wood of a tree is thickened, as a share of the model's radius.
const SWELLING: f32 = 0.018;
/// Tinted parts are stored this much darker, which is about as dark as their tint makes them. Filtering would
/// otherwise mix their white into a trunk, which takes no tint.
pub(crate) const TYPICAL_TINT: f32 = 0.12;

/// The impostors of all models, with a layer for each model and pitch.
pub(crate) struct ImpostorTextures {
    pub colours: TextureArray,
    /// The normal's rightward and upward parts, the openness, and whether the colour is tinted.
    pub normals: TextureArray,
}

/// Where one model's impostors are, and the upright cylinder that they show, in the model's units.
#[derive(Clone, Copy)]
pub(crate) struct Impostor {
    pub first_layer: usize,
    pub radius: f32,
    pub height: f32,
}

impl ImpostorTextures {
    pub(super) fn new() -> Self {
        Self { colours: TextureArray::new(SIDE), normals: TextureArray::new(SIDE) }
    }

    /// Draws a mesh from each pitch into new layers. `textures` are those that its materials refer to.
    pub(super) fn bake(&mut self, mesh: &ModelMesh, textures: &[Vec<Vec4>]) -> Impostor {
        let impostor = Impostor {
            first_layer: self.colours.layers,
            radius: mesh.radius(),
            height: mesh.top(),
        };
        let mesh = with_thickened_wood(mesh, impostor);
        for pitch in PITCHES {
            let (colours, normals) = render(&mesh, textures, impostor, pitch);
            let colours = downsample(&colours);
            let normals = downsample(&normals);
            // Undoes the premultiplication by opacity. Clear texels take the mean, so that they do
            // not bleed zeros into mipmaps.
            let total_opacity = colours.iter().map(|colour| colour.w).sum::<f32>();
            let mean = normals.iter().sum::<Vec4>() / total_opacity.max(1e-3);
            let straight_normals = normals
                .iter()
                .zip(&colours)
                .map(|(&normal, colour)| (normal + mean * 1e-3) / (colour.w + 1e-3));
            self.normals.push_values(straight_normals.collect());
            self.colours.push_cutout(colours);
        }
        impostor
    }
}

/// A tree with thicker wood, or its crown would float once the trunk is under a pixel wide. That fades out
/// through the middle of the crown, above which it would make poles of twigs.
fn with_thickened_wood(mesh: &ModelMesh, impostor: Impostor) -> ModelMesh {
    let mut thickened =
        ModelMesh { vertices: mesh.vertices.clone(), triangles: mesh.triangles.clone() };
    let leaves = mesh.vertices.iter().filter(|vertex| vertex.material.is_leaf);
    let leaf_count = leaves.clone().count();
    let crown_height = leaves.map(|leaf| leaf.position.y).sum::<f32>() / leaf_count.max(1) as f32;
    for wood in
        thickened.vertices.iter_mut().filter(|vertex| leaf_count > 0 && !vertex.material.is_leaf)
    {
        let below_crown = (crown_height - wood.position.y) / impostor.height;
        let lowness = (0.6 + 4.0 * below_crown).clamp(0.0, 1.0);
        wood.position += wood.normal.with_y(0.0) * SWELLING * impostor.radius * lowness;
    }
    thickened
}

/// Draws a mesh orthographically from `pitch` radians above level. Returns the supersampled texels
/// of its colours and of its normals, which are zero where it is clear.
fn render(
    mesh: &ModelMesh,
    textures: &[Vec<Vec4>],
    impostor: Impostor,
    pitch: f32,
) -> (Vec<Vec4>, Vec<Vec4>) {
    const PIXELS: usize = SUPERSAMPLED_SIDE * SUPERSAMPLED_SIDE;
    let up = Vec3::new(0.0, pitch.cos(), -pitch.sin());
    let to_camera = Vec3::new(0.0, pitch.sin(), pitch.cos());
    let half_height = 0.5 * impostor.height * pitch.cos() + impostor.radius * pitch.sin();
    let half_size = Vec2::new(impostor.radius, half_height);
    let to_pixels = |vertex: &Vertex| {
        let offset = vertex.position - Vec3::Y * 0.5 * impostor.height;
        (Vec2::new(offset.x, -offset.dot(up)) / half_size * 0.5 + 0.5) * SUPERSAMPLED_SIDE as f32
    };

    let mut colours = vec![Vec4::ZERO; PIXELS];
    let mut normals = vec![Vec4::ZERO; PIXELS];
    // Greater is nearer.
    let mut depths = vec![f32::MIN; PIXELS];
    // The nearest come first, so that most of what they hide is never textured.
    let mut triangles = mesh.triangles.clone();
    let depth_of =
        |triangle: &[u32; 3]| mesh.vertices[triangle[0] as usize].position.dot(to_camera);
    triangles.sort_by(|a, b| depth_of(b).total_cmp(&depth_of(a)));
    for triangle in &triangles {
        let corners = triangle.map(|index| &mesh.vertices[index as usize]);
        let material = corners[0].material;
        let tint = if material.is_tinted { TYPICAL_TINT } else { 1.0 };
        let corner_depths = Vec3::from(corners.map(|vertex| vertex.position.dot(to_camera)));
        let corner_heights = Vec3::from(corners.map(|vertex| vertex.position.y));
        let [a, b, c] = corners.map(|vertex| vertex.uv.extend(vertex.openness));
        rasterise_triangle(corners.map(to_pixels), SUPERSAMPLED_SIDE, |pixel, weights| {
            let interpolate = |value: &dyn Fn(&Vertex) -> Vec3| {
                (0..3).map(|corner| value(corners[corner]) * weights[corner]).sum::<Vec3>()
            };
            let depth = corner_depths.dot(weights);
            let is_underground = corner_heights.dot(weights) < -0.01;
            if depth <= depths[pixel] || is_underground {
                return;
            }
            let [u, v, openness] = (a * weights.x + b * weights.y + c * weights.z).to_array();
            let texel = nearest_texel(&textures[usize::from(material.layer)], Vec2::new(u, v));
            if texel.w >= 0.5 {
                let colour = interpolate(&|vertex| vertex.material.colour) * tint;
                let normal = interpolate(&|vertex| vertex.normal).normalize_or_zero();
                let rightward = 0.5 + 0.5 * normal.x;
                let upward = 0.5 + 0.5 * normal.dot(up);
                depths[pixel] = depth;
                colours[pixel] = (texel.xyz() / texel.w * colour).extend(1.0);
                normals[pixel] = Vec4::new(rightward, upward, openness, material.is_tinted.into());
            }
        });
    }
    (colours, normals)
}

/// Samples a repeating model texture without filtering.
#[inline(always)]
fn nearest_texel(texture: &[Vec4], uv: Vec2) -> Vec4 {
    /// Whole repeats that are added to make negative coordinates positive.
    const BIAS: f32 = 64.0;
    let texel = ((uv + BIAS) * models::SIDE as f32).as_uvec2() % models::SIDE as u32;
    texture[texel.y as usize * models::SIDE + texel.x as usize]
}

/// Calls `visit` with the index and barycentric weights of each pixel whose centre a triangle covers,
/// in a picture `side` pixels wide.
fn rasterise_triangle([a, b, c]: [Vec2; 3], side: usize, mut visit: impl FnMut(usize, Vec3)) {
    let inverse_area = 1.0 / (b - a).perp_dot(c - a);
    if !inverse_area.is_finite() {
        return;
    }
    let weights_at = |point: Vec2| {
        let from_a = point - a;
        let [of_b, of_c] = [from_a.perp_dot(c - a), (b - a).perp_dot(from_a)];
        Vec3::X + Vec3::new(-of_b - of_c, of_b, of_c) * inverse_area
    };
    let step = weights_at(a + Vec2::X) - Vec3::X;
    let [top, bottom] = [a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y)];
    for row in top as usize..(bottom as usize + 1).min(side) {
        let first = weights_at(Vec2::new(0.5, row as f32 + 0.5));
        // Each weight is positive on one side of a column, or in all or none of the row.
        let zeros = -first / step;
        let start = Vec3::select(step.cmpgt(Vec3::ZERO), zeros, Vec3::ZERO).max_element();
        let end = Vec3::select(step.cmplt(Vec3::ZERO), zeros, Vec3::MAX).min_element();
        if end < 0.0 || (step.cmpeq(Vec3::ZERO) & first.cmplt(Vec3::ZERO)).any() {
            continue;
        }
        for column in start.ceil() as usize..=(end as usize).min(side - 1) {
            visit(row * side + column, first + step * column as f32);
        }
    }
}
