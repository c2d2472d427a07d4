//! Meshes the part of a cave that lies in one chunk of the finest level.
//!
//! A cave is sampled a metre apart. A *column* is an upright line of samples, a *level* is a whole
//! height in metres, and a *cell* is the square between four columns.
//!
//! Where a cave breaks the surface, the ground's own cells are left out and the cave's mesh takes
//! their place. Around that hole, the two share their vertices exactly.

mod blocky;
mod crystals;
mod dripstones;
mod marching_cubes;
mod marching_cubes_table;
mod rubble;
#[cfg(test)]
mod tests;

use std::ops::Range;

use glam::{I64Vec2, Vec3};

use super::{
    ChunkKey,
    sewing::{self, CELLS_PER_SIDE, VERTICES_PER_SIDE},
};
use crate::world::{cave::Cave, lattice::patch::CellRange};

#[derive(Clone, Default)]
pub(crate) struct CaveMesh {
    /// In metres from the chunk's north-west corner at sea level.
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
    /// The cells that the ground must leave out, counted from the same corner.
    pub holes: Vec<I64Vec2>,
    /// The vertices of its dripstones, and of its crystals.
    pub dripstones: Range<usize>,
    pub crystals: Range<usize>,
}

impl CaveMesh {
    /// Meshes the part of `cave` in a chunk of level 0, as blocks or else by marching cubes.
    pub fn new(cave: &Cave, key: ChunkKey, is_blocky: bool) -> Self {
        let cells = cells_of(key);
        // Nothing is dug at the rim of a cave's box.
        let dug = cells.intersection(cave.surface_heights.range.grown(-2));
        if is_blocky {
            blocky::build_mesh(cave, dug, cells.min)
        } else {
            marching_cubes::build_mesh(cave, dug, cells.min)
        }
    }

    /// Adds dripstones, crystals and rubble. `coverage` is about the share of the cave that has dripstones.
    pub fn with_formations(mut self, cave: &Cave, key: ChunkKey, coverage: f32) -> Self {
        let walls = self.positions.len();
        dripstones::add_dripstones(&mut self, cave, cells_of(key), coverage);
        self.dripstones = walls..self.positions.len();
        crystals::add_crystals(&mut self, cave, cells_of(key));
        self.crystals = self.dripstones.end..self.positions.len();
        if cave.placement.is_system() {
            rubble::add_rubble(&mut self, cave, cells_of(key));
        }
        self
    }

    /// The triangles of the chunk's ground, less those over its holes.
    pub fn ground_triangles(&self) -> Vec<[u16; 3]> {
        sewing::chunk_triangles(|[north_west, ..]| {
            let cell = I64Vec2::new(
                (north_west % VERTICES_PER_SIDE) as i64,
                (north_west / VERTICES_PER_SIDE) as i64,
            );
            !self.holes.contains(&cell)
        })
    }

    /// Adds a vertex, and returns its index.
    fn add_vertex(&mut self, position: Vec3, normal: Vec3) -> u32 {
        self.positions.push(position);
        self.normals.push(normal);
        self.positions.len() as u32 - 1
    }
}

/// The world's one-metre cells that a chunk of level 0 covers.
fn cells_of(key: ChunkKey) -> CellRange {
    CellRange::square(key.cell * CELLS_PER_SIDE as i64, CELLS_PER_SIDE as i64)
}

/// The columns at a cell's north-west, north-east, south-west and south-east corners.
fn corner_columns(cell: I64Vec2) -> [I64Vec2; 4] {
    [I64Vec2::ZERO, I64Vec2::X, I64Vec2::Y, I64Vec2::ONE].map(|offset| cell + offset)
}

/// The point at `height` on a column, in metres from the column `origin` at sea level.
fn local_position(column: I64Vec2, height: f32, origin: I64Vec2) -> Vec3 {
    Vec3::new((column.x - origin.x) as f32, height, (column.y - origin.y) as f32)
}
