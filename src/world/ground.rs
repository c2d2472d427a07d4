//! Which ground layers show at a point. `shaders/ground_layers.wgsl` does the same for each pixel.

use glam::{Vec3, Vec4};

use super::Land;
use crate::recipe::{GroundLayer, Recipe, Span};

/// The widths over which a layer fades with slope (in degrees), wetness and sediment.
const FADES: Vec3 = Vec3::new(9.0, 0.14, 0.25);

/// A layer's ranges of height, slope, wetness and sediment, ready to be tested together.
#[derive(Clone, Copy)]
pub(crate) struct Ranges {
    pub low: Vec4,
    pub high: Vec4,
    /// The reciprocals of the widths over which the layer fades.
    pub sharpness: Vec4,
}

impl Ranges {
    pub fn of(layer: &GroundLayer) -> Self {
        // A range that runs to the end of its scale has no edge there to fade at.
        let open = |Span(low, high), end: f32| {
            (if low <= 0.0 { -1e3 } else { low }, if high >= end { 1e3 } else { high })
        };
        let spans = [
            (layer.heights.0, layer.heights.1),
            open(layer.slopes, 90.0),
            open(layer.wetness, 1.0),
            open(layer.sediment, 1.0),
        ];
        Self {
            low: spans.map(|span| span.0).into(),
            high: spans.map(|span| span.1).into(),
            sharpness: Vec4::from((layer.blend, FADES)).recip(),
        }
    }

    fn fit(self, place: Vec4) -> f32 {
        let inside = ((place - self.low).min(self.high - place) * self.sharpness + 0.5)
            .clamp(Vec4::ZERO, Vec4::ONE);
        (inside * inside * (3.0 - 2.0 * inside)).to_array().iter().product()
    }
}

/// Calls `show` with each layer that shows at a sample, and its share of the ground.
pub(crate) fn layers_at(
    recipe: &Recipe,
    land: &Land,
    index: usize,
    slope_degrees: f32,
    mut show: impl FnMut(&GroundLayer, f32),
) {
    for (biome, mut uncovered) in land.weights.at(index) {
        for (depth, layer) in recipe.biomes[biome].ground.iter().enumerate().rev() {
            let height =
                if layer.from_water { -land.water[index].depth } else { land.heights[index] };
            let place = Vec4::new(height, slope_degrees, land.wetness[index], land.sediment[index]);
            let share = uncovered
                * if depth == 0 { 1.0 } else { Ranges::of(layer).fit(place) * layer.cover };
            uncovered -= share;
            if share > 0.0 {
                show(layer, share);
            }
        }
    }
}
