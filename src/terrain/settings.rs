//! Which world is wanted, and how finely.

use std::sync::Arc;

use bevy::prelude::*;

use crate::{Quality, Recipe, RecipeError};

/// The world that is wanted, and how finely. Change it, and the land follows: the old stays until the
/// new is whole, or until the viewer outruns them both.
#[derive(Resource, Clone)]
pub struct Terrain {
    pub(crate) world: Arc<crate::World>,
    /// How much is drawn.
    pub quality: Quality,
    /// In metres, from 500 to 32,000, in place of the quality's own.
    pub view_distance: Option<f64>,
}

impl Terrain {
    pub(crate) fn new(world: Arc<crate::World>, quality: Quality) -> Self {
        Self { world, quality, view_distance: None }
    }

    /// The generator, which answers for any position. Clone it to ask from another thread.
    pub fn world(&self) -> &Arc<crate::World> {
        &self.world
    }

    /// Swaps the world for another.
    pub fn set_world(&mut self, world: impl Into<Arc<crate::World>>) {
        self.world = world.into();
    }

    /// Swaps the recipe, and keeps any sources and locations of your own. Only what it changes is
    /// made again. If it is refused, the world stays as it was.
    ///
    /// It reads any heightmap file that is new. To spare the frame that, build a `World` on another
    /// thread, and use [`Self::set_world`].
    pub fn set_recipe(&mut self, recipe: Recipe) -> Result<(), RecipeError> {
        self.world = self.world.edited(recipe)?.into();
        Ok(())
    }

    /// How far land is drawn, in metres.
    pub(crate) fn reach(&self) -> f64 {
        self.world
            .view_distance(self.view_distance.unwrap_or(self.quality.view_distance()).max(500.0))
    }
}
