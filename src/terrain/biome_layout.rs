//! Which biome lies where.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};

use crate::noise::Grid;

/// Which biome lies where in the world that is shown. It extends as it is asked.
#[derive(Resource, Clone)]
pub(crate) struct BiomeLayout(pub(super) Arc<crate::World>);

impl BiomeLayout {
    /// The name of the strongest biome at a position. Somewhere new, it takes about a millisecond.
    pub fn biome_at(&self, position: DVec2) -> &str {
        &self.0.recipe().biomes[self.0.biomes().surface(&Grid::point(position)).strongest(0)].name
    }
}
