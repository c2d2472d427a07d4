//! Compares two recipes, so that an edit regenerates only the parts of a world that it changes.

use super::{Adjust, Biome, Colour, Journal, Recipe, Settlements, Sky};

impl Recipe {
    /// Whether the two are equal, apart from their journals.
    pub(crate) fn has_same_settings(&self, other: &Self) -> bool {
        self.without_journal() == other.without_journal()
    }

    /// Whether the two are equal, apart from their journals and their edits.
    pub(crate) fn differs_only_in_edits(&self, other: &Self) -> bool {
        self.without_edits() == other.without_edits()
    }

    /// Whether going from this recipe to `next` moves coasts and ranges, with the same seed.
    pub(crate) fn is_laid_out_anew_by(&self, next: &Self) -> bool {
        let claim = |biome: &Biome| {
            let Biome { weight, climate, touches, avoids, .. } = biome.clone();
            (biome.seed_name(), weight, climate, touches, avoids)
        };
        let has_same_biomes = || {
            self.layout == next.layout
                && self.biomes.iter().map(claim).eq(next.biomes.iter().map(claim))
        };
        let keeps_layout = (self.scale, &self.geography) == (next.scale, &next.geography)
            && (self.geography.enabled || has_same_biomes());
        self.seed == next.seed && !keeps_layout
    }

    /// Whether the two give the same meshes before their edits, and differ at most in colour and light.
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

    /// A copy for comparing, without the journal or the edits.
    fn without_edits(&self) -> Self {
        Self { edits: Vec::new(), ..self.without_journal() }
    }

    /// The same, and also without any setting that affects only colour and light.
    fn without_colours(&self) -> Self {
        let mut recipe = Self { sky: Sky::default(), flat_shading: false, ..self.without_edits() };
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
        // The rest are applied to the landforms as they are sampled.
        let Adjust { ruggedness, warmth, rain, snow_line, .. } = recipe.adjust;
        recipe.adjust = Adjust { snow_line: snow_line.max(0.0), ..Adjust::default() };
        if !recipe.geography.enabled {
            recipe.adjust = Adjust { ruggedness, warmth, rain, ..recipe.adjust };
        }
        (recipe.textures, recipe.species, recipe.places, recipe.roads) = Default::default();
        recipe.settlements = Settlements::default();
        recipe.wildlife.clear();
        for biome in &mut recipe.biomes {
            (biome.villages, biome.farming, biome.landmarks) = Default::default();
            (biome.ground, biome.gradient, biome.scatter, biome.bleeds, biome.caves) =
                Default::default();
        }
        recipe
    }
}
