//! Locations (villages, roads, landmarks): features that span chunks, and change the ground and what
//! stands on it.
//!
//! Each kind of location is one *stage*, and cuts the plane into squares of its own size. A square is
//! planned whole, from the land as the earlier stages have left it, so it is the same from whichever
//! side it is approached. The order is villages, roads, landmarks, and then a library user's kinds.
//! Caves come after, and keep clear of them all.
//!
//! In a world with `settlements`, the first two stages are each `settlement` of a `network`, and its roads.
//! The `footpath`s to caves and waterfalls are then a last stage, which comes after the caves.

mod by_hand;
mod earthworks;
mod footpath;
mod kind;
mod landmark;
mod location;
mod marks;
mod names;
mod network;
mod ranks;
mod road;
mod settlement;
mod taproom;
#[cfg(test)]
mod tests;
mod village;

use std::sync::Arc;

use super::{LandSamples, World, cache::Cache, lattice::patch::CellRange};
use crate::{
    noise::{Bounds, Grid, Seed},
    recipe::{Recipe, edits::LandmarkType},
};
use earthworks::Earthworks;
use footpath::FootpathKind;
use glam::{DVec2, DVec3, I64Vec2, Vec3Swizzles};
pub use kind::{LocationKind, Square};
use landmark::LandmarkKind;
pub(crate) use location::{Bridge, Sign, at_height};
pub use location::{Form, Location, Strip, Structure};
pub(crate) use marks::{FieldMark, Marks, Paving};
pub(super) use names::{name_stem, random_stem};
use network::NetworkRoadKind;
pub(crate) use network::{Field, Network};
pub(crate) use ranks::{RoadRank, SettlementRank};
use road::RoadKind;
pub(super) use road::lower_envelope;
use settlement::SettlementKind;
pub(crate) use taproom::Taproom;
use village::VillageKind;

/// The indices of the first two stages.
pub(crate) const VILLAGE_STAGE: usize = 0;
pub(crate) const ROAD_STAGE: usize = 1;
/// The limits on the width of a stage's squares, in metres.
const MIN_SPACING: f64 = 128.0;
const MAX_SPACING: f64 = 16_384.0;
/// How far a location may reach out of its square, in metres. The settlements and footpaths of a network
/// reach further.
const OVERHANG: f64 = 32.0;
const WIDE_OVERHANG: f64 = 360.0;
/// How far above or below sea level a location may lie, in metres.
const MAX_HEIGHT: f64 = 1e5;
/// Samples further apart than this, in metres, are too coarse to show a location.
pub(crate) const COARSEST_DETAIL: f64 = 8.0;
/// How many strips share one bounding box, for culling.
const STRIPS_PER_BATCH: usize = 16;
/// How many squares of each kind are cached. Roads and villages are large, and a view needs those of
/// only a few dozen squares.
const CACHED_ROADS: usize = 64;
const CACHED_VILLAGES: usize = 256;
const CACHED_OTHERS: usize = 1024;

/// The index of the stage of a type of landmark.
pub(super) fn landmark_stage(kind: LandmarkType) -> usize {
    ROAD_STAGE + 1 + kind as usize
}

/// Every kind of location in a world, in the order in which they are planned.
pub(super) struct LocationStages {
    stages: Vec<LocationStage>,
    /// How many of them come before caves. Any other is that of footpaths.
    before_caves: usize,
    network: Option<Arc<Network>>,
}

/// One kind of location, and the cache of its planned squares.
struct LocationStage {
    kind: Arc<dyn LocationKind>,
    /// False if no biome has a chance of one. Nothing is then planned.
    occurs: bool,
    /// The width of its squares, in metres.
    spacing: f64,
    /// How far a location may reach out of its square, in metres.
    overhang: f64,
    seed: Seed,
    cache: Cache<I64Vec2, Option<PlannedLocation>>,
}

struct PlannedLocation {
    location: Arc<Location>,
    /// A bounding box for each run of [`STRIPS_PER_BATCH`] strips.
    batch_bounds: Vec<Bounds>,
}

/// A location that has a name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// Such as `"town"`, `"village"`, `"tower"` or `"cave"`.
    pub kind: String,
    /// Such as `"Alderford"`.
    pub name: String,
    /// Its middle, on the ground.
    pub position: DVec3,
    /// How far its structures spread from there, in metres.
    pub radius: f32,
}

impl LocationStages {
    /// Sets up the built-in stages, followed by one for each of `custom_kinds`.
    pub fn new(recipe: &Recipe, custom_kinds: &[Arc<dyn LocationKind>]) -> Self {
        let stage = |kind: Arc<dyn LocationKind>, occurs: bool, cached: usize| LocationStage {
            occurs,
            // Not `clamp`, which would let NaN through.
            spacing: if kind.spacing() >= MIN_SPACING {
                kind.spacing().min(MAX_SPACING)
            } else {
                MIN_SPACING
            },
            overhang: OVERHANG,
            seed: recipe.seed.named("sites").named(kind.name()),
            cache: Cache::with_capacity(cached),
            kind,
        };
        let has_villages = recipe.biomes.iter().any(|biome| biome.villages.chance > 0.0);
        let has_roads = has_villages && recipe.roads.enabled;
        let spacing = road::round_to_node_spacing(recipe.places.village_spacing);
        let widened = |stage: LocationStage| LocationStage { overhang: WIDE_OVERHANG, ..stage };
        let network = (recipe.settlements.enabled && has_villages)
            .then(|| Arc::new(Network::new(recipe, spacing)));
        let mut stages = match &network {
            Some(network) => vec![
                widened(stage(Arc::new(SettlementKind(network.clone())), true, CACHED_VILLAGES)),
                stage(Arc::new(NetworkRoadKind(network.clone())), has_roads, CACHED_VILLAGES),
            ],
            None => vec![
                stage(Arc::new(VillageKind { spacing }), has_villages, CACHED_VILLAGES),
                stage(Arc::new(RoadKind::new(recipe, spacing)), has_roads, CACHED_ROADS),
            ],
        };
        for kind in LandmarkKind::all(recipe) {
            let occurs = recipe.biomes.iter().any(|biome| kind.chance(biome) > 0.0);
            stages.push(stage(Arc::new(kind), occurs, CACHED_OTHERS));
        }
        stages.extend(custom_kinds.iter().map(|kind| stage(kind.clone(), true, CACHED_OTHERS)));
        let before_caves = stages.len();
        if let Some(network) = network.clone().filter(|_| has_roads && recipe.settlements.footpaths)
        {
            stages.push(widened(stage(Arc::new(FootpathKind(network)), true, CACHED_OTHERS)));
        }
        Self { stages, before_caves, network }
    }
}

impl World {
    /// The name of each kind of location, in the order of the stages.
    pub(super) fn location_kind_names(&self) -> impl Iterator<Item = &str> + Clone {
        let LocationStages { stages, before_caves, .. } = &*self.location_stages;
        stages[..*before_caves].iter().map(|stage| stage.kind.name())
    }

    /// The districts of settlements and roads, if the recipe has them.
    pub(crate) fn network(&self) -> Option<&Network> {
        self.location_stages.network.as_deref()
    }

    /// Whether a stage's locations are roads or footpaths, which are not places.
    pub(crate) fn is_stage_of_ways(&self, stage: usize) -> bool {
        stage == ROAD_STAGE || stage >= self.location_stages.before_caves
    }

    /// Whether the recipe gives a stage's kind of location any chance to occur.
    pub(super) fn has_locations(&self, stage: usize) -> bool {
        self.location_stages.stages[stage].occurs
    }

    /// The squares of one stage whose locations may reach into `bounds`: the cell of each, and the
    /// bounds that its location keeps within.
    pub(super) fn location_squares(
        &self,
        stage: usize,
        bounds: Bounds,
    ) -> impl Iterator<Item = (I64Vec2, Bounds)> + use<> {
        let LocationStage { occurs, spacing, overhang, .. } = self.location_stages.stages[stage];
        let cells = occurs.then(|| CellRange::touching(bounds.grown(overhang), spacing).iter());
        cells.into_iter().flatten().map(move |cell| {
            let centre = (cell.as_dvec2() + 0.5) * spacing;
            (cell, Bounds::around(centre, 0.5 * spacing + overhang))
        })
    }

    /// The location that a stage has in one of its squares, if any. Plans it if it is not cached.
    pub(super) fn location_in_square(&self, stage: usize, cell: I64Vec2) -> Option<Arc<Location>> {
        let planned = self.planned_location(stage, cell);
        Option::as_ref(&planned).map(|planned| planned.location.clone())
    }

    /// Every location that may reach into `bounds`, with the index of its stage, as edits leave it.
    pub(crate) fn locations(&self, bounds: Bounds) -> impl Iterator<Item = (usize, Arc<Location>)> {
        let own = (0..self.location_stages.stages.len()).flat_map(move |stage| {
            self.location_squares(stage, bounds).filter_map(move |(cell, _)| {
                Some((stage, self.resettled(stage, self.location_in_square(stage, cell)?, 0)))
            })
        });
        own.chain(self.locations_by_hand(bounds))
    }

    /// The villages, landmarks and places of your own within `radius` of a position, nearest first.
    ///
    /// A radius over 10 km counts as 10 km, which takes some seconds in a new area.
    pub fn places_near(&self, position: DVec2, radius: f64) -> Vec<Place> {
        const MAX_RADIUS: f64 = 10_000.0;
        let position = super::clamp_to_extent(position);
        let radius = radius.min(MAX_RADIUS);
        if radius < 0.0 {
            return Vec::new();
        }
        let distance = |place: &Place| place.position.xz().distance(position);
        let mut places = self.places_in(Bounds::around(position, radius));
        places.retain(|place| distance(place) <= radius);
        places.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        places
    }

    /// The named locations (all but roads) and caves whose middles lie in `bounds`, excluding its south and
    /// east edges.
    pub(crate) fn places_in(&self, bounds: Bounds) -> Vec<Place> {
        let named = self.locations(bounds).filter(|(stage, location)| {
            !self.is_stage_of_ways(*stage) && bounds.contains(location.position.xz())
        });
        let places = named.map(|(stage, location)| Place {
            kind: (location.rank)
                .map_or(self.location_stages.stages[stage].kind.name(), |rank| rank.name())
                .into(),
            name: location.name.clone(),
            position: location.position,
            radius: location.structures.iter().fold(0.0, |radius: f32, structure| {
                radius.max(structure.position.distance(location.position) as f32)
            }),
        });
        places.chain(self.named_caves(bounds)).collect()
    }

    /// Whether no strip of any location comes within `radius` metres of a position.
    pub(super) fn is_clear_of_locations(&self, position: DVec2, radius: f32) -> bool {
        self.is_clear_before_stage(self.location_stages.before_caves, position, radius)
    }

    /// Samples the land with the earthworks of every location, but without the knolls of caves.
    pub(super) fn sample_without_caves(&self, grid: &Grid) -> LandSamples {
        self.sample_before_stage(self.location_stages.before_caves, grid)
    }

    /// Marks the footpaths to caves and waterfalls on the `land` that was sampled on `grid`.
    pub(super) fn lay_footpaths(&self, grid: &Grid, land: &mut LandSamples) {
        let LocationStages { stages, before_caves, .. } = &*self.location_stages;
        for stage in
            (*before_caves..stages.len()).filter(|_| grid.detail <= footpath::COARSEST_DETAIL)
        {
            for (cell, _) in self.location_squares(stage, grid.bounds()) {
                if let Some(footpaths) = self.location_in_square(stage, cell) {
                    land.marks.resize(grid.len(), Marks::NONE);
                    footpaths.shape_land(grid, land);
                }
            }
        }
    }

    /// Samples the land as the stages before `stage` have left it. Stage 0 gives the natural land.
    fn sample_before_stage(&self, stage: usize, grid: &Grid) -> LandSamples {
        let mut land = self.sample_natural(grid);
        if grid.detail <= COARSEST_DETAIL {
            let mut earthworks = Earthworks::new(grid);
            let is_sampled = |bounds| grid.has_sample_within(bounds);
            self.for_each_strip(stage, grid.bounds(), is_sampled, |strip| earthworks.add(strip));
            earthworks.apply_to(&mut land);
        }
        land
    }

    /// Whether no strip of the stages before `stage` comes within `radius` metres of a position.
    fn is_clear_before_stage(&self, stage: usize, position: DVec2, radius: f32) -> bool {
        let around = Bounds::around(position, radius.into());
        let mut is_clear = true;
        self.for_each_strip(
            stage,
            around,
            |bounds| bounds.overlaps(around),
            |strip| is_clear &= strip.signed_distance(position) > radius,
        );
        is_clear
    }

    /// Visits the strips near `within` of the first `stage_count` stages, skipping the squares and
    /// batches whose bounding boxes fail `is_relevant`.
    ///
    /// The order is fixed, so that floating-point sums over strips do not depend on the area asked for.
    fn for_each_strip(
        &self,
        stage_count: usize,
        within: Bounds,
        is_relevant: impl Fn(Bounds) -> bool,
        mut visit: impl FnMut(&Strip),
    ) {
        for stage in 0..stage_count {
            let squares = self.location_squares(stage, within);
            for (cell, _) in squares.filter(|&(_, bounds)| is_relevant(bounds)) {
                let planned = self.planned_location(stage, cell);
                let Some(PlannedLocation { location, batch_bounds }) = &*planned else { continue };
                for (batch, &bounds) in location.strips.chunks(STRIPS_PER_BATCH).zip(batch_bounds) {
                    if is_relevant(bounds) {
                        batch.iter().for_each(&mut visit);
                    }
                }
            }
        }
    }

    /// The cached plan of one square. Whatever reaches too far out of the square is dropped from it.
    fn planned_location(&self, stage: usize, cell: I64Vec2) -> Arc<Option<PlannedLocation>> {
        let LocationStage { kind, cache, overhang, .. } = &self.location_stages.stages[stage];
        cache.get_or_insert_with(cell, || {
            let square = self.square(stage, cell);
            let allowed = square.bounds().grown(*overhang);
            let is_allowed =
                |point: DVec3| allowed.contains(point.xz()) && point.y.abs() < MAX_HEIGHT;
            let mut location = kind.plan(&square).filter(|plan| is_allowed(plan.position))?;
            location.strips.retain(|strip| {
                let Bounds { min, max } = strip.bounds();
                strip.ends.into_iter().all(is_allowed)
                    && allowed.contains(min)
                    && allowed.contains(max)
            });
            location.structures.retain(|structure| is_allowed(structure.position));
            let batch_bounds = location.strips.chunks(STRIPS_PER_BATCH).map(bounds_of).collect();
            Some(PlannedLocation { batch_bounds, location: location.into() })
        })
    }

    /// The view of the world from which a stage plans its square at `cell`.
    fn square(&self, stage: usize, cell: I64Vec2) -> Square<'_> {
        let LocationStage { spacing, seed, .. } = self.location_stages.stages[stage];
        Square { world: self, stage, cell, spacing, seed: seed.at(cell) }
    }
}

/// The bounding box of all the ground that some strips change.
fn bounds_of(strips: &[Strip]) -> Bounds {
    Bounds::enclosing(strips.iter().map(Strip::bounds).flat_map(|Bounds { min, max }| [min, max]))
}
