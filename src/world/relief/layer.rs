//! One layer of a relief: its pattern, domain warp and mask, and how it combines with those before it.

use glam::DVec2;

use super::{
    heightmap::HeightmapSampler,
    pattern::{CustomSources, Pattern, sample_custom_octaves},
};
use crate::{
    noise::{
        Fractal, Grid, Seed, Source,
        curve::{lerp, smoothstep, square},
    },
    recipe::{Combine, Layer, RecipeError},
};

/// A recipe's [`Layer`] with its noise seeded and its file read.
pub(super) struct LayerSampler {
    pub settings: Layer,
    pattern: Pattern,
    octaves: Fractal,
    /// The layer applies where this noise is low.
    mask: Option<Fractal>,
    /// The domain warp along X and Z, in metres.
    warp: Option<[Fractal; 2]>,
}

impl LayerSampler {
    /// `stack_seed` is shared by the layers of a stack, so those with the same mask `seed` share a mask.
    pub fn new(
        layer: &Layer,
        stack_seed: Seed,
        sources: &CustomSources,
    ) -> Result<Self, RecipeError> {
        let seed = stack_seed.with(layer.seed.into());
        let lacunarity = if layer.source == Source::DiamondSquare { 2.0 } else { layer.lacunarity };
        let octaves = Fractal::with_spectrum(
            seed,
            layer.scale.into(),
            layer.octaves,
            layer.persistence,
            lacunarity.into(),
        );
        let offset = DVec2::new(layer.offset.0.into(), layer.offset.1.into());
        let warp_noise = |axis| {
            Fractal::new(seed.named("warp").with(axis), layer.warp.scale.into(), 3)
                .scaled(layer.warp.strength, 0.0)
        };
        let mask_noise = || {
            let mask_seed = stack_seed.named("mask").with(layer.mask.seed.into());
            Fractal::new(mask_seed, layer.mask.scale.into(), 3)
        };
        Ok(Self {
            pattern: Pattern::new(layer, seed, sources)?,
            octaves: octaves.shaped(layer.shape).offset(offset),
            mask: (layer.mask.cover < 1.0).then(mask_noise),
            warp: (layer.warp.strength > 0.0).then(|| [0, 1].map(warp_noise)),
            settings: layer.clone(),
        })
    }

    pub fn heightmap(&self) -> Option<&HeightmapSampler> {
        if let Pattern::Heightmap(heightmap) = &self.pattern { Some(heightmap) } else { None }
    }

    /// Combines this layer into `results`, which hold the result of the layers before it.
    pub fn apply(&self, grid: &Grid, results: &mut [f32]) {
        let Layer { combine: mode, smoothing, weight, level, .. } = self.settings;
        let combined =
            |result: f32, value: f32| combine(mode, result, value * weight + level, smoothing);
        let samples = results.iter_mut().zip(self.sample_pattern(grid));
        if let Some(coverage) = self.coverage(grid) {
            for ((result, value), coverage) in samples.zip(coverage) {
                *result = lerp(*result, combined(*result, value), coverage);
            }
        } else {
            for (result, value) in samples {
                *result = combined(*result, value);
            }
        }
    }

    /// How fully the layer applies at each sample, from 0 to 1, given its mask and the extent of its
    /// heightmap. `None` if it has neither, and so applies fully everywhere.
    pub fn coverage(&self, grid: &Grid) -> Option<Vec<f32>> {
        let file_coverage = self.heightmap().map(|heightmap| heightmap.coverage(grid));
        let Some(mask_noise) = &self.mask else { return file_coverage };
        let threshold = Fractal::quantile(self.settings.mask.cover);
        let fade = 0.002 + 0.3 * self.settings.mask.softness;
        let file_coverage = file_coverage.into_iter().flatten().chain(std::iter::repeat(1.0));
        let masked =
            mask_noise.sample(grid).into_iter().zip(file_coverage).map(|(noise, coverage)| {
                coverage * smoothstep(threshold + fade, threshold - fade, noise)
            });
        Some(masked.collect())
    }

    /// The least and greatest result of [`Self::apply`], given those of the layers before it.
    pub fn result_limits(&self, before: [f32; 2]) -> [f32; 2] {
        let Layer { combine: mode, smoothing, weight, level, .. } = self.settings;
        // Every combiner is monotonic in each value while the other is held.
        let corners = before
            .into_iter()
            .flat_map(|a| [level - weight, level + weight].map(|b| combine(mode, a, b, smoothing)));
        let has_gaps = self.mask.is_some() || self.heightmap().is_some();
        let unchanged = before.into_iter().filter(|_| has_gaps);
        corners
            .chain(unchanged)
            .fold([f32::MAX, f32::MIN], |[low, high], value| [low.min(value), high.max(value)])
    }

    /// The warped pattern at each sample, within ±1, before `weight`, `level` and the mask.
    pub fn sample_pattern(&self, grid: &Grid) -> Vec<f32> {
        let points: Vec<_> = match &self.warp {
            // Perlin noise is much faster on a regular grid than point by point.
            None if self.settings.source == Source::Perlin => return self.octaves.sample(grid),
            None => grid.positions().collect(),
            Some([warp_x, warp_z]) => {
                let offsets = warp_x.sample(grid).into_iter().zip(warp_z.sample(grid));
                grid.positions()
                    .zip(offsets)
                    .map(|(position, (x, z))| position + DVec2::new(x.into(), z.into()))
                    .collect()
            }
        };
        match &self.pattern {
            Pattern::Noise => {
                self.octaves.sample_source(self.settings.source, &points, grid.detail)
            }
            Pattern::Heightmap(heightmap) => {
                points.iter().map(|&point| heightmap.at(point, grid.detail)).collect()
            }
            Pattern::Custom(source, seed) => {
                sample_custom_octaves(source, *seed, &self.settings, &points)
            }
        }
    }
}

/// Combines the result so far, `a`, with a layer's value, `b`. The smooth minimums are those of Quilez
/// (2013), and round the crease where the two are within about `smoothing` of each other.
#[inline(always)]
fn combine(mode: Combine, a: f32, b: f32, smoothing: f32) -> f32 {
    let nearness = || (1.0 - (a - b).abs() / smoothing).max(0.0);
    match mode {
        Combine::Add => a + b,
        Combine::Subtract => a - b,
        Combine::Multiply => a * b,
        Combine::Average => 0.5 * (a + b),
        Combine::Min => a.min(b),
        Combine::Max => a.max(b),
        Combine::SmoothMin => a.min(b) - square(nearness()) * smoothing / 4.0,
        Combine::SmoothMinRoot => 0.5 * (a + b - (square(a - b) + square(smoothing)).sqrt()),
        Combine::SmoothMinCubic => a.min(b) - square(nearness()) * nearness() * smoothing / 6.0,
        Combine::Replace => b,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn combiners_give_what_is_worked_out_by_hand() {
        let expected =
            [1.3, -0.3, 0.4, 0.65, 0.5, 0.8, 0.5 - 0.1 / 16.0, 0.4, 0.5 - 0.4 / 384.0, 0.8];
        assert_eq!(Combine::ALL.len(), expected.len());
        for (&mode, expected) in Combine::ALL.iter().zip(expected) {
            assert!((combine(mode, 0.5, 0.8, 0.4) - expected).abs() < 1e-6, "{mode:?}");
        }
    }
}
