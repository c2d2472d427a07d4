//! Where a layer's values come from, when that is not our own noise: a file, or a user's code.

use std::{collections::HashMap, sync::Arc};

use glam::DVec2;

use super::heightmap::Heightmap;
use crate::{
    io::text,
    noise::{Seed, Source},
    recipe::{Layer, RecipeError},
};

/// Gives a value for each of some points, from a seed.
pub(crate) type CustomSource = Arc<dyn Fn(u32, &[DVec2]) -> Vec<f32> + Send + Sync>;
pub(crate) type CustomSources = HashMap<String, CustomSource>;

pub(super) enum Pattern {
    Noise,
    File(Heightmap),
    Custom(CustomSource, Seed),
}

impl Pattern {
    pub fn new(layer: &Layer, seed: Seed, sources: &CustomSources) -> Result<Self, RecipeError> {
        match layer.source {
            Source::Heightmap => Heightmap::open(layer)
                .map(Self::File)
                .map_err(|error| RecipeError::invalid("heightmap.file", error.to_string())),
            Source::Custom => {
                let source = sources.iter().find(|(name, _)| text::same_name(name, &layer.custom));
                source.map(|(_, source)| Self::Custom(source.clone(), seed)).ok_or_else(|| {
                    let problem = format!("there is no source {:?}; only a program can add one, with `World::builder`", layer.custom);
                    RecipeError::invalid("custom", problem)
                })
            }
            _ => Ok(Self::Noise),
        }
    }
}

/// Octaves of a user's source, within ±1. The first is read at each point divided by the scale.
pub(super) fn custom_octaves(
    source: &CustomSource,
    seed: Seed,
    layer: &Layer,
    points: &[DVec2],
) -> Vec<f32> {
    let offset = DVec2::new(layer.offset.0.into(), layer.offset.1.into());
    let (mut sums, mut total) = (vec![0.0; points.len()], 0.0);
    let (mut wavelength, mut amplitude) = (f64::from(layer.scale), 1.0);
    for octave in 0..layer.octaves {
        let scaled: Vec<_> = points.iter().map(|&point| (point + offset) / wavelength).collect();
        // `noise` adds to a seed for each of its own octaves, which must not overflow.
        let values = source((seed.with(octave.into()).0 >> 33) as u32, &scaled);
        for (sum, value) in sums.iter_mut().zip(values) {
            *sum += amplitude
                * layer.shape.fold(if value.is_nan() { 0.0 } else { value.clamp(-1.0, 1.0) });
        }
        total += amplitude;
        (wavelength, amplitude) =
            (wavelength / f64::from(layer.lacunarity), amplitude * layer.persistence);
    }
    sums.into_iter().map(|sum| sum / total).collect()
}
