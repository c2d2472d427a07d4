//! Relief finer than the eroded lattice: gullies, each biome's `detail` noise, bands of rock, dunes, terraces and cliffs.

use super::{
    CustomSources, ReliefSamples,
    dunes::DuneField,
    gullies::{GullySample, gully_noise},
    stack::LayerStack,
    terraces_and_cliffs::{cliff_lift, terrace_lift},
};
use crate::{
    noise::{
        Fractal, Grid, Seed,
        curve::{lerp, smoothstep},
    },
    recipe::{Recipe, RecipeError},
    world::{biome::BiomeWeights, rock::Strata},
};

/// The stage after erosion, which makes the land convincing at eye height.
pub(crate) struct FineRelief {
    gully_seed: Seed,
    /// Each biome's `detail`.
    detail_stacks: Vec<LayerStack>,
    /// Each biome's dunes, if it has any.
    dunes: Vec<Option<DuneField>>,
    /// Tilts terraces, and chooses which shores are cliffs.
    landform_noise: Fractal,
    pub strata: Strata,
}

impl FineRelief {
    pub fn new(recipe: &Recipe, sources: &CustomSources) -> Result<Self, RecipeError> {
        /// In metres, at a scale of 1.
        const LANDFORM_WAVELENGTH: f64 = 1300.0;
        let seed = recipe.seed.named("detail");
        let dunes = recipe
            .biomes
            .iter()
            .map(|biome| DuneField::new(&biome.dunes, seed.named(&biome.seed_name())));
        Ok(Self {
            gully_seed: seed.with(0),
            detail_stacks: LayerStack::per_biome(recipe, "detail", |biome| &biome.detail, sources)?,
            dunes: dunes.collect(),
            strata: Strata::new(recipe),
            landform_noise: Fractal::new(
                seed.with(1),
                LANDFORM_WAVELENGTH * f64::from(recipe.scale),
                3,
            ),
        })
    }

    /// The most that it can raise or lower the ground of one biome, in metres.
    pub fn max_displacement(&self, recipe: &Recipe, biome: usize) -> f32 {
        let [low, high] = self.detail_stacks[biome].height_limits();
        let bands = Strata::max_displacement(recipe, biome);
        let biome = &recipe.biomes[biome];
        let gullies = 2.0 * biome.weathering.gullies;
        let terraces = biome.terraces.step * biome.terraces.strength;
        high.max(-low) + gullies + biome.dunes.height + biome.cliffs.height + terraces + bands
    }

    /// Adds all fine relief to the heights of `relief`, blended between biomes by `weights`.
    pub fn apply(
        &self,
        recipe: &Recipe,
        grid: &Grid,
        weights: &BiomeWeights,
        relief: &mut ReliefSamples,
    ) {
        if recipe.erosion.enabled {
            self.cut_gullies(recipe, grid, weights, relief);
        }
        self.add_detail_noise(grid, weights, relief);
        self.strata.cut_bands(recipe, grid, weights, relief);

        let lifts =
            weights.mix_fields(|biome| self.landform_lifts(recipe, biome, grid, &relief.heights));
        for ((height, lift), upland) in relief.heights.iter_mut().zip(lifts).zip(&relief.upland) {
            *height += lift * upland;
        }
    }

    /// Cuts gullies into slopes above the sea, and makes them wetter than the ribs between them.
    fn cut_gullies(
        &self,
        recipe: &Recipe,
        grid: &Grid,
        weights: &BiomeWeights,
        relief: &mut ReliefSamples,
    ) {
        let depths = weights.mix(|biome| recipe.biomes[biome].weathering.gullies);
        let (mut samples, mut cuts) = (Vec::new(), Vec::new());
        let rows = 0..grid.zs.len();
        let cells = rows.flat_map(|row| (0..grid.width()).map(move |column| (column, row)));
        for (index, (column, row)) in cells.enumerate() {
            let slope = relief.slopes[index];
            let steepness = slope.length().min(1.0);
            // They fade out toward crests and floors, where downhill has no one direction.
            let on_slope = smoothstep(0.12, 0.4, steepness);
            let above_sea = smoothstep(0.0, 12.0, relief.heights[index]);
            let strength = on_slope * above_sea;
            if strength * depths[index] > 0.0 {
                samples.push(GullySample { column, row, uphill: slope.normalize() });
                cuts.push((index, strength, steepness));
            }
        }
        let noise = gully_noise(self.gully_seed, grid, samples);
        for ((index, strength, steepness), noise) in cuts.into_iter().zip(noise) {
            let rib = strength * noise;
            relief.heights[index] += rib * depths[index] * steepness;
            relief.wetness[index] -= rib * 0.02 * depths[index].min(8.0);
        }
    }

    /// Adds each biome's `detail` layers, damped on valley floors and beaches.
    fn add_detail_noise(&self, grid: &Grid, weights: &BiomeWeights, relief: &mut ReliefSamples) {
        /// The fraction of the noise that is left where it is damped most.
        const DAMPED: f32 = 0.2;
        /// Beaches reach this many metres above and below sea level.
        const BEACH_HEIGHT: f32 = 8.0;
        let bumps = weights.mix_fields(|biome| self.detail_stacks[biome].sample(grid));
        for ((height, bump), upland) in relief.heights.iter_mut().zip(bumps).zip(&relief.upland) {
            let roughness = upland * smoothstep(0.0, BEACH_HEIGHT, height.abs());
            *height += bump * lerp(DAMPED, 1.0, roughness);
        }
    }

    /// How many metres one biome's dunes, terraces and cliffs raise each sample. Empty if it has none.
    fn landform_lifts(
        &self,
        recipe: &Recipe,
        biome: usize,
        grid: &Grid,
        heights: &[f32],
    ) -> Vec<f32> {
        /// Dunes die away between this height and sea level, in metres.
        const DUNE_FADE_HEIGHT: f32 = 20.0;
        let mut lifts =
            self.dunes[biome].as_ref().map_or_else(Vec::new, |dunes| dunes.sample(grid));
        for (lift, &height) in lifts.iter_mut().zip(heights) {
            *lift *= smoothstep(0.0, DUNE_FADE_HEIGHT, height);
        }

        let terraces = &recipe.biomes[biome].terraces;
        let cliffs = &recipe.biomes[biome].cliffs;
        if terraces.strength > 0.0 || cliffs.height > 0.0 {
            lifts.resize(grid.len(), 0.0);
            let noise = self.landform_noise.sample(grid);
            for ((lift, &height), noise) in lifts.iter_mut().zip(heights).zip(noise) {
                if terraces.strength > 0.0 {
                    *lift += terrace_lift(terraces, height, noise);
                }
                if cliffs.height > 0.0 {
                    *lift += cliff_lift(cliffs, height, noise);
                }
            }
        }
        lifts
    }
}
