//! One octave of gradient noise (Perlin 2002), at a point and on a grid.
//!
//! Blending a cell's corners along X first leaves, for each line of the lattice, a `level` and a
//! `tilt` that depend only on the column. A sample is then
//!
//! ```text
//! level₀·w₀ + tilt₀·w₁ + level₁·w₂ + tilt₁·w₃
//! ```
//!
//! with four weights that depend only on the row. The grid form shares both; the point form calls
//! the same functions in the same order, which is why the two agree to the last bit.

use std::f64::consts::SQRT_2;

use glam::DVec2;

use super::{Grid, Seed, curve::split};

/// Evenly spread gradients, none along an axis, long enough for the noise to reach ±1.
const GRADIENTS: [[f32; 2]; 64] = {
    // The cosine and sine of 1/128 of a turn.
    const COS: f64 = 0.998_795_456_205_172_4;
    const SIN: f64 = 0.049_067_674_327_418_015;
    let mut table = [[0.0; 2]; 64];
    let (mut x, mut z) = (SQRT_2, 0.0);
    let mut step = 0;
    while step < 127 {
        (x, z) = (x * COS - z * SIN, x * SIN + z * COS);
        if step % 2 == 0 {
            table[step / 2] = [x as f32, z as f32];
        }
        step += 1;
    }
    table
};

/// A lattice of hashed gradients. It has no period, as cells are hashed from 64-bit coordinates.
#[derive(Clone, Debug)]
pub(super) struct Octave {
    pub seed: Seed,
    /// Lattice cells per metre.
    pub frequency: f64,
    /// Where the world's origin lies on the lattice. Octaves differ, so their zeros never line up.
    pub shift: DVec2,
    pub amplitude: f32,
}

impl Octave {
    /// The noise at one position, from −1 to 1.
    #[inline]
    pub fn at(&self, position: DVec2) -> f32 {
        perlin(self.seed, self.on_lattice(position))
    }

    #[inline(always)]
    pub fn on_lattice(&self, position: DVec2) -> DVec2 {
        position * self.frequency + self.shift
    }

    /// Adds `shape(noise) × amplitude` to each of `values`.
    ///
    /// Always inlined, so that the loops are compiled for the caller's vector instructions.
    #[inline(always)]
    pub fn add_to(&self, grid: &Grid, values: &mut [f32], shape: impl Fn(f32) -> f32) {
        let mut columns = Columns::new(self, &grid.xs);
        let (mut north, mut south) = (Line::new(grid.width()), Line::new(grid.width()));
        let mut loaded_row = None;
        for (values, z) in values.chunks_exact_mut(grid.width()).zip(&grid.zs) {
            let (row, down) = split(z * self.frequency + self.shift.y);
            if loaded_row != Some(row) {
                if loaded_row == Some(row.wrapping_sub(1)) {
                    std::mem::swap(&mut north, &mut south);
                } else {
                    columns.load(self.seed.with(row), &mut north);
                }
                columns.load(self.seed.with(row.wrapping_add(1)), &mut south);
                loaded_row = Some(row);
            }
            let weights = row_weights(down);
            for (value, (north, south)) in values.iter_mut().zip(north.iter().zip(south.iter())) {
                *value += shape(blend_along_z(north, south, weights)) * self.amplitude;
            }
        }
    }
}

/// The noise at a point of a lattice of unit cells.
#[inline]
pub(super) fn perlin(seed: Seed, point: DVec2) -> f32 {
    let ((column, across), (row, down)) = (split(point.x), split(point.y));
    let [north, south] = [row, row.wrapping_add(1)].map(|row| {
        let line = seed.with(row);
        let corners = [gradient(line, column), gradient(line, column.wrapping_add(1))];
        blend_along_x(corners, column_weights(across))
    });
    blend_along_z(north, south, row_weights(down))
}

/// What every row of a grid shares.
struct Columns {
    /// The lattice columns that the grid touches.
    cells: Vec<i64>,
    /// Their gradients on the line being loaded.
    gradients: Vec<[f32; 2]>,
    /// For each grid column, the index in `cells` of its western corner.
    west: Vec<u32>,
    weights: Vec<[f32; 4]>,
}

impl Columns {
    #[inline(always)]
    fn new(octave: &Octave, xs: &[f64]) -> Self {
        let mut cells = Vec::with_capacity(xs.len() + 1);
        let (mut west, mut weights) = (vec![0; xs.len()], vec![[0.0; 4]; xs.len()]);
        let mut previous = None;
        for ((x, west), weights) in xs.iter().zip(&mut west).zip(&mut weights) {
            let (cell, across) = split(x * octave.frequency + octave.shift.x);
            if previous != Some(cell) {
                if cells.last() != Some(&cell) {
                    cells.push(cell);
                }
                cells.push(cell.wrapping_add(1));
                previous = Some(cell);
            }
            *west = cells.len() as u32 - 2;
            *weights = column_weights(across);
        }
        Self { gradients: vec![[0.0; 2]; cells.len()], cells, west, weights }
    }

    #[inline(always)]
    fn load(&mut self, seed: Seed, line: &mut Line) {
        for (slot, &cell) in self.gradients.iter_mut().zip(&self.cells) {
            *slot = gradient(seed, cell);
        }
        let targets = line.levels.iter_mut().zip(&mut line.tilts);
        for ((level, tilt), (&west, &weights)) in targets.zip(self.west.iter().zip(&self.weights)) {
            let corners = &self.gradients[west as usize..][..2];
            (*level, *tilt) = blend_along_x([corners[0], corners[1]], weights);
        }
    }
}

/// One line of the lattice, blended along X to each column of a grid.
struct Line {
    levels: Vec<f32>,
    tilts: Vec<f32>,
}

impl Line {
    fn new(width: usize) -> Self {
        Self { levels: vec![0.0; width], tilts: vec![0.0; width] }
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = (f32, f32)> {
        self.levels.iter().copied().zip(self.tilts.iter().copied())
    }
}

#[inline(always)]
fn gradient(line: Seed, column: i64) -> [f32; 2] {
    GRADIENTS[(line.with(column).0 >> 58) as usize]
}

#[inline(always)]
fn fade(t: f32) -> f32 {
    t * t * t * (t * (t * 6.0 - 15.0) + 10.0)
}

#[inline(always)]
fn column_weights(across: f32) -> [f32; 4] {
    let east = fade(across);
    [(1.0 - east) * across, 1.0 - east, east * (across - 1.0), east]
}

#[inline(always)]
fn row_weights(down: f32) -> [f32; 4] {
    let south = fade(down);
    [1.0 - south, (1.0 - south) * down, south, south * (down - 1.0)]
}

#[inline(always)]
fn blend_along_x([west, east]: [[f32; 2]; 2], weights: [f32; 4]) -> (f32, f32) {
    (west[0] * weights[0] + east[0] * weights[2], west[1] * weights[1] + east[1] * weights[3])
}

#[inline(always)]
fn blend_along_z(north: (f32, f32), south: (f32, f32), weights: [f32; 4]) -> f32 {
    (north.0 * weights[0] + north.1 * weights[1]) + (south.0 * weights[2] + south.1 * weights[3])
}
