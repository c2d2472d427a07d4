//! The colours of leaves, flowers and grass through the year. They are only tints, so nothing is rebuilt.

use bevy::prelude::*;

use crate::{
    noise::curve::{lerp, smoothstep},
    recipe::{Colour, Model, Recipe, ScatterRule, Texture},
    world::scatter::{self, rule_id},
};

/// What fresh leaves are multiplied by.
const SPRING_GREEN: Vec3 = Vec3::new(1.35, 1.22, 1.0);
const TWIGS: Colour = Colour::hex(0x5c5348);
const DEAD_FERN: Colour = Colour::hex(0x6e5232);
const DEAD_GRASS: Colour = Colour::hex(0x7a6f4c);

/// How far through each of its changes the plant life is, from 0 to 1.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Phenology {
    /// Leaves are young, have turned, and have fallen.
    fresh: f32,
    turned: f32,
    bare: f32,
    /// For choosing which flowers are out.
    year_share: f32,
    seasonality: f32,
}

impl Phenology {
    /// At a share of the year, where seasons are as marked as `seasonality`. Both are rounded to steps
    /// too small to see, so that colours need not be sent in every frame.
    pub fn new(year_share: f32, seasonality: f32) -> Self {
        let year_share = (year_share * 1000.0).round() / 1000.0;
        let seasonality = (seasonality * 100.0).round() / 100.0;
        let between = |from: f32, to: f32| seasonality * smoothstep(from, to, year_share);
        Self {
            fresh: between(0.27, 0.13),
            turned: between(0.5, 0.62).max(between(0.04, 0.0)),
            bare: between(0.62, 0.76).max(between(0.13, 0.02)),
            year_share,
            seasonality,
        }
    }

    /// A recipe whose grass has this season's colour.
    pub fn with_grass(self, recipe: &Recipe) -> Recipe {
        let mut recipe = recipe.clone();
        let layers = recipe.biomes.iter_mut().flat_map(|biome| &mut biome.ground);
        for layer in layers.filter(|layer| layer.texture == Texture::Grass && layer.file.is_empty())
        {
            let own =
                layer.texture.colour().linear().lerp(layer.tint.linear(), layer.tint_strength);
            if self.grass(own) != own {
                (layer.tint, layer.tint_strength) = (Colour::from_linear(self.grass(own)), 1.0);
            }
        }
        recipe
    }

    /// The table of [`scatter::tints`] in this season. The whole part of each fourth value is the
    /// percentage of leaves or flowers that are gone.
    pub fn tints(self, recipe: &Recipe) -> Vec<Vec4> {
        let mut tints = scatter::tints(recipe);
        for (biome_index, biome) in recipe.biomes.iter().enumerate() {
            for (index, rule) in biome.scatter.iter().enumerate() {
                let id = rule_id(biome_index, index);
                let tint = &mut tints[usize::from(id)];
                let (seasonal, gone) = self.tint_of(recipe, rule, id, *tint);
                *tint = seasonal.with_w(seasonal.w.min(0.99) + (100.0 * gone).round());
            }
        }
        tints
    }

    /// A rule's tint in this season, and the share of its leaves or flowers that are gone.
    fn tint_of(self, recipe: &Recipe, rule: &ScatterRule, id: u16, tint: Vec4) -> (Vec4, f32) {
        let colour = tint.truncate();
        if let Some(species) = recipe.drawn_species(rule).filter(|species| species.deciduous) {
            let leaves = (colour * Vec3::ONE.lerp(SPRING_GREEN, self.fresh))
                .lerp(species.autumn.linear(), self.turned)
                .lerp(TWIGS.linear(), smoothstep(0.45, 1.0, self.bare));
            // Trees turn at different times, so they differ more in autumn.
            let variety = lerp(tint.w, 0.42, self.turned * (1.0 - self.bare));
            return (leaves.extend(variety), self.bare);
        }
        let (colour, gone) = match rule.model {
            _ if !rule.is_tuft() => (colour, 0.0),
            Model::Fern => (colour.lerp(DEAD_FERN.linear(), self.turned), 0.75 * self.bare),
            Model::Heath => (colour.lerp(DEAD_FERN.linear(), self.bare), 0.0),
            Model::Flowers => {
                // Each kind has its own weeks, from spring to late summer.
                let peak = 0.16 + 0.1 * f32::from(id % 3);
                (colour, self.seasonality * smoothstep(0.1, 0.24, (self.year_share - peak).abs()))
            }
            _ => (self.grass(colour), 0.0),
        };
        (colour.extend(tint.w), gone)
    }

    fn grass(self, colour: Vec3) -> Vec3 {
        let fresh = Vec3::ONE.lerp(Vec3::new(0.92, 1.04, 0.92), self.fresh * (1.0 - self.bare));
        (colour * fresh).lerp(DEAD_GRASS.linear(), 0.4 * self.turned + 0.3 * self.bare)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_oak_turns_and_is_bare_in_winter_but_not_a_spruce_or_in_the_tropics() {
        let recipe =
            Recipe::from_ron("(biomes: [(scatter: [(model: Broadleaf), (model: Conifer)])])")
                .unwrap();
        let at = |year_share, seasonality| Phenology::new(year_share, seasonality).tints(&recipe);
        let [summer, autumn, winter] = [0.375, 0.625, 0.875].map(|share| at(share, 1.0));
        assert!(summer[0].y > summer[0].x && autumn[0].x > autumn[0].y);
        assert_eq!([summer[0].w, winter[0].w].map(f32::floor), [0.0, 100.0]);
        assert_eq!(summer[1], winter[1]);
        assert_eq!(at(0.875, 0.0), summer);
    }
}
