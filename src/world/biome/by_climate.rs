//! Biome weights for land that has a climate of its own at every point.
//!
//! Each point takes the biome whose `climate` fits it best, so borders follow height, aspect and wetness.
//! Where several fit, the one that wave function collapse has laid out nearby wins.

use std::array::from_fn;

use super::{BiomeBlender, BiomeWeights};
use crate::{
    noise::{
        Grid,
        curve::{lerp, smoothstep},
    },
    recipe::{Climate, Recipe, Span},
};

/// The misfit of climate that it makes up for to be all of the layout around.
const LAYOUT_FAVOUR: f32 = 0.06;
/// The difference in misfit over which two biomes blend. On a wide map, each sample stands for many
/// places, so they blend over more.
const BLEND: f32 = 0.018;
const WIDE_BLEND: f32 = 0.11;
/// How much a biome prefers the middle of its ranges of warmth and wetness, which settles ties.
const CENTRING: [f32; 4] = [0.0, 0.0, 0.04, 0.04];

impl BiomeBlender {
    /// `climates` has the continent, ruggedness, warmth and wetness of each sample.
    pub fn weights_by_climate(
        &self,
        recipe: &Recipe,
        grid: &Grid,
        climates: &[[f32; 4]],
    ) -> BiomeWeights {
        let laid_out = self.relief_weights(grid);
        let blend = lerp(BLEND, WIDE_BLEND, smoothstep(64.0, 700.0, grid.detail as f32));
        let planes = contenders(recipe, climates, blend).into_iter().map(|index| {
            let biome = &recipe.biomes[index];
            let mut misfits: Vec<f32> =
                climates.iter().map(|&here| misfit(&biome.climate, here)).collect();
            if let Some((_, shares)) = laid_out.planes.iter().find(|plane| plane.0 == index) {
                for (misfit, share) in misfits.iter_mut().zip(shares) {
                    *misfit -= LAYOUT_FAVOUR * share;
                }
            }
            (index, misfits)
        });
        let mut planes: Vec<_> = planes.collect();
        let mut least = vec![f32::MAX; climates.len()];
        for (_, misfits) in &planes {
            for (least, &misfit) in least.iter_mut().zip(misfits) {
                *least = least.min(misfit);
            }
        }
        for (_, misfits) in &mut planes {
            for (misfit, least) in misfits.iter_mut().zip(&least) {
                *misfit = smoothstep(blend, 0.0, *misfit - least);
            }
        }
        BiomeWeights::normalised(planes)
    }
}

/// The indices of the biomes that may have any weight in one of some climates. Leaving the others out
/// changes no bit, and saves most of the work.
fn contenders(recipe: &Recipe, climates: &[[f32; 4]], blend: f32) -> Vec<usize> {
    /// Covers rounding.
    const SLACK: f32 = 1e-3;
    let (mut low, mut high) = ([f32::MAX; 4], [f32::MIN; 4]);
    for here in climates {
        low = from_fn(|field| low[field].min(here[field]));
        high = from_fn(|field| high[field].max(here[field]));
    }
    let used = || recipe.biomes.iter().enumerate().filter(|(_, biome)| biome.weight > 0.0);
    // Each term of a misfit is convex, so it is least nearest the middle of its span, and greatest at an end.
    let least = |climate: &Climate| {
        let middles = spans(climate).map(|span| span.0.midpoint(span.1));
        misfit(climate, from_fn(|field| middles[field].max(low[field]).min(high[field])))
    };
    let greatest = |climate: &Climate| {
        let term = |field: usize, end: [f32; 4]| field_misfit(climate, field, end[field]);
        (0..4).map(|field| term(field, low).max(term(field, high))).sum::<f32>()
    };
    let worst_winner = used().map(|(_, biome)| greatest(&biome.climate)).fold(f32::MAX, f32::min);
    let limit = worst_winner + LAYOUT_FAVOUR + blend + SLACK;
    used().filter(|(_, biome)| least(&biome.climate) < limit).map(|(index, _)| index).collect()
}

#[inline(always)]
fn spans(climate: &Climate) -> [Span; 4] {
    [climate.continent, climate.ruggedness, climate.warmth, climate.wetness]
}

/// How badly a biome's `climate` fits that of a place.
#[inline(always)]
fn misfit(climate: &Climate, here: [f32; 4]) -> f32 {
    let term = |field: usize| field_misfit(climate, field, here[field]);
    term(0) + term(1) + term(2) + term(3)
}

/// The part of a misfit that comes from one of the four fields.
#[inline(always)]
fn field_misfit(climate: &Climate, field: usize, value: f32) -> f32 {
    /// A shore is a few metres high, so its small range of `continent` must outweigh all else.
    const WEIGHTS: [f32; 4] = [6.0, 1.0, 1.0, 1.0];
    let Span(low, high) = spans(climate)[field];
    let outside = (low - value).max(value - high).max(0.0);
    WEIGHTS[field] * outside + CENTRING[field] * (value - 0.5 * (low + high)).abs()
}
