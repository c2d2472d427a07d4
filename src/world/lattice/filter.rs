//! Separable filters, which resample values on a lattice to the samples of a grid, and their kernels.

use glam::I64Vec2;

use super::patch::CellRange;
use crate::noise::{Grid, curve::cell_and_fraction};

/// A kernel's weights for one grid, worked out once and applied along X and then along Z.
pub(crate) struct SeparableFilter {
    /// The lattice cells that the grid reads.
    pub range: CellRange,
    columns: Taps,
    rows: Taps,
}

/// For each sample along one axis, the consecutive lattice points that it reads, and their weights.
#[derive(Clone)]
struct Taps {
    per_sample: usize,
    /// The lattice coordinate of each sample's first tap.
    first: Vec<i64>,
    /// `per_sample` weights for each sample.
    weights: Vec<f32>,
}

impl Taps {
    fn new(
        positions: &[f64],
        to_lattice: impl Fn(f64) -> f64,
        radius: i64,
        kernel: impl Fn(f32) -> f32,
    ) -> Self {
        let mut taps =
            Self { per_sample: 2 * radius as usize, first: Vec::new(), weights: Vec::new() };
        for &position in positions {
            let (cell, fraction) = cell_and_fraction(to_lattice(position));
            taps.first.push(cell + 1 - radius);
            taps.weights.extend((1 - radius..=radius).map(|tap| kernel(fraction - tap as f32)));
        }
        taps
    }

    /// Each sample's first tap, counted from the lattice coordinate `origin`, and its weights.
    fn iter(&self, origin: i64) -> impl Iterator<Item = (usize, &[f32])> {
        let first = self.first.iter().map(move |first| (first - origin) as usize);
        first.zip(self.weights.chunks_exact(self.per_sample))
    }
}

impl SeparableFilter {
    /// `to_lattice` turns metres into lattice coordinates. `kernel` weighs a lattice point by its
    /// signed distance in cells, and is read only within `radius` cells.
    pub fn new(
        grid: &Grid,
        to_lattice: impl Fn(f64) -> f64,
        radius: i64,
        kernel: impl Fn(f32) -> f32,
    ) -> Self {
        let columns = Taps::new(&grid.xs, &to_lattice, radius, &kernel);
        let rows = Taps::new(&grid.zs, &to_lattice, radius, &kernel);
        let first_tap =
            |column: usize, row: usize| I64Vec2::new(columns.first[column], rows.first[row]);
        let min = first_tap(0, 0);
        let max = first_tap(grid.xs.len() - 1, grid.zs.len() - 1) + (2 * radius - 1);
        Self { range: CellRange { min, max }, columns, rows }
    }

    /// A filter with this one's kernel along X, and `other`'s along Z. Both must have the same range.
    pub fn with_z_kernel_of(&self, other: &Self) -> Self {
        Self { range: self.range, columns: self.columns.clone(), rows: other.rows.clone() }
    }

    /// How many samples its grid has.
    pub fn sample_count(&self) -> usize {
        self.columns.first.len() * self.rows.first.len()
    }

    /// Takes a value for each cell of [`Self::range`], and returns one for each sample of the grid.
    pub fn apply(&self, lattice: &[f32]) -> Vec<f32> {
        self.filter_along_z(&self.filter_along_x(lattice))
    }

    /// The first pass. Its result has the lattice's rows and the grid's columns.
    fn filter_along_x(&self, lattice: &[f32]) -> Vec<f32> {
        let width = self.columns.first.len();
        let mut filtered = Vec::with_capacity(lattice.len() / self.range.width() * width);
        for line in lattice.chunks_exact(self.range.width()) {
            filtered.extend(self.columns.iter(self.range.min.x).map(|(first, weights)| {
                let taps = weights.iter().zip(&line[first..]);
                taps.fold(0.0, |sum, (weight, value)| sum + weight * value)
            }));
        }
        filtered
    }

    /// The second pass, from the result of the first to the grid's rows.
    fn filter_along_z(&self, along_x: &[f32]) -> Vec<f32> {
        let width = self.columns.first.len();
        let mut values = vec![0.0; self.sample_count()];
        for (row, (first, weights)) in
            values.chunks_exact_mut(width).zip(self.rows.iter(self.range.min.y))
        {
            for (weight, line) in weights.iter().zip(along_x[first * width..].chunks_exact(width)) {
                for (sum, value) in row.iter_mut().zip(line) {
                    *sum += weight * value;
                }
            }
        }
        values
    }
}

/// The cubic B-spline kernel, `((2 − |d|)₊³ − 4·(1 − |d|)₊³) / 6`: as smooth as four taps can be.
pub(crate) fn b_spline(distance: f32) -> f32 {
    let truncated_cube = |edge: f32| {
        let inside = edge - distance.abs();
        inside.max(0.0) * inside * inside
    };
    (truncated_cube(2.0) - 4.0 * truncated_cube(1.0)) / 6.0
}

/// The derivative of [`b_spline`]. As a kernel, it gives the rise per cell.
pub(crate) fn b_spline_derivative(distance: f32) -> f32 {
    let truncated_square = |edge: f32| {
        let inside = edge - distance.abs();
        inside.max(0.0) * inside
    };
    (4.0 * truncated_square(1.0) - truncated_square(2.0)) * 0.5 * distance.signum()
}

/// The cubic kernel of Mitchell and Netravali (1988), with B = C = ⅓, for distances up to 2. It keeps
/// ridges sharp, and barely rings.
pub(crate) fn mitchell(distance: f32) -> f32 {
    let d = distance.abs();
    let eighteenths = if d < 1.0 {
        (21.0 * d - 36.0) * d * d + 16.0
    } else {
        ((36.0 - 7.0 * d) * d - 60.0) * d + 32.0
    };
    eighteenths / 18.0
}

/// Replaces each value of a lattice that is `width` cells wide with the mean of the square that reaches
/// `radius` cells around it. Beyond an edge, the last value repeats.
pub(crate) fn box_blur(values: &mut [f32], width: usize, radius: usize) {
    let rows = values.len() / width;
    let share = ((2 * radius + 1) as f32).recip();
    let add = |sums: &mut [f32], line: &[f32]| {
        sums.iter_mut().zip(line).for_each(|(sum, value)| *sum += share * value)
    };
    let mut across = vec![0.0; values.len()];
    let mut padded = vec![0.0; width + 2 * radius];
    for (line, sums) in values.chunks(width).zip(across.chunks_mut(width)) {
        padded[..radius].fill(line[0]);
        padded[radius..][..width].copy_from_slice(line);
        padded[radius + width..].fill(line[width - 1]);
        for tap in 0..=2 * radius {
            add(sums, &padded[tap..]);
        }
    }
    for (row, sums) in values.chunks_mut(width).enumerate() {
        sums.fill(0.0);
        for tap in row..=row + 2 * radius {
            add(sums, &across[tap.saturating_sub(radius).min(rows - 1) * width..]);
        }
    }
}
