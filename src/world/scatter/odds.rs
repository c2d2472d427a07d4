//! How well each place suits a rule.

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
const TREE_LINE: f32 = 160.0;

impl Scatter {
    /// The share of a rule's candidates that stand at each sample. `weights` are its biome's.
    pub(super) fn odds(
        &self,
        rule: &ScatterRule,
        tract: &SampledArea,
        weights: &[f32],
        slopes: &[f32],
    ) -> Vec<f32> {
        let clumps = if rule.cover < 1.0 {
            Fractal::with_spectrum(self.clumps, rule.clump_scale.into(), 5, 0.58, 2.0)
                .sample(&tract.grid)
        } else {
            vec![0.0; weights.len()]
        };
        // Its many strong octaves spread it less than plain noise.
        let clump_level = 0.8 * Fractal::level_above(rule.cover);
        let land = &tract.land;
        let odds = |at: usize| {
            // Clumps shrink into hollows as a range runs out, which makes its edge ragged.
            let thrives = within(rule.heights, land.heights[at], TREE_LINE)
                * within(open(rule.slopes, 90.0), slopes[at], 6.0)
                * within(open(rule.wetness, 1.0), land.wetness[at], 0.15);
            let level = clump_level + 0.12 * (land.wetness[at] - 0.45) - 0.12 * (1.0 - thrives);
            let in_clump = smoothstep(0.025, -0.025, clumps[at] - level);
            weights[at] * thrives * lerp(rule.strays, 1.0, in_clump)
        };
        (0..weights.len()).map(|at| if weights[at] > 0.0 { odds(at) } else { 0.0 }).collect()
    }
}

/// Zero outside a span, and rising to one over `fade` inside each end. A lower end near sea level
/// fades faster, as a shore is narrow.
fn within(Span(low, high): Span, value: f32, fade: f32) -> f32 {
    let fade = fade.min(0.3 * (high - low)).max(1e-6);
    smoothstep(0.0, fade.min(0.5 * low.abs() + 1.0), value - low)
        * smoothstep(0.0, fade, high - value)
}

/// A range that runs to the end of its scale has no edge there.
fn open(Span(low, high): Span, end: f32) -> Span {
    Span(if low <= 0.0 { -end } else { low }, if high >= end { 2.0 * end } else { high })
}
