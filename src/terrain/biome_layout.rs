//! The biome layout of the world on screen, as a resource.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};

use crate::noise::Grid;

/// Which biome lies where in the world that is shown. New areas are solved on demand.
#[derive(Resource, Clone)]
pub(crate) struct BiomeLayout(pub(super) Arc<crate::World>);

impl BiomeLayout {
    /// The name of the strongest biome at a position. Somewhere new, it takes about a millisecond.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn biome_at(&self, position: DVec2) -> &str {
        let weights = self.0.biomes().surface_weights(&Grid::point(position));
        &self.0.recipe().biomes[weights.strongest(0)].name
    }
}
