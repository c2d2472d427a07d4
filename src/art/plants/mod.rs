//! Models of trees, bushes and cacti. Lengths are in shares of a plant's height.

pub(super) mod cactus;
mod palm_tree;
mod spreading_tree;
mod whorled_tree;

use glam::{Vec2, Vec3, vec3};

use super::{
    GOLDEN_ANGLE, ModelLod, ModelMesh, Rng,
    model_mesh::{TubePoint, VertexMaterial, bezier_path},
    textures::models::ModelTexture,
};
use crate::{
    noise::{Seed, curve::smoothstep},
    recipe::{Colour, Habit, Species},
};

/// A stage in a tree's life.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Young,
    Mature,
    Old,
    Dead,
}

/// The colour that bark weathers to on a dead tree.
const DEAD_WOOD: Colour = Colour::hex(0x8b8478);

/// A tree or bush, about one unit tall.
pub(super) fn tree_mesh(species: &Species, form: Form, seed: Seed, lod: ModelLod) -> ModelMesh {
    let species = &at_age(species, form);
    let rng = Rng(seed.named(&species.name));
    let mut mesh = match species.habit {
        Habit::Spreading => spreading_tree::generate_mesh(species, form, rng, lod),
        Habit::Whorled => whorled_tree::generate_mesh(species, form, rng, lod),
        Habit::Palm => palm_tree::generate_mesh(species, form, rng, lod),
    };
    if lod == ModelLod::Fine && form != Form::Young && species.stems == 1 {
        add_roots(&mut mesh, species, Rng(seed));
    }
    grow_moss(&mut mesh, 0.5 * species.girth);
    mesh
}

/// A species with the proportions that it has at one stage. A young tree is slim and leafy to the
/// ground. An old one is stout, broad, crooked and open.
fn at_age(species: &Species, form: Form) -> Species {
    let mut aged = species.clone();
    match form {
        Form::Mature => {}
        Form::Young => {
            aged.width *= if species.habit == Habit::Spreading { 0.72 } else { 1.1 };
            aged.crown_base *= if species.habit == Habit::Palm { 0.85 } else { 0.6 };
            aged.widest *= 0.7;
            aged.girth *= 0.55;
        }
        Form::Old | Form::Dead => {
            aged.width *= if species.habit == Habit::Spreading { 1.12 } else { 0.92 };
            aged.crown_base = (1.25 * species.crown_base).min(species.crown_base + 0.1).min(0.88);
            aged.widest += 0.15 * (1.0 - species.widest);
            aged.fullness *= 0.78;
            aged.girth *= 1.25;
            aged.crooked = (1.3 * species.crooked).min(1.0);
        }
    }
    if form == Form::Dead {
        aged.bark = Colour::from_linear(species.bark.linear().lerp(DEAD_WOOD.linear(), 0.7));
    }
    aged
}

fn bark_material(species: &Species) -> VertexMaterial {
    let texture = if species.papery { ModelTexture::BirchBark } else { ModelTexture::Bark };
    VertexMaterial::from_linear(texture, species.bark.linear())
}

/// A crown's radius as a share of its greatest, at a share of its height.
fn crown_profile(species: &Species, height: f32) -> f32 {
    let widest = species.widest.clamp(0.02, 0.98);
    let from_widest = (height - widest) / if height > widest { 1.0 - widest } else { widest };
    // A crown that is widest low down comes to a point.
    let pointedness = if height > widest { smoothstep(0.45, 0.1, widest) } else { 0.0 };
    let round = (1.0 - from_widest * from_widest).max(0.0).sqrt();
    round + (1.0 - from_widest.abs() - round) * pointedness
}

/// The path of a trunk that curves by `control` to `top`, with `radii` at its base and its top. It
/// starts under the ground, so that it does not float on a slope, and flares there.
fn trunk_path(control: Vec3, top: Vec3, radii: [f32; 2], segments: usize) -> Vec<TubePoint> {
    let base_radius = radii[0];
    let mut path = vec![
        (Vec3::Y * -0.09, 1.7 * base_radius),
        (Vec3::Y * 0.2 * base_radius, 1.25 * base_radius),
    ];
    path.extend(bezier_path([Vec3::Y * 2.5 * base_radius, control, top], radii, segments));
    path
}

/// Adds roots that buttress the trunk, and run out into the ground.
fn add_roots(mesh: &mut ModelMesh, species: &Species, mut rng: Rng) {
    let radius = 0.5 * species.girth;
    let first = mesh.vertices.len();
    for root in 0..5 {
        let bearing = Vec2::from_angle(root as f32 * GOLDEN_ANGLE + rng.plus_minus(0.3));
        let at = |out: f32, up: f32| vec3(bearing.x * out, up, bearing.y * out) * radius;
        let reach = rng.between(2.0, 3.2);
        let curve = [at(0.4, rng.between(1.8, 2.8)), at(1.0, 0.3), at(reach, -0.5)];
        let mut path = bezier_path(curve, [0.55 * radius, 0.3 * radius], 3);
        // It then dives, or it would end in the air on a slope.
        path.extend([
            (at(reach + 0.7, -1.7), 0.25 * radius),
            (at(reach + 1.0, -5.0), 0.2 * radius),
        ]);
        mesh.add_tube(&path, 5, bark_material(species));
    }
    for vertex in &mut mesh.vertices[first..] {
        vertex.openness = 0.65;
    }
}

/// Greens the bark near the ground, and most on one side.
fn grow_moss(mesh: &mut ModelMesh, trunk_radius: f32) {
    const MOSS: Colour = Colour::hex(0x4f5f2c);
    for vertex in mesh.vertices.iter_mut().filter(|vertex| !vertex.material.is_leaf) {
        let facing = smoothstep(-0.6, 0.8, vertex.normal.y - vertex.normal.z);
        let moss = smoothstep(5.0 * trunk_radius, 0.0, vertex.position.y) * facing;
        vertex.material.colour = vertex.material.colour.lerp(MOSS.linear(), 0.85 * moss);
    }
}
