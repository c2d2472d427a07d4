//! Scatters plants and rocks over the land.
//!
//! Each rule has its own jittered grid of candidates over the whole plane. A candidate is kept if its
//! hash is below the rule's odds there, so no arrangement repeats, and an object belongs to the one
//! square that holds its foot.

mod canopy;
mod objects;
mod odds;
mod planted;
mod solids;
#[cfg(test)]
mod tests;

pub(crate) use canopy::Canopy;
pub(super) use objects::jittered_grid;
pub(crate) use objects::{HeightPrecision, OBJECT_SPACING, ScatterObject};

use glam::Vec4;

use crate::{
    noise::Seed,
    recipe::{MAX_BIOMES, MAX_SCATTER_RULES, Model, Recipe},
};

/// The entries of [`tints`] for a biome: one for each of its rules, and then its colour on a map.
pub(crate) const TINTS_PER_BIOME: usize = MAX_SCATTER_RULES + 1;
/// The length of [`tints`].
pub(crate) const TINTS: usize = MAX_BIOMES * TINTS_PER_BIOME;

/// The id of a biome's rule, which is the index of its colour in [`tints`].
pub(crate) fn rule_id(biome: usize, rule: usize) -> u16 {
    (biome * TINTS_PER_BIOME + rule) as u16
}

/// The table of linear colours that shaders look up by rule id, so that no mesh holds a colour.
///
/// The fourth value is how far objects vary in warmth or, for grass, how far the tint overrules the
/// ground's colour. See `shaders/props/tints.wgsl`.
pub(crate) fn tints(recipe: &Recipe) -> Vec<Vec4> {
    let mut tints = vec![Vec4::ZERO; TINTS];
    for (biome, biome_tints) in recipe.biomes.iter().zip(tints.chunks_mut(TINTS_PER_BIOME)) {
        biome_tints[MAX_SCATTER_RULES] = biome.colour.linear().extend(0.0);
        for (rule, tint) in biome.scatter.iter().zip(biome_tints) {
            *tint = match rule.model {
                Model::Grass if rule.is_tuft() => rule.tint.linear().extend(rule.tint_strength),
                Model::Fern | Model::Reeds => recipe.colour_of(biome, rule).extend(0.85),
                Model::Rock | Model::Wall => recipe.colour_of(biome, rule).extend(0.03),
                _ => recipe.colour_of(biome, rule).extend(0.2),
            };
        }
    }
    tints
}

/// The seeds from which a world's objects are scattered.
pub(super) struct Scatter {
    /// Shared by all rules, so that those of one clump scale have the same clumps.
    clump_seed: Seed,
    /// The seed of each biome's jittered grids.
    biome_seeds: Vec<Seed>,
}

impl Scatter {
    pub fn new(recipe: &Recipe) -> Self {
        let seed = recipe.seed.named("scatter");
        let biome_seeds =
            recipe.biomes.iter().map(|biome| seed.named(&biome.seed_name())).collect();
        Self { clump_seed: seed.with(0), biome_seeds }
    }
}
