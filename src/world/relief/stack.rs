//! A stack of layers as a height: combined, normalised, remapped by a curve, and scaled to metres.

use std::sync::OnceLock;

use glam::DVec2;

use super::{CustomSources, MonotoneCurve, heightmap::HeightmapSampler, layer::LayerSampler};
use crate::{
    noise::{Grid, Seed},
    recipe::{Biome, Combine, Layer, Normalise, Recipe, RecipeError, Relief},
};

/// The samples along each side of the window that local normalisation looks at.
const WINDOW_SIDE: usize = 129;
/// Heights are clamped to this many metres above or below sea level, however the layers multiply.
const MAX_HEIGHT: f32 = 50_000.0;

/// A recipe's [`Relief`], ready to sample.
pub(super) struct LayerStack {
    settings: Relief,
    layers: Vec<LayerSampler>,
    curve: MonotoneCurve,
    /// Worked out on first use, as local normalisation has to sample the layers.
    normalisation: OnceLock<Normalisation>,
}

/// The linear map that brings the combined layers within ±1.
#[derive(Clone, Copy)]
struct Normalisation {
    gain: f32,
    offset: f32,
}

impl Normalisation {
    fn apply(self, value: f32) -> f32 {
        value * self.gain + self.offset
    }
}

/// A heightmap layer whose land erosion must leave alone.
pub(super) struct PristineLayer<'a> {
    pub layer: &'a LayerSampler,
    pub heightmap: &'a HeightmapSampler,
    /// Turns the heightmap's values into metres.
    pub metres_per_unit: f32,
}

impl LayerStack {
    pub fn new(relief: &Relief, seed: Seed, sources: &CustomSources) -> Result<Self, RecipeError> {
        let layers = relief.layers.iter().enumerate().map(|(index, layer)| {
            let combine = if index == 0 { Combine::Add } else { layer.combine };
            LayerSampler::new(&Layer { combine, ..layer.clone() }, seed, sources)
                .map_err(|error| error.with_parent(format!("layers[{index}]")))
        });
        Ok(Self {
            settings: relief.clone(),
            layers: layers.collect::<Result<_, _>>()?,
            curve: MonotoneCurve::new(&relief.curve),
            normalisation: OnceLock::new(),
        })
    }

    /// A stack for each biome, from its `field`. The field's `name` seeds them, and appears in errors.
    pub fn per_biome(
        recipe: &Recipe,
        name: &str,
        field: fn(&Biome) -> &Relief,
        sources: &CustomSources,
    ) -> Result<Vec<Self>, RecipeError> {
        let stacks = recipe.biomes.iter().enumerate().map(|(index, biome)| {
            Self::new(field(biome), recipe.seed.named(name).named(&biome.seed_name()), sources)
                .map_err(|error| error.with_parent(format!("biomes[{index}].{name}")))
        });
        stacks.collect()
    }

    /// The height at each sample, in metres.
    pub fn sample(&self, grid: &Grid) -> Vec<f32> {
        if self.settings.multiplier == 0.0 {
            return vec![self.settings.height_offset; grid.len()];
        }
        let normalisation = self.normalisation();
        let mut values = self.combine_layers(grid);
        // Three loops, so that the first and last can be vectorised.
        for value in &mut values {
            *value = normalisation.apply(*value);
        }
        if !self.settings.curve.is_empty() {
            for value in &mut values {
                *value = self.curve.at(*value);
            }
        }
        for value in &mut values {
            *value = self.to_metres(*value);
        }
        values
    }

    /// The least and greatest height that it can give, in metres.
    pub fn height_limits(&self) -> [f32; 2] {
        let normalisation = self.normalisation();
        let limits = if self.settings.curve.is_empty() {
            self.combined_limits().map(|value| normalisation.apply(value))
        } else {
            let outputs = self.settings.curve.iter().map(|point| point.to);
            [outputs.clone().fold(1.0, f32::min), outputs.fold(-1.0, f32::max)]
        };
        limits.map(|value| self.to_metres(value))
    }

    /// One layer's pattern alone, within ±1, if there is such a layer.
    pub fn layer_pattern(&self, layer: usize, grid: &Grid) -> Option<Vec<f32>> {
        Some(self.layers.get(layer)?.sample_pattern(grid))
    }

    pub fn pristine_layers(&self) -> impl Iterator<Item = PristineLayer<'_>> {
        let layers = self.layers.iter().filter(|layer| layer.settings.heightmap.pristine);
        layers.filter_map(|layer| {
            let metres_per_unit = layer.settings.weight * self.settings.multiplier;
            Some(PristineLayer { layer, heightmap: layer.heightmap()?, metres_per_unit })
        })
    }

    /// Turns an output of the curve into a height.
    fn to_metres(&self, value: f32) -> f32 {
        (value * self.settings.multiplier + self.settings.height_offset)
            .clamp(-MAX_HEIGHT, MAX_HEIGHT)
    }

    /// The result of all layers at each sample, before normalisation.
    fn combine_layers(&self, grid: &Grid) -> Vec<f32> {
        let mut values = vec![0.0; grid.len()];
        for layer in &self.layers {
            layer.apply(grid, &mut values);
        }
        values
    }

    /// The least and greatest value that [`Self::combine_layers`] can give.
    fn combined_limits(&self) -> [f32; 2] {
        self.layers.iter().fold([0.0; 2], |limits, layer| layer.result_limits(limits))
    }

    fn normalisation(&self) -> Normalisation {
        *self.normalisation.get_or_init(|| self.compute_normalisation())
    }

    /// Fits the layers to ±1: by their possible range if `Global`, or by sampling a window if `Local`.
    fn compute_normalisation(&self) -> Normalisation {
        /// Keeps the gain finite for flat layers.
        const MIN_RANGE: f32 = 1e-4;
        match self.settings.normalise {
            Normalise::Off => Normalisation { gain: 1.0, offset: 0.0 },
            Normalise::Global => {
                let [low, high] = self.combined_limits();
                Normalisation { gain: 1.0 / high.max(-low).max(MIN_RANGE), offset: 0.0 }
            }
            Normalise::Local => {
                let width = f64::from(self.settings.window);
                let spacing = width / (WINDOW_SIDE - 1) as f64;
                let window = Grid::square(DVec2::splat(-0.5 * width), spacing, WINDOW_SIDE);
                let (low, high) = self
                    .combine_layers(&window)
                    .into_iter()
                    .fold((f32::MAX, f32::MIN), |(low, high), value| {
                        (low.min(value), high.max(value))
                    });
                let gain = 2.0 / (high - low).max(MIN_RANGE);
                Normalisation { gain, offset: -0.5 * (low + high) * gain }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::noise::{Shape, Source};

    fn stack(ron: &str) -> LayerStack {
        LayerStack::new(&ron::from_str(ron).unwrap(), Seed(4), &CustomSources::new()).unwrap()
    }

    /// The least and greatest value.
    fn extremes(values: &[f32]) -> (f32, f32) {
        values.iter().fold((f32::MAX, f32::MIN), |(low, high), &at| (low.min(at), high.max(at)))
    }

    #[test]
    fn every_source_and_combiner_is_continuous_across_chunk_borders() {
        let is_noise = |source: &&Source| !matches!(source, Source::Heightmap | Source::Custom);
        let sources = Source::ALL.iter().filter(is_noise).flat_map(|source| {
            Shape::ALL.iter().map(move |shape| {
                format!("(source: {source:?}, shape: {shape:?}, scale: 20, octaves: 3)")
            })
        });
        let combined = Combine::ALL.iter().map(|combine| format!("(scale: 30), (seed: 1, scale: 25, combine: {combine:?}, mask: (cover: 0.6, scale: 40), warp: (strength: 9, scale: 35))"));
        for layers in sources.chain(combined) {
            let stack = stack(&format!("(layers: [{layers}])"));
            for corner in [DVec2::new(-32.0, -32.0), DVec2::splat(1e9)] {
                let [west, east] = [0.0, 32.0]
                    .map(|x| stack.sample(&Grid::square(corner + DVec2::X * x, 0.5, 65)));
                assert!(
                    west.chunks(65).zip(east.chunks(65)).all(|(west, east)| west[64] == east[0]),
                    "{layers}"
                );
                let (low, high) = extremes(&west);
                assert!(
                    -1.0 <= low && low + 0.1 < high && high <= 1.0,
                    "{layers} runs from {low} to {high}"
                );
                let line = Grid {
                    xs: (0..16_000).map(|step| corner.x + 0.004 * f64::from(step)).collect(),
                    zs: vec![corner.y + 3.3],
                    detail: 0.0,
                };
                assert!(
                    stack.sample(&line).windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.01),
                    "{layers} has a step"
                );
            }
        }
    }

    #[test]
    fn global_normalisation_divides_by_the_greatest_possible_sum() {
        let grid = Grid::square(DVec2::ZERO, 37.0, 20);
        let layers = "layers: [(weight: 3), (seed: 1, weight: 0.5, level: 1, combine: Subtract)]";
        let [raw, global] = ["Off", "Global"]
            .map(|how| stack(&format!("({layers}, normalise: {how})")).sample(&grid));
        assert!(raw.iter().zip(global).all(|(raw, global)| (raw / 4.5 - global).abs() < 1e-6));
    }

    #[test]
    fn local_normalisation_stretches_its_window_whatever_is_sampled_first() {
        let ron = "(normalise: Local, window: 1280, multiplier: 10, height_offset: 5)";
        let window = Grid::square(DVec2::splat(-640.0), 10.0, 129);
        let far = Grid::point(DVec2::splat(1e6));
        let first = stack(ron);
        let (low, high) = extremes(&first.sample(&window));
        assert!((low + 5.0).abs() < 1e-4 && (high - 15.0).abs() < 1e-4);
        assert_eq!(first.sample(&far), stack(ron).sample(&far));
    }

    #[test]
    fn a_mask_covers_about_its_share() {
        let masked = stack(
            "(normalise: Off, layers: [(weight: 0, level: 1, mask: (cover: 0.25, scale: 100, softness: 0))])",
        );
        let values = masked.sample(&Grid::square(DVec2::ZERO, 50.0, 200));
        assert!((values.iter().sum::<f32>() / values.len() as f32 - 0.25).abs() < 0.04);
    }
}
