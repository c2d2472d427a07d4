//! One octave of gradient noise (Perlin 2002).
//!
//! Blending a cell's corners along X first leaves, for each line of the lattice, a `level` and a
//! `tilt` that depend only on the column. A sample is then the northern level plus a *swing*,
//!
//! ```text
//! tilt₀·w₀ + (level₁ − level₀)·w₁ + tilt₁·w₂
//! ```
//!
//! with three weights that depend only on the row. A `Sweep` shares both; the point form calls the
//! same functions in the same order, which is why the two agree to the last bit.

use std::ops::{Add, Mul};

use glam::DVec2;

use super::{Seed, curve::split};

/// An angle is an `i32`, which wraps as a circle does.
const HALF_TURN: f32 = (1_u32 << 31) as f32;
/// Brings a diagonal gradient to (1, 1), so that the noise reaches ±1.
const GRADIENT_SCALE: f32 = 16.0 / 3.0 / HALF_TURN / HALF_TURN;
/// 2³² divided by the golden ratio.
const GOLDEN: u32 = 0x9E37_79B9;

/// A lattice of hashed gradients. It has no period, as its lines are hashed from 64-bit coordinates.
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
    #[inline(always)]
    pub fn on_lattice(&self, position: DVec2) -> DVec2 {
        position * self.frequency + self.shift
    }
}

/// The noise at a point of a lattice of unit cells, from −1 to 1.
#[inline]
pub(super) fn perlin(seed: Seed, point: DVec2) -> f32 {
    let (level, swing) = level_and_swing(seed, point, 1.0);
    level + swing
}

/// The two parts of the noise, times `gain`.
#[inline]
pub(super) fn level_and_swing(seed: Seed, point: DVec2, gain: f32) -> (f32, f32) {
    let ((column, across), (row, down)) = (split(point.x), split(point.y));
    let (column, row) = (Column::new(seed, column as f64, across, gain), row as f64);
    let [north, south] = [row, row + 1.0].map(|row| column.blend(row_key(seed, row)));
    (north.0, swing([north.1, south.0 - north.0, south.1], row_weights(down)))
}

/// What the samples of one column share.
pub(super) struct Column {
    /// The hashes of the lattice's lines to its west and east.
    pub keys: [u32; 2],
    pub weights: [f32; 4],
}

impl Column {
    #[inline(always)]
    pub fn new(seed: Seed, cell: f64, across: f32, gain: f32) -> Self {
        let scale = gain * GRADIENT_SCALE;
        let key = |line: f64| (seed.with(line.to_bits() as i64).0 >> 32) as u32;
        let east = fade(across) * scale;
        let west = scale - east;
        Self {
            keys: [key(cell), key(cell + 1.0)],
            weights: [west * across, west, east * (across - 1.0), east],
        }
    }

    /// Its level and tilt on one row of the lattice.
    #[inline(always)]
    pub fn blend(&self, row_key: u32) -> (f32, f32) {
        let (west, east) = (gradient(row_key ^ self.keys[0]), gradient(row_key ^ self.keys[1]));
        let [a, b, c, d] = self.weights;
        (a * west[0] + c * east[0], b * west[1] + d * east[1])
    }
}

#[inline(always)]
pub(super) fn row_weights(down: f32) -> [f32; 3] {
    let south = fade(down);
    [(1.0 - south) * down, south, south * (down - 1.0)]
}

/// It is the other half of the hash that gives a column's key, so the noise has no mirror line.
#[inline(always)]
pub(super) fn row_key(seed: Seed, row: f64) -> u32 {
    seed.with(row.to_bits() as i64).0 as u32
}

/// For one sample, or a vector of them.
#[inline(always)]
pub(super) fn swing<T>([north_tilt, rise, south_tilt]: [T; 3], weights: [f32; 3]) -> T
where
    T: Add<Output = T> + Mul<f32, Output = T>,
{
    north_tilt * weights[0] + rise * weights[1] + south_tilt * weights[2]
}

/// Parabolas stand in for the sine and cosine: unlike a table, they can be worked out for a whole
/// vector of corners at once. The gradients' lengths differ by 6%.
#[inline(always)]
fn gradient(key: u32) -> [f32; 2] {
    let angle = key.wrapping_mul(GOLDEN) as i32;
    let sine = |angle: i32| angle as f32 * (HALF_TURN - (angle as f32).abs());
    [sine(angle.wrapping_add(1 << 30)), sine(angle)]
}

#[inline(always)]
fn fade(t: f32) -> f32 {
    t * t * t * (t * (t * 6.0 - 15.0) + 10.0)
}
