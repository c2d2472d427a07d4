//! Applies a recipe's `scale` to its lengths.

use std::ops::RangeInclusive;

use super::{
    Biome, Recipe, Relief, Span,
    geography::{CONTINENT_SIZES, MOUNTAIN_HEIGHTS},
};

/// The limit of a `heights` range, in metres. An end there means "any height", at any scale.
const OPEN_HEIGHT: f32 = 10_000.0;

impl Recipe {
    /// A copy with every length of a landform multiplied by `scale`, and with `adjust` applied.
    pub(crate) fn scaled(&self) -> Self {
        let mut scaled = self.clone();
        let Self { layout, blending, falloff, biomes, geography, .. } = &mut scaled;
        layout.cell *= self.scale;
        blending.strips.0 *= self.scale;
        blending.strips.1 *= self.scale;
        falloff.radius *= self.scale;
        falloff.depth *= self.scale;
        let within = |limits: RangeInclusive<f32>, metres: f32| {
            (metres * self.scale).clamp(*limits.start(), *limits.end())
        };
        geography.continents = within(CONTINENT_SIZES, geography.continents);
        geography.mountains = within(MOUNTAIN_HEIGHTS, geography.mountains);
        for biome in biomes {
            scale_biome(biome, self.scale);
        }
        scaled.apply_adjustments();
        scaled
    }
}

/// Scales a biome's landforms, and the heights at which its ground and plants change.
fn scale_biome(biome: &mut Biome, scale: f32) {
    scale_relief(&mut biome.relief, scale);
    scale_relief(&mut biome.detail, scale);
    biome.dunes.height *= scale;
    biome.dunes.spacing *= scale;
    biome.terraces.step *= scale;
    biome.cliffs.height *= scale;
    for stop in &mut biome.gradient {
        stop.height *= scale;
    }
    for layer in biome.ground.iter_mut().filter(|layer| !layer.from_water) {
        layer.blend *= scale;
        scale_heights(&mut layer.heights, scale);
    }
    for rule in &mut biome.scatter {
        scale_heights(&mut rule.heights, scale);
    }
}

/// Scales every width and height of a relief and its layers.
fn scale_relief(relief: &mut Relief, scale: f32) {
    relief.window *= scale;
    relief.multiplier *= scale;
    relief.height_offset *= scale;
    for layer in &mut relief.layers {
        layer.heightmap.cell.0 *= scale;
        layer.heightmap.cell.1 *= scale;
        layer.heightmap.fade *= scale;
        layer.scale *= scale;
        layer.offset.0 *= scale;
        layer.offset.1 *= scale;
        layer.mask.scale *= scale;
        layer.warp.strength *= scale;
        layer.warp.scale *= scale;
    }
}

/// Scales each end of a range of heights, unless it is at [`OPEN_HEIGHT`].
fn scale_heights(Span(low, high): &mut Span, scale: f32) {
    for end in [low, high] {
        if end.abs() < OPEN_HEIGHT {
            *end *= scale;
        }
    }
}
