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
pub(crate) use objects::{Footing, Object};

use crate::{noise::Seed, recipe::Recipe};

pub(super) struct Scatter {
    clumps: Seed,
    /// For each biome.
    candidates: Vec<Seed>,
}

impl Scatter {
    pub fn new(recipe: &Recipe) -> Self {
        let seed = recipe.seed.named("scatter");
        let candidates = recipe.biomes.iter().map(|biome| seed.named(&biome.name)).collect();
        Self { clumps: seed.with(0), candidates }
    }
}
