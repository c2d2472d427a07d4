//! Species: trees and shrubs that are described by their proportions.

use std::sync::LazyLock;

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::{
    Biome, Colour, Model, Recipe, ScatterRule,
    field::{choice, section},
};
use crate::io::text;

/// The most species in a recipe.
pub(super) const MAX_SPECIES: usize = 48;

/// How a tree branches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Habit {
    /// The trunk divides into limbs, as an oak's does.
    #[default]
    Spreading,
    /// Boughs ring one straight trunk, as a spruce's do.
    Whorled,
    /// Fronds spring from the top of the trunk.
    Palm,
}
choice!(Habit: Spreading, Whorled, Palm);

/// What a tree has for leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Foliage {
    /// Broad leaves.
    #[default]
    Leaves,
    /// Small, fine leaves.
    SmallLeaves,
    /// Needles.
    Needles,
    /// Hanging strands of narrow leaves.
    Strands,
}
choice!(Foliage: Leaves, SmallLeaves, Needles, Strands);

section! {
    /// A kind of tree or shrub. Its young, old and dead forms follow from these. Lengths are shares
    /// of its height, which a scatter rule's `sizes` gives.
    Species {
        /// The name by which a scatter rule's `species` refers to it.
        name: String = "tree".into();
        /// `Spreading` limbs, `Whorled` boughs round one trunk, or the fronds of a `Palm`.
        habit: Habit = Habit::Spreading;
        /// What the limbs of a `Spreading` tree carry.
        foliage: Foliage = Foliage::Leaves;
        /// The average colour of its leaves.
        colour: Colour = Colour::hex(0x566f33);
        /// Whether its leaves turn in autumn, and fall for the winter.
        deciduous: bool = false;
        /// The colour that they turn.
        autumn: Colour = Colour::hex(0xa87a2c);
        /// The average colour of its bark.
        bark: Colour = Colour::hex(0x6a5d4d);
        /// Whether its bark is smooth and scarred, as a birch's is, instead of furrowed.
        papery: bool = false;
        /// The width of its crown.
        width: f32 = 0.85, 0.1..=2.5;
        /// The height at which its crown starts. At 0 it reaches the ground.
        crown_base: f32 = 0.24, 0.0..=0.85;
        /// Where its crown is widest, from the bottom (0), as in a cone, to the top (1), as in a
        /// parasol.
        widest: f32 = 0.45, 0.0..=1.0;
        /// How dense its foliage is. Lower values show more of the branches, and let more light through.
        fullness: f32 = 0.8, 0.1..=1.0;
        /// How far its foliage lies in flat tiers, as a pine's does, instead of round masses.
        tiers: f32 = 0.2, 0.0..=1.0;
        /// From branches that sweep up (−1) to ones that hang (1).
        droop: f32 = 0.0, -1.0..=1.0;
        /// The thickness of its trunk.
        girth: f32 = 0.044, 0.01..=0.15;
        /// How many trunks a `Spreading` tree has.
        stems: u32 = 1, 1.0..=6.0;
        /// From a straight trunk (0) to one that the wind has bent and twisted (1).
        crooked: f32 = 0.25, 0.0..=1.0;
    }
}

impl Species {
    /// A copy for comparing, without what only colours its leaves. That is in no mesh.
    pub(crate) fn without_colours(&self) -> Self {
        let colour = Colour::default();
        Self { colour, autumn: colour, deciduous: false, ..self.clone() }
    }

    /// The species that a model is drawn as when its rule names none, if it is a tree or a bush.
    pub(super) fn of_model(model: Model) -> Option<&'static Self> {
        let name = match model {
            Model::Conifer => "spruce",
            Model::Broadleaf => "oak",
            Model::Birch => "birch",
            Model::Palm => "palm",
            Model::Bush => "hazel",
            _ => return None,
        };
        named(built_in_species(), name)
    }
}

/// The species that any recipe can name.
fn built_in_species() -> &'static [Species] {
    static PARSED: LazyLock<Vec<Species>> = LazyLock::new(|| {
        ron::from_str(include_str!("../../assets/species.ron")).expect("the species are valid")
    });
    &PARSED
}

fn named<'a>(species: &'a [Species], name: &str) -> Option<&'a Species> {
    species.iter().find(|species| text::same_name(&species.name, name))
}

impl ScatterRule {
    /// About the colour of what it places, without a recipe's own species or rock.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub(crate) fn swatch(&self) -> Colour {
        let own = named(built_in_species(), &self.species)
            .map_or(self.model.colour(), |species| species.colour);
        Colour::from_linear(own.linear().lerp(self.tint.linear(), self.tint_strength))
    }
}

impl Recipe {
    /// The species that a rule names: the recipe's own, or else the built-in one.
    pub(crate) fn named_species(&self, rule: &ScatterRule) -> Option<&Species> {
        if rule.species.is_empty() || !rule.file.is_empty() {
            return None;
        }
        named(&self.species, &rule.species).or_else(|| named(built_in_species(), &rule.species))
    }

    /// The species that a rule's objects are drawn as, if they are generated trees or bushes.
    pub(crate) fn drawn_species(&self, rule: &ScatterRule) -> Option<&Species> {
        let of_model = Species::of_model(rule.model).filter(|_| rule.file.is_empty())?;
        self.named_species(rule).or(Some(of_model))
    }

    /// What the tinted part of the model of one of a biome's rules is multiplied by, in linear light.
    pub(crate) fn colour_of(&self, biome: &Biome, rule: &ScatterRule) -> Vec3 {
        let own = if !rule.file.is_empty() {
            Vec3::ONE
        } else if let Some(species) = self.named_species(rule) {
            species.colour.linear()
        } else if let Some(rock) = biome.rock_layer().filter(|_| rule.model == Model::Rock) {
            let layer = &biome.ground[rock];
            layer.texture.colour().linear().lerp(layer.tint.linear(), layer.tint_strength)
        } else {
            rule.model.colour().linear()
        };
        own.lerp(rule.tint.linear(), rule.tint_strength)
    }

    /// What is wrong with the species that a rule names, if anything.
    pub(super) fn check_species_of(&self, rule: &ScatterRule) -> Result<(), String> {
        if rule.species.is_empty() {
            Ok(())
        } else if self.drawn_species(rule).is_none() {
            Err("only a tree or a `Bush` with no `file` can have a species".into())
        } else if self.named_species(rule).is_none() {
            let known = self.species.iter().chain(built_in_species());
            let hint = text::hint(&rule.species, known.map(|species| species.name.as_str()));
            Err(format!("there is no species {:?}; {hint}", rule.species))
        } else {
            Ok(())
        }
    }
}
