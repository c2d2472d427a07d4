//! Gradient noise on a grid. `gradient.rs` has the method.
//!
//! The grid is cut into strips so narrow that one row of a strip stays in registers while every octave
//! is added to it. Everything is inlined, to be compiled for the caller's vector instructions.

use fearless_simd::{f32x16, prelude::*};

use super::{
    Grid, Shape,
    gradient::{Column, Octave, row_key, row_weights, swing},
};

/// The vectors in a row of a strip. Narrow strips take the columns that would not fill a wide one.
const WIDE: usize = 8;
const NARROW: usize = 3;
const LANES: usize = 16;

/// A value for each column of a strip.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Across<T, const VECTORS: usize>([[T; LANES]; VECTORS]);

/// One octave's way down a strip.
struct Sweep<const VECTORS: usize> {
    keys: [Across<u32, VECTORS>; 2],
    weights: [Across<f32, VECTORS>; 4],
    /// The row of the lattice to the north of the samples at hand.
    row: f64,
    /// Of that row, and of the next.
    levels: [Across<f32, VECTORS>; 2],
    /// Those of [`swing`].
    terms: [Across<f32, VECTORS>; 3],
    /// The mean, plus the northern levels of this octave and all before it.
    base: Across<f32, VECTORS>,
}

/// A sum of octaves, and where the rows of a grid lie on their lattices.
struct Rows<'a> {
    octaves: &'a [Octave],
    mean: f32,
    shape: Shape,
    count: usize,
    /// Octave by octave.
    cells: Vec<f64>,
    weights: Vec<[f32; 3]>,
}

/// For each sample of a grid, `mean` plus each octave's folded noise times its amplitude.
#[inline(always)]
pub(super) fn sum(
    simd: impl Simd,
    octaves: &[Octave],
    grid: &Grid,
    mean: f32,
    shape: Shape,
) -> Vec<f32> {
    let rows = Rows::new(octaves, &grid.zs, mean, shape);
    let mut values = vec![0.0; grid.len()];
    let left_over = grid.width() % (WIDE * LANES);
    let in_wide = grid.width() - if left_over > 2 * NARROW * LANES { 0 } else { left_over };
    rows.fill::<WIDE, _>(simd, &grid.xs[..in_wide], &mut values, grid.width());
    rows.fill::<NARROW, _>(simd, &grid.xs[in_wide..], &mut values[in_wide..], grid.width());
    values
}

impl<'a> Rows<'a> {
    #[inline(always)]
    fn new(octaves: &'a [Octave], zs: &[f64], mean: f32, shape: Shape) -> Self {
        let count = zs.len();
        let mut cells = vec![0.0; count * octaves.len()];
        let mut weights = vec![[0.0; 3]; cells.len()];
        for (at, octave) in octaves.iter().enumerate() {
            let placed = cells[at * count..].iter_mut().zip(&mut weights[at * count..]);
            for ((cell, weights), z) in placed.zip(zs) {
                let (row, down) = split(z * octave.frequency + octave.shift.y);
                (*cell, *weights) = (row, row_weights(down));
            }
        }
        Self { octaves, mean, shape, count, cells, weights }
    }

    /// Fills the first columns of `values`, whose rows are `width` apart.
    #[inline(always)]
    fn fill<const VECTORS: usize, S: Simd>(
        &self,
        simd: S,
        xs: &[f64],
        values: &mut [f32],
        width: usize,
    ) {
        let mut sweeps = Vec::new();
        for (strip, xs) in xs.chunks(VECTORS * LANES).enumerate() {
            sweeps.resize_with(self.octaves.len(), Sweep::<VECTORS>::new);
            for (sweep, octave) in sweeps.iter_mut().zip(self.octaves) {
                sweep.begin(octave, self.shape.inner_gain(octave.amplitude), xs);
            }
            for (row, values) in values[strip * VECTORS * LANES..].chunks_mut(width).enumerate() {
                let sums = self.sum_row(simd, &mut sweeps, row);
                if xs.len() == VECTORS * LANES {
                    store(sums, &mut values[..VECTORS * LANES]);
                } else {
                    let mut whole = [[0.0; LANES]; VECTORS];
                    store(sums, whole.as_flattened_mut());
                    values[..xs.len()].copy_from_slice(&whole.as_flattened()[..xs.len()]);
                }
            }
        }
    }

    #[inline(always)]
    fn sum_row<const VECTORS: usize, S: Simd>(
        &self,
        simd: S,
        sweeps: &mut [Sweep<VECTORS>],
        row: usize,
    ) -> [f32x16<S>; VECTORS] {
        let mut sums = [f32x16::splat(simd, 0.0); VECTORS];
        let mut first_moved = sweeps.len();
        for (at, (sweep, octave)) in sweeps.iter_mut().zip(self.octaves).enumerate() {
            let (cell, weights) =
                (self.cells[at * self.count + row], self.weights[at * self.count + row]);
            if cell != sweep.row {
                sweep.reach(octave, cell);
                first_moved = first_moved.min(at);
            }
            for (vector, sum) in sums.iter_mut().enumerate() {
                let [a, b, c] = &sweep.terms;
                let terms =
                    [a.vector(simd, vector), b.vector(simd, vector), c.vector(simd, vector)];
                let mut part = swing(terms, weights);
                if self.shape != Shape::Plain {
                    part = sweep.levels[0].vector(simd, vector) + part;
                    part.iter_mut().for_each(|noise| *noise = self.shape.fold(*noise));
                    part *= octave.amplitude;
                }
                *sum += part;
            }
        }
        let mean = [f32x16::splat(simd, self.mean); VECTORS];
        let is_plain = self.shape == Shape::Plain;
        let base = if is_plain { base(simd, mean, sweeps, first_moved) } else { mean };
        for (sum, base) in sums.iter_mut().zip(base) {
            *sum += base;
        }
        sums
    }
}

/// The mean plus every northern level. Coarse octaves seldom move, so their sum is kept.
#[inline(always)]
fn base<S: Simd, const VECTORS: usize>(
    simd: S,
    mean: [f32x16<S>; VECTORS],
    sweeps: &mut [Sweep<VECTORS>],
    first_moved: usize,
) -> [f32x16<S>; VECTORS] {
    let (mut sums, (kept, moved)) = (mean, sweeps.split_at_mut(first_moved));
    if let Some(last) = kept.last() {
        sums = std::array::from_fn(|vector| last.base.vector(simd, vector));
    }
    for sweep in moved {
        for (vector, sum) in sums.iter_mut().enumerate() {
            *sum += sweep.levels[0].vector(simd, vector);
        }
        store(sums, sweep.base.0.as_flattened_mut());
    }
    sums
}

/// As `curve::split`, but the cell stays a float, which all vector instructions can round.
#[inline(always)]
fn split(coordinate: f64) -> (f64, f32) {
    (coordinate.floor(), (coordinate - coordinate.floor()) as f32)
}

#[inline(always)]
fn store<S: Simd, const VECTORS: usize>(vectors: [f32x16<S>; VECTORS], values: &mut [f32]) {
    for (vector, values) in vectors.iter().zip(values.as_chunks_mut::<LANES>().0) {
        vector.store_slice(values);
    }
}

impl<const VECTORS: usize> Across<f32, VECTORS> {
    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, index: usize) -> f32x16<S> {
        f32x16::from_slice(simd, &self.0[index])
    }
}

impl<const VECTORS: usize> Sweep<VECTORS> {
    fn new() -> Self {
        let zero = Across([[0.0; LANES]; VECTORS]);
        let keys = [Across([[0; LANES]; VECTORS]); 2];
        Self { keys, weights: [zero; 4], row: 0.0, levels: [zero; 2], terms: [zero; 3], base: zero }
    }

    #[inline(always)]
    fn begin(&mut self, octave: &Octave, gain: f32, xs: &[f64]) {
        let [west, east] = self.keys.each_mut().map(|keys| keys.0.as_flattened_mut());
        let [a, b, c, d] = self.weights.each_mut().map(|weights| weights.0.as_flattened_mut());
        for (at, x) in (0..VECTORS * LANES).zip(xs) {
            let (cell, across) = split(x * octave.frequency + octave.shift.x);
            let column = Column::new(octave.seed, cell, across, gain);
            ([west[at], east[at]], [a[at], b[at], c[at], d[at]]) = (column.keys, column.weights);
        }
        self.row = f64::NAN;
    }

    #[inline(always)]
    fn reach(&mut self, octave: &Octave, row: f64) {
        let is_next = row - self.row == 1.0;
        for step in u8::from(is_next)..2 {
            self.step(row_key(octave.seed, row + f64::from(step)));
        }
        self.row = row;
    }

    /// The southern row becomes the northern one.
    #[inline(always)]
    fn step(&mut self, row_key: u32) {
        let [west, east] = self.keys.each_ref().map(|keys| keys.0.as_flattened());
        let [a, b, c, d] = self.weights.each_ref().map(|weights| weights.0.as_flattened());
        let [north, south] = self.levels.each_mut().map(|levels| levels.0.as_flattened_mut());
        let [north_tilt, rise, south_tilt] =
            self.terms.each_mut().map(|terms| terms.0.as_flattened_mut());
        for at in 0..VECTORS * LANES {
            let column =
                Column { keys: [west[at], east[at]], weights: [a[at], b[at], c[at], d[at]] };
            (north[at], north_tilt[at]) = (south[at], south_tilt[at]);
            (south[at], south_tilt[at]) = column.blend(row_key);
            rise[at] = south[at] - north[at];
        }
    }
}
