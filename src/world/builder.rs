//! [`WorldBuilder`], which adds a user's own noise sources and kinds of location to a recipe.

use std::sync::Arc;

use noise::NoiseFn;

use super::{World, locations::LocationKind, relief::CustomSources};
use crate::recipe::{Recipe, RecipeError};

/// Adds code of your own to a recipe. [`World::builder`] makes one.
#[must_use]
pub struct WorldBuilder {
    recipe: Recipe,
    extensions: Extensions,
}

/// The parts of a world that are code, and so cannot be in its recipe.
#[derive(Clone, Default)]
pub(super) struct Extensions {
    pub sources: CustomSources,
    pub locations: Vec<Arc<dyn LocationKind>>,
}

impl World {
    /// Starts a world that has sources or locations of your own.
    pub fn builder(recipe: Recipe) -> WorldBuilder {
        WorldBuilder { recipe, extensions: Extensions::default() }
    }
}

impl WorldBuilder {
    /// Adds a noise source, for layers with `source: Custom` and this name as their `custom`.
    ///
    /// `make` is given a seed, and is called often and on any thread; so the function that it makes
    /// need not be `Send`. That function is read at a position divided by the layer's `scale`, and its
    /// values are clamped to ±1. The world is deterministic only if the function is.
    pub fn source<N: NoiseFn<f64, 2>>(
        mut self,
        name: &str,
        make: impl Fn(u32) -> N + Send + Sync + 'static,
    ) -> Self {
        let sample = move |seed, points: &[glam::DVec2]| {
            let function = make(seed);
            points.iter().map(|point| function.get(point.to_array()) as f32).collect()
        };
        self.extensions.sources.insert(name.trim().to_lowercase(), Arc::new(sample));
        self
    }

    /// Adds a kind of location. It is planned after the recipe's own, and after those added before it.
    pub fn location(mut self, kind: impl LocationKind) -> Self {
        self.extensions.locations.push(Arc::new(kind));
        self
    }

    /// Makes the world. It checks the recipe, as [`World::new`] does.
    pub fn build(self) -> Result<World, RecipeError> {
        World::with_extensions(self.recipe, self.extensions)
    }
}
