//! Rivers and lakes.
//!
//! The plane is cut into regions about 40 km across, and each is drained on its own: to the sea if it
//! has any, or else to a lake. That bounds how far water reaches, and lets every tile agree on where
//! each river runs and at what level.
//!
//! The nodes of a `region` are linked into a `network` of valleys. `tracing` lays a `course` down each
//! valley, and collects the rivers and lakes in a `basin`. Then `nearby` finds the water near each
//! sample of a grid, and `channel` cuts it into the land.

mod basin;
mod channel;
mod course;
mod draft;
mod lake;
mod nearby;
mod network;
mod region;
mod river;
#[cfg(test)]
mod tests;
mod tracing;

use std::sync::Arc;

use glam::I64Vec2;

use super::{cache::Cache, relief::Uplift};
use crate::{
    noise::{Bounds, Fractal, Grid},
    recipe::Recipe,
};
use basin::Basin;
pub(crate) use channel::Water;
pub(super) use channel::{CHANNEL_REACH, DRY_DEPTH};
pub(crate) use nearby::{NearbyWater, WaterField, WaterQuery};
use network::ValleyNetwork;
use region::NodeLattice;
pub(super) use river::RiverPoint;

/// About 1 MB each. A wide map needs a few whole rows of them at once.
const CACHED_BASINS: usize = 128;

/// Every river and lake of a world, traced as they are asked for.
pub(crate) struct Drainage {
    lattice: NodeLattice,
    /// Gives lakes their bays and headlands.
    shore_noise: Fractal,
    /// Keyed by the region's coordinates.
    basins: Cache<I64Vec2, Basin>,
}

impl Drainage {
    pub fn new(recipe: &Recipe) -> Self {
        let seed = recipe.seed.named("drainage");
        Self {
            lattice: NodeLattice::new(seed, recipe.erosion.valley_spacing.into()),
            shore_noise: Fractal::with_spectrum(seed.named("shores"), 520.0, 6, 0.45, 2.0),
            basins: Cache::with_capacity(CACHED_BASINS),
        }
    }

    /// The basins that may have water within `bounds`, always in the same order.
    pub fn basins(&self, recipe: &Recipe, uplift: &Uplift, bounds: Bounds) -> Vec<Arc<Basin>> {
        self.basins.get_or_insert_all(&self.lattice.regions_near(bounds), |&region| {
            Basin::trace(recipe, &ValleyNetwork::new(recipe, uplift, &self.lattice, region))
        })
    }

    /// The rivers and lakes near each sample of a grid.
    pub fn nearby_water(
        &self,
        recipe: &Recipe,
        uplift: &Uplift,
        grid: &Grid,
        query: WaterQuery,
    ) -> WaterField {
        let basins = self.basins(recipe, uplift, grid.bounds().grown(query.reach.into()));
        query.run(grid, &basins, &self.shore_noise)
    }
}
