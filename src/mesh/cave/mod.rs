//! The part of a cave that lies in one chunk of the finest level.
//!
//! Where a cave breaks the surface, the ground's own cells are left out and the cave's mesh takes
//! their place. Around that hole, the two share their vertices exactly.

mod blocky;
mod case_table;
mod dripstones;
mod marching_cubes;
#[cfg(test)]
mod tests;

use glam::{I64Vec2, Vec3};

use super::{
    ChunkKey,
    sewing::{self, CELLS, SIDE},
};
use crate::world::{cave::Cave, lattice::patch::CellRange};

#[derive(Default)]
pub(crate) struct CaveMesh {
    /// Measured from the chunk's north-west corner at sea level.
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
    /// The cells that the ground must leave out.
    pub holes: Vec<I64Vec2>,
}

impl CaveMesh {
    pub fn new(cave: &Cave, key: ChunkKey, is_blocky: bool) -> Self {
        let cells = CellRange::square(key.cell * CELLS as i64, CELLS as i64);
        // Nothing is dug at the rim of a cave's box.
        let dug = cells.intersection(cave.heights.range.grown(-2));
        if is_blocky {
            blocky::mesh(cave, dug, cells.min)
        } else {
            marching_cubes::mesh(cave, dug, cells.min)
        }
    }

    /// `cover` is about how much of the cave has them.
    pub fn with_dripstones(mut self, cave: &Cave, key: ChunkKey, cover: f32) -> Self {
        dripstones::add(
            &mut self,
            cave,
            CellRange::square(key.cell * CELLS as i64, CELLS as i64),
            cover,
        );
        self
    }

    /// The triangles of the chunk's ground, less those over its holes.
    pub fn ground_triangles(&self) -> Vec<[u16; 3]> {
        sewing::triangles(|[at, ..]| {
            !self.holes.contains(&I64Vec2::new((at % SIDE) as i64, (at / SIDE) as i64))
        })
    }

    fn push(&mut self, position: Vec3, normal: Vec3) -> u32 {
        self.positions.push(position);
        self.normals.push(normal);
        self.positions.len() as u32 - 1
    }
}

/// The posts at the corners of a cell.
fn posts_of(cell: I64Vec2) -> [I64Vec2; 4] {
    [I64Vec2::ZERO, I64Vec2::X, I64Vec2::Y, I64Vec2::ONE].map(|step| cell + step)
}

fn local(post: I64Vec2, height: f32, origin: I64Vec2) -> Vec3 {
    Vec3::new((post.x - origin.x) as f32, height, (post.y - origin.y) as f32)
}
