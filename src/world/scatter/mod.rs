//! What stands on the land.
//!
//! Each rule has its own jittered lattice of candidates over the whole plane. A candidate is kept
//! if its hash is below the rule's odds there, so every place has its own arrangement, and an object
//! belongs to the one square that holds its foot.

mod canopy;
mod objects;
mod odds;
#[cfg(test)]
mod tests;

pub(crate) use canopy::Canopy;
pub(crate) use objects::{HeightPrecision, OBJECT_SPACING, Object};

use glam::Vec4;

use crate::{
    noise::Seed,
    recipe::{MAX_BIOMES, MAX_SCATTER_RULES, Model, Recipe},
};

/// Each biome's rules, and then the biome itself.
pub(crate) const TINTS_PER_BIOME: usize = MAX_SCATTER_RULES + 1;
pub(crate) const TINTS: usize = MAX_BIOMES * TINTS_PER_BIOME;

/// Where a rule's colour is in [`tints`].
fn rule_id(biome: usize, rule: usize) -> u16 {
    (biome * TINTS_PER_BIOME + rule) as u16
}

/// The colours that shaders look up, so that no mesh holds one. `shaders/tints.wgsl` explains them.
pub(crate) fn tints(recipe: &Recipe) -> Vec<Vec4> {
    let mut tints = vec![Vec4::ZERO; TINTS];
    for (biome, tints) in recipe.biomes.iter().zip(tints.chunks_mut(TINTS_PER_BIOME)) {
        tints[MAX_SCATTER_RULES] = biome.colour.linear().extend(0.0);
        for (rule, tint) in biome.scatter.iter().zip(tints) {
            *tint = match rule.model {
                Model::Grass if rule.is_tuft() => rule.tint.linear().extend(rule.tint_strength),
                Model::Rock => rule.colour().extend(0.03),
                _ => rule.colour().extend(0.2),
            };
        }
    }
    tints
}

pub(super) struct Scatter {
    clumps: Seed,
    /// For each biome.
    candidates: Vec<Seed>,
}

impl Scatter {
    pub fn new(recipe: &Recipe) -> Self {
        let seed = recipe.seed.named("scatter");
        let candidates = recipe.biomes.iter().map(|biome| seed.named(&biome.key())).collect();
        Self { clumps: seed.with(0), candidates }
    }
}
