//! Leafy trees and bushes: clusters of leaves fill a crown, and branches grow out to meet them.

use glam::{Vec2, Vec3, vec3};

use crate::{
    art::{
        ModelLod, ModelMesh, Vertex,
        model_mesh::{VertexMaterial, bend, trunk},
        textures::{Rng, models::ModelTexture},
    },
    noise::{Seed, curve::smoothstep},
};

/// How a species grows, in shares of its height.
pub(crate) struct Habit {
    /// The height of the crown's centre, its half width and its half height.
    crown: (f32, f32, f32),
    /// The trunk's radius, the height at which it first forks, and the height at which it ends.
    trunk: (f32, f32, f32),
    clusters: usize,
    cluster_radius: f32,
    bark: (ModelTexture, u32),
    leaves: ModelTexture,
}

pub(crate) const OAK: Habit = Habit {
    crown: (0.6, 0.34, 0.3),
    trunk: (0.022, 0.2, 0.62),
    clusters: 30,
    cluster_radius: 0.115,
    bark: (ModelTexture::Bark, 0x6a5d4d),
    leaves: ModelTexture::Leaves,
};

pub(crate) const BIRCH: Habit = Habit {
    crown: (0.62, 0.17, 0.32),
    trunk: (0.012, 0.26, 0.88),
    clusters: 24,
    cluster_radius: 0.08,
    bark: (ModelTexture::BirchBark, 0xbab5a8),
    leaves: ModelTexture::SmallLeaves,
};

pub(crate) const BUSH: Habit = Habit {
    crown: (0.38, 0.48, 0.34),
    trunk: (0.02, 0.0, 0.3),
    clusters: 11,
    cluster_radius: 0.3,
    bark: (ModelTexture::Bark, 0x5d5040),
    leaves: ModelTexture::Leaves,
};

pub(crate) fn grow(habit: &Habit, seed: Seed, detail: ModelLod) -> ModelMesh {
    let (mut shape, mut rng) = (ModelMesh::default(), Rng(seed));
    let (radius, fork, leader) = habit.trunk;
    let bark = VertexMaterial::coloured(habit.bark.0, habit.bark.1);
    let drift = rng.in_cube().with_y(0.0) * 0.05;
    let stretch = rng.between(0.85, 1.15);
    let (centre, extent) = (
        drift.with_y(habit.crown.0),
        vec3(habit.crown.1 * stretch, habit.crown.2, habit.crown.1 * stretch),
    );

    let (via, top) = ((rng.in_cube() * 0.05).with_y(0.5 * leader), drift.with_y(leader));
    shape.tube(
        &trunk(via, top, [radius, 0.3 * radius], detail.pick(6, 3)),
        detail.pick(9, 5),
        bark,
    );
    // The points that a new branch may spring from.
    let mut wood = trunk(via, top, [radius, 0.3 * radius], 8);
    wood.retain(|(point, _)| point.y >= fork);

    for cluster in 0..habit.clusters {
        // A spiral from the crown's skirt to its top, with every fourth cluster further in.
        let rise = -0.8 + 1.8 * (cluster as f32 + 0.5) / habit.clusters as f32;
        let around =
            Vec2::from_angle(cluster as f32 * 2.4 + rng.about(0.5)) * (1.0 - rise * rise).sqrt();
        let reach = if cluster % 4 == 3 { 0.55 } else { rng.between(0.8, 1.15) };
        let tip = centre + vec3(around.x * reach, rise, around.y * reach) * extent;

        let cost = |from: Vec3| {
            from.distance(tip)
                + 1.2 * (from.y - tip.y + 0.6 * (tip - from).with_y(0.0).length()).max(0.0)
        };
        let &(from, girth) =
            wood.iter().min_by(|a, b| cost(a.0).total_cmp(&cost(b.0))).expect("a trunk");
        let via = from.midpoint(tip) + (rng.in_cube() - Vec3::Y * 0.4) * 0.2 * from.distance(tip);
        let radii = [0.62 * girth, 0.12 * radius];
        if detail == ModelLod::Fine || girth > 0.55 * radius {
            shape.tube(&bend([from, via, tip], radii, detail.pick(3, 2)), detail.pick(4, 3), bark);
        }
        wood.extend(&bend([from, via, tip], radii, 3)[1..3]);
        leaves(&mut shape, habit, tip, (centre, extent), Rng(rng.seed()), detail);
    }
    for vertex in &mut shape.vertices {
        let within = ((vertex.position - centre) / (extent + habit.cluster_radius * 0.6))
            .clamp_length_max(1.1);
        let depth = smoothstep(0.35, 1.1, within.length());
        vertex.openness = (0.3 + 0.7 * depth) * (0.78 + 0.22 * within.y);
    }
    shape
}

fn leaves(
    shape: &mut ModelMesh,
    habit: &Habit,
    middle: Vec3,
    (centre, extent): (Vec3, Vec3),
    mut rng: Rng,
    detail: ModelLod,
) {
    let skin = VertexMaterial::leaves(habit.leaves, rng.between(0.8, 1.0));
    let radius = habit.cluster_radius * rng.between(0.85, 1.2);
    for _ in 0..detail.pick(13, 6) {
        let out = rng.in_cube().normalize();
        let place = middle + out * radius * vec3(1.0, 0.7, 1.0) * detail.pick(0.62, 0.45);
        let facing = (out + rng.in_cube() * 0.8).normalize();
        let (first, second) = facing.any_orthonormal_pair();
        let (spin, half) = (rng.heading(), radius * detail.pick(0.72, 0.98));
        shape.grid(1, 1, |column, row| {
            let uv = Vec2::new(column as f32, row as f32);
            let corner = spin.rotate(uv * 2.0 - 1.0) * half;
            let position = place + first * corner.x + second * corner.y;
            // Lit as the round masses that they belong to, rather than as cards.
            let roundness =
                ((position - centre) / extent).normalize() + (position - middle).normalize() * 0.75;
            Vertex {
                position,
                normal: (roundness + Vec3::Y * 0.35).normalize(),
                uv,
                skin,
                openness: 1.0,
            }
        });
    }
}
