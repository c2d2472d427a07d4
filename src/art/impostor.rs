//! Pictures of a model, drawn by a small rasteriser, that stand in for it at a distance.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

use super::{
    ModelMesh, Vertex,
    textures::{TextureArray, halved, models},
};

const SIDE: usize = 128;
/// The angles above level from which a model is drawn. `shaders/impostor.wgsl` picks among them.
pub(super) const PITCHES: [f32; 3] = [0.0, 0.6, 1.2];

pub(crate) struct Impostors {
    pub colours: TextureArray,
    /// The normal's rightward and upward parts, the openness, and whether the colour is tinted.
    pub forms: TextureArray,
}

/// Where a model's pictures are, and the upright cylinder that they show.
#[derive(Clone, Copy)]
pub(crate) struct Impostor {
    pub first_layer: usize,
    pub radius: f32,
    pub height: f32,
}

impl Impostors {
    pub(super) fn new() -> Self {
        Self { colours: TextureArray::new(SIDE), forms: TextureArray::new(SIDE) }
    }

    pub(super) fn add(&mut self, shape: &ModelMesh, sheets: &[Vec<Vec4>]) -> Impostor {
        let impostor = Impostor {
            first_layer: self.colours.layers,
            radius: shape.radius(),
            height: shape.top(),
        };
        for pitch in PITCHES {
            let (colours, forms) = draw(shape, sheets, impostor, pitch);
            let (colours, forms) = (halved(&colours), halved(&forms));
            // What is clear takes the mean form, so that it does not bleed into mipmaps.
            let mean = forms.iter().sum::<Vec4>()
                / colours.iter().map(|texel| texel.w).sum::<f32>().max(1e-3);
            self.forms.push_values(
                forms
                    .iter()
                    .zip(&colours)
                    .map(|(&form, texel)| (form + mean * 1e-3) / (texel.w + 1e-3))
                    .collect(),
            );
            self.colours.push_cutout(colours);
        }
        impostor
    }
}

/// The colours and forms of a model at twice the final size, zero where it is clear.
fn draw(
    shape: &ModelMesh,
    sheets: &[Vec<Vec4>],
    impostor: Impostor,
    pitch: f32,
) -> (Vec<Vec4>, Vec<Vec4>) {
    const WIDE: usize = 2 * SIDE;
    let (up, toward) =
        (Vec3::new(0.0, pitch.cos(), -pitch.sin()), Vec3::new(0.0, pitch.sin(), pitch.cos()));
    let half = Vec2::new(
        impostor.radius,
        0.5 * impostor.height * pitch.cos() + impostor.radius * pitch.sin(),
    );
    let project = |vertex: &Vertex| {
        let offset = vertex.position - Vec3::Y * 0.5 * impostor.height;
        (Vec2::new(offset.x, -offset.dot(up)) / half * 0.5 + 0.5) * WIDE as f32
    };
    let (mut colours, mut forms) = (vec![Vec4::ZERO; WIDE * WIDE], vec![Vec4::ZERO; WIDE * WIDE]);
    let mut nearest = vec![f32::MIN; WIDE * WIDE];
    for triangle in &shape.triangles {
        let corners = triangle.map(|at| &shape.vertices[at as usize]);
        cover(corners.map(project), WIDE, |at, weights| {
            let blend = |value: &dyn Fn(&Vertex) -> Vec3| {
                (0..3).map(|at| value(corners[at]) * weights[at]).sum::<Vec3>()
            };
            let position = blend(&|vertex| vertex.position);
            if position.dot(toward) <= nearest[at] || position.y < -0.01 {
                return;
            }
            let (skin, uv) = (corners[0].skin, blend(&|vertex| vertex.uv.extend(vertex.openness)));
            let texel = ((uv + 64.0) * models::SIDE as f32).as_uvec3() % models::SIDE as u32;
            let texel =
                sheets[usize::from(skin.sheet)][texel.y as usize * models::SIDE + texel.x as usize];
            if texel.w >= 0.5 {
                let normal = blend(&|vertex| vertex.normal).normalize_or_zero();
                nearest[at] = position.dot(toward);
                colours[at] =
                    (texel.xyz() / texel.w * blend(&|vertex| vertex.skin.colour)).extend(1.0);
                forms[at] = Vec4::new(
                    0.5 + 0.5 * normal.x,
                    0.5 + 0.5 * normal.dot(up),
                    uv.z,
                    skin.is_tinted.into(),
                );
            }
        });
    }
    (colours, forms)
}

/// Calls `visit` with each pixel whose centre a triangle covers, and the weights of its corners there.
fn cover([a, b, c]: [Vec2; 3], side: usize, mut visit: impl FnMut(usize, Vec3)) {
    let scale = 1.0 / (b - a).perp_dot(c - a);
    let (min, max) = (
        a.min(b).min(c).as_uvec2(),
        a.max(b).max(c).as_uvec2().min(glam::UVec2::splat(side as u32 - 1)),
    );
    for (column, row) in
        (min.y..=max.y).flat_map(|row| (min.x..=max.x).map(move |column| (column, row)))
    {
        let point = Vec2::new(column as f32, row as f32) + 0.5 - a;
        let (second, third) = (point.perp_dot(c - a) * scale, (b - a).perp_dot(point) * scale);
        if second >= 0.0 && third >= 0.0 && second + third <= 1.0 {
            visit(
                row as usize * side + column as usize,
                Vec3::new(1.0 - second - third, second, third),
            );
        }
    }
}
