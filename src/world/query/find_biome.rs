//! Searches the biome layout for the nearest places that are well inside a biome.

use glam::{DVec2, DVec3, I64Vec2};

use crate::{
    noise::Grid,
    world::{
        World,
        lattice::patch::{CellRange, Patch, cell_of},
        locations::at_height,
    },
};

/// The radii of ever wider searches, in biome cells.
const SEARCH_RADII: [i64; 4] = [24, 64, 128, 256];
/// A cell is well inside its biome when this many rings of cells around it are of the same.
const INTERIOR_RINGS: i64 = 2;
/// The places that are found lie at least this many cells apart.
const MIN_SEPARATION: i64 = 8;

impl World {
    /// How far the widest search for a biome goes, in metres.
    pub(super) fn biome_search_radius(&self) -> f64 {
        SEARCH_RADII[3] as f64 * self.biomes().layout.cell_size
    }

    /// Up to `count` well separated points on the ground in a biome, as near to `from` as may be.
    pub(super) fn find_biome(&self, biome: usize, from: DVec2, count: usize) -> Vec<DVec3> {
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
        chosen.into_iter().filter_map(|cell| self.best_point_in_biome(biome, cell)).collect()
    }

    /// The point on the ground near a biome cell that best shows its biome. In order of importance, it
    /// is unblended, dry, by the sea if the biome has cliffs, and near the cell's centre.
    fn best_point_in_biome(&self, biome: usize, cell: I64Vec2) -> Option<DVec3> {
        let cell_size = self.biomes().layout.cell_size;
        let spacing = cell_size / 8.0;
        let has_cliffs = self.scaled_recipe.biomes[biome].cliffs.height > 0.0;
        // In samples. Sea cliffs are best seen at the sea, which may be some cells away.
        let reach = if has_cliffs { 32 } else { 8 };
        let centre = (cell.as_dvec2() + 0.5) * cell_size;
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
