//! Everything finer than the eroded lattice, which makes the land convincing at eye height.

use super::{
    CustomSources, Relief,
    dunes::DuneField,
    gullies::gullies,
    stack::LayerStack,
    steps::{cliff_lift, terrace_lift},
};
use crate::{
    noise::{
        Fractal, Grid, Seed,
        curve::{lerp, smoothstep},
    },
    recipe::{Recipe, RecipeError},
    world::biome::Weights,
};

pub(crate) struct FineRelief {
    gullies: Seed,
    bumps: Vec<LayerStack>,
    dunes: Vec<Option<DuneField>>,
    wobble: Fractal,
}

impl FineRelief {
    pub fn new(recipe: &Recipe, sources: &CustomSources) -> Result<Self, RecipeError> {
        let seed = recipe.seed.named("detail");
        let biomes = || recipe.biomes.iter().map(|biome| (biome, seed.named(&biome.key())));
        Ok(Self {
            gullies: seed.with(0),
            bumps: LayerStack::of_biomes(recipe, ("detail", |biome| &biome.detail), sources)?,
            dunes: biomes().map(|(biome, seed)| DuneField::new(&biome.dunes, seed)).collect(),
            wobble: Fractal::new(seed.with(1), 1300.0 * f64::from(recipe.scale), 3),
        })
    }

    /// The most that it can move the ground of one biome, in metres.
    pub fn reach(&self, recipe: &Recipe, index: usize) -> f32 {
        let (biome, [low, high]) = (&recipe.biomes[index], self.bumps[index].limits());
        let terraces = biome.terraces.step * biome.terraces.strength;
        high.max(-low)
            + 2.0 * biome.weathering.gullies
            + biome.dunes.height
            + biome.cliffs.height
            + terraces
    }

    pub fn add(&self, recipe: &Recipe, grid: &Grid, weights: &Weights, relief: &mut Relief) {
        if recipe.erosion.enabled {
            self.cut_gullies(recipe, grid, weights, relief);
        }

        let bumps = weights.mix_fields(|biome| self.bumps[biome].sample(grid));
        for ((height, bump), upland) in relief.heights.iter_mut().zip(bumps).zip(&relief.upland) {
            // Valley floors and beaches are smooth.
            *height += bump * lerp(0.2, 1.0, upland * smoothstep(0.0, 8.0, height.abs()));
        }

        let lifts =
            weights.mix_fields(|biome| self.landforms(recipe, biome, grid, &relief.heights));
        for ((height, lift), upland) in relief.heights.iter_mut().zip(lifts).zip(&relief.upland) {
            *height += lift * upland;
        }
    }

    fn cut_gullies(&self, recipe: &Recipe, grid: &Grid, weights: &Weights, relief: &mut Relief) {
        let depths = weights.mix(|biome| recipe.biomes[biome].weathering.gullies);
        for (at, position) in grid.positions().enumerate() {
            let slope = relief.slopes[at];
            let steepness = slope.length().min(1.0);
            // They fade out toward crests and floors, where downhill has no one direction.
            let presence =
                smoothstep(0.12, 0.4, steepness) * smoothstep(0.0, 12.0, relief.heights[at]);
            if presence * depths[at] > 0.0 {
                let rib = presence * gullies(self.gullies, position, slope, grid.detail);
                relief.heights[at] += rib * depths[at] * steepness;
                relief.wetness[at] -= rib * 0.02 * depths[at].min(8.0);
            }
        }
    }

    /// How far one biome's dunes, terraces and cliffs move the ground. Empty if it has none.
    fn landforms(&self, recipe: &Recipe, biome: usize, grid: &Grid, heights: &[f32]) -> Vec<f32> {
        let (terraces, cliffs) = (&recipe.biomes[biome].terraces, &recipe.biomes[biome].cliffs);
        let mut lifts =
            self.dunes[biome].as_ref().map_or_else(Vec::new, |dunes| dunes.sample(grid));
        lifts
            .iter_mut()
            .zip(heights)
            .for_each(|(sand, &height)| *sand *= smoothstep(0.0, 20.0, height));
        if terraces.strength > 0.0 || cliffs.height > 0.0 {
            lifts.resize(grid.len(), 0.0);
            for ((lift, &height), wobble) in
                lifts.iter_mut().zip(heights).zip(self.wobble.sample(grid))
            {
                if terraces.strength > 0.0 {
                    *lift += terrace_lift(terraces, height, wobble);
                }
                if cliffs.height > 0.0 {
                    *lift += cliff_lift(cliffs, height, wobble);
                }
            }
        }
        lifts
    }
}
