//! One octave of gradient noise (Perlin 2002).
//!
//! Blending a cell's corners along X first leaves, on each row of the lattice, a `value` and a
//! `slope` along Z that depend only on the sample's X. A sample is then the value on the row to its
//! north, plus a `delta` of
//!
//! ```text
//! north_slope·w₀ + (south_value − north_value)·w₁ + south_slope·w₂
//! ```
//!
//! whose three weights depend only on the sample's Z. On a grid, `sweep.rs` reuses the values down
//! each column and the weights along each row. Sampling one point calls the same functions in the
//! same order, so the two agree to the last bit.

use std::ops::{Add, Mul};

use glam::DVec2;

use super::{Seed, curve::cell_and_fraction};

/// Angles are `i32`s with 2³² to a full turn, so they wrap as a circle does.
const HALF_TURN: f32 = (1_u32 << 31) as f32;
const QUARTER_TURN: i32 = 1 << 30;
/// Scales a diagonal gradient to (1, 1), so that the noise reaches ±1.
const GRADIENT_SCALE: f32 = 16.0 / 3.0 / HALF_TURN / HALF_TURN;
/// 2³² divided by the golden ratio.
const GOLDEN_RATIO: u32 = 0x9E37_79B9;

/// A lattice of hashed gradients. It never repeats, as its rows and columns are hashed from 64-bit
/// coordinates.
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
    /// Converts world metres to lattice cells.
    #[inline(always)]
    pub fn lattice_position(&self, position: DVec2) -> DVec2 {
        position * self.frequency + self.shift
    }
}

/// The noise at `point`, which is in lattice cells. It lies within ±1.
#[inline]
pub(crate) fn perlin(seed: Seed, point: DVec2) -> f32 {
    let (value, delta) = value_and_delta(seed, point, 1.0);
    value + delta
}

/// The noise at `point` times `gain`, as two parts to be added: the value on the lattice row to the
/// north, and the change from there. `point` is in lattice cells.
#[inline]
pub(super) fn value_and_delta(seed: Seed, point: DVec2, gain: f32) -> (f32, f32) {
    let (cell_x, across) = cell_and_fraction(point.x);
    let (cell_z, down) = cell_and_fraction(point.y);
    let column = Column::new(seed, cell_x as f64, across, gain);
    let row = cell_z as f64;
    let (north_value, north_slope) = column.value_and_slope(row_key(seed, row));
    let (south_value, south_slope) = column.value_and_slope(row_key(seed, row + 1.0));
    let rise = south_value - north_value;
    (north_value, delta([north_slope, rise, south_slope], row_weights(down)))
}

/// The part of the work that all samples with the same X share.
pub(super) struct Column {
    /// The hashes of the lattice columns to the west and to the east.
    pub keys: [u32; 2],
    /// What the X and Z of the western gradient, and then those of the eastern, are multiplied by.
    pub weights: [f32; 4],
}

impl Column {
    /// For samples that lie the fraction `across` east of lattice column `cell`. The noise is
    /// multiplied by `gain`.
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

    /// The noise, and its slope along Z, where this column crosses one row of the lattice.
    #[inline(always)]
    pub fn value_and_slope(&self, row_key: u32) -> (f32, f32) {
        let west = gradient(row_key ^ self.keys[0]);
        let east = gradient(row_key ^ self.keys[1]);
        let [west_x, west_z, east_x, east_z] = self.weights;
        (west_x * west[0] + east_x * east[0], west_z * west[1] + east_z * east[1])
    }
}

/// The weights of [`delta`], for samples that lie the fraction `down` south of a lattice row.
#[inline(always)]
pub(super) fn row_weights(down: f32) -> [f32; 3] {
    let south = fade(down);
    [(1.0 - south) * down, south, south * (down - 1.0)]
}

/// The hash of a lattice row. Columns use the other half of the same 64-bit hash, so that the noise
/// is not mirrored about the diagonal.
#[inline(always)]
pub(super) fn row_key(seed: Seed, row: f64) -> u32 {
    seed.with(row.to_bits() as i64).0 as u32
}

/// How far the noise differs from its value on the lattice row to the north. `T` is one sample, or
/// a SIMD vector of them.
#[inline(always)]
pub(super) fn delta<T>([north_slope, rise, south_slope]: [T; 3], weights: [f32; 3]) -> T
where
    T: Add<Output = T> + Mul<f32, Output = T>,
{
    north_slope * weights[0] + rise * weights[1] + south_slope * weights[2]
}

/// The unscaled gradient at a lattice corner: the cosine and sine of a hashed angle.
///
/// Parabolas approximate both, because unlike a lookup table they vectorise. The gradients' lengths
/// differ by 6% as a result.
#[inline(always)]
fn gradient(key: u32) -> [f32; 2] {
    let angle = key.wrapping_mul(GOLDEN_RATIO) as i32;
    let sine = |angle: i32| angle as f32 * (HALF_TURN - (angle as f32).abs());
    [sine(angle.wrapping_add(QUARTER_TURN)), sine(angle)]
}

/// Perlin's quintic ease from 0 to 1.
#[inline(always)]
fn fade(t: f32) -> f32 {
    t * t * t * (t * (t * 6.0 - 15.0) + 10.0)
}
