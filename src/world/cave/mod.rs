//! Caves.
//!
//! Each square of the plane may hold one, well inside its edges. A cave has a *mouth* in a knoll, an
//! entrance *path* that ramps down to a *hall*, and an *interior* of tunnels or chambers around that.
//!
//! Its `placement` is cheap, and the knoll is part of the land. Its `volume`, a signed distance field
//! that `carve` fills in, is made only for a viewer who comes near.

mod automaton;
mod carve;
mod flood_fill;
mod interior;
mod placement;
mod volume;

use std::sync::Arc;

use glam::{DVec2, I64Vec2};
pub(crate) use placement::CavePlacement;
use placement::{KNOLL_REACH, candidate_mouths};
pub(crate) use volume::Cave;

use super::{
    World,
    cache::Cache,
    lattice::patch::{CellRange, cell_of},
};
use crate::{
    noise::{Bounds, Grid, Seed},
    recipe::Recipe,
};

/// The width of the squares, in metres.
const SQUARE_WIDTH: f64 = 640.0;
/// Samples further apart than this, in metres, are too coarse to show a knoll.
const COARSEST_KNOLL_DETAIL: f64 = 8.0;
const CACHED_PLACEMENTS: usize = 2048;
/// A volume takes about 5 MB.
const CACHED_VOLUMES: usize = 4;

/// A world's seed for caves, and its caches of them by square.
pub(super) struct CaveGenerator {
    seed: Seed,
    /// The greatest chance of a cave that any biome has.
    max_chance: f32,
    placements: Cache<I64Vec2, Option<CavePlacement>>,
    volumes: Cache<I64Vec2, Cave>,
}

impl CaveGenerator {
    pub fn new(recipe: &Recipe) -> Self {
        Self {
            seed: recipe.seed.named("caves"),
            max_chance: recipe.biomes.iter().fold(0.0, |max, biome| biome.caves.chance.max(max)),
            placements: Cache::with_capacity(CACHED_PLACEMENTS),
            volumes: Cache::with_capacity(CACHED_VOLUMES),
        }
    }
}

impl World {
    /// Whether any biome of the recipe has a chance of caves.
    pub(crate) fn has_caves(&self) -> bool {
        self.underground.max_chance > 0.0
    }

    /// The placements of the caves in every square that `bounds` touches. Makes no volume.
    pub(crate) fn cave_placements(&self, bounds: Bounds) -> Vec<CavePlacement> {
        self.cave_squares(bounds)
            .filter_map(|square| self.cave_placement_in(square).as_ref().clone())
            .collect()
    }

    /// The volume of the cave that reaches into `bounds`, which must lie within one square. Carves it
    /// if it is not cached.
    pub(crate) fn cave_in(&self, bounds: Bounds) -> Option<Arc<Cave>> {
        if !self.has_caves() {
            return None;
        }
        let square = cell_of(bounds.min.midpoint(bounds.max), SQUARE_WIDTH);
        let cached = self.cave_placement_in(square);
        let placement = Option::as_ref(&cached).filter(|cave| cave.bounds.overlaps(bounds))?;
        Some(
            self.underground.volumes.get_or_insert_with(square, || Cave::generate(self, placement)),
        )
    }

    /// The height of the lowest cave floor under `position` that has room to stand, if there is one.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub(crate) fn cave_floor(&self, position: DVec2) -> Option<f32> {
        self.cave_in(Bounds::around(position, 0.0))?.floor_at(position)
    }

    /// Adds the knolls around cave mouths to the `heights` that were sampled on `grid`.
    pub(super) fn raise_knolls(&self, grid: &Grid, heights: &mut [f32]) {
        let shows_knolls = grid.detail <= COARSEST_KNOLL_DETAIL;
        for square in self.cave_squares(grid.bounds()).filter(|_| shows_knolls) {
            // Most grids are near no candidate for a mouth, and need not work out the placement.
            let is_near = candidate_mouths(self.underground.seed.at(square), square)
                .any(|(mouth, _)| grid.has_sample_within(Bounds::around(mouth, KNOLL_REACH)));
            if is_near && let Some(placement) = self.cave_placement_in(square).as_ref() {
                let around = Bounds::around(placement.mouth(), KNOLL_REACH);
                grid.for_each_within(around, |at, position| {
                    heights[at] += placement.knoll_height(position);
                });
            }
        }
    }

    /// The coordinates of the squares that `bounds` touches, or none in a world without caves.
    fn cave_squares(&self, bounds: Bounds) -> impl Iterator<Item = I64Vec2> {
        let squares = self.has_caves().then(|| CellRange::touching(bounds, SQUARE_WIDTH).iter());
        squares.into_iter().flatten()
    }

    /// The cached placement of one square's cave, if it has one.
    fn cave_placement_in(&self, square: I64Vec2) -> Arc<Option<CavePlacement>> {
        let choose = || CavePlacement::choose(self, self.underground.seed.at(square), square);
        self.underground.placements.get_or_insert_with(square, choose)
    }
}
