//! Joins eroded tiles into one smooth, endless surface.

use glam::{I64Vec2, Vec2};

use super::tile::{Cell, FADE, TILE, erode_tile};
use crate::{
    noise::{Grid, curve::smoothstep},
    recipe::Recipe,
    world::{
        World,
        cache::Cache,
        lattice::{
            filter::{Filter, b_spline, b_spline_slope, mitchell},
            patch::{CellRange, Patch},
        },
        relief::{Relief, Uplift},
        water::Drainage,
    },
};

/// The spacing of the lattice that is eroded, in metres.
const CELL: f64 = 40.0;
/// About 36 MB, and a little more than the longest view needs.
const CACHED_TILES: usize = 96;

pub(crate) struct Tiles(Cache<(u32, I64Vec2), Patch<Cell>>);

impl Tiles {
    pub fn new() -> Self {
        Self(Cache::holding(CACHED_TILES))
    }

    /// The width of the tiles that serve samples at `detail`.
    pub fn span(detail: f64) -> f64 {
        TILE as f64 * CELL * f64::from(coarseness(detail))
    }

    pub fn sample(
        &self,
        recipe: &Recipe,
        uplift: &Uplift,
        drainage: &Drainage,
        grid: &Grid,
    ) -> Relief {
        let coarseness = coarseness(grid.detail);
        let cell = CELL * f64::from(coarseness);
        let filter = |kernel: fn(f32) -> f32| Filter::new(grid, |at| at / cell, 2, kernel);
        let (sharp, smooth, slope) = (filter(mitchell), filter(b_spline), filter(b_spline_slope));

        let range = sharp.range;
        let mut heights = vec![0.0; range.len()];
        let mut traits: [_; 4] = std::array::from_fn(|_| heights.clone());
        let keys: Vec<_> =
            range.grown(FADE).blocks(TILE).iter().map(|key| (coarseness, key)).collect();
        for tile in
            self.0.get_all(&keys, |&(_, key)| erode_tile(recipe, uplift, drainage, key, cell))
        {
            for at in range.intersection(tile.range).iter() {
                let (share, index) = (share_of(tile.range, at), range.index(at));
                heights[index] += share * tile[at].height;
                for (plane, value) in traits.iter_mut().zip(tile[at].traits) {
                    plane[index] += share * f32::from(value) / 255.0;
                }
            }
        }

        let along_x = slope.crossed_with(&smooth).apply(&heights);
        let along_z = smooth.crossed_with(&slope).apply(&heights);
        let slopes =
            along_x.into_iter().zip(along_z).map(|rise| Vec2::from(rise) / cell as f32).collect();
        let [flow, wetness, sediment, upland] = traits.map(|plane| smooth.apply(&plane));
        Relief { heights: sharp.apply(&heights), slopes, flow, wetness, sediment, upland }
    }
}

impl World {
    /// For benchmarks.
    pub(crate) fn erode_afresh(&self, tile: I64Vec2) -> impl Sized + use<> {
        erode_tile(&self.plan, &self.uplift, &self.drainage, tile, CELL)
    }
}

/// How many times wider than [`CELL`] the cells may be. Only wide maps get more than 1, which keeps
/// their cost in step with their pixels.
fn coarseness(detail: f64) -> u32 {
    1 << ((detail / CELL) as u32).max(1).ilog2()
}

/// A tile's share of one of its cells. The shares of overlapping tiles sum to one.
fn share_of(tile: CellRange, cell: I64Vec2) -> f32 {
    let from_edge = (cell - tile.min).min(tile.max - cell).as_vec2() + 0.5;
    let fade = |cells| smoothstep(0.0, 2.0 * FADE as f32, cells);
    fade(from_edge.x) * fade(from_edge.y)
}
