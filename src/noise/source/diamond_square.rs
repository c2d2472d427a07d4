//! The diamond-square algorithm (Fournier, Fussell and Carpenter 1982) on an endless lattice.
//!
//! Every corner and every displacement is a hash of its place, and a point depends only on a few
//! around it on each coarser lattice, so any block can be made alone.

use std::collections::HashMap;

use glam::{DVec2, I64Vec2};

use crate::noise::{
    Seed,
    curve::{lerp, split},
};

/// The cells along a side of the blocks that are made at once.
const BLOCK: i64 = 16;

pub(crate) struct DiamondSquare {
    /// The seed and the amplitude of the corners, and then of each subdivision.
    levels: Vec<(Seed, f32)>,
    blocks: HashMap<I64Vec2, Block>,
}

/// A square of points of one lattice.
struct Block {
    first: I64Vec2,
    side: i64,
    values: Vec<f32>,
}

impl Block {
    fn new(first: I64Vec2, side: i64, value: impl Fn(I64Vec2) -> f32) -> Self {
        let points = (0..side).flat_map(|z| (0..side).map(move |x| first + I64Vec2::new(x, z)));
        Self { first, side, values: points.map(value).collect() }
    }

    fn at(&self, point: I64Vec2) -> f32 {
        self.values[((point.y - self.first.y) * self.side + point.x - self.first.x) as usize]
    }
}

impl DiamondSquare {
    /// There must be at least one level.
    pub fn new(levels: Vec<(Seed, f32)>) -> Self {
        Self { levels, blocks: HashMap::new() }
    }

    /// `point` is in cells of the coarsest lattice.
    pub fn at(&mut self, point: DVec2) -> f32 {
        const MOST_BLOCKS: usize = 256;
        let finest = self.levels.len() - 1;
        let point = point * f64::from(1 << finest);
        let ((column, across), (row, down)) = (split(point.x), split(point.y));
        let (cell, levels) = (I64Vec2::new(column, row), &self.levels);
        if self.blocks.len() > MOST_BLOCKS {
            self.blocks.clear();
        }
        let key = cell.div_euclid(I64Vec2::splat(BLOCK));
        let block =
            self.blocks.entry(key).or_insert_with(|| subdivided(levels, key * BLOCK, BLOCK + 1));
        let along = |start: I64Vec2| lerp(block.at(start), block.at(start + I64Vec2::X), across);
        lerp(along(cell), along(cell + I64Vec2::Y), down)
    }
}

fn subdivided(levels: &[(Seed, f32)], first: I64Vec2, side: i64) -> Block {
    let ((seed, amplitude), coarser) = (levels[levels.len() - 1], &levels[..levels.len() - 1]);
    let displacement = |point: I64Vec2| amplitude * seed.at(point).between(-1.0, 1.0);
    if coarser.is_empty() {
        return Block::new(first, side, displacement);
    }
    let corners = subdivided(coarser, (first >> 1_i64) - 1, side / 2 + 4);
    let centres = Block::new(corners.first, corners.side - 1, |cell| {
        let around = [I64Vec2::ZERO, I64Vec2::X, I64Vec2::Y, I64Vec2::ONE]
            .map(|step| corners.at(cell + step));
        0.25 * around.iter().sum::<f32>() + displacement(cell * 2 + 1)
    });
    Block::new(first, side, |point| {
        let (cell, odd) = (point >> 1, point & 1);
        match odd.x + odd.y {
            0 => corners.at(cell),
            2 => centres.at(cell),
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
