//! Stalactites, and the stalagmites that grow under them.

use std::f32::consts::TAU;

use glam::{Vec3, Vec3Swizzles};

use super::{CaveMesh, local};
use crate::{
    noise::{Fractal, Seed},
    world::{cave::Cave, lattice::patch::CellRange},
};

/// Where they grow, the chance of one over each square metre.
const CHANCE: f32 = 0.16;
/// In metres: how far stalagmites keep from the way in, and the headroom left under a stalactite.
const CLEARWAY: f32 = 2.4;
const HEADROOM: f32 = 2.4;
const SIDES: u32 = 7;
/// The radius of each ring, from the root to the tip.
const PROFILE: [f32; 6] = [1.7, 1.0, 0.62, 0.45, 0.26, 0.02];

pub(super) fn add(mesh: &mut CaveMesh, cave: &Cave, cells: CellRange, cover: f32) {
    let seeps = Fractal::new(cave.site.seed, 14.0, 2);
    for post in cells.intersection(cave.heights.range).iter() {
        let (seed, place) = (cave.site.seed.at(post), post.as_dvec2());
        let grows = seed.unit() < CHANCE
            && seeps.at(place - cave.site.mouth()) < Fractal::level_above(cover);
        let Some(floor) =
            grows.then(|| cave.floor_at(place)).flatten().filter(|_| cave.daylight(place) < 0.3)
        else {
            continue;
        };
        let Some(roof) =
            (floor as i32 + 2..cave.levels.end).find(|&level| cave.rock(post, level) > 0.0)
        else {
            continue;
        };
        let (room, at) = (roof as f32 - 0.5 - floor, local(post, 0.0, cells.min));
        let hang = (seed.with(0).between(0.1, 0.42) * room).min(room - HEADROOM);
        if hang > 0.3 {
            spike(mesh, at.with_y(roof as f32 + 0.3), -hang - 0.8, seed);
        }
        if seed.with(1).unit() < 0.4 && cave.distance_to_path(post) > CLEARWAY {
            spike(
                mesh,
                at.with_y(floor - 0.25),
                0.25 + (seed.with(2).between(0.1, 0.36) * room).min(3.2),
                seed.with(3),
            );
        }
    }
}

fn spike(mesh: &mut CaveMesh, root: Vec3, length: f32, seed: Seed) {
    let (first, girth) = (mesh.positions.len() as u32, 0.08 + 0.1 * length.abs());
    for (ring, radius) in PROFILE.into_iter().enumerate() {
        let wander = seed.with(ring as i64).jitter().extend(0.0).xzy() * 0.14 * girth;
        let centre = root + Vec3::Y * length * ring as f32 / (PROFILE.len() - 1) as f32 + wander;
        for side in 0..SIDES {
            let (sine, cosine) = (TAU * side as f32 / SIDES as f32 * length.signum()).sin_cos();
            let out = Vec3::new(sine, 0.0, cosine);
            mesh.push(
                centre + out * radius * girth,
                (out + Vec3::Y * 0.25 * radius * length.signum()).normalize(),
            );
        }
    }
    for at in first..first + SIDES * (PROFILE.len() as u32 - 1) {
        let next = at - (at - first) % SIDES + (at - first + 1) % SIDES;
        mesh.triangles.extend([[at, next, next + SIDES], [at, next + SIDES, at + SIDES]]);
    }
}
