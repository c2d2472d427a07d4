//! The odds that a scatter rule's candidate is kept at each sample, from the rule's ranges and clumps.

use super::Scatter;
use crate::{
    noise::{
        Fractal,
        curve::{lerp, smoothstep},
    },
    recipe::{ScatterRule, Span},
    world::SampledArea,
};

/// The most height over which a rule thins out, in metres: the depth of a tree line.
const HEIGHT_FADE: f32 = 160.0;
/// The same for slope, in degrees, and for wetness.
const SLOPE_FADE: f32 = 6.0;
const WETNESS_FADE: f32 = 0.15;
/// Half the range of the clump noise over which a clump's edge fades.
const CLUMP_FADE: f32 = 0.025;

/// The size of glades, in metres.
const GLADE_SCALE: f64 = 110.0;

/// Works out the odds of any rule over one area. It samples each noise once, however many rules read it.
pub(super) struct Odds<'a> {
    scatter: &'a Scatter,
    area: &'a SampledArea,
    /// In degrees.
    slopes: Vec<f32>,
    /// The noise of each `clump_scale` so far.
    clumps: Vec<(f32, Vec<f32>)>,
    glades: Option<Vec<f32>>,
}

impl<'a> Odds<'a> {
    pub fn new(scatter: &'a Scatter, area: &'a SampledArea) -> Self {
        Self { scatter, area, slopes: area.all_slope_degrees(), clumps: Vec::new(), glades: None }
    }

    /// The chance, from 0 to 1, that a candidate of `rule` is kept at each sample. `biome_weights` are
    /// those of the rule's biome.
    pub fn of(&mut self, rule: &ScatterRule, biome_weights: &[f32]) -> Vec<f32> {
        let mut odds = self.without_glades(rule, biome_weights);
        if rule.glades > 0.0 {
            let seed = self.scatter.clump_seed.named("glades");
            let noise = (self.glades)
                .get_or_insert_with(|| Fractal::new(seed, GLADE_SCALE, 3).sample(&self.area.grid));
            let level = Fractal::quantile(rule.glades);
            for (odds, noise) in odds.iter_mut().zip(noise) {
                *odds *= smoothstep(-0.06, 0.06, *noise - level);
            }
        }
        odds
    }

    fn without_glades(&mut self, rule: &ScatterRule, biome_weights: &[f32]) -> Vec<f32> {
        let Self { scatter, area, slopes, clumps, .. } = self;
        let scale = rule.clump_scale;
        if rule.cover < 1.0 && clumps.iter().all(|(known, _)| *known != scale) {
            let noise = Fractal::with_spectrum(scatter.clump_seed, scale.into(), 5, 0.58, 2.0);
            clumps.push((scale, noise.sample(&area.grid)));
        }
        let clumps = clumps.iter().find(|(known, _)| *known == scale).filter(|_| rule.cover < 1.0);
        let clump_noise = |at: usize| clumps.map_or(0.0, |(_, noise)| noise[at]);
        // Clumps lie where the noise is below this. Its many strong octaves give it a narrower spread
        // than plain noise, hence the factor.
        let base_threshold = 0.8 * Fractal::quantile(rule.cover);
        let land = &area.land;
        let odds_at = |at: usize| {
            let suitability = range_falloff(rule.heights, land.heights[at], HEIGHT_FADE)
                * range_falloff(open_ended(rule.slopes, 90.0), slopes[at], SLOPE_FADE)
                * range_falloff(open_ended(rule.wetness, 1.0), land.wetness[at], WETNESS_FADE);
            // Clumps shrink into wet hollows as a range runs out, which makes its edge ragged.
            let threshold =
                base_threshold + 0.12 * (land.wetness[at] - 0.45) - 0.12 * (1.0 - suitability);
            let in_clump = smoothstep(CLUMP_FADE, -CLUMP_FADE, clump_noise(at) - threshold);
            let is_too_far_from_water = -land.water[at].depth > 1.0 + 1.5 * rule.above_water.1;
            if is_too_far_from_water && rule.above_water.1 < 20.0 {
                return 0.0;
            }
            biome_weights[at] * suitability * lerp(rule.strays, 1.0, in_clump)
        };
        (0..biome_weights.len())
            .map(|at| if biome_weights[at] > 0.0 { odds_at(at) } else { 0.0 })
            .collect()
    }
}

/// The chance that a rule's range of tree cover lets a candidate stand under `canopy_cover`.
pub(super) fn odds_under_canopy(rule: &ScatterRule, canopy_cover: f32) -> f32 {
    let Span(low, high) = open_ended(rule.wooded, 1.0);
    smoothstep(-0.05, 0.05, (canopy_cover - low).min(high - canopy_cover))
}

/// Zero for a `value` outside a span, rising to one over at most `fade` inside each end. A lower end
/// near zero fades faster, as a shore is narrow.
fn range_falloff(Span(low, high): Span, value: f32, fade: f32) -> f32 {
    let fade = fade.min(0.3 * (high - low)).max(1e-6);
    let low_fade = fade.min(0.5 * low.abs() + 1.0);
    smoothstep(0.0, low_fade, value - low) * smoothstep(0.0, fade, high - value)
}

/// Extends a span far beyond any end that touches 0 or `scale_end`, so that nothing fades there.
fn open_ended(Span(low, high): Span, scale_end: f32) -> Span {
    let low = if low <= 0.0 { -scale_end } else { low };
    let high = if high >= scale_end { 2.0 * scale_end } else { high };
    Span(low, high)
}
