//! Continents that are grown from their rivers.
//!
//! `geology` says what rock lies where: the `outline` of the land, its `ranges`, and each `province`.
//! `bedrock` gives that to each cell of a lattice. Each `continent` is drained whole on cells of 2,560 m, by
//! `growth`, which steps along the `profile` of a valley, and its `streams` are kept as lines. Each finer
//! level halves the cell: a `tile` bends the lines of the level above, grows land between them, and adds
//! smaller streams, with the floors and lakes of `deposition`. A level's `surface` is its finished ground,
//! which `sample` interpolates and `water` fills.
//!
//! Every stage has a bounded reach, by construction. Geology is noise. A continent lies within its plate.
//! A tile is a function of its window, and of the tiles of the level above that are within
//! [`LONGEST_SEGMENT`] + [`STREAM_REACH`] of their cells of it.

mod bedrock;
mod climate;
mod continent;
mod delta;
mod deposition;
mod distributaries;
mod fans;
mod geology;
mod grounds;
mod growth;
mod ocean;
mod outline;
mod oxbow;
mod profile;
mod province;
mod ranges;
mod reach;
mod sample;
mod sculpt;
mod streams;
mod surface;
#[cfg(test)]
mod tests;
mod tile;
mod volcano;
mod voronoi;
mod water;

use std::sync::Arc;

use glam::{DVec2, I64Vec2};

use super::{
    cache::Cache,
    lattice::{
        filter::{SeparableFilter, b_spline},
        patch::{CellRange, Patch, cell_of},
    },
};
use crate::{
    noise::{
        Bounds, Grid, Seed,
        curve::{smoothstep, square},
    },
    recipe::{Geography, Span},
};
use bedrock::RockNoise;
pub(crate) use climate::after_moving;
use continent::{COARSEST_CELL, Continent, Footprint, Regional};
use delta::Delta;
use geology::Geology;
use growth::Growth;
pub(crate) use reach::Waterfall;
pub(crate) use sample::GrownSamples;
use streams::{LONGEST_SEGMENT, Segment};
use surface::BlendedCell;
use tile::{FADE_CELLS, FINEST_LEVEL, Purpose, STREAM_REACH, TILE_CELLS, Tile, cell_size};
pub(crate) use water::flood;

/// About 16 kB each.
const CACHED_FOOTPRINTS: usize = 256;
/// About 1 MB each.
const CACHED_CONTINENTS: usize = 48;
/// About 0.1 MB each.
const CACHED_TILES: usize = 400;

/// The stage that makes the land and its streams, a continent and then a tile at a time.
pub(crate) struct Continents {
    seed: Seed,
    highest: f32,
    geology: Geology,
    noise: RockNoise,
    /// Keyed by plate, as continents are.
    footprints: Cache<I64Vec2, Footprint>,
    continents: Cache<I64Vec2, Continent>,
    /// Keyed by level, by the tile's coordinates, and by what it was grown for.
    tiles: Cache<(u32, I64Vec2, Purpose), Tile>,
}

impl Continents {
    pub fn new(seed: Seed, geography: &Geography) -> Self {
        let seed = seed.named("continents");
        Self {
            seed,
            highest: height_limits(geography).1,
            geology: Geology::new(seed, geography),
            noise: RockNoise::new(seed),
            footprints: Cache::with_capacity(CACHED_FOOTPRINTS),
            continents: Cache::with_capacity(CACHED_CONTINENTS),
            tiles: Cache::with_capacity(CACHED_TILES),
        }
    }

    /// The climate at each sample as geology alone tells it, in the order of a biome's `climate`. It makes no land.
    pub fn rough_climates(&self, grid: &Grid) -> Vec<[f32; 4]> {
        let [warmth, humidity] =
            [&self.geology.warmth, &self.geology.humidity].map(|field| field.sample(grid));
        let grounds = self.geology.sample(grid).into_iter().enumerate();
        grounds
            .map(|(at, ground)| climate::Place::typical(ground, warmth[at], humidity[at]).climate())
            .collect()
    }

    /// Grows and caches the tiles that some bounds need at a [`Grid::detail`].
    pub fn prepare(&self, bounds: Bounds, detail: f64) {
        let level = sample::level_for(detail);
        let tiles = CellRange::touching(bounds, cell_size(level)).blocks(TILE_CELLS);
        self.tiles(level, tiles, Purpose::Ground);
    }

    /// Drains the continent at a position, bypassing the cache. For benchmarks.
    pub fn drain_uncached(&self, position: DVec2) {
        let plate = self.geology.shores(&Grid::point(position))[0].plate;
        std::hint::black_box(
            self.footprint(plate).range().map(|range| self.solve_continent(plate, range)),
        );
    }

    /// Grows the tile at a position for a [`Grid::detail`], bypassing the cache for it alone. For benchmarks.
    pub fn grow_uncached(&self, position: DVec2, detail: f64) {
        let level = sample::level_for(detail);
        let tile = cell_of(position, cell_size(level) * TILE_CELLS as f64);
        std::hint::black_box(self.grow_tile(level, tile, Purpose::Ground));
    }

    /// The continents whose fields reach into some bounds, in a fixed order.
    fn continents_near(&self, bounds: Bounds) -> Vec<Arc<Continent>> {
        let cells = CellRange::touching(bounds, COARSEST_CELL).grown(2);
        let footprint =
            |plate: I64Vec2| self.footprints.get_or_insert_with(plate, || self.footprint(plate));
        let mut plates = self.geology.outline.plates_near(bounds.grown(10.0 * COARSEST_CELL));
        plates.retain(|&plate| footprint(plate).reaches(cells));
        self.continents.get_or_insert_all(&plates, |&plate| {
            self.solve_continent(plate, footprint(plate).range().expect("it has land"))
        })
    }

    /// Interpolates some of the regional fields at each sample of a grid.
    fn regional<const N: usize>(
        &self,
        grid: &Grid,
        fields: [fn(&Regional) -> f32; N],
    ) -> [Vec<f32>; N] {
        let filter = SeparableFilter::new(grid, |metres| metres / COARSEST_CELL, 2, b_spline);
        let continents = self.continents_near(grid.bounds());
        fields.map(|field| {
            let mut sums = vec![0.0; filter.range.len()];
            for continent in &continents {
                for cell in filter.range.intersection(continent.fields.range).iter() {
                    sums[filter.range.index(cell)] += field(&continent.fields[cell]);
                }
            }
            filter.apply(&sums)
        })
    }

    fn deltas_near(&self, bounds: Bounds) -> Vec<Delta> {
        let continents = self.continents_near(bounds);
        let deltas = continents.iter().flat_map(|continent| &continent.deltas);
        deltas.filter(|delta| delta.reaches(bounds)).copied().collect()
    }

    fn tiles(&self, level: u32, tiles: CellRange, purpose: Purpose) -> Vec<Arc<Tile>> {
        // A view wants both of this level, so it is grown once.
        let purpose = if level == FINEST_LEVEL - 1 { Purpose::Ground } else { purpose };
        let keys: Vec<_> = tiles.iter().map(|tile| (level, tile, purpose)).collect();
        self.tiles.get_or_insert_all(&keys, |&(_, tile, _)| self.grow_tile(level, tile, purpose))
    }

    /// The segments of a level that touch some bounds, with their neighbours along the stream.
    fn streams_touching(&self, level: u32, bounds: Bounds, purpose: Purpose) -> Vec<Segment> {
        let size = cell_size(level);
        let bounds = bounds.grown(LONGEST_SEGMENT * size);
        let is_near = |segment: &&Segment| segment.bounds().overlaps(bounds);
        if level == 0 {
            return self
                .continents_near(bounds)
                .iter()
                .flat_map(|continent| continent.rivers.iter().filter(is_near))
                .copied()
                .collect();
        }
        // The finest level adds no streams, so none of its segments lies in a margin.
        let margin = if level == FINEST_LEVEL { 0 } else { STREAM_REACH };
        let tiles = self.tiles(
            level,
            CellRange::touching(bounds, size).grown(margin).blocks(TILE_CELLS),
            purpose,
        );
        tiles.iter().flat_map(|tile| tile.streams.iter().filter(is_near)).copied().collect()
    }

    /// The ground of some cells of a level, with neighbouring tiles cross-faded.
    fn surface(&self, level: u32, range: CellRange) -> Patch<BlendedCell> {
        let mut blended = Patch::filled(range, BlendedCell::default());
        for tile in self.tiles(level, range.grown(FADE_CELLS).blocks(TILE_CELLS), Purpose::Ground) {
            let own = tile.surface.range;
            for cell in range.intersection(own).iter() {
                let from_edge = (cell - own.min).min(own.max - cell).as_vec2() + 0.5;
                let fade = |cells| smoothstep(0.0, 2.0 * FADE_CELLS as f32, cells);
                let weight = fade(from_edge.x) * fade(from_edge.y);
                blended.values[range.index(cell)].add(tile.surface[cell], weight);
            }
        }
        blended
    }

    /// The humidity at each sample: that of its belt of climate, and the `rain` that the land adds.
    fn humidity(&self, grid: &Grid, rain: &[f32]) -> Vec<f32> {
        self.geology
            .humidity
            .sample(grid)
            .into_iter()
            .zip(rain)
            .map(|(belt, rain)| belt + rain)
            .collect()
    }

    /// What drains through each cell of a growth, in km² of temperate land.
    fn discharges(&self, growth: &Growth, humidity: &[f32]) -> Vec<f32> {
        growth.accumulate(|at| {
            // Most of the rain on a valley's floor soaks into it.
            let share = if growth.levels[at].floor > 0.0 { 0.3 } else { 1.0 };
            share * square(growth.cell_size) * 1e-6 * climate::runoff(humidity[at])
        })
    }
}

/// A range of heights, in metres, that holds all land and sea bed. A tile keeps its land within it.
pub(crate) fn height_limits(geography: &Geography) -> Span {
    Span(-1400.0, 1500.0 + 2.0 * geography.mountains)
}
