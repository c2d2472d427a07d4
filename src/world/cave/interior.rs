//! The shape of a cave beyond its ramp, or of one hall: tunnels from Perlin noise, or chambers or a maze from a
//! cellular automaton.
//!
//! Points are in interior space: metres from the centre of the cave's level floor.

use glam::{I64Vec2, IVec3, Vec3};
use noise::{Vector3, core::perlin::perlin_3d, permutationtable::NoiseHasher};

use super::automaton::{Automaton, AutomatonRules};
use crate::{
    noise::{Seed, portable},
    recipe::{CaveShape, Caves, Tunnels},
};

/// No roof is higher than this above the floor, in metres.
pub(super) const MAX_ROOF_HEIGHT: f32 = 15.0;
/// The width of an automaton's cells, in metres.
const CELL_SIZE: f32 = 3.0;
/// The floor cuts the 3D automaton this many cells up, clear of its solid border.
const CELLS_BELOW_FLOOR: i32 = 4;

/// The signed distance function of one cave's interior.
pub(super) struct Interior {
    seed: Seed,
    radius: f32,
    shape: InteriorShape,
}

enum InteriorShape {
    Tunnels(Tunnels),
    Chambers(Automaton),
    Maze { automaton: Automaton, wall_height: f32 },
}

impl Interior {
    /// Sets up the shape that a biome's settings ask for within `radius` metres, and runs its automaton if it has one.
    pub fn new(caves: &Caves, radius: f32, seed: Seed) -> Self {
        let cells_across = (2.0 * radius / CELL_SIZE) as i32 + 1;
        let size = |cells_tall| IVec3::new(cells_across, cells_tall, cells_across);
        let shape = match caves.shape {
            CaveShape::Tunnels => InteriorShape::Tunnels(caves.tunnels.clone()),
            CaveShape::Chambers => {
                let chambers = &caves.chambers;
                let rules = AutomatonRules {
                    radius: chambers.radius as i32,
                    birth: chambers.birth,
                    survival: chambers.survival,
                    border: chambers.border as i32,
                };
                let size = size(CELLS_BELOW_FLOOR + (MAX_ROOF_HEIGHT / CELL_SIZE) as i32 + 1);
                let automaton = Automaton::run(size, seed, chambers.fill, chambers.steps, rules);
                InteriorShape::Chambers(automaton)
            }
            CaveShape::Maze => {
                let maze = &caves.maze;
                let rules = AutomatonRules {
                    radius: maze.radius as i32,
                    birth: maze.birth,
                    survival: maze.survival,
                    border: maze.border as i32,
                };
                let automaton = Automaton::run(size(1), seed, maze.fill, maze.steps, rules);
                InteriorShape::Maze { automaton, wall_height: maze.wall_height }
            }
        };
        Self { seed, radius, shape }
    }

    /// About how many metres a point is from the nearest wall: positive in rock and negative in air.
    pub fn signed_distance(&self, point: Vec3) -> f32 {
        // All the air lies within a cylinder.
        let outside_radius = point.with_y(0.0).length() - self.radius + 1.0;
        let outside_cylinder = outside_radius.max(point.y - MAX_ROOF_HEIGHT + 1.0);
        if outside_cylinder > 2.0 {
            return outside_cylinder;
        }
        let in_cells = (point + Vec3::new(self.radius, 0.0, self.radius)) / CELL_SIZE;
        let distance = match &self.shape {
            InteriorShape::Tunnels(tunnels) => self.tunnels_distance(tunnels, point),
            InteriorShape::Chambers(automaton) => {
                automaton_distance(automaton, in_cells + Vec3::Y * CELLS_BELOW_FLOOR as f32)
            }
            InteriorShape::Maze { automaton, wall_height } => {
                automaton_distance(automaton, in_cells.with_y(0.0)).max(point.y - wall_height)
            }
        };
        distance.max(outside_cylinder)
    }

    /// The signed distance to tunnels, which run where one noise is zero, and to caverns, which open
    /// where another is high.
    fn tunnels_distance(&self, settings: &Tunnels, point: Vec3) -> f32 {
        let Tunnels { scale, width, caverns } = *settings;
        let tunnel_noise = perlin(self.seed.with(0), point * Vec3::new(1.0, 0.6, 1.0) / scale);
        let beside_axis = tunnel_noise * scale * 0.8;
        let above_axis = 0.8 * (point.y - 0.3 * width);
        let tunnel = Vec3::new(beside_axis, above_axis, 0.0).length() - 0.5 * width;

        // The threshold rises with height, which vaults the caverns.
        let vault = (point.y - 2.0).abs().max(2.0) / MAX_ROOF_HEIGHT;
        let threshold = 1.0 - 2.0 * caverns + vault * vault;
        let cavern = threshold - perlin(self.seed.with(1), point / (1.2 * scale));
        tunnel.min(cavern * scale * 0.5)
    }

    /// The [`roughness`] of its walls at a point.
    pub fn roughness(&self, point: Vec3) -> f32 {
        roughness(self.seed, point)
    }
}

/// Noise to add to a signed distance for the lumps and ledges of a wall, within about ±0.8 m.
pub(super) fn roughness(seed: Seed, point: Vec3) -> f32 {
    let ledges = 0.7 * perlin(seed.with(2), point * Vec3::new(0.17, 0.3, 0.17));
    let lumps = 0.35 * perlin(seed.with(3), point * 0.43);
    ledges + lumps
}

/// About the signed distance in metres to an automaton's walls, from a point measured in its cells.
fn automaton_distance(automaton: &Automaton, in_cells: Vec3) -> f32 {
    /// Moves the walls a little into the rock, which widens narrow gaps.
    const ISO_LEVEL: f32 = 0.15;
    0.6 * CELL_SIZE * (automaton.density_at(in_cells) - ISO_LEVEL)
}

/// Stands in for the permutation table of the `noise` crate, so that gradients come from a [`Seed`].
struct SeedHasher(Seed);

impl NoiseHasher for SeedHasher {
    fn hash(&self, cell: &[isize]) -> usize {
        let [x, y, z] = [0, 1, 2].map(|axis| cell[axis] as i64);
        portable::index(self.0.at(I64Vec2::new(x, (z << 20) + y)), 256)
    }
}

/// 3D Perlin noise within about ±1, on a lattice of unit cells.
fn perlin(seed: Seed, point: Vec3) -> f32 {
    // Perlin noise is zero at lattice points, so move them off the origin.
    let point = point.as_dvec3() + 0.37;
    perlin_3d(Vector3::new(point.x, point.y, point.z), &SeedHasher(seed)) as f32
}
