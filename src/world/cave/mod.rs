//! Caves.
//!
//! Each square of the plane may hold one, well inside its edges: a small cave under a `knoll`, or a
//! branching `system`.
//!
//! Its `placement` is cheap, and the ground around its mouth is part of the land. Its `volume`, a signed
//! distance field, is made only for a viewer who comes near.

mod automaton;
mod edited;
mod interior;
mod knoll;
mod placement;
mod system;
mod volume;

use std::sync::Arc;

use glam::{DVec2, I64Vec2};
pub(crate) use placement::CavePlacement;
use placement::{Plan, candidate_mouths};
pub(crate) use volume::Cave;

use super::{
    SampledArea, World,
    cache::Cache,
    lattice::patch::{CellRange, cell_of},
    locations::Place,
};
use crate::{
    noise::{Bounds, Grid, Seed},
    recipe::Recipe,
};

/// The width of the squares, in metres.
const SQUARE_WIDTH: f64 = 640.0;
/// How far from its mouth a cave can reshape the ground, in metres.
const MOUTH_REACH: f64 = 48.0;
/// The index of the point of a cave's path that is at the mouth. Those before it are outside.
const MOUTH_INDEX: usize = 2;
/// The width of the parts in which a system is carved, in metres: that of the finest chunks.
const PART_WIDTH: f64 = 32.0;
/// Samples further apart than this, in metres, are too coarse to show the ground around a mouth.
const COARSEST_MOUTH_DETAIL: f64 = 8.0;
const CACHED_PLACEMENTS: usize = 2048;
/// A knoll's volume takes about 5 MB, and a part of a system 0.2 MB.
const CACHED_VOLUMES: usize = 4;
const CACHED_PARTS: usize = 64;

/// A world's seed for caves, and its caches of them by square.
pub(super) struct CaveGenerator {
    seed: Seed,
    /// The greatest chance of a cave that any biome has.
    max_chance: f32,
    placements: Cache<I64Vec2, Option<CavePlacement>>,
    volumes: Cache<I64Vec2, Cave>,
    /// By the part's own coordinates.
    parts: Cache<I64Vec2, Cave>,
}

impl CaveGenerator {
    pub fn new(recipe: &Recipe) -> Self {
        Self {
            seed: recipe.seed.named("caves"),
            max_chance: recipe.biomes.iter().fold(0.0, |max, biome| biome.caves.chance.max(max)),
            placements: Cache::with_capacity(CACHED_PLACEMENTS),
            volumes: Cache::with_capacity(CACHED_VOLUMES),
            parts: Cache::with_capacity(CACHED_PARTS),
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

    /// The places of the cave systems whose mouths lie in `bounds`.
    pub(super) fn named_caves(&self, bounds: Bounds) -> Vec<Place> {
        if !self.scaled_recipe.biomes.iter().any(|biome| biome.caves.system.enabled) {
            return Vec::new();
        }
        let caves =
            self.cave_placements(bounds).into_iter().filter(|cave| bounds.contains(cave.mouth()));
        let places = caves.filter_map(|cave| {
            Some(Place {
                kind: "cave".into(),
                name: cave.name()?,
                position: cave.path[MOUTH_INDEX],
                radius: 0.0,
            })
        });
        places.collect()
    }

    /// The volume of the cave that reaches into `bounds`, which must lie within one finest chunk. Carves it
    /// if it is not cached.
    pub(crate) fn cave_in(&self, bounds: Bounds) -> Option<Arc<Cave>> {
        self.edited_cave(bounds.min.midpoint(bounds.max), self.unedited_cave_in(bounds))
    }

    fn unedited_cave_in(&self, bounds: Bounds) -> Option<Arc<Cave>> {
        if !self.has_caves() {
            return None;
        }
        let middle = bounds.min.midpoint(bounds.max);
        let square = cell_of(middle, SQUARE_WIDTH);
        let cached = self.cave_placement_in(square);
        let placement = Option::as_ref(&cached)?;
        let CaveGenerator { volumes, parts, .. } = &*self.underground;
        match &placement.plan {
            Plan::Knoll(knoll) => (placement.bounds.overlaps(bounds))
                .then(|| volumes.get_or_insert_with(square, || knoll.carve(self, placement))),
            Plan::System(system) => {
                let part = cell_of(middle, PART_WIDTH);
                let columns = CellRange::square(part * PART_WIDTH as i64, PART_WIDTH as i64);
                (system.reaches(columns)).then(|| {
                    parts.get_or_insert_with(part, || system.carve(self, placement, columns))
                })
            }
            Plan::Tunnel => None,
        }
    }

    /// The height of the lowest cave floor under `position` that has room to stand, if there is one.
    pub(crate) fn cave_floor(&self, position: DVec2) -> Option<f32> {
        self.cave_in(Bounds::around(position, 0.0))?.floor_at(position)
    }

    /// Adds the knolls and hollows around cave mouths to the `heights` that were sampled on `grid`.
    pub(super) fn shape_cave_mouths(&self, grid: &Grid, heights: &mut [f32]) {
        let shows_mouths = grid.detail <= COARSEST_MOUTH_DETAIL;
        for square in self.cave_squares(grid.bounds()).filter(|_| shows_mouths) {
            // Most grids are near no candidate for a mouth, and need not work out the placement.
            let is_near = candidate_mouths(self.underground.seed.at(square), square)
                .any(|(mouth, _)| grid.has_sample_within(Bounds::around(mouth, MOUTH_REACH)));
            if is_near && let Some(placement) = self.cave_placement_in(square).as_ref() {
                let around = Bounds::around(placement.mouth(), MOUTH_REACH);
                grid.for_each_within(around, |at, position| {
                    heights[at] = placement.shaped_height(position, heights[at]);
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

/// Samples the land without caves on `side` × `side` points 6 m apart. The outermost are only for slopes.
fn sample_around(world: &World, centre: DVec2, side: usize) -> SampledArea {
    const SPACING: f64 = 6.0;
    let grid = Grid::square(centre - SPACING * (side / 2) as f64, SPACING, side);
    SampledArea::new(&grid, world.sample_without_caves(&grid))
}
