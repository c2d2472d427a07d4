//! Caves.
//!
//! Each square of the plane may hold one, well inside its edges. Its `site` is cheap, and raises a
//! knoll that is part of the land. Its `volume` is made only for a viewer who comes near.

mod automaton;
mod body;
mod flood_fill;
mod site;
mod volume;

use std::sync::Arc;

use glam::{DVec2, I64Vec2};
pub(crate) use site::Site;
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
pub(super) const SQUARE: f64 = 640.0;
/// Samples further apart than this, in metres, are too coarse to show a knoll.
const COARSEST_KNOLL: f64 = 8.0;

pub(super) struct Underground {
    seed: Seed,
    /// The greatest chance that any biome has.
    chance: f32,
    sites: Cache<I64Vec2, Option<Site>>,
    /// About 5 MB each.
    caves: Cache<I64Vec2, Cave>,
}

impl Underground {
    pub fn new(recipe: &Recipe) -> Self {
        Self {
            seed: recipe.seed.named("caves"),
            chance: recipe.biomes.iter().fold(0.0, |most, biome| biome.caves.chance.max(most)),
            sites: Cache::holding(2048),
            caves: Cache::holding(4),
        }
    }
}

impl World {
    pub(crate) fn has_caves(&self) -> bool {
        self.underground.chance > 0.0
    }

    /// The sites of the squares that `bounds` touches.
    pub(crate) fn cave_sites(&self, bounds: Bounds) -> Vec<Site> {
        self.cave_squares(bounds).filter_map(|square| self.site(square).as_ref().clone()).collect()
    }

    /// The cave that reaches into `bounds`, which must lie within one square.
    pub(crate) fn cave_in(&self, bounds: Bounds) -> Option<Arc<Cave>> {
        let square = cell_of(bounds.min.midpoint(bounds.max), SQUARE);
        let site = self.has_caves().then(|| self.site(square))?;
        let site = site.as_ref().as_ref().filter(|site| site.bounds.overlaps(bounds))?;
        Some(self.underground.caves.get(square, || Cave::dig(self, site)))
    }

    /// The height of the floor of a cave under `position`.
    pub(crate) fn cave_floor(&self, position: DVec2) -> Option<f32> {
        self.cave_in(Bounds::around(position, 0.0))?.floor_at(position)
    }

    pub(super) fn raise_knolls(&self, grid: &Grid, heights: &mut [f32]) {
        for square in self.cave_squares(grid.bounds()).filter(|_| grid.detail <= COARSEST_KNOLL) {
            // Most samples are near no place where a mouth could be, and need no site.
            let is_near = site::spots(self.underground.seed.at(square), square)
                .any(|(spot, _)| grid.has_sample_within(Bounds::around(spot, site::KNOLL_REACH)));
            if is_near && let Some(site) = self.site(square).as_ref() {
                grid.for_each_within(
                    Bounds::around(site.mouth(), site::KNOLL_REACH),
                    |at, position| heights[at] += site.knoll(position),
                );
            }
        }
    }

    fn cave_squares(&self, bounds: Bounds) -> impl Iterator<Item = I64Vec2> {
        self.has_caves().then(|| CellRange::touching(bounds, SQUARE).iter()).into_iter().flatten()
    }

    fn site(&self, square: I64Vec2) -> Arc<Option<Site>> {
        self.underground
            .sites
            .get(square, || Site::choose(self, self.underground.seed.at(square), square))
    }
}
