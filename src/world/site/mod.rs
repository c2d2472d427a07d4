//! Locations: features that span chunks, and change the ground and what stands on it.
//!
//! Each kind cuts the plane into squares of its own. A square is planned whole, from the land as the
//! kinds before have left it, so it is the same from whichever side it is approached. The order is
//! villages, roads, landmarks, and then a library user's kinds. Caves come after, and keep clear.

mod earthworks;
mod kind;
mod landmark;
mod location;
mod marks;
mod names;
mod road;
#[cfg(test)]
mod tests;
mod village;

use std::sync::Arc;

use super::{Land, World, cache::Cache, lattice::patch::CellRange};
use crate::{
    noise::{Bounds, Grid, Seed},
    recipe::Recipe,
};
use earthworks::Earthworks;
use glam::{DVec2, DVec3, I64Vec2, Vec3Swizzles};
pub use kind::{LocationKind, Square};
use landmark::Landmark;
pub(crate) use location::{Bridge, raised};
pub use location::{Form, Location, Strip, Structure};
pub(crate) use marks::{Marks, Paving};

/// The first two stages.
pub(crate) const VILLAGES: usize = 0;
pub(crate) const ROADS: usize = 1;
/// How far a location may reach out of its square, in metres.
const OVERHANG: f64 = 32.0;
/// Samples further apart than this, in metres, are too coarse to show a location.
const COARSEST_DETAIL: f64 = 8.0;
/// How many strips share one bounding box.
const BATCH: usize = 16;
/// The squares of each kind that are kept. Roads and villages are large, and a view needs those of
/// only a few dozen.
const CACHED_ROADS: usize = 64;
const CACHED_VILLAGES: usize = 256;
const CACHED_OTHERS: usize = 1024;

pub(super) struct Sites {
    stages: Vec<Stage>,
}

struct Stage {
    kind: Arc<dyn LocationKind>,
    /// Not if no biome has a chance of one, and then nothing is planned.
    occurs: bool,
    spacing: f64,
    seed: Seed,
    planned: Cache<I64Vec2, Option<Planned>>,
}

struct Planned {
    location: Arc<Location>,
    batches: Vec<Bounds>,
}

/// A location that has a name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// Such as `"village"` or `"tower"`.
    pub kind: String,
    /// Such as `"Alderford"`.
    pub name: String,
    /// Its middle, on the ground.
    pub position: DVec3,
    /// How far its structures spread from there, in metres.
    pub radius: f32,
}

impl Sites {
    pub fn new(recipe: &Recipe, own_kinds: &[Arc<dyn LocationKind>]) -> Self {
        let stage = |kind: Arc<dyn LocationKind>, occurs: bool, cached: usize| Stage {
            occurs,
            spacing: if kind.spacing() >= 128.0 { kind.spacing().min(16_384.0) } else { 128.0 },
            seed: recipe.seed.named("sites").named(kind.name()),
            planned: Cache::holding(cached),
            kind,
        };
        let has_villages = recipe.biomes.iter().any(|biome| biome.villages.chance > 0.0);
        let spacing = road::whole_cells(recipe.places.village_spacing);
        let mut stages = vec![
            stage(Arc::new(village::Villages { spacing }), has_villages, CACHED_VILLAGES),
            stage(
                Arc::new(road::Network::new(recipe, spacing)),
                has_villages && recipe.roads.enabled,
                CACHED_ROADS,
            ),
        ];
        stages.extend(Landmark::all(recipe).map(|kind| {
            let occurs = recipe.biomes.iter().any(|biome| kind.chance(biome) > 0.0);
            stage(Arc::new(kind), occurs, CACHED_OTHERS)
        }));
        stages.extend(own_kinds.iter().map(|kind| stage(kind.clone(), true, CACHED_OTHERS)));
        Self { stages }
    }
}

impl World {
    /// The name of each kind of location, by its stage.
    pub(crate) fn location_kinds(&self) -> impl Iterator<Item = &str> + Clone {
        self.sites.stages.iter().map(|stage| stage.kind.name())
    }

    pub(crate) fn has_locations(&self, stage: usize) -> bool {
        self.sites.stages[stage].occurs
    }

    /// The squares of one stage whose locations may reach into `bounds`, each with its own bounds.
    pub(crate) fn squares(
        &self,
        stage: usize,
        bounds: Bounds,
    ) -> impl Iterator<Item = (I64Vec2, Bounds)> + use<> {
        let Stage { occurs, spacing, .. } = self.sites.stages[stage];
        let cells = occurs.then(|| CellRange::touching(bounds.grown(OVERHANG), spacing).iter());
        cells.into_iter().flatten().map(move |cell| {
            (cell, Bounds::around((cell.as_dvec2() + 0.5) * spacing, 0.5 * spacing + OVERHANG))
        })
    }

    pub(crate) fn location(&self, stage: usize, cell: I64Vec2) -> Option<Arc<Location>> {
        Option::as_ref(&self.planned(stage, cell)).map(|planned| planned.location.clone())
    }

    /// Every location that may reach into `bounds`, with its stage.
    pub(crate) fn locations(&self, bounds: Bounds) -> impl Iterator<Item = (usize, Arc<Location>)> {
        (0..self.sites.stages.len()).flat_map(move |stage| {
            self.squares(stage, bounds)
                .filter_map(move |(cell, _)| Some((stage, self.location(stage, cell)?)))
        })
    }

    /// The villages, landmarks and places of your own within `radius` of a position, nearest first.
    ///
    /// A radius over 10 km counts as 10 km, which takes some seconds in a new area.
    pub fn places_near(&self, position: DVec2, radius: f64) -> Vec<Place> {
        const WIDEST: f64 = 10_000.0;
        let (position, radius) = (super::within_extent(position), radius.min(WIDEST));
        if radius < 0.0 {
            return Vec::new();
        }
        let distance = |place: &Place| place.position.xz().distance(position);
        let mut places = self.places_in(Bounds::around(position, radius));
        places.retain(|place| distance(place) <= radius);
        places.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        places
    }

    /// The named locations whose middles lie in `bounds`, less its south and east edges.
    pub(crate) fn places_in(&self, bounds: Bounds) -> Vec<Place> {
        let named = self
            .locations(bounds)
            .filter(|(stage, location)| *stage != ROADS && bounds.holds(location.position.xz()));
        let places = named.map(|(stage, location)| Place {
            kind: self.sites.stages[stage].kind.name().into(),
            name: location.name.clone(),
            position: location.position,
            radius: location.structures.iter().fold(0.0, |radius: f32, structure| {
                radius.max(structure.position.distance(location.position) as f32)
            }),
        });
        places.collect()
    }

    /// Whether no location comes within `radius` of a position.
    pub(super) fn is_free(&self, position: DVec2, radius: f32) -> bool {
        self.is_free_before(self.sites.stages.len(), position, radius)
    }

    pub(super) fn sample_without_caves(&self, grid: &Grid) -> Land {
        self.sample_before(self.sites.stages.len(), grid)
    }

    /// The land as the stages before one have left it.
    fn sample_before(&self, stage: usize, grid: &Grid) -> Land {
        let mut land = self.sample_natural(grid);
        if grid.detail <= COARSEST_DETAIL {
            let mut works = Earthworks::new(grid);
            let is_sampled = |bounds| grid.has_sample_within(bounds);
            self.for_each_strip(stage, grid.bounds(), is_sampled, |strip| works.add(strip));
            works.finish(&mut land);
        }
        land
    }

    fn is_free_before(&self, stage: usize, position: DVec2, radius: f32) -> bool {
        let (around, mut is_free) = (Bounds::around(position, radius.into()), true);
        self.for_each_strip(
            stage,
            around,
            |bounds| bounds.overlaps(around),
            |strip| is_free &= strip.distance_to(position) > radius,
        );
        is_free
    }

    /// Always in the same order, so that sums over strips do not depend on what is asked.
    fn for_each_strip(
        &self,
        stages: usize,
        within: Bounds,
        matters: impl Fn(Bounds) -> bool,
        mut visit: impl FnMut(&Strip),
    ) {
        for stage in 0..stages {
            for (cell, _) in self.squares(stage, within).filter(|&(_, bounds)| matters(bounds)) {
                let planned = self.planned(stage, cell);
                let Some(Planned { location, batches }) = &*planned else { continue };
                let near = location
                    .strips
                    .chunks(BATCH)
                    .zip(batches)
                    .filter(|(_, bounds)| matters(**bounds));
                near.flat_map(|(strips, _)| strips).for_each(&mut visit);
            }
        }
    }

    fn planned(&self, index: usize, cell: I64Vec2) -> Arc<Option<Planned>> {
        let stage = &self.sites.stages[index];
        stage.planned.get(cell, || {
            let square = self.square(index, cell);
            let allowed = square.bounds().grown(OVERHANG);
            let is_allowed = |point: DVec3| allowed.holds(point.xz()) && point.y.abs() < 1e5;
            let mut location = stage.kind.plan(&square).filter(|plan| is_allowed(plan.position))?;
            location.strips.retain(|strip| {
                let Bounds { min, max } = strip.bounds();
                strip.ends.into_iter().all(is_allowed) && allowed.holds(min) && allowed.holds(max)
            });
            location.structures.retain(|structure| is_allowed(structure.position));
            let batches = location.strips.chunks(BATCH).map(|strips| {
                Bounds::of(
                    strips.iter().map(Strip::bounds).flat_map(|Bounds { min, max }| [min, max]),
                )
            });
            Some(Planned { batches: batches.collect(), location: location.into() })
        })
    }

    fn square(&self, stage: usize, cell: I64Vec2) -> Square<'_> {
        let Stage { spacing, seed, .. } = self.sites.stages[stage];
        Square { world: self, stage, cell, spacing, seed: seed.at(cell) }
    }
}
