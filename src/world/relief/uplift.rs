//! The land before erosion: each biome's broad noise, blended.

use crate::{
    noise::{Fractal, Grid},
    recipe::Recipe,
    world::biome::{Blender, Weights},
};

pub(crate) struct Uplift {
    pub biomes: Blender,
    reliefs: Vec<Fractal>,
}

impl Uplift {
    pub fn new(recipe: &Recipe, biomes: Blender) -> Self {
        let seed = recipe.seed.named("relief");
        let reliefs = recipe.biomes.iter().map(|biome| biome.relief.build(seed.named(&biome.name)));
        Self { biomes, reliefs: reliefs.collect() }
    }

    /// Heights, and the weights that blended them.
    pub fn sample(&self, grid: &Grid) -> (Vec<f32>, Weights) {
        let weights = self.biomes.relief(grid);
        (weights.mix_fields(|biome| self.reliefs[biome].sample(grid)), weights)
    }
}
