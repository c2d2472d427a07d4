//! The geology under some cells of a level, sampled sparsely and interpolated.

use glam::I64Vec2;

use super::geology::{Geology, Ground};
use crate::{
    noise::{Grid, curve::lerp},
    world::lattice::patch::{CellRange, Patch},
};

/// The metres between samples, at all but the coarsest levels. As they share it, they share their outline.
const SPACING: f64 = 1280.0;

pub(super) struct Grounds {
    samples: Patch<Ground>,
    /// The cells from one sample to the next.
    stride: i64,
}

impl Grounds {
    /// For the cells of a level whose cells are `cell_size` metres wide. `least_stride` is in cells.
    pub fn new(geology: &Geology, range: CellRange, cell_size: f64, least_stride: i64) -> Self {
        let stride = ((SPACING / cell_size) as i64).max(least_stride);
        let blocks = range.blocks(stride);
        let range = CellRange { max: blocks.max + 1, ..blocks };
        let values = geology.sample(&cell_grid(range, cell_size * stride as f64));
        Self { samples: Patch { range, values }, stride }
    }

    /// The geology of a cell, from the four samples around it.
    #[inline]
    pub fn at(&self, cell: I64Vec2) -> Ground {
        let corner = cell.div_euclid(I64Vec2::splat(self.stride));
        if self.stride == 1 {
            return self.samples[corner];
        }
        let share = (cell - corner * self.stride).as_vec2() / self.stride as f32;
        let row =
            |first: I64Vec2| mix(&self.samples[first], &self.samples[first + I64Vec2::X], share.x);
        mix(&row(corner), &row(corner + I64Vec2::Y), share.y)
    }
}

#[inline(always)]
fn mix(from: &Ground, to: &Ground, share: f32) -> Ground {
    let mut shore = from.shore;
    shore.inland = lerp(shore.inland, to.shore.inland, share);
    Ground { rock: from.rock.lerp(to.rock, share), shore, belt: lerp(from.belt, to.belt, share) }
}

/// The grid of the middles of some cells. Cell 0 has its middle at the origin.
pub(super) fn cell_grid(range: CellRange, cell_size: f64) -> Grid {
    let line = |from: i64, to: i64| (from..=to).map(|cell| cell as f64 * cell_size).collect();
    Grid { xs: line(range.min.x, range.max.x), zs: line(range.min.y, range.max.y), detail: 0.0 }
}
