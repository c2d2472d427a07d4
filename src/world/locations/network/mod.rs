//! A network of settlements and roads, planned a district at a time.
//!
//! A *district* is a square of four village spacings a side. Its `survey` is a coarse grid of the land.
//! `planner` chooses `sites` on it only where `routing` has found a way to its town, so every settlement
//! has a road. Two districts agree on a *gate* in their common edge, and each leads a highway to it.
//!
//! The plan is a `district` of roads that are cut into *legs* at each `waypoint`. A leg is routed in
//! detail only when something near it is asked for. `roads` lays legs on the land, and `parcels` divides
//! the land around the settlements into fields.

mod district;
mod parcels;
mod planner;
mod roads;
mod routing;
mod sites;
mod survey;
#[cfg(test)]
mod tests;
mod waypoint;

use std::sync::Arc;

pub(super) use district::District;
use glam::{DVec2, DVec3, I64Vec2};
pub(crate) use parcels::Field;
pub(super) use roads::{NetworkRoadKind, add_signpost};
pub(super) use sites::{Setting, Site};

use super::{RoadRank, road};
use crate::{
    noise::{Bounds, Fractal, Seed},
    recipe::Recipe,
    world::{World, cache::Cache, lattice::patch::CellRange},
};

/// The squares along a side of a district. Each holds at most one settlement.
const SQUARES_PER_SIDE: i64 = 8;
/// The steps between nodes of the survey along a side of such a square.
const STEPS_PER_SQUARE: i64 = 15;
/// How far a district's roads and fields may reach out of it, in metres.
const OVERHANG: f64 = 480.0;
/// Up to 1 MB each.
const CACHED_DISTRICTS: usize = 40;

pub(crate) struct Network {
    seed: Seed,
    /// The width of a settlement's square, in metres.
    pub(super) square_width: f64,
    pub(super) cost_noise: Fractal,
    districts: Cache<I64Vec2, District>,
}

impl Network {
    pub(super) fn new(recipe: &Recipe, village_spacing: f64) -> Self {
        Self {
            seed: recipe.seed.named("districts"),
            square_width: 0.5 * village_spacing,
            cost_noise: road::cost_noise(recipe),
            districts: Cache::with_capacity(CACHED_DISTRICTS),
        }
    }

    /// The distance between the nodes of a survey, in metres.
    fn node_spacing(&self) -> f64 {
        self.square_width / STEPS_PER_SQUARE as f64
    }

    fn district(&self, world: &World, cell: I64Vec2) -> Arc<District> {
        self.districts.get_or_insert_with(cell, || planner::plan(world, self, cell))
    }

    /// The district that holds a settlement's square.
    pub(super) fn district_of_square(&self, world: &World, square: I64Vec2) -> Arc<District> {
        self.district(world, square.div_euclid(I64Vec2::splat(SQUARES_PER_SIDE)))
    }

    /// The districts whose roads or fields may reach into `bounds`, in a fixed order.
    pub(super) fn districts_near(&self, world: &World, bounds: Bounds) -> Vec<Arc<District>> {
        let width = self.square_width * SQUARES_PER_SIDE as f64;
        let cells: Vec<_> = CellRange::touching(bounds.grown(OVERHANG), width).iter().collect();
        self.districts.get_or_insert_all(&cells, |&cell| planner::plan(world, self, cell))
    }

    /// Calls `visit` with each field whose bounding box overlaps `bounds`, in a fixed order.
    pub fn for_each_field(&self, world: &World, bounds: Bounds, mut visit: impl FnMut(&Field)) {
        for district in self.districts_near(world, bounds) {
            let blocks = district.blocks.iter().filter(|block| block.bounds.overlaps(bounds));
            let fields = blocks.flat_map(|block| &block.fields);
            fields.filter(|field| field.bounds.overlaps(bounds)).for_each(&mut visit);
        }
    }

    /// The site of each settlement in `bounds`. None is laid out.
    pub fn sites_in(&self, world: &World, bounds: Bounds) -> Vec<Site> {
        let districts = self.districts_near(world, bounds);
        let sites = districts.iter().flat_map(|district| &district.sites);
        sites.filter(|site| bounds.contains(site.position)).cloned().collect()
    }

    /// The rank and the rough line of each leg that may reach into `bounds`. None is routed.
    pub fn rough_roads(&self, world: &World, bounds: Bounds) -> Vec<(RoadRank, Vec<DVec2>)> {
        let districts = self.districts_near(world, bounds);
        let legs = districts.iter().flat_map(|district| &district.legs);
        let within = legs.filter(|leg| leg.bounds.overlaps(bounds));
        within.map(|leg| (leg.rank, leg.rough_line.clone())).collect()
    }

    /// The road from a square's settlement to the next one on the way to its town, if there is one.
    pub(super) fn roads_from(&self, world: &World, square: I64Vec2) -> Vec<Vec<DVec3>> {
        let district = self.district_of_square(world, square);
        let Some(site) = district.site_in(square) else { return Vec::new() };
        let (mut points, end) = district.follow(world, self, site.waypoint);
        let end = &district.waypoints[end];
        // A district with no town of its own leads to its neighbour's.
        if let Some(side) = end.gate_side() {
            let beyond = self.district(world, district.cell + side);
            let gate = beyond.waypoints.iter().position(|other| other.gate_side() == Some(-side));
            points.extend(
                gate.into_iter().flat_map(|gate| beyond.follow(world, self, gate).0).skip(1),
            );
        }
        Vec::from_iter((points.len() > 1).then_some(points))
    }
}
