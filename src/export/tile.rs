//! One of the squares that an export is cut into.

use glam::{DVec2, UVec2};

use super::{ProgressCallback, RasterArea, raster::fill_in_blocks};
use crate::{
    noise::{Bounds, Grid},
    world::{SampledArea, World},
};

/// The [`Grid::detail`] that leaves nothing out, however far apart the samples are.
const FULL_DETAIL: f64 = 0.0;

pub(super) struct ExportTile {
    /// The world position of a `.glb`'s origin: the centre of the whole export, as requested.
    pub origin: DVec2,
    /// The metres from one sample to the next.
    pub spacing: f64,
    pub grid: Grid,
    /// `grid` with one more sample on every side, for slopes.
    padded_grid: Grid,
}

impl ExportTile {
    /// The tile at the column and row `index`, of `tiles_per_side`² that cover `whole`.
    ///
    /// Samples are placed from the corner of `whole`, so that neighbours agree to the last bit.
    pub fn new(whole: RasterArea, tiles_per_side: u32, index: UVec2) -> Self {
        let cells = (whole.side - 1) as i64 / i64::from(tiles_per_side);
        let spacing = whole.spacing();
        let [xs, zs] = [0, 1].map(|axis| {
            let edge = whole.centre[axis] - whole.span / 2.0;
            let first = i64::from(index[axis]) * cells;
            (first - 1..=first + cells + 1).map(|step| edge + step as f64 * spacing).collect()
        });
        let padded_grid = Grid { xs, zs, detail: FULL_DETAIL };
        let inner = 1..cells as usize + 2;
        let grid = padded_grid.subgrid(inner.clone(), inner);
        Self { origin: whole.centre, spacing, grid, padded_grid }
    }

    pub fn with_origin(self, origin: DVec2) -> Self {
        Self { origin, ..self }
    }

    /// Whether its samples are a metre apart and on whole metres, as a cave's are.
    pub fn is_on_whole_metres(&self) -> bool {
        self.spacing == 1.0 && self.bounds().min.fract() == DVec2::ZERO
    }

    /// The samples along each side, both edges included.
    pub fn side(&self) -> usize {
        self.grid.width()
    }

    /// Its width, in metres.
    pub fn span(&self) -> f64 {
        self.spacing * (self.side() - 1) as f64
    }

    pub fn bounds(&self) -> Bounds {
        self.grid.bounds()
    }

    /// The ground's height at each sample, in metres, row by row from the north.
    pub fn heights(&self, world: &World, progress: ProgressCallback) -> Vec<f32> {
        fill_in_blocks(self.side(), self.spacing, FULL_DETAIL, progress, |columns, rows| {
            world.sample(&self.grid.subgrid(columns, rows)).heights
        })
    }

    /// Samples the tile block by block, and joins what `map` gives for each into one raster.
    /// `map` must give one value for each sample of its block.
    pub fn map_blocks<T: Copy + Default + Send>(
        &self,
        world: &World,
        progress: ProgressCallback,
        map: impl Fn(&SampledArea) -> Vec<T> + Sync,
    ) -> Vec<T> {
        fill_in_blocks(self.side(), self.spacing, FULL_DETAIL, progress, |columns, rows| {
            let padded_block =
                self.padded_grid.subgrid(columns.start..columns.end + 2, rows.start..rows.end + 2);
            map(&world.sample_area(&padded_block))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::world::tests::fresh_earth;

    #[test]
    #[ignore = "slow"]
    fn thread_count_changes_no_bit() {
        let area = RasterArea { centre: DVec2::new(-3000.0, 500.0), span: 12_000.0, side: 400 };
        let [one, eight] = [1, 8].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| ExportTile::new(area, 1, UVec2::ZERO).heights(&fresh_earth(4), &|_| ()))
        });
        assert!(one.into_iter().map(f32::to_bits).eq(eight.into_iter().map(f32::to_bits)));
    }
}
