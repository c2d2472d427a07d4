//! Turns values on a lattice into smooth values on a grid, one axis at a time.

use super::patch::CellRange;
use crate::noise::{Grid, curve::split};

/// For each column and each row of a grid, the lattice lines that it reads and their weights.
pub(crate) struct Filter {
    /// The cells that the grid reads.
    pub range: CellRange,
    columns: Taps,
    rows: Taps,
}

#[derive(Clone)]
struct Taps {
    count: usize,
    first: Vec<i64>,
    weights: Vec<f32>,
}

impl Taps {
    fn new(
        line: &[f64],
        to_lattice: impl Fn(f64) -> f64,
        reach: i64,
        kernel: impl Fn(f32) -> f32,
    ) -> Self {
        let mut taps = Self { count: 2 * reach as usize, first: Vec::new(), weights: Vec::new() };
        for &position in line {
            let (cell, across) = split(to_lattice(position));
            taps.first.push(cell + 1 - reach);
            taps.weights.extend((1 - reach..=reach).map(|tap| kernel(across - tap as f32)));
        }
        taps
    }

    fn iter(&self, origin: i64) -> impl Iterator<Item = (usize, &[f32])> {
        let first = self.first.iter().map(move |first| (first - origin) as usize);
        first.zip(self.weights.chunks_exact(self.count))
    }
}

impl Filter {
    /// `kernel` weighs a lattice point by its signed distance in cells, and is zero beyond `reach`.
    pub fn new(
        grid: &Grid,
        to_lattice: impl Fn(f64) -> f64,
        reach: i64,
        kernel: impl Fn(f32) -> f32,
    ) -> Self {
        let columns = Taps::new(&grid.xs, &to_lattice, reach, &kernel);
        let rows = Taps::new(&grid.zs, &to_lattice, reach, &kernel);
        let corner =
            |column: usize, row: usize| glam::I64Vec2::new(columns.first[column], rows.first[row]);
        let last = corner(grid.xs.len() - 1, grid.zs.len() - 1);
        Self { range: CellRange { min: corner(0, 0), max: last + (2 * reach - 1) }, columns, rows }
    }

    /// This filter's kernel along X, and `other`'s along Z.
    pub fn crossed_with(&self, other: &Self) -> Self {
        Self { range: self.range, columns: self.columns.clone(), rows: other.rows.clone() }
    }

    /// How many samples its grid has.
    pub fn len(&self) -> usize {
        self.columns.first.len() * self.rows.first.len()
    }

    /// Filters one value for each cell of [`Self::range`].
    pub fn apply(&self, lattice: &[f32]) -> Vec<f32> {
        let width = self.columns.first.len();
        let mut along_x = Vec::with_capacity(lattice.len() / self.range.width() * width);
        for line in lattice.chunks_exact(self.range.width()) {
            along_x.extend(self.columns.iter(self.range.min.x).map(|(first, weights)| {
                weights
                    .iter()
                    .zip(&line[first..])
                    .fold(0.0, |sum, (weight, value)| sum + weight * value)
            }));
        }
        let mut values = vec![0.0; width * self.rows.first.len()];
        for (row, (first, weights)) in
            values.chunks_exact_mut(width).zip(self.rows.iter(self.range.min.y))
        {
            for (weight, line) in weights.iter().zip(along_x[first * width..].chunks_exact(width)) {
                row.iter_mut().zip(line).for_each(|(sum, value)| *sum += weight * value);
            }
        }
        values
    }
}

/// The cubic B-spline: as smooth as four taps can be.
pub(crate) fn b_spline(distance: f32) -> f32 {
    let cube = |edge: f32| {
        (edge - distance.abs()).max(0.0) * (edge - distance.abs()) * (edge - distance.abs())
    };
    (cube(2.0) - 4.0 * cube(1.0)) / 6.0
}

/// The derivative of [`b_spline`].
pub(crate) fn b_spline_slope(distance: f32) -> f32 {
    let square = |edge: f32| (edge - distance.abs()).max(0.0) * (edge - distance.abs());
    (4.0 * square(1.0) - square(2.0)) * 0.5 * distance.signum()
}

/// The cubic of Mitchell and Netravali (1988), with B = C = ⅓: it keeps ridges sharp, and barely rings.
pub(crate) fn mitchell(distance: f32) -> f32 {
    let d = distance.abs();
    let eighteenths = if d < 1.0 {
        (21.0 * d - 36.0) * d * d + 16.0
    } else {
        ((36.0 - 7.0 * d) * d - 60.0) * d + 32.0
    };
    eighteenths / 18.0
}
