//! Fills a large square of samples block by block, on every core.

use std::{ops::Range, sync::Mutex};

use glam::DVec2;
use rayon::prelude::*;

use crate::{noise::Grid, world::World};

/// The most samples along a block's side, so that its planes stay in the processor's cache.
const BLOCK_SIDE: usize = 192;

/// Told how many more samples are done.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize) + Sync);

/// A square of `side` × `side` samples, both edges included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    pub centre: DVec2,
    /// In metres.
    pub span: f64,
    pub side: usize,
}

impl Area {
    pub fn spacing(self) -> f64 {
        self.span / (self.side - 1) as f64
    }

    /// The nearest square of as many samples that has them a metre apart, on whole metres.
    pub fn on_whole_metres(self) -> Self {
        let span = (self.side - 1) as f64;
        // Halves all go one way, so that squares that shared an edge across zero still do.
        let north_west = (self.centre - span / 2.0 + 0.5).floor();
        Self { centre: north_west + span / 2.0, span, side: self.side }
    }

    pub fn grid(self) -> Grid {
        Grid::square(self.centre - self.span / 2.0, self.spacing(), self.side)
    }
}

/// Joins what `sample` gives for each block of columns and rows of a square, for samples at `detail`.
pub(super) fn fill<T: Copy + Default + Send>(
    side: usize,
    spacing: f64,
    detail: f64,
    progress: Progress,
    sample: impl Fn(Range<usize>, Range<usize>) -> Vec<T> + Sync,
) -> Vec<T> {
    let block =
        ((World::block_span(detail) / spacing) as usize).clamp(1, BLOCK_SIDE.min(side.div_ceil(2)));
    let across = side.div_ceil(block);
    let lines = |index: usize| index * block..((index + 1) * block).min(side);
    let whole = Mutex::new(vec![T::default(); side * side]);
    // Threads that start near each other wait for the same erosion tile, so they start at both ends.
    let (count, half) = (across * across, across * across / 2);
    let order = (0..half).into_par_iter().chain((half..count).into_par_iter().rev());
    // Any block can be stolen, so that no thread is left with a long run at the end.
    order.with_max_len(1).for_each(|index| {
        let (columns, rows) = (lines(index % across), lines(index / across));
        let values = sample(columns.clone(), rows.clone());
        let mut whole = whole.lock().expect("copying cannot panic");
        for (row, values) in rows.zip(values.chunks_exact(columns.len())) {
            whole[row * side..][columns.clone()].copy_from_slice(values);
        }
        progress(values.len());
    });
    whole.into_inner().expect("copying cannot panic")
}
