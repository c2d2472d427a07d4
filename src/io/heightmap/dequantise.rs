//! Smooths away the terraces that 8-bit heights leave on gentle slopes.
//!
//! The raster is blurred ever more widely, by the à trous algorithm. Each blur is taken wherever it
//! still rounds to the file's own numbers, so an even slope comes back even and a cliff stays sharp.

use rayon::prelude::*;

use super::Raster;
use crate::noise::curve::lerp;

/// The strides of the blurs. Together they flatten treads up to 64 samples wide.
const STRIDES: [usize; 6] = [1, 2, 4, 8, 16, 32];
/// How far past half a step a blur may stray, in steps, before it is not taken at all.
const TOLERANCE: f32 = 0.15;

/// No sample moves by more than half of `step`.
pub(super) fn dequantise(raster: &mut Raster, step: f32) {
    let width = raster.width;
    let original = raster.values.clone();
    let mut blurred = original.clone();
    let mut scratch = original.clone();
    for stride in STRIDES {
        blur(&blurred, &mut scratch, width, stride, Axis::Across);
        blur(&scratch, &mut blurred, width, stride, Axis::Down);
        let trust = Trust::of(&blurred, &original, width, 4 * stride, step);
        raster.values.par_chunks_mut(width).enumerate().for_each(|(row, values)| {
            for (column, value) in values.iter_mut().enumerate() {
                let at = row * width + column;
                let smoother = lerp(*value, blurred[at], trust.at(column, row));
                *value = original[at] + (smoother - original[at]).clamp(-0.5 * step, 0.5 * step);
            }
        });
    }
}

#[derive(Clone, Copy)]
enum Axis {
    Across,
    Down,
}

/// Averages each sample with those `stride` to either side, by 1, 2, 1. Beyond an edge the raster is
/// reflected through its last sample, so that a slope runs on and keeps its heights.
fn blur(from: &[f32], to: &mut [f32], width: usize, stride: usize, axis: Axis) {
    let rows = from.len() / width;
    to.par_chunks_mut(width).enumerate().for_each(|(row, values)| {
        for (column, value) in values.iter_mut().enumerate() {
            let (index, last, first_at, spacing) = match axis {
                Axis::Across => (column, width - 1, row * width, 1),
                Axis::Down => (row, rows - 1, column, width),
            };
            let line = |index: usize| from[first_at + index * spacing];
            let stride = stride.min(last);
            let before = match index.checked_sub(stride) {
                Some(before) => line(before),
                None => 2.0 * line(0) - line(stride - index),
            };
            let after = match index + stride {
                after if after <= last => line(after),
                beyond => 2.0 * line(last) - line(2 * last - beyond),
            };
            let sides = before + after;
            *value = if sides.is_nan() { line(index) } else { 0.25 * sides + 0.5 * line(index) };
        }
    });
}

/// How far a blur may be taken, from 0 to 1, at the corners of square blocks of samples.
struct Trust {
    block: usize,
    width: usize,
    corners: Vec<f32>,
}

impl Trust {
    /// A corner has the least trust of any sample in the blocks that meet at it.
    fn of(blurred: &[f32], original: &[f32], width: usize, block: usize, step: f32) -> Self {
        let corners_wide = width / block + 2;
        let mut corners = vec![1.0_f32; corners_wide * (original.len() / width / block + 2)];
        for (at, (blurred, original)) in blurred.iter().zip(original).enumerate() {
            let excess = (blurred - original).abs() / step - 0.5;
            if excess > 0.0 {
                let first = at / width / block * corners_wide + at % width / block;
                for corner in [first, first + 1, first + corners_wide, first + corners_wide + 1] {
                    corners[corner] = corners[corner].min(1.0 - (excess / TOLERANCE).min(1.0));
                }
            }
        }
        Self { block, width: corners_wide, corners }
    }

    fn at(&self, column: usize, row: usize) -> f32 {
        let share = |index: usize| (index % self.block) as f32 / self.block as f32;
        let first = row / self.block * self.width + column / self.block;
        let along =
            |first: usize| lerp(self.corners[first], self.corners[first + 1], share(column));
        lerp(along(first), along(first + self.width), share(row))
    }
}
