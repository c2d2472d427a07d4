//! The land before erosion: each biome's broad relief, blended.

use super::stack::LayerStack;
use crate::{
    noise::{
        Fractal, Grid,
        curve::{lerp, smoothstep},
    },
    recipe::{Falloff, Recipe},
    world::biome::{Blender, Weights},
};

pub(crate) struct Uplift {
    pub biomes: Blender,
    reliefs: Vec<LayerStack>,
    /// With the noise that gives the island its bays.
    falloff: Option<(Falloff, Fractal)>,
}

impl Uplift {
    pub fn new(recipe: &Recipe, biomes: Blender) -> Self {
        let seed = recipe.seed.named("relief");
        let reliefs = recipe
            .biomes
            .iter()
            .map(|biome| LayerStack::new(&biome.relief, seed.named(&biome.key())));
        let bays = || Fractal::new(seed.with(0), recipe.falloff.radius.into(), 5).scaled(1.1, 1.3);
        let falloff = (recipe.falloff.radius > 0.0).then(|| (recipe.falloff.clone(), bays()));
        Self { biomes, reliefs: reliefs.collect(), falloff }
    }

    /// The pattern of one layer of one biome's relief, within ±1.
    pub fn pattern(&self, biome: usize, layer: usize, grid: &Grid) -> Option<Vec<f32>> {
        self.reliefs.get(biome)?.pattern(layer, grid)
    }

    /// Heights, and the weights that blended them.
    pub fn sample(&self, grid: &Grid) -> (Vec<f32>, Weights) {
        let weights = self.biomes.relief(grid);
        let mut heights = weights.mix_fields(|biome| self.reliefs[biome].sample(grid));
        if let Some((falloff, bays)) = &self.falloff {
            for ((height, position), stretch) in
                heights.iter_mut().zip(grid.positions()).zip(bays.sample(grid))
            {
                let out = position.length() as f32 * stretch.max(1.0) / falloff.radius;
                *height = lerp(*height, -falloff.depth, smoothstep(1.0 - falloff.slope, 1.0, out));
            }
        }
        (heights, weights)
    }
}
