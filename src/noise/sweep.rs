//! The SIMD kernel that samples fractal gradient noise on a grid. `gradient.rs` explains the maths.
//!
//! The grid is cut into north-south strips, so narrow that one row of a strip stays in registers
//! while every octave is added to it. Everything is inlined, so that it is compiled for the
//! instruction set that the caller dispatched on.

use fearless_simd::{f32x16, prelude::*};

use super::{
    Grid, Shape,
    gradient::{Column, Octave, delta, row_key, row_weights},
};

/// The SIMD vectors across a wide strip.
const WIDE_VECTORS: usize = 8;
/// The same for a narrow strip. Those take the columns that would not fill a wide one.
const NARROW_VECTORS: usize = 3;
/// The samples in one SIMD vector.
const LANES: usize = 16;

/// A value for each column of a strip.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct PerColumn<T, const VECTORS: usize>([[T; LANES]; VECTORS]);

/// The state of one octave as it moves south down a strip, row by row.
struct OctaveSweep<const VECTORS: usize> {
    /// The fields of each sample's [`Column`], as a structure of arrays.
    keys: [PerColumn<u32, VECTORS>; 2],
    weights: [PerColumn<f32, VECTORS>; 4],
    /// The lattice row to the north of the current samples.
    row: f64,
    /// The noise on that row, and on the next one south.
    row_values: [PerColumn<f32, VECTORS>; 2],
    /// The inputs of [`delta`]: the northern slope, the rise between the rows, and the southern
    /// slope.
    terms: [PerColumn<f32, VECTORS>; 3],
    /// The mean, plus the northern values of this octave and all coarser ones.
    base: PerColumn<f32, VECTORS>,
}

/// The octaves to sum, and what all strips share: where each row of the grid lies on their
/// lattices.
struct GridSampler<'a> {
    octaves: &'a [Octave],
    mean: f32,
    shape: Shape,
    row_count: usize,
    /// The lattice row north of each grid row, indexed by `octave * row_count + row`.
    lattice_rows: Vec<f64>,
    /// The weights of [`delta`], indexed in the same way.
    weights: Vec<[f32; 3]>,
}

/// For each sample of a grid, `mean` plus each octave's folded noise times its amplitude.
#[inline(always)]
pub(super) fn sum_octaves(
    simd: impl Simd,
    octaves: &[Octave],
    grid: &Grid,
    mean: f32,
    shape: Shape,
) -> Vec<f32> {
    let sampler = GridSampler::new(octaves, &grid.zs, mean, shape);
    let mut values = vec![0.0; grid.len()];
    let width = grid.width();
    let left_over = width % (WIDE_VECTORS * LANES);
    // A remainder too large for two narrow strips takes one more wide strip instead.
    let wide_columns = width - if left_over > 2 * NARROW_VECTORS * LANES { 0 } else { left_over };
    let (wide_xs, narrow_xs) = grid.xs.split_at(wide_columns);
    sampler.fill_strips::<WIDE_VECTORS, _>(simd, wide_xs, &mut values, width);
    sampler.fill_strips::<NARROW_VECTORS, _>(simd, narrow_xs, &mut values[wide_columns..], width);
    values
}

impl<'a> GridSampler<'a> {
    /// Places the grid's rows, which lie at `zs` in world metres, on each octave's lattice.
    #[inline(always)]
    fn new(octaves: &'a [Octave], zs: &[f64], mean: f32, shape: Shape) -> Self {
        let row_count = zs.len();
        let mut lattice_rows = vec![0.0; row_count * octaves.len()];
        let mut weights = vec![[0.0; 3]; lattice_rows.len()];
        for (at, octave) in octaves.iter().enumerate() {
            let placed =
                lattice_rows[at * row_count..].iter_mut().zip(&mut weights[at * row_count..]);
            for ((cell, weights), z) in placed.zip(zs) {
                let (row, down) = floor_and_fraction(z * octave.frequency + octave.shift.y);
                (*cell, *weights) = (row, row_weights(down));
            }
        }
        Self { octaves, mean, shape, row_count, lattice_rows, weights }
    }

    /// Samples the columns at `xs`, in strips `VECTORS` wide, into the first columns of `values`.
    /// The rows of `values` are `width` apart.
    #[inline(always)]
    fn fill_strips<const VECTORS: usize, S: Simd>(
        &self,
        simd: S,
        xs: &[f64],
        values: &mut [f32],
        width: usize,
    ) {
        let mut sweeps = Vec::new();
        for (strip, xs) in xs.chunks(VECTORS * LANES).enumerate() {
            sweeps.resize_with(self.octaves.len(), OctaveSweep::<VECTORS>::new);
            for (sweep, octave) in sweeps.iter_mut().zip(self.octaves) {
                sweep.start_strip(octave, self.shape.gain_before_fold(octave.amplitude), xs);
            }
            for (row, values) in values[strip * VECTORS * LANES..].chunks_mut(width).enumerate() {
                let sums = self.sum_row(simd, &mut sweeps, row);
                if xs.len() == VECTORS * LANES {
                    store(sums, &mut values[..VECTORS * LANES]);
                } else {
                    let mut padded = [[0.0; LANES]; VECTORS];
                    store(sums, padded.as_flattened_mut());
                    values[..xs.len()].copy_from_slice(&padded.as_flattened()[..xs.len()]);
                }
            }
        }
    }

    /// The noise along one grid row of the current strip. It advances `sweeps` to that row.
    #[inline(always)]
    fn sum_row<const VECTORS: usize, S: Simd>(
        &self,
        simd: S,
        sweeps: &mut [OctaveSweep<VECTORS>],
        row: usize,
    ) -> [f32x16<S>; VECTORS] {
        let mut sums = [f32x16::splat(simd, 0.0); VECTORS];
        let mut first_advanced = sweeps.len();
        for (at, (sweep, octave)) in sweeps.iter_mut().zip(self.octaves).enumerate() {
            let cell = self.lattice_rows[at * self.row_count + row];
            let weights = self.weights[at * self.row_count + row];
            if cell != sweep.row {
                sweep.advance_to(octave, cell);
                first_advanced = first_advanced.min(at);
            }
            for (vector, sum) in sums.iter_mut().enumerate() {
                let [north_slope, rise, south_slope] = &sweep.terms;
                let terms = [
                    north_slope.vector(simd, vector),
                    rise.vector(simd, vector),
                    south_slope.vector(simd, vector),
                ];
                let mut part = delta(terms, weights);
                if self.shape != Shape::Plain {
                    part = sweep.row_values[0].vector(simd, vector) + part;
                    part.iter_mut().for_each(|noise| *noise = self.shape.fold(*noise));
                    part *= octave.amplitude;
                }
                *sum += part;
            }
        }
        let mean = [f32x16::splat(simd, self.mean); VECTORS];
        let is_plain = self.shape == Shape::Plain;
        let base =
            if is_plain { sum_north_values(simd, mean, sweeps, first_advanced) } else { mean };
        for (sum, base) in sums.iter_mut().zip(base) {
            *sum += base;
        }
        sums
    }
}

/// The mean plus every octave's northern value. Coarse octaves seldom reach a new lattice row, so
/// the running sums are cached, and redone only from `first_advanced` on.
#[inline(always)]
fn sum_north_values<S: Simd, const VECTORS: usize>(
    simd: S,
    mean: [f32x16<S>; VECTORS],
    sweeps: &mut [OctaveSweep<VECTORS>],
    first_advanced: usize,
) -> [f32x16<S>; VECTORS] {
    let mut sums = mean;
    let (unchanged, advanced) = sweeps.split_at_mut(first_advanced);
    if let Some(last) = unchanged.last() {
        sums = std::array::from_fn(|vector| last.base.vector(simd, vector));
    }
    for sweep in advanced {
        for (vector, sum) in sums.iter_mut().enumerate() {
            *sum += sweep.row_values[0].vector(simd, vector);
        }
        store(sums, sweep.base.0.as_flattened_mut());
    }
    sums
}

/// As `curve::cell_and_fraction`, but the cell stays a float, which every SIMD instruction set can
/// round.
#[inline(always)]
fn floor_and_fraction(coordinate: f64) -> (f64, f32) {
    (coordinate.floor(), (coordinate - coordinate.floor()) as f32)
}

/// Copies the lanes of `vectors` into `values`.
#[inline(always)]
fn store<S: Simd, const VECTORS: usize>(vectors: [f32x16<S>; VECTORS], values: &mut [f32]) {
    for (vector, values) in vectors.iter().zip(values.as_chunks_mut::<LANES>().0) {
        vector.store_slice(values);
    }
}

impl<const VECTORS: usize> PerColumn<f32, VECTORS> {
    /// Loads the `index`th group of [`LANES`] columns.
    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, index: usize) -> f32x16<S> {
        f32x16::from_slice(simd, &self.0[index])
    }
}

impl<const VECTORS: usize> OctaveSweep<VECTORS> {
    fn new() -> Self {
        let zero = PerColumn([[0.0; LANES]; VECTORS]);
        let keys = [PerColumn([[0; LANES]; VECTORS]); 2];
        Self {
            keys,
            weights: [zero; 4],
            row: 0.0,
            row_values: [zero; 2],
            terms: [zero; 3],
            base: zero,
        }
    }

    /// Prepares for a new strip, whose columns lie at `xs` in world metres.
    #[inline(always)]
    fn start_strip(&mut self, octave: &Octave, gain: f32, xs: &[f64]) {
        let [west, east] = self.keys.each_mut().map(|keys| keys.0.as_flattened_mut());
        let [a, b, c, d] = self.weights.each_mut().map(|weights| weights.0.as_flattened_mut());
        for (at, x) in (0..VECTORS * LANES).zip(xs) {
            let (cell, across) = floor_and_fraction(x * octave.frequency + octave.shift.x);
            let column = Column::new(octave.seed, cell, across, gain);
            ([west[at], east[at]], [a[at], b[at], c[at], d[at]]) = (column.keys, column.weights);
        }
        // It equals no row, so the first sample loads both of its rows.
        self.row = f64::NAN;
    }

    /// Loads lattice row `row` and the one south of it.
    #[inline(always)]
    fn advance_to(&mut self, octave: &Octave, row: f64) {
        // If it moves on by one, the old southern row is reused as the northern.
        let is_next = row - self.row == 1.0;
        for step in u8::from(is_next)..2 {
            self.push_row(row_key(octave.seed, row + f64::from(step)));
        }
        self.row = row;
    }

    /// Makes the southern row the northern one, and computes a new southern row from its hash.
    #[inline(always)]
    fn push_row(&mut self, row_key: u32) {
        let [west, east] = self.keys.each_ref().map(|keys| keys.0.as_flattened());
        let [a, b, c, d] = self.weights.each_ref().map(|weights| weights.0.as_flattened());
        let [north, south] = self.row_values.each_mut().map(|values| values.0.as_flattened_mut());
        let [north_slope, rise, south_slope] =
            self.terms.each_mut().map(|terms| terms.0.as_flattened_mut());
        for at in 0..VECTORS * LANES {
            let column =
                Column { keys: [west[at], east[at]], weights: [a[at], b[at], c[at], d[at]] };
            (north[at], north_slope[at]) = (south[at], south_slope[at]);
            (south[at], south_slope[at]) = column.value_and_slope(row_key);
            rise[at] = south[at] - north[at];
        }
    }
}
