//! A paint: one ground layer of the recipe, in the form that is evaluated at each sample and pixel.

use glam::{Vec2, Vec3, Vec4};

use super::mottle::PERIOD;
use crate::{
    noise::{Seed, curve::smoothstep, portable},
    recipe::{GroundLayer, Span, Texture},
};

/// The widths over which a layer fades with slope (in degrees), wetness and sediment.
pub(crate) const FADES: Vec3 = Vec3::new(7.0, 0.14, 0.25);
/// How far mottle moves the edge of a range, in fade widths.
const RAGGEDNESS: f32 = 1.7;
/// The end of a range that has no limit: beyond any height, slope or share.
pub(super) const UNBOUNDED: f32 = 1e5;

/// A ground layer: where it lies, and how it looks.
///
/// `low`, `high` and `sharpness` each hold height, slope in degrees, wetness and sediment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Paint {
    /// The lower ends of the ranges in which it lies.
    pub low: Vec4,
    /// Their upper ends.
    pub high: Vec4,
    /// The reciprocals of the widths over which it fades at those ends.
    pub sharpness: Vec4,
    /// How far mottle moves those ends, in fade widths.
    pub raggedness: f32,
    /// Whether its heights are measured from the nearest water.
    pub from_water: bool,
    /// The least and greatest canopy cover under which it lies.
    pub wooded: Vec2,
    /// A random unit vector that mixes the four channels of mottle into this paint's own noise.
    pub patch_weights: Vec4,
    /// It lies in patches, where its own noise is below this.
    pub patch_level: f32,
    /// Its mean colour, in linear light.
    pub colour: Vec3,
    pub texture: Texture,
    /// The index of its picture among the recipe's ground textures.
    pub texture_index: usize,
    /// Repeats of the texture in a metre, rounded so that a whole number fit in the mottle's period.
    pub frequency: f32,
}

/// What decides which paints lie at one sample.
pub(super) struct GroundConditions {
    /// Height, slope in degrees, wetness and sediment.
    pub terrain: Vec4,
    /// About the height above the nearest water, in metres.
    pub above_water: f32,
    /// From 0 in the open to 1 under dense trees.
    pub canopy_cover: f32,
    pub mottle: Vec4,
}

impl Paint {
    /// Prepares a layer of the recipe. `texture_colour` is its texture's mean, in linear light.
    pub(super) fn new(
        layer: &GroundLayer,
        seed: Seed,
        texture_index: usize,
        texture_colour: Vec3,
    ) -> Self {
        // A range that runs to the end of its scale has no edge there to fade at.
        let open_ended = |Span(low, high), scale_end: f32| {
            let low = if low <= 0.0 { -UNBOUNDED } else { low };
            let high = if high >= scale_end { UNBOUNDED } else { high };
            (low, high)
        };
        let ranges = [
            (layer.heights.0, layer.heights.1),
            open_ended(layer.slopes, 90.0),
            open_ended(layer.wetness, 1.0),
            open_ended(layer.sediment, 1.0),
        ];
        // Mottle has about a logistic distribution, so this quantile gives patches their share.
        let patch_level = 0.15 * libm::logf(layer.cover / (1.0 - layer.cover));
        Self {
            low: ranges.map(|(low, _)| low).into(),
            high: ranges.map(|(_, high)| high).into(),
            sharpness: Vec4::from((layer.blend, FADES)).recip(),
            raggedness: if layer.texture == Texture::Plain { 0.0 } else { RAGGEDNESS },
            from_water: layer.from_water,
            wooded: open_ended(layer.wooded, 1.0).into(),
            patch_weights: portable::normalize_or(
                (seed.jitter(), seed.with(0).jitter()).into(),
                Vec4::X,
            ),
            patch_level: patch_level.clamp(-9.0, 9.0),
            colour: texture_colour.lerp(layer.tint.linear(), layer.tint_strength),
            texture: layer.texture,
            texture_index,
            frequency: (PERIOD as f32 / layer.scale).round() / PERIOD as f32,
        }
    }

    /// How much of the layers below it this paint hides at a sample, from 0 to 1.
    pub(super) fn opacity(&self, conditions: &GroundConditions) -> f32 {
        let GroundConditions { terrain, above_water, canopy_cover, mottle } = *conditions;
        let terrain = if self.from_water { terrain.with_x(above_water) } else { terrain };
        // Each margin is how far inside one of its limits the sample is, in fade widths.
        let edge_shift = mottle * self.raggedness;
        let terrain_margins = portable::min(
            (terrain - self.low) * self.sharpness + edge_shift,
            (self.high - terrain) * self.sharpness - edge_shift,
        );
        let cover = canopy_cover + 0.4 * mottle.x * canopy_cover.min(0.5);
        let canopy_margin = 5.0 * (cover - self.wooded.x).min(self.wooded.y - cover);
        let patch_margin = 4.0 * (self.patch_level - portable::dot(mottle, self.patch_weights));
        let margins = terrain_margins.to_array().into_iter().chain([canopy_margin, patch_margin]);
        margins.map(|margin| smoothstep(-0.5, 0.5, margin)).product()
    }
}
