//! Caches eroded tiles, and cross-fades them into one smooth, endless surface.

use glam::{DVec2, I64Vec2, Vec2};

use super::tile::{ErodedCell, FADE_CELLS, TILE_CELLS, erode_tile};
use crate::{
    noise::{Grid, curve::smoothstep},
    recipe::Recipe,
    world::{
        cache::Cache,
        lattice::{
            filter::{SeparableFilter, b_spline, b_spline_derivative, mitchell},
            patch::{CellRange, Patch, cell_of},
        },
        relief::{ReliefSamples, Uplift},
        water::Drainage,
    },
};

/// The spacing of the finest lattice that is eroded, in metres.
const CELL_SIZE: f64 = 40.0;
/// About 36 MB, and a little more than the longest view needs.
const CACHED_TILES: usize = 96;

/// The eroded land, made a tile at a time as it is asked for.
pub(crate) struct ErosionTiles {
    /// Keyed by [`cell_scale`] and the tile's coordinates.
    cache: Cache<(u32, I64Vec2), Patch<ErodedCell>>,
}

impl ErosionTiles {
    pub fn new() -> Self {
        Self { cache: Cache::with_capacity(CACHED_TILES) }
    }

    /// The width, in metres, of the tiles that serve a grid with this [`Grid::detail`].
    pub fn tile_width(detail: f64) -> f64 {
        TILE_CELLS as f64 * CELL_SIZE * f64::from(cell_scale(detail))
    }

    /// Interpolates the eroded land at each sample of a grid. Erodes any tile that is not cached.
    pub fn sample(
        &self,
        recipe: &Recipe,
        uplift: &Uplift,
        drainage: &Drainage,
        grid: &Grid,
    ) -> ReliefSamples {
        let scale = cell_scale(grid.detail);
        let cell_size = CELL_SIZE * f64::from(scale);
        let filter = |kernel: fn(f32) -> f32| {
            SeparableFilter::new(grid, |metres| metres / cell_size, 2, kernel)
        };
        let sharp = filter(mitchell);
        let smooth = filter(b_spline);
        let derivative = filter(b_spline_derivative);

        let range = sharp.range;
        let tile_range = range.grown(FADE_CELLS).blocks(TILE_CELLS);
        let keys: Vec<_> = tile_range.iter().map(|tile| (scale, tile)).collect();
        let tiles = self.cache.get_or_insert_all(&keys, |&(_, tile)| {
            erode_tile(recipe, uplift, drainage, tile, cell_size)
        });

        let mut heights = vec![0.0; range.len()];
        let mut attributes: [_; 4] = std::array::from_fn(|_| heights.clone());
        for tile in tiles {
            for cell in range.intersection(tile.range).iter() {
                let weight = fade_weight(tile.range, cell);
                let index = range.index(cell);
                heights[index] += weight * tile[cell].height;
                for (plane, value) in attributes.iter_mut().zip(tile[cell].attributes) {
                    plane[index] += weight * f32::from(value) / 255.0;
                }
            }
        }

        let rises_x = derivative.with_z_kernel_of(&smooth).apply(&heights);
        let rises_z = smooth.with_z_kernel_of(&derivative).apply(&heights);
        let rises = rises_x.into_iter().zip(rises_z);
        let slopes = rises.map(|rise| Vec2::from(rise) / cell_size as f32).collect();
        let [flow, wetness, sediment, upland] = attributes.map(|plane| smooth.apply(&plane));
        ReliefSamples { heights: sharp.apply(&heights), slopes, flow, wetness, sediment, upland }
    }
}

impl ErosionTiles {
    /// Erodes the tile at a position at full detail, and keeps nothing. For benchmarks.
    pub fn erode_uncached(recipe: &Recipe, uplift: &Uplift, drainage: &Drainage, position: DVec2) {
        let tile = cell_of(position, Self::tile_width(0.0));
        std::hint::black_box(erode_tile(recipe, uplift, drainage, tile, CELL_SIZE));
    }
}

/// The power of two by which cells are wider than [`CELL_SIZE`] for a grid with this `detail`. Only
/// wide maps get more than 1, which keeps their cost in step with their pixels.
fn cell_scale(detail: f64) -> u32 {
    1 << ((detail / CELL_SIZE) as u32).max(1).ilog2()
}

/// A tile's weight in the cross-fade at one of its cells. The weights of overlapping tiles sum to one.
fn fade_weight(tile: CellRange, cell: I64Vec2) -> f32 {
    let from_edge = (cell - tile.min).min(tile.max - cell).as_vec2() + 0.5;
    let fade = |cells| smoothstep(0.0, 2.0 * FADE_CELLS as f32, cells);
    fade(from_edge.x) * fade(from_edge.y)
}
