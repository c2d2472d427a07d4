//! The biome layout of the world on screen, as a resource.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};

use crate::world::lattice::patch::{CellRange, cell_of};

/// Which biome lies where in the world that is shown. New areas are solved on demand.
#[derive(Resource, Clone)]
pub(crate) struct BiomeLayout(pub(super) Arc<crate::World>);

impl BiomeLayout {
    /// The name of a biome, by its index in the recipe.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn name(&self, biome: usize) -> &str {
        &self.0.recipe().biomes[biome].name
    }

    /// The name of the biome that is laid out in the cell at a position. Somewhere new, it takes a few
    /// milliseconds. Near a border, or where biomes follow the land, the ground may show another.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn biome_at(&self, position: DVec2) -> &str {
        let layout = &self.0.biomes().layout;
        let cell = cell_of(position, layout.cell_size);
        self.name(layout.cells(CellRange::square(cell, 1))[cell].into())
    }
}
