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

impl Scatter {
    /// The chance, from 0 to 1, that a candidate of `rule` is kept at each sample of `area`.
    /// `biome_weights` are those of the rule's biome, and `slopes` are in degrees.
    pub(super) fn odds(
        &self,
        rule: &ScatterRule,
        area: &SampledArea,
        biome_weights: &[f32],
        slopes: &[f32],
    ) -> Vec<f32> {
        let clump_noise = if rule.cover < 1.0 {
            Fractal::with_spectrum(self.clump_seed, rule.clump_scale.into(), 5, 0.58, 2.0)
                .sample(&area.grid)
        } else {
            vec![0.0; biome_weights.len()]
        };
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
            let in_clump = smoothstep(CLUMP_FADE, -CLUMP_FADE, clump_noise[at] - threshold);
            biome_weights[at] * suitability * lerp(rule.strays, 1.0, in_clump)
        };
        (0..biome_weights.len())
            .map(|at| if biome_weights[at] > 0.0 { odds_at(at) } else { 0.0 })
            .collect()
    }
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
