//! The diamond-square algorithm (Fournier, Fussell and Carpenter 1982) on an endless lattice.
//!
//! Every corner and every displacement is a hash of its position, and a point depends only on a few
//! around it on each coarser lattice, so any block can be generated on its own.

use std::collections::HashMap;

use glam::{DVec2, I64Vec2};

use crate::noise::{
    Seed,
    curve::{cell_and_fraction, lerp},
};

/// The cells along a side of a block, which is generated and cached as a whole.
const BLOCK_CELLS: i64 = 16;
const MAX_CACHED_BLOCKS: usize = 256;

/// Samples diamond-square noise, and caches the blocks that it generates.
pub(crate) struct DiamondSquare {
    /// The seed and the amplitude of the corners, and then of each subdivision.
    levels: Vec<(Seed, f32)>,
    blocks: HashMap<I64Vec2, Block>,
}

/// A square of points of one lattice.
struct Block {
    /// The north-west point.
    first: I64Vec2,
    side: i64,
    values: Vec<f32>,
}

impl Block {
    /// Evaluates `value` at each of `side` × `side` points.
    fn new(first: I64Vec2, side: i64, value: impl Fn(I64Vec2) -> f32) -> Self {
        let points = (0..side).flat_map(|z| (0..side).map(move |x| first + I64Vec2::new(x, z)));
        Self { first, side, values: points.map(value).collect() }
    }

    /// The value at a point of the lattice, which must lie in this block.
    fn at(&self, point: I64Vec2) -> f32 {
        self.values[((point.y - self.first.y) * self.side + point.x - self.first.x) as usize]
    }
}

impl DiamondSquare {
    /// Takes a seed and an amplitude for each level, coarsest first. There must be at least one.
    pub fn new(levels: Vec<(Seed, f32)>) -> Self {
        Self { levels, blocks: HashMap::new() }
    }

    /// The noise at `point`, interpolated on the finest lattice. `point` is in cells of the
    /// coarsest.
    pub fn at(&mut self, point: DVec2) -> f32 {
        let finest = self.levels.len() - 1;
        let point = point * f64::from(1 << finest);
        let (column, across) = cell_and_fraction(point.x);
        let (row, down) = cell_and_fraction(point.y);
        let cell = I64Vec2::new(column, row);

        if self.blocks.len() > MAX_CACHED_BLOCKS {
            self.blocks.clear();
        }
        let key = cell.div_euclid(I64Vec2::splat(BLOCK_CELLS));
        let generate = || generate_block(&self.levels, key * BLOCK_CELLS, BLOCK_CELLS + 1);
        let block = self.blocks.entry(key).or_insert_with(generate);

        let along_x = |start: I64Vec2| lerp(block.at(start), block.at(start + I64Vec2::X), across);
        lerp(along_x(cell), along_x(cell + I64Vec2::Y), down)
    }
}

/// Generates `side` × `side` points, from `first`, on the lattice of the last of `levels`. It
/// recurses to generate the coarser ones.
fn generate_block(levels: &[(Seed, f32)], first: I64Vec2, side: i64) -> Block {
    let (seed, amplitude) = levels[levels.len() - 1];
    let coarser = &levels[..levels.len() - 1];
    let displacement = |point: I64Vec2| amplitude * seed.at(point).between(-1.0, 1.0);
    if coarser.is_empty() {
        return Block::new(first, side, displacement);
    }
    // The coarser lattice, with a margin for the neighbours of the points at the edge.
    let corners = generate_block(coarser, (first >> 1_i64) - 1, side / 2 + 4);
    // The diamond step: the centre of each coarse cell.
    let centres = Block::new(corners.first, corners.side - 1, |cell| {
        let around = [I64Vec2::ZERO, I64Vec2::X, I64Vec2::Y, I64Vec2::ONE]
            .map(|step| corners.at(cell + step));
        0.25 * around.iter().sum::<f32>() + displacement(cell * 2 + 1)
    });
    Block::new(first, side, |point| {
        let cell = point >> 1;
        let odd = point & 1;
        match odd.x + odd.y {
            0 => corners.at(cell),
            2 => centres.at(cell),
            // The square step: the midpoint of a coarse edge.
            _ => {
                let around = [
                    corners.at(cell),
                    corners.at(cell + odd),
                    centres.at(cell),
                    centres.at(cell - (1 - odd)),
                ];
                0.25 * around.iter().sum::<f32>() + displacement(point)
            }
        }
    })
}
