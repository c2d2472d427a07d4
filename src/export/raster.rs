//! Square rasters of samples, filled block by block on every core.

use std::{ops::Range, sync::Mutex};

use glam::DVec2;
use rayon::prelude::*;

use crate::{noise::Grid, world::World};

/// The most samples along a block's side, so that its arrays stay in the processor's cache.
const MAX_BLOCK_SIDE: usize = 192;

/// Called from any thread with the number of samples that have just been finished.
pub(crate) type ProgressCallback<'a> = &'a (dyn Fn(usize) + Sync);

/// A square of the world, covered by `side` × `side` samples with both edges included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RasterArea {
    pub centre: DVec2,
    /// Its width, in metres.
    pub span: f64,
    pub side: usize,
}

impl RasterArea {
    /// The metres from one sample to the next.
    pub fn spacing(self) -> f64 {
        self.span / (self.side - 1) as f64
    }

    /// The nearest square with as many samples, a metre apart and on whole metres.
    pub(super) fn snapped_to_whole_metres(self) -> Self {
        let span = (self.side - 1) as f64;
        // Halves round up, and not away from zero, so that squares that shared an edge still do.
        let north_west = (self.centre - span / 2.0 + 0.5).floor();
        Self { centre: north_west + span / 2.0, span, side: self.side }
    }

    /// The world positions of its samples.
    pub fn grid(self) -> Grid {
        Grid::square(self.centre - self.span / 2.0, self.spacing(), self.side)
    }
}

/// Fills a raster of `side` × `side` values in parallel, and returns it row by row.
///
/// `sample_block` gives the values of some columns and rows. The samples' `spacing` in metres and
/// their [`Grid::detail`] set the size of those blocks.
pub(super) fn fill_in_blocks<T: Copy + Default + Send>(
    side: usize,
    spacing: f64,
    detail: f64,
    progress: ProgressCallback,
    sample_block: impl Fn(Range<usize>, Range<usize>) -> Vec<T> + Sync,
) -> Vec<T> {
    // At least two blocks a side, so that a small raster is shared between threads too.
    let max_block_side = MAX_BLOCK_SIDE.min(side.div_ceil(2));
    let block_side = ((World::block_span(detail) / spacing) as usize).clamp(1, max_block_side);
    let blocks_per_side = side.div_ceil(block_side);
    let sample_range = |block: usize| block * block_side..((block + 1) * block_side).min(side);

    // Threads that start near each other wait for the same erosion tile, so they start at both ends.
    let count = blocks_per_side * blocks_per_side;
    let half = count / 2;
    let blocks = (0..half).into_par_iter().chain((half..count).into_par_iter().rev());

    let raster = Mutex::new(vec![T::default(); side * side]);
    // Any block can be stolen, so that no thread is left with a long run at the end.
    blocks.with_max_len(1).for_each(|block| {
        let columns = sample_range(block % blocks_per_side);
        let rows = sample_range(block / blocks_per_side);
        let values = sample_block(columns.clone(), rows.clone());
        let mut raster = raster.lock().expect("copying cannot panic");
        for (row, values) in rows.zip(values.chunks_exact(columns.len())) {
            raster[row * side..][columns.clone()].copy_from_slice(values);
        }
        progress(values.len());
    });
    raster.into_inner().expect("copying cannot panic")
}

pub(super) fn min_and_max(values: &[f32]) -> (f32, f32) {
    values.iter().fold((f32::MAX, f32::MIN), |(min, max), &value| (min.min(value), max.max(value)))
}
