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
/// The least rock over a drip, in metres, which its stalactite is rooted in.
const MIN_ROOF_THICKNESS: f32 = 2.0;
/// The vertices in each ring of a spike.
const SIDES: u32 = 8;

/// Each ring of a spike, from the root to the tip: how far along it is, and its relative radius.
type Profile = [(f32, f32); 10];
/// It spreads over the roof, and draws out thin.
const STALACTITE: Profile = [
    (0.0, 2.6),
    (0.25, 1.7),
    (0.36, 1.0),
    (0.46, 0.85),
    (0.55, 0.55),
    (0.65, 0.52),
    (0.74, 0.3),
    (0.86, 0.22),
    (0.98, 0.1),
    (1.0, 0.0),
];
/// It is a knobbly column with a round head, on a mound.
const STALAGMITE: Profile = [
    (-0.4, 4.2),
    (0.2, 1.9),
    (0.3, 1.2),
    (0.42, 1.25),
    (0.52, 0.9),
    (0.66, 1.0),
    (0.78, 0.7),
    (0.9, 0.75),
    (0.98, 0.45),
    (1.0, 0.0),
];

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
        if cave.surface_heights[column] - (roof as f32) < MIN_ROOF_THICKNESS {
            continue;
        }
        let room_height = roof as f32 - 0.5 - floor;
        let base = local_position(column, 0.0, cells.min);

        // Each spike starts inside the rock, and is longer by as much.
        let stalactite =
            (seed.with(0).between(0.1, 0.42) * room_height).min(room_height - HEADROOM);
        if stalactite > 0.3 {
            // Lesser ones crowd round it.
            for (index, share) in (0..).zip([1.0, 0.6, 0.4, 0.3]) {
                let seed = seed.named("cluster").with(index);
                let aside = seed.jitter().extend(0.0).xzy() * (1.0 - share) * 0.7;
                let root_depth = 0.3 + 0.2 * stalactite;
                let root = base.with_y(roof as f32 + root_depth) + aside;
                add_spike(mesh, root, -share * stalactite - 0.5 - root_depth, seed);
            }
        }
        if seed.with(1).unit() < STALAGMITE_CHANCE && cave.columns[column].to_path > PATH_CLEARANCE
        {
            let stalagmite = (seed.with(2).between(0.1, 0.36) * room_height).min(3.2);
            let root = base.with_y(floor - 0.3);
            add_spike(mesh, root, 0.3 + stalagmite, seed.with(3));
            let aside = seed.with(4).jitter().extend(0.0).xzy() * 0.5;
            add_spike(mesh, root + aside, 0.3 + 0.4 * stalagmite, seed.with(5));
        }
    }
}

/// Adds a crooked, fluted spike that rises `length` metres from `root`, or hangs if that is negative.
fn add_spike(mesh: &mut CaveMesh, root: Vec3, length: f32, seed: Seed) {
    let first = mesh.positions.len() as u32;
    let profile = if length < 0.0 { STALACTITE } else { STALAGMITE };
    let thickness = (0.04 + 0.06 * length.abs()) * seed.between(0.8, 1.4);
    for (ring, (along, radius)) in profile.into_iter().enumerate() {
        let ring_seed = seed.with(ring as i64);
        let wander = ring_seed.jitter().extend(0.0).xzy() * 0.2 * thickness;
        let centre = root + Vec3::Y * length * along + wander * radius.min(1.0);
        let (before, after) =
            (profile[ring.max(1) - 1], profile[(ring + 1).min(profile.len() - 1)]);
        let taper = (before.1 - after.1) * thickness / ((after.0 - before.0) * length);
        for side in 0..SIDES {
            // A hanging spike winds the other way, so that it too faces outward.
            let (sine, cosine) = (TAU * side as f32 / SIDES as f32 * length.signum()).sin_cos();
            let outward = Vec3::new(sine, 0.0, cosine);
            let flute = seed.named("flutes").with(side.into()).between(0.8, 1.15);
            let lump = ring_seed.with(side.into()).jitter();
            let normal = outward + Vec3::Y * (taper + 0.4 * lump.y);
            let girth = radius * thickness * (flute + 0.12 * lump.x);
            mesh.add_vertex(centre + outward * girth, normal.normalize());
        }
    }
    for ring in 0..profile.len() as u32 - 1 {
        let ring_start = first + ring * SIDES;
        for side in 0..SIDES {
            let (this, next) = (ring_start + side, ring_start + (side + 1) % SIDES);
            mesh.triangles.extend([[this, next, next + SIDES], [this, next + SIDES, this + SIDES]]);
        }
    }
}
