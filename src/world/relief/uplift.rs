//! The land before erosion: each biome's broad relief, blended, and sunk by any island falloff.

use super::{CustomSources, ReliefSamples, samples::NEUTRAL_WETNESS, stack::LayerStack};
use crate::{
    noise::{
        Fractal, Grid,
        curve::{lerp, smoothstep},
    },
    recipe::{Falloff, Recipe, RecipeError},
    world::biome::{BiomeBlender, BiomeWeights},
};

/// The stage that gives the heights which rivers are planned on and erosion starts from.
pub(crate) struct Uplift {
    pub biomes: BiomeBlender,
    /// Each biome's `relief`.
    stacks: Vec<LayerStack>,
    /// With the noise that stretches distances from the origin, which gives the island its bays.
    falloff: Option<(Falloff, Fractal)>,
}

impl Uplift {
    pub fn new(
        recipe: &Recipe,
        biomes: BiomeBlender,
        sources: &CustomSources,
    ) -> Result<Self, RecipeError> {
        let seed = recipe.seed.named("relief");
        let stacks = LayerStack::per_biome(recipe, "relief", |biome| &biome.relief, sources)?;
        let bays = || Fractal::new(seed.with(0), recipe.falloff.radius.into(), 5).scaled(1.1, 1.3);
        let falloff = (recipe.falloff.radius > 0.0).then(|| (recipe.falloff.clone(), bays()));
        Ok(Self { biomes, stacks, falloff })
    }

    /// The uneroded height at each sample, and the biome weights that blended it.
    pub fn sample(&self, grid: &Grid) -> (Vec<f32>, BiomeWeights) {
        let weights = self.biomes.relief_weights(grid);
        let mut heights = weights.mix_fields(|biome| self.stacks[biome].sample(grid));
        if let Some((falloff, bays)) = &self.falloff {
            for ((height, position), stretch) in
                heights.iter_mut().zip(grid.positions()).zip(bays.sample(grid))
            {
                let radii_out = position.length() as f32 * stretch.max(1.0) / falloff.radius;
                let sunk = smoothstep(1.0 - falloff.slope, 1.0, radii_out);
                *height = lerp(*height, -falloff.depth, sunk);
            }
        }
        (heights, weights)
    }

    /// The least and greatest height that one biome's relief can have.
    pub fn height_limits(&self, biome: usize) -> [f32; 2] {
        self.stacks[biome].height_limits()
    }

    /// The raw pattern of one layer of one biome's relief, within ±1, if there is such a layer.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn layer_pattern(&self, biome: usize, layer: usize, grid: &Grid) -> Option<Vec<f32>> {
        self.stacks.get(biome)?.layer_pattern(layer, grid)
    }

    /// Half the shortest side of any `pristine` heightmap, in metres, if there is one.
    pub fn pristine_half_width(&self) -> Option<f64> {
        let layers = self.stacks.iter().flat_map(LayerStack::pristine_layers);
        layers.map(|pristine| pristine.heightmap.half_size().min_element()).reduce(f64::min)
    }

    /// Undoes erosion under `pristine` heightmaps, and derives the soil there from the files' own hollows.
    pub fn restore_pristine(&self, grid: &Grid, relief: &mut ReliefSamples) {
        /// The width of the hollows that count, in metres.
        const HOLLOW_WIDTH: f64 = 160.0;
        let mut uneroded = None;
        for (biome, stack) in self.stacks.iter().enumerate() {
            for pristine in stack.pristine_layers() {
                let Some(coverage) = pristine.layer.coverage(grid) else { continue };
                if !coverage.iter().any(|&coverage| coverage > 0.0) {
                    continue;
                }
                let (heights, weights) = uneroded.get_or_insert_with(|| self.sample(grid));
                let Some((_, weights)) = weights.planes.iter().find(|plane| plane.0 == biome)
                else {
                    continue;
                };
                for (index, position) in grid.positions().enumerate() {
                    let share = coverage[index] * weights[index];
                    let hollow_depth = pristine.metres_per_unit
                        * pristine.heightmap.hollow_depth(position, grid.detail, HOLLOW_WIDTH);
                    restore_sample(relief, index, heights[index], hollow_depth, share);
                }
            }
        }
    }
}

/// Moves one sample `share` of the way to `height`, and to the soil of ground that lies `hollow_depth`
/// metres below its surroundings.
fn restore_sample(
    relief: &mut ReliefSamples,
    index: usize,
    height: f32,
    hollow_depth: f32,
    share: f32,
) {
    /// A hollow this many metres deep has half the greatest effect.
    const HALF_EFFECT_DEPTH: f32 = 9.0;
    let concavity = hollow_depth / (hollow_depth.abs() + HALF_EFFECT_DEPTH);
    let blend = |plane: &mut [f32], target: f32| plane[index] = lerp(plane[index], target, share);
    blend(&mut relief.heights, height);
    blend(&mut relief.wetness, NEUTRAL_WETNESS + 0.5 * concavity);
    blend(&mut relief.flow, concavity.max(0.0));
    blend(&mut relief.sediment, concavity.max(0.0));
    blend(&mut relief.upland, 1.0);
    relief.slopes[index] *= 1.0 - share;
}
