//! Interpolates the tiles of one level at the samples of a grid.

use glam::Vec2;

use super::{
    Continents,
    tile::{FINEST_LEVEL, cell_size},
};
use crate::{
    noise::{Grid, curve::cell_and_fraction},
    world::{
        lattice::{
            filter::{SeparableFilter, b_spline, b_spline_derivative, mitchell},
            patch::CellRange,
        },
        relief::ReliefSamples,
    },
};

/// The land at each sample of a grid, before fine relief and channels.
pub(crate) struct GrownSamples {
    pub relief: ReliefSamples,
    /// Continent, ruggedness, warmth and wetness, as a biome's `climate` has them.
    pub climates: Vec<[f32; 4]>,
    /// The level of the shore of a lake that covers each sample or lies beside it, or else 0.
    pub lakes: Vec<f32>,
}

/// The level for a [`Grid::detail`]: the coarsest whose cells are little wider than that. Chunks
/// whose vertices are 128 m apart read the finest but one.
pub(super) fn level_for(detail: f64) -> u32 {
    /// A cell may be this many samples wide, as its curves show between them.
    const SLACK: f64 = 1.35;
    /// That of those chunks, in metres.
    const FAR_DETAIL: f64 = 32.0;
    let finest = if detail < FAR_DETAIL { FINEST_LEVEL } else { FINEST_LEVEL - 1 };
    (1..finest).find(|&level| cell_size(level) <= SLACK * detail).unwrap_or(finest)
}

impl Continents {
    pub fn sample(&self, grid: &Grid) -> GrownSamples {
        let level = level_for(grid.detail);
        let size = cell_size(level);
        let filter =
            |kernel: fn(f32) -> f32| SeparableFilter::new(grid, |metres| metres / size, 2, kernel);
        let [sharp, smooth, derivative] = [mitchell, b_spline, b_spline_derivative].map(filter);
        let cells = self.surface(level, sharp.range);
        let plane = |field: &dyn Fn(&super::surface::BlendedCell) -> f32| {
            cells.values.iter().map(field).collect::<Vec<_>>()
        };

        let heights = plane(&|cell| cell.height);
        let rises_x = derivative.with_z_kernel_of(&smooth).apply(&heights);
        let rises_z = smooth.with_z_kernel_of(&derivative).apply(&heights);
        let slopes =
            rises_x.into_iter().zip(rises_z).map(|rise| Vec2::from(rise) / size as f32).collect();
        let [flow, wetness, sediment, upland] =
            [0, 1, 2, 3].map(|at| smooth.apply(&plane(&|cell| cell.soil[at])));
        let climates = [0, 1, 2, 3].map(|at| smooth.apply(&plane(&|cell| cell.climate[at])));

        let has_lakes = cells.values.iter().any(|cell| cell.lake > 0.0);
        let lake_at = |position: glam::DVec2| {
            let corner = [position.x, position.y].map(|metres| cell_and_fraction(metres / size).0);
            CellRange::square(corner.into(), 2)
                .iter()
                .map(|cell| cells[cell].lake)
                .fold(0.0, f32::max)
        };
        GrownSamples {
            relief: ReliefSamples {
                heights: sharp.apply(&heights),
                slopes,
                flow,
                wetness,
                sediment,
                upland,
            },
            climates: (0..grid.len())
                .map(|at| climates.each_ref().map(|field| field[at]))
                .collect(),
            lakes: if has_lakes {
                grid.positions().map(lake_at).collect()
            } else {
                vec![0.0; grid.len()]
            },
        }
    }
}
