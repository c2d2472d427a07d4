//! Marching cubes over the ground and a cave together.

use std::collections::HashMap;

use glam::{DVec3, I64Vec2, Vec3};

use super::{CaveMesh, case_table::CASES, local, posts_of};
use crate::world::{
    cave::Cave,
    lattice::patch::{CellRange, Patch},
};

/// A post and a level.
type Sample = (I64Vec2, i32);

/// No vertex lies nearer than this to a sample, so that a sample of exactly zero welds nothing shut.
const INSET: f32 = 0.03;

struct Marcher<'a> {
    cave: &'a Cave,
    origin: I64Vec2,
    is_hole: Patch<bool>,
    mesh: CaveMesh,
    /// The vertex between each solid sample and each one of air.
    made: HashMap<[Sample; 2], u32>,
}

pub(super) fn mesh(cave: &Cave, cells: CellRange, origin: I64Vec2) -> CaveMesh {
    if cells.iter().next().is_none() {
        return CaveMesh::default();
    }
    let is_hole = Patch::from_fn(cells.grown(1), |cell| breaks_surface(cave, cell));
    let mut marcher =
        Marcher { cave, origin, is_hole, mesh: CaveMesh::default(), made: HashMap::new() };
    for cell in cells.iter() {
        let (lowest, highest) = ground_range(cave, cell);
        let levels = match marcher.is_hole[cell] {
            true => cave.levels.start.min(lowest as i32 - 2)..highest as i32 + 2,
            // Only cubes that lie wholly under the ground, which has its own mesh here.
            false => cave.levels.start..cave.levels.end.min(lowest.ceil() as i32 - 1),
        };
        levels.for_each(|level| marcher.march(cell, level));
        marcher.mesh.holes.extend(marcher.is_hole[cell].then_some(cell - origin));
    }
    marcher.mesh
}

fn ground_range(cave: &Cave, cell: I64Vec2) -> (f32, f32) {
    posts_of(cell).iter().fold((f32::MAX, f32::MIN), |(low, high), &post| {
        (low.min(cave.heights[post]), high.max(cave.heights[post]))
    })
}

/// Whether the cave cuts the ground at a corner of a cell, or shares one of its cubes with the open air.
fn breaks_surface(cave: &Cave, cell: I64Vec2) -> bool {
    let first_level = ground_range(cave, cell).0.ceil() as i32 - 1;
    posts_of(cell).into_iter().any(|post| {
        let ground = cave.heights[post];
        let on_ground = DVec3::new(post.x as f64, ground.into(), post.y as f64);
        cave.rock_at(on_ground) < 0.1
            || (first_level..ground.ceil() as i32).any(|level| cave.rock(post, level) <= 0.0)
    })
}

impl Marcher<'_> {
    /// Positive in rock.
    fn density(&self, (post, level): Sample) -> f32 {
        let range = self.cave.heights.range;
        self.cave
            .rock(post, level)
            .min(self.cave.heights[post.clamp(range.min, range.max)] - level as f32)
    }

    fn march(&mut self, cell: I64Vec2, level: i32) {
        let sample = |corner: u8| {
            (
                cell + I64Vec2::new((corner & 1).into(), (corner >> 2).into()),
                level + i32::from(corner >> 1 & 1),
            )
        };
        let case = (0..8).fold(0, |case, corner| {
            case | usize::from(self.density(sample(corner)) > 0.0) << corner
        });
        for crossings in &CASES[case] {
            let mut ring: Vec<_> =
                crossings.iter().map(|crossing| self.vertex(crossing.map(sample))).collect();
            ring.dedup();
            ring.truncate(ring.len() - usize::from(ring.first() == ring.last()));
            // A long loop can pass a face twice, and a diagonal on that face could be the neighbour's too.
            if ring.len() > 4 {
                let mean = |values: &[Vec3]| {
                    ring.iter().map(|&at| values[at as usize]).sum::<Vec3>() / ring.len() as f32
                };
                let middle = self.mesh.push(
                    mean(&self.mesh.positions),
                    mean(&self.mesh.normals).normalize_or(Vec3::Y),
                );
                ring.push(ring[0]);
                ring.insert(0, middle);
            }
            self.mesh.triangles.extend((2..ring.len()).map(|at| [ring[0], ring[at - 1], ring[at]]));
        }
    }

    fn vertex(&mut self, [solid, air]: [Sample; 2]) -> u32 {
        // At the rim of a hole, it moves to the ground's own vertex, so that there is no T-junction.
        let (low, high) = (solid.0.min(air.0), solid.0.max(air.0));
        let is_on_rim = air.1 as f32 >= self.cave.heights[air.0]
            && CellRange { min: high - 1, max: low }.iter().any(|cell| !self.is_hole[cell]);
        let key = if is_on_rim { [(solid.0, 0); 2] } else { [solid, air] };
        if let Some(&made) = self.made.get(&key) {
            return made;
        }
        let share = (self.density(solid) / (self.density(solid) - self.density(air)))
            .clamp(INSET, 1.0 - INSET);
        let position = match is_on_rim {
            true => local(solid.0, self.cave.heights[solid.0], self.origin),
            // A whole number plus a coarse fraction is exact, so chunks agree on it.
            false => {
                let (share, step) = (
                    (share * 256.0).round() / 256.0,
                    local(air.0, (air.1 - solid.1) as f32, solid.0),
                );
                local(solid.0, solid.1 as f32, self.origin) + step * share
            }
        };
        let [from, to] = [solid, air].map(|sample| self.gradient(sample));
        let normal = -from.lerp(to, share);
        let made = self.mesh.push(position, normal.normalize_or(Vec3::Y));
        self.made.insert(key, made);
        made
    }

    fn gradient(&self, (post, level): Sample) -> Vec3 {
        let across = |step: I64Vec2, up: i32| {
            self.density((post + step, level + up)) - self.density((post - step, level - up))
        };
        Vec3::new(across(I64Vec2::X, 0), across(I64Vec2::ZERO, 1), across(I64Vec2::Y, 0))
    }
}
