//! The model of a spruce, a fir or a larch: a spiral of boughs up one trunk.

use glam::{Vec2, Vec3, vec3};

use super::{Form, bark_material, crown_profile, trunk_path};
use crate::{
    art::{
        GOLDEN_ANGLE, ModelLod, ModelMesh, Rng, Vertex,
        model_mesh::{VertexMaterial, bezier_path},
        textures::models::ModelTexture,
    },
    noise::curve::{lerp, smoothstep},
    recipe::Species,
};

/// The height at which the spiral of boughs ends.
const CROWN_TOP: f32 = 0.965;
/// The bare stubs on the trunk under the crown.
const STUBS: usize = 12;

/// One bough, which curves out from the trunk.
struct Bough {
    root: Vec3,
    /// A level unit vector.
    outward: Vec3,
    length: f32,
    /// How far it falls for each unit of its length.
    fall: f32,
}

pub(super) fn generate_mesh(
    species: &Species,
    form: Form,
    mut rng: Rng,
    lod: ModelLod,
) -> ModelMesh {
    let mut mesh = ModelMesh::default();
    let bark = bark_material(species);
    let crown_base = species.crown_base * rng.between(0.75, 1.3).min(0.9 / species.crown_base);
    let crown_radius = 0.5 * species.width * rng.between(0.9, 1.1);
    let lean = rng.direction() * 0.15 * species.crooked;
    let on_trunk = |height: f32| vec3(lean.x * height * height, height, lean.y * height * height);
    let trunk =
        trunk_path(Vec3::Y * 0.5, on_trunk(0.97), [0.5 * species.girth, 0.001], lod.pick(4, 2));
    mesh.add_tube(&trunk, lod.pick(9, 4), bark);
    for vertex in mesh.vertices.iter_mut().filter(|_| form != Form::Dead) {
        vertex.openness = 0.35 + 0.4 * smoothstep(crown_base + 0.05, 0.0, vertex.position.y);
    }

    let fullness = if form == Form::Dead { 0.45 } else { lerp(0.45, 1.05, species.fullness) };
    let boughs = (fullness * lod.pick(170.0, 70.0)) as usize;
    let raggedness = if form == Form::Young { 0.15 } else { 0.5 - 0.25 * species.fullness };
    for index in 0..boughs {
        // From 0 at the crown's top to 1 at its base. Boughs crowd toward the top, where they are short.
        let below_top = (1.0 - (index as f32 + 0.5) / boughs as f32).powf(1.25);
        let reach = crown_profile(species, 1.0 - below_top).max(0.55 * below_top);
        let bearing = Vec2::from_angle(index as f32 * GOLDEN_ANGLE + rng.plus_minus(0.4));
        let rise_at_top = 1.1 * smoothstep(0.22, 0.0, below_top);
        let bough = Bough {
            root: on_trunk(lerp(CROWN_TOP, crown_base, below_top)),
            outward: vec3(bearing.x, 0.0, bearing.y),
            length: (0.022 + crown_radius * reach) * (0.93 + rng.plus_minus(raggedness)),
            fall: species.droop * (0.4 + below_top) - rise_at_top + rng.plus_minus(0.15),
        };
        if form == Form::Dead {
            Bough { length: 0.7 * bough.length, ..bough }.add_bare(&mut mesh, bark, lod);
        } else {
            bough.add_needles(&mut mesh, below_top, &mut rng, lod);
        }
    }
    for _ in (0..STUBS).filter(|_| lod == ModelLod::Fine && form != Form::Young) {
        let bearing = rng.direction();
        let stub = Bough {
            root: on_trunk(crown_base * rng.between(0.4, 1.0)),
            outward: vec3(bearing.x, 0.0, bearing.y),
            length: rng.between(0.03, 0.08),
            fall: rng.between(0.0, 0.5),
        };
        stub.add_bare(&mut mesh, bark, lod);
    }
    mesh
}

impl Bough {
    /// The point at a share of the way along it.
    fn spine(&self, along: f32) -> Vec3 {
        let sag = self.fall * along * (1.35 - 0.45 * along);
        self.root + (self.outward * along - Vec3::Y * sag) * self.length
    }

    fn add_bare(&self, mesh: &mut ModelMesh, bark: VertexMaterial, lod: ModelLod) {
        let curve = [0.0, 0.6, 1.0].map(|along| self.spine(along));
        let radii = [0.001 + 0.018 * self.length, 0.0005];
        mesh.add_tube(&bezier_path(curve, radii, lod.pick(2, 1)), 3, bark);
    }

    /// Adds it folded like a roof, so that it shows from the side as well as from above.
    fn add_needles(&self, mesh: &mut ModelMesh, below_top: f32, rng: &mut Rng, lod: ModelLod) {
        let material = VertexMaterial::leaves(ModelTexture::Needles, rng.between(0.75, 1.0));
        let roll = rng.plus_minus(0.3);
        let rows = lod.pick(2, 1);
        let half_width = (0.012 + self.length * 0.34) * lod.pick(1.0, 1.55);
        mesh.add_grid(2, rows, |column, row| {
            let side = column as f32 - 1.0;
            let along = row as f32 / rows as f32;
            let to_edge =
                self.outward.cross(Vec3::Y) * side - Vec3::Y * (0.55 * side.abs() + roll * side);
            let position = self.spine(along) + to_edge * half_width;
            let from_trunk = (position - self.root).with_y(0.0).normalize_or_zero();
            let normal = (from_trunk * 0.6 + self.outward * 0.4 + Vec3::Y * 0.65).normalize();
            let exposure = along.max(1.0 - 3.0 * below_top);
            Vertex::new(position, normal, Vec2::new(0.5 + 0.5 * side, 1.0 - along), material)
                .with_openness((0.3 + 0.7 * exposure) * (1.0 - 0.35 * below_top))
        });
    }
}
