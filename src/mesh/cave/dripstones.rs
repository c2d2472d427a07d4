//! Stalactites, and the stalagmites that grow under them.

use std::f32::consts::TAU;

use glam::{Vec3, Vec3Swizzles};

use super::{CaveMesh, local_position};
use crate::{
    noise::{Fractal, Seed},
    world::{cave::Cave, lattice::patch::CellRange},
};

/// Within a patch of dripstones, the chance of a drip over each square metre.
const DRIP_CHANCE: f32 = 0.16;
/// The chance that a drip has a stalagmite under it.
const STALAGMITE_CHANCE: f32 = 0.4;
/// Dripstones grow only where there is less daylight than this.
const MAX_DAYLIGHT: f32 = 0.3;
/// How far stalagmites keep from the path into the cave, in metres.
const PATH_CLEARANCE: f32 = 2.4;
/// The height that is left clear under a stalactite, in metres.
const HEADROOM: f32 = 2.4;
/// The vertices in each ring of a spike.
const SIDES: u32 = 9;
/// The relative radius of each ring, from the root to the tip.
const PROFILE: [f32; 7] = [1.9, 1.1, 0.85, 0.6, 0.5, 0.2, 0.0];

/// Adds the dripstones in a chunk's `cells`. They grow in patches, over about `coverage` of the cave.
pub(super) fn add_dripstones(mesh: &mut CaveMesh, cave: &Cave, cells: CellRange, coverage: f32) {
    let patches = Fractal::new(cave.placement.seed, 14.0, 2);
    for column in cells.intersection(cave.surface_heights.range).iter() {
        let seed = cave.placement.seed.at(column);
        let position = column.as_dvec2();
        let has_drip = seed.unit() < DRIP_CHANCE
            && patches.at(position - cave.placement.mouth()) < Fractal::quantile(coverage);
        if !has_drip {
            continue;
        }
        let is_dark = cave.daylight(position) < MAX_DAYLIGHT;
        let Some(floor) = cave.floor_at(position).filter(|_| is_dark) else { continue };
        let is_rock = |&level: &i32| cave.signed_distance(column, level) > 0.0;
        let Some(roof) = (floor as i32 + 2..cave.levels.end).find(is_rock) else { continue };
        let room_height = roof as f32 - 0.5 - floor;
        let base = local_position(column, 0.0, cells.min);

        // Each spike starts inside the rock, and is longer by as much.
        let stalactite =
            (seed.with(0).between(0.1, 0.42) * room_height).min(room_height - HEADROOM);
        if stalactite > 0.3 {
            let root_depth = 0.5 + 0.25 * stalactite;
            add_spike(
                mesh,
                base.with_y(roof as f32 + root_depth),
                -stalactite - 0.5 - root_depth,
                seed,
            );
        }
        if seed.with(1).unit() < STALAGMITE_CHANCE && cave.columns[column].to_path > PATH_CLEARANCE
        {
            let stalagmite = (seed.with(2).between(0.1, 0.36) * room_height).min(3.2);
            add_spike(mesh, base.with_y(floor - 0.4), 0.4 + stalagmite, seed.with(3));
        }
    }
}

/// Adds a slightly crooked cone that rises `length` metres from `root`, or hangs if that is negative.
fn add_spike(mesh: &mut CaveMesh, root: Vec3, length: f32, seed: Seed) {
    let first = mesh.positions.len() as u32;
    let thickness = 0.06 + 0.075 * length.abs();
    for (ring, radius) in PROFILE.into_iter().enumerate() {
        let wander = seed.with(ring as i64).jitter().extend(0.0).xzy() * 0.14 * thickness;
        // The last ring rounds off the tip.
        let along = (ring as f32 / (PROFILE.len() - 2) as f32).min(1.015);
        let centre = root + Vec3::Y * length * along + wander * radius.min(1.0);
        let radius = radius * seed.named("girth").with(ring as i64).between(0.65, 1.35);
        for side in 0..SIDES {
            // A hanging spike winds the other way, so that it too faces outward.
            let (sine, cosine) = (TAU * side as f32 / SIDES as f32 * length.signum()).sin_cos();
            let outward = Vec3::new(sine, 0.0, cosine);
            let normal = (outward + Vec3::Y * 0.25 * radius * length.signum()).normalize();
            mesh.add_vertex(centre + outward * radius * thickness, normal);
        }
    }
    for ring in 0..PROFILE.len() as u32 - 1 {
        let ring_start = first + ring * SIDES;
        for side in 0..SIDES {
            let (this, next) = (ring_start + side, ring_start + (side + 1) % SIDES);
            mesh.triangles.extend([[this, next, next + SIDES], [this, next + SIDES, this + SIDES]]);
        }
    }
}
