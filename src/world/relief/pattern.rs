//! Where a layer's values come from: built-in noise, a heightmap file, or a user's code.

use std::{collections::HashMap, sync::Arc};

use glam::DVec2;

use super::heightmap::HeightmapSampler;
use crate::{
    io::text,
    noise::{Seed, Source},
    recipe::{Layer, RecipeError},
};

/// A user's noise. It takes a seed and some points, and returns a value for each point.
pub(crate) type CustomSource = Arc<dyn Fn(u32, &[DVec2]) -> Vec<f32> + Send + Sync>;
/// Keyed by the name that a layer gives as its `custom`.
pub(crate) type CustomSources = HashMap<String, CustomSource>;

/// A layer's `source`, with whatever it needs loaded.
pub(super) enum Pattern {
    Noise,
    Heightmap(HeightmapSampler),
    Custom(CustomSource, Seed),
}

impl Pattern {
    /// Reads the layer's heightmap, or looks up its custom source, if it has either.
    pub fn new(layer: &Layer, seed: Seed, sources: &CustomSources) -> Result<Self, RecipeError> {
        match layer.source {
            Source::Heightmap => HeightmapSampler::open(layer)
                .map(Self::Heightmap)
                .map_err(|error| RecipeError::invalid("heightmap.file", error.to_string())),
            Source::Custom => {
                let found = sources.iter().find(|(name, _)| text::same_name(name, &layer.custom));
                let Some((_, source)) = found else {
                    let problem = format!(
                        "there is no source {:?}; only a program can add one, with `World::builder`",
                        layer.custom
                    );
                    return Err(RecipeError::invalid("custom", problem));
                };
                Ok(Self::Custom(source.clone(), seed))
            }
            _ => Ok(Self::Noise),
        }
    }
}

/// Sums the layer's octaves of a user's source at each point, normalised to ±1. The first octave is
/// read at the point divided by the layer's scale.
pub(super) fn sample_custom_octaves(
    source: &CustomSource,
    seed: Seed,
    layer: &Layer,
    points: &[DVec2],
) -> Vec<f32> {
    let offset = DVec2::new(layer.offset.0.into(), layer.offset.1.into());
    let mut sums = vec![0.0; points.len()];
    let mut total_amplitude = 0.0;
    let mut wavelength = f64::from(layer.scale);
    let mut amplitude = 1.0;
    for octave in 0..layer.octaves {
        let scaled: Vec<_> = points.iter().map(|&point| (point + offset) / wavelength).collect();
        // Only 31 bits: the `noise` crate adds to a seed for each of its own octaves, and must not overflow.
        let octave_seed = (seed.with(octave.into()).0 >> 33) as u32;
        for (sum, value) in sums.iter_mut().zip(source(octave_seed, &scaled)) {
            let value = if value.is_nan() { 0.0 } else { value.clamp(-1.0, 1.0) };
            *sum += amplitude * layer.shape.fold(value);
        }
        total_amplitude += amplitude;
        wavelength /= f64::from(layer.lacunarity);
        amplitude *= layer.persistence;
    }
    sums.into_iter().map(|sum| sum / total_amplitude).collect()
}
