//! The [`Terrain`] resource, with which an app chooses the world, the quality and the view distance.

use std::sync::Arc;

use bevy::prelude::*;

use crate::{Quality, Recipe, RecipeError, recipe::Edit};

/// In metres.
const MIN_VIEW_DISTANCE: f64 = 500.0;

/// The world that is wanted, and how finely. Change it, and the land follows: the old stays until the
/// new is whole, or until the viewer outruns them both.
#[derive(Resource, Clone)]
pub struct Terrain {
    pub(crate) world: Arc<crate::World>,
    /// How much is drawn.
    pub quality: Quality,
    /// In metres, from 500 to 64,000, in place of the quality's own. The recipe's `horizon` limits it.
    pub view_distance: Option<f64>,
}

impl Terrain {
    pub(super) fn new(world: Arc<crate::World>, quality: Quality) -> Self {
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

    /// Adds an edit to the end of the recipe's. Only the chunks that it touches are made again, with
    /// their plants, water and colliders. If it is refused, the world stays as it was.
    ///
    /// To take edits back, pass [`Self::set_recipe`] a recipe without them.
    pub fn edit(&mut self, edit: Edit) -> Result<(), RecipeError> {
        let edits = self.world.recipe().edits.iter().cloned().chain([edit]);
        self.world = self.world.with_edits(edits.collect())?.into();
        Ok(())
    }

    /// How far land is drawn, in metres: the distance asked for, as limited by the world.
    pub(crate) fn effective_view_distance(&self) -> f64 {
        let requested = self.view_distance.unwrap_or(self.quality.view_distance(&self.world));
        self.world.view_distance(requested.max(MIN_VIEW_DISTANCE))
    }
}

/// A run condition that holds at first, and whenever the quality has changed.
pub(crate) fn quality_changed(terrain: Res<Terrain>, mut last: Local<Option<Quality>>) -> bool {
    last.replace(terrain.quality) != Some(terrain.quality)
}
