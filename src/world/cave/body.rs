//! The shapes of a cave beyond its ramp.
//!
//! A point is measured from the middle of the level floor. What is given for it is about its distance
//! into rock, in metres, and is negative in air.

use glam::{I64Vec2, IVec3, Vec3};
use noise::{Vector3, core::perlin::perlin_3d, permutationtable::NoiseHasher};

use super::automaton::{Cells, Rules};
use crate::{
    noise::{Seed, portable},
    recipe::{CaveShape, Caves, Tunnels},
};

/// No roof is higher than this above the floor, in metres.
pub(super) const HIGHEST_ROOF: f32 = 15.0;
/// The width of an automaton's cells, in metres.
const CELL: f32 = 3.0;
/// The floor cuts the 3D automaton this many cells up, clear of its solid border.
const BURIED_CELLS: i32 = 4;

pub(super) struct Body {
    seed: Seed,
    radius: f32,
    form: Form,
}

enum Form {
    Tunnels(Tunnels),
    Chambers(Cells),
    /// With the height of its walls.
    Maze(Cells, f32),
}

impl Body {
    pub fn new(caves: &Caves, seed: Seed) -> Self {
        let across = (2.0 * caves.radius / CELL) as i32 + 1;
        let grow = |tall, fill, steps, [radius, birth, survival, border]: [u32; 4]| {
            Cells::grown(
                IVec3::new(across, tall, across),
                seed,
                fill,
                steps,
                Rules { radius: radius as i32, birth, survival, border: border as i32 },
            )
        };
        let (chambers, maze) = (&caves.chambers, &caves.maze);
        let form = match caves.shape {
            CaveShape::Tunnels => Form::Tunnels(caves.tunnels.clone()),
            CaveShape::Chambers => {
                let rules = [chambers.radius, chambers.birth, chambers.survival, chambers.border];
                Form::Chambers(grow(
                    BURIED_CELLS + (HIGHEST_ROOF / CELL) as i32 + 1,
                    chambers.fill,
                    chambers.steps,
                    rules,
                ))
            }
            CaveShape::Maze => Form::Maze(
                grow(
                    1,
                    maze.fill,
                    maze.steps,
                    [maze.radius, maze.birth, maze.survival, maze.border],
                ),
                maze.wall_height,
            ),
        };
        Self { seed, radius: caves.radius, form }
    }

    pub fn rock_at(&self, point: Vec3) -> f32 {
        let beyond =
            (point.with_y(0.0).length() - self.radius + 1.0).max(point.y - HIGHEST_ROOF + 1.0);
        if beyond > 2.0 {
            return beyond;
        }
        let in_cells = (point + Vec3::new(self.radius, 0.0, self.radius)) / CELL;
        let rock = match &self.form {
            Form::Tunnels(Tunnels { scale, width, caverns }) => {
                let across = noise(self.seed.with(0), point * Vec3::new(1.0, 0.6, 1.0) / *scale)
                    * scale
                    * 0.8;
                let tunnel =
                    Vec3::new(across, 0.8 * (point.y - 0.3 * width), 0.0).length() - 0.5 * width;
                let dome = (point.y - 2.0).abs().max(2.0) / HIGHEST_ROOF;
                let cavern = 1.0 - 2.0 * caverns + dome * dome
                    - noise(self.seed.with(1), point / (1.2 * scale));
                tunnel.min(cavern * scale * 0.5)
            }
            Form::Chambers(cells) => {
                0.6 * CELL * (cells.at(in_cells + Vec3::Y * BURIED_CELLS as f32) - 0.15)
            }
            Form::Maze(cells, height) => {
                (0.6 * CELL * (cells.at(in_cells.with_y(0.0)) - 0.15)).max(point.y - height)
            }
        };
        rock.max(beyond)
    }

    /// The lumps and ledges of a wall, within about ±0.8 m.
    pub fn roughness(&self, point: Vec3) -> f32 {
        0.7 * noise(self.seed.with(2), point * Vec3::new(0.17, 0.3, 0.17))
            + 0.35 * noise(self.seed.with(3), point * 0.43)
    }
}

struct Lattice(Seed);

impl NoiseHasher for Lattice {
    fn hash(&self, cell: &[isize]) -> usize {
        let [x, y, z] = [0, 1, 2].map(|axis| cell[axis] as i64);
        portable::index(self.0.at(I64Vec2::new(x, (z << 20) + y)), 256)
    }
}

fn noise(seed: Seed, point: Vec3) -> f32 {
    let point = point.as_dvec3() + 0.37;
    perlin_3d(Vector3::new(point.x, point.y, point.z), &Lattice(seed)) as f32
}
