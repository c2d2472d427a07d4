//! The model of a palm: a spiral of fronds on top of a leaning trunk.

use glam::{Vec2, Vec3, vec3};

use super::{Form, bark_material, trunk_path};
use crate::{
    art::{
        GOLDEN_ANGLE, ModelLod, ModelMesh, Rng, Vertex,
        model_mesh::{VertexMaterial, bezier_path},
        textures::models::ModelTexture,
    },
    recipe::Species,
};

const MOST_FRONDS: f32 = 28.0;
/// As a share of its length.
const FROND_HALF_WIDTH: f32 = 0.17;

pub(super) fn generate_mesh(
    species: &Species,
    form: Form,
    mut rng: Rng,
    lod: ModelLod,
) -> ModelMesh {
    let mut mesh = ModelMesh::default();
    let lean = rng.direction() * rng.between(0.07, 0.27) * species.crooked;
    let top = vec3(lean.x, species.crown_base.max(0.25), lean.y);
    let control = top * vec3(0.8, 0.5, 0.8);
    let radii = [0.5, 0.35].map(|share| share * species.girth);
    mesh.add_tube(
        &trunk_path(control, top, radii, lod.pick(7, 4)),
        lod.pick(8, 5),
        bark_material(species),
    );
    let fronds = if form == Form::Dead { 5 } else { (MOST_FRONDS * species.fullness) as usize };
    for frond in 0..fronds {
        let age = if form == Form::Dead { 1.0 } else { frond as f32 / fronds as f32 };
        let bearing = Vec2::from_angle(frond as f32 * GOLDEN_ANGLE + rng.plus_minus(0.3));
        let length = 0.5 * species.width * rng.between(0.86, 1.14);
        add_frond(&mut mesh, top, vec3(bearing.x, 0.0, bearing.y), length, age, lod);
    }
    mesh
}

/// Adds a frond that arches from `root` in the level direction `outward`. It stands up at an `age`
/// of 0, and hangs and browns toward 1.
fn add_frond(
    mesh: &mut ModelMesh,
    root: Vec3,
    outward: Vec3,
    length: f32,
    age: f32,
    lod: ModelLod,
) {
    let pitched = |radians: f32| {
        let pitch = Vec2::from_angle(radians);
        outward * pitch.x + Vec3::Y * pitch.y
    };
    let control = root + pitched(1.35 - 1.9 * age) * 0.6 * length;
    let tip = control + pitched(0.3 - 1.7 * age) * 0.55 * length;
    let segments = lod.pick(6, 3);
    let spine = bezier_path([root, control, tip], [0.0; 2], segments);
    let material = VertexMaterial {
        colour: vec3(0.8, 0.95, 0.9).lerp(vec3(1.0, 0.62, 0.6), age.powi(5)),
        ..VertexMaterial::leaves(ModelTexture::Frond, 1.0)
    };
    mesh.add_grid(2, segments, |column, row| {
        let side = column as f32 - 1.0;
        let along = row as f32 / segments as f32;
        let to_edge = outward.cross(Vec3::Y) * side - Vec3::Y * 0.6 * side.abs();
        let position = spine[row].0 + to_edge * FROND_HALF_WIDTH * length;
        let normal = ((position - root).normalize_or_zero() + Vec3::Y * 0.9).normalize_or(Vec3::Y);
        Vertex::new(position, normal, Vec2::new(0.5 + 0.5 * side, 1.0 - along), material)
            .with_openness(0.55 + 0.45 * along - 0.2 * age)
    });
}
