//! Compares two recipes, so that an edit regenerates only the parts of a world that it changes.

use super::{Colour, Journal, Recipe, Sky};

impl Recipe {
    /// Whether the two are equal, apart from their journals.
    pub(crate) fn has_same_settings(&self, other: &Self) -> bool {
        self.without_journal() == other.without_journal()
    }

    /// Whether the two give the same meshes, and differ at most in colour and light.
    pub(crate) fn has_same_geometry(&self, other: &Self) -> bool {
        self.without_colours() == other.without_colours()
    }

    /// Whether the two give the same biomes, eroded heights and water. What covers the land or
    /// stands on it may differ.
    pub(crate) fn has_same_landforms(&self, other: &Self) -> bool {
        self.landforms_only() == other.landforms_only()
    }

    /// A copy with an empty journal.
    pub(crate) fn without_journal(&self) -> Self {
        Self { journal: Journal::default(), ..self.clone() }
    }

    /// A copy for comparing, without the journal or any setting that affects only colour and light.
    fn without_colours(&self) -> Self {
        let mut recipe =
            Self { sky: Sky::default(), flat_shading: false, ..self.without_journal() };
        recipe.roads.colour = Colour::default();
        for species in &mut recipe.species {
            *species = species.without_colours();
        }
        for biome in &mut recipe.biomes {
            (biome.colour, biome.caves.colour) = Default::default();
            for stop in &mut biome.gradient {
                stop.colour = Colour::default();
            }
            for layer in &mut biome.ground {
                (layer.tint, layer.tint_strength, layer.scale) = Default::default();
            }
            for rule in &mut biome.scatter {
                (rule.tint, rule.tint_strength) = Default::default();
            }
        }
        recipe
    }

    /// As [`Self::without_colours`], and also without ground, scatter, caves, places and roads.
    fn landforms_only(&self) -> Self {
        let mut recipe = self.without_colours();
        (recipe.textures, recipe.species, recipe.places, recipe.roads) = Default::default();
        for biome in &mut recipe.biomes {
            (biome.villages, biome.landmarks) = Default::default();
            (biome.ground, biome.gradient, biome.scatter, biome.bleeds, biome.caves) =
                Default::default();
        }
        recipe
    }
}
