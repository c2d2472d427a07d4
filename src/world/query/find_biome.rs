//! Searches the biome layout for the nearest places that are well inside a biome.

use glam::{DVec2, DVec3, I64Vec2};

use super::nearest_apart;
use crate::{
    noise::Grid,
    world::{
        World,
        lattice::{
            filter::box_blur,
            patch::{CellRange, Patch, cell_of},
        },
        locations::at_height,
    },
};

/// The radii of ever wider searches, in biome cells.
const SEARCH_RADII: [i64; 4] = [24, 64, 128, 256];
/// Where biomes follow the land: the metres between the samples of ever wider searches, and the samples
/// from the middle of each to its edge.
const LAND_SPACINGS: [f64; 3] = [640.0, 1600.0, 4000.0];
const LAND_SAMPLES_OUT: i64 = 80;
/// A cell is well inside its biome when this many rings of cells around it are of the same.
const INTERIOR_RINGS: i64 = 2;
/// The places that are found lie at least this many cells apart.
const MIN_SEPARATION: i64 = 8;

impl World {
    /// How far the widest search for a biome goes, in metres.
    pub(super) fn biome_search_radius(&self) -> f64 {
        match self.landforms.continents() {
            Some(_) => LAND_SAMPLES_OUT as f64 * LAND_SPACINGS[2],
            None => SEARCH_RADII[3] as f64 * self.biomes().layout.cell_size,
        }
    }

    /// Up to `count` well separated points on the ground in a biome, as near to `from` as may be.
    pub(super) fn find_biome(&self, biome: usize, from: DVec2, count: usize) -> Vec<DVec3> {
        if self.landforms.continents().is_some() {
            return self.find_biome_on_land(biome, from, count);
        }
        let layout = &self.biomes().layout;
        let origin = cell_of(from, layout.cell_size);
        let mut chosen = Vec::new();
        'search: for radius in SEARCH_RADII {
            let cells = layout.cells(CellRange::around(origin, radius + INTERIOR_RINGS));
            // A biome that only forms thin bands has no interior, so the wider searches settle for less.
            let min_rings = if radius <= SEARCH_RADII[1] { INTERIOR_RINGS } else { 0 };
            for rings in (min_rings..=INTERIOR_RINGS).rev() {
                chosen =
                    pick_separated(interior_cells(&cells, biome, rings, origin, radius), count);
                if chosen.len() == count {
                    break 'search;
                }
            }
        }
        let middle = |cell: I64Vec2| (cell.as_dvec2() + 0.5) * layout.cell_size;
        chosen
            .into_iter()
            .filter_map(|cell| self.best_point_in_biome(biome, middle(cell), layout.cell_size))
            .collect()
    }

    /// The same where biomes follow the land rather than the layout's cells. It samples the land coarsely,
    /// and takes places that have mostly that biome around them.
    fn find_biome_on_land(&self, biome: usize, from: DVec2, count: usize) -> Vec<DVec3> {
        /// How many samples around a place are counted, each way.
        const RINGS: i64 = 5;
        /// The width of the square in which the best point is then looked for, in metres.
        const PATCH: f64 = 640.0;
        let mut found = Vec::new();
        for (search, spacing) in LAND_SPACINGS.into_iter().enumerate() {
            let range = CellRange::around(cell_of(from, spacing), LAND_SAMPLES_OUT + RINGS);
            let grid = Grid::square(range.min.as_dvec2() * spacing, spacing, range.width())
                .with_detail(spacing);
            let weights = self.biome_weights(&grid);
            let is_biome =
                Patch::from_fn(range, |cell| weights.strongest(range.index(cell)) == biome);
            let mut shares: Vec<f32> = is_biome.values.iter().map(|&is| f32::from(is)).collect();
            box_blur(&mut shares, range.width(), RINGS as usize);
            let share = |cell| shares[range.index(cell)];
            // A shore is only ever a thin band, and the widest search settles for any.
            let is_last = search + 1 == LAND_SPACINGS.len();
            let is_shore = self.scaled_recipe.biomes[biome].climate.continent.1 < 0.0;
            let least_share = match (is_last, is_shore) {
                (true, _) => 0.0,
                (false, true) => 0.04,
                (false, false) => 0.55,
            };
            let is_middle = |cell| {
                let near = CellRange::around(cell, RINGS).iter().filter(|&near| is_biome[near]);
                near.map(share).all(|other| other <= share(cell) + 0.05)
            };
            let places = range
                .grown(-RINGS)
                .iter()
                .filter(|&cell| is_biome[cell] && share(cell) >= least_share && is_middle(cell));
            let places = places.map(|cell| at_height(cell.as_dvec2() * spacing, 0.0)).collect();
            // A few spare, as a place may turn out otherwise at full detail.
            let places =
                nearest_apart(places, from, MIN_SEPARATION as f64 * 1000.0, count + 4).into_iter();
            found = places
                .filter_map(|place| {
                    self.best_point_in_biome(biome, DVec2::new(place.x, place.z), PATCH)
                })
                .take(count)
                .collect();
            if found.len() == count {
                break;
            }
        }
        found
    }

    /// The point on the ground near the `centre` of a cell that best shows its biome. In order of importance, it
    /// is unblended, dry, by the sea if the biome has cliffs, and near the cell's centre.
    fn best_point_in_biome(&self, biome: usize, centre: DVec2, cell_size: f64) -> Option<DVec3> {
        let spacing = cell_size / 8.0;
        let has_cliffs = self.scaled_recipe.biomes[biome].cliffs.height > 0.0;
        // In samples. Sea cliffs are best seen at the sea, which may be some cells away.
        let reach = if has_cliffs { 32 } else { 8 };
        let grid = Grid::square(centre - spacing * reach as f64, spacing, 2 * reach + 1);
        let land = self.sample_natural(&grid);
        let is_sea = |at: usize| land.heights.get(at).is_some_and(|&height| height < -1.0);
        let rank = |&at: &usize| {
            let is_unblended = land.weights.at(at).count() == 1;
            let is_dry = land.water[at].depth < -2.0;
            let neighbours =
                [at + 1, at.wrapping_sub(1), at + grid.width(), at.wrapping_sub(grid.width())];
            let is_by_sea = has_cliffs && neighbours.into_iter().any(is_sea);
            let distance = grid.position(at).distance(centre) as i64;
            (is_unblended, is_dry, is_by_sea, -distance)
        };
        let in_biome = (0..grid.len()).filter(|&at| land.weights.strongest(at) == biome);
        let position = grid.position(in_biome.max_by_key(rank)?);
        Some(at_height(position, self.probe(position).height))
    }
}

/// The cells within `radius` of `origin` that are of `biome`, with `rings` rings of the same around
/// them, nearest first.
fn interior_cells(
    cells: &Patch<u8>,
    biome: usize,
    rings: i64,
    origin: I64Vec2,
    radius: i64,
) -> Vec<I64Vec2> {
    let is_interior = |&cell: &I64Vec2| {
        CellRange::around(cell, rings).iter().all(|near| usize::from(cells[near]) == biome)
    };
    let in_reach = CellRange::around(origin, radius)
        .iter()
        .filter(|cell| cell.distance_squared(origin) <= radius * radius);
    let mut interior: Vec<_> = in_reach.filter(is_interior).collect();
    interior.sort_by_key(|cell| cell.distance_squared(origin));
    interior
}

/// Takes up to `count` of `cells` in order, skipping any within [`MIN_SEPARATION`] of one already taken.
fn pick_separated(cells: Vec<I64Vec2>, count: usize) -> Vec<I64Vec2> {
    let mut chosen: Vec<I64Vec2> = Vec::new();
    for cell in cells {
        let is_apart =
            |other: &I64Vec2| other.distance_squared(cell) >= MIN_SEPARATION * MIN_SEPARATION;
        if chosen.len() < count && chosen.iter().all(is_apart) {
            chosen.push(cell);
        }
    }
    chosen
}
