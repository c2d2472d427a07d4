//! Rivers and lakes.
//!
//! The plane is cut into regions about 40 km across, and each is drained on its own: to the sea if it
//! has any, or else to a lake. That bounds how far water reaches, and lets every tile agree on where
//! each river runs and at what level.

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

use std::sync::Arc;

use super::{cache::Cache, relief::Uplift};
use crate::{
    noise::{Bounds, Fractal, Grid},
    recipe::Recipe,
};
pub(crate) use basin::Basin;
pub(crate) use channel::{CHANNEL_REACH, Water};
use glam::I64Vec2;
pub(crate) use nearby::{Nearby, WaterQuery, Waters};
use region::Regions;

/// About 1 MB each. A wide map needs a few whole rows of them at once.
const CACHED_BASINS: usize = 128;

/// Every river and lake of a world, traced as they are asked for.
pub(crate) struct Drainage {
    regions: Regions,
    /// Gives lakes their bays and headlands.
    shores: Fractal,
    basins: Cache<I64Vec2, Basin>,
}

impl Drainage {
    pub fn new(recipe: &Recipe) -> Self {
        let seed = recipe.seed.named("drainage");
        Self {
            regions: Regions::new(seed, recipe.erosion.valley_spacing.into()),
            shores: Fractal::with_spectrum(seed.named("shores"), 520.0, 6, 0.45, 2.0),
            basins: Cache::holding(CACHED_BASINS),
        }
    }

    /// The basins that may have water within `bounds`, always in the same order.
    pub fn basins(&self, recipe: &Recipe, uplift: &Uplift, bounds: Bounds) -> Vec<Arc<Basin>> {
        self.basins.get_all(&self.regions.near(bounds), |&region| {
            Basin::trace(recipe, &network::Network::grow(recipe, uplift, &self.regions, region))
        })
    }

    /// The water near each sample of a grid.
    pub fn survey(
        &self,
        recipe: &Recipe,
        uplift: &Uplift,
        grid: &Grid,
        survey: WaterQuery,
    ) -> Waters {
        let basins = self.basins(recipe, uplift, grid.bounds().grown(survey.reach.into()));
        survey.run(grid, &basins, &self.shores)
    }
}
