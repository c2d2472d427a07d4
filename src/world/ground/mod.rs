//! Which ground layers show at a point. `shaders/ground_layers.wgsl` does the same for each pixel.

pub(crate) mod mottle;

use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};

pub(crate) use super::site::Paving;
use super::{SampledArea, biome::Weights, site::Marks};
use crate::{
    noise::{Seed, curve::smoothstep, portable},
    recipe::{Biome, GroundLayer, Recipe, Span, Texture},
};
use mottle::{PERIOD, mottle};

/// The widths over which a layer fades with slope (in degrees), wetness and sediment.
pub(crate) const FADES: Vec3 = Vec3::new(7.0, 0.14, 0.25);
/// How far mottle moves the edge of a range, in fade widths.
const RAGGEDNESS: f32 = 1.7;
/// Beyond the end of every scale.
const OPEN: f32 = 1e5;

/// A ground layer, ready to lay. Ranges hold height, slope, wetness and sediment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Paint {
    pub low: Vec4,
    pub high: Vec4,
    /// The reciprocals of the widths over which it fades.
    pub sharpness: Vec4,
    pub raggedness: f32,
    /// Whether its heights are measured from the nearest water.
    pub from_water: bool,
    pub wooded: Vec2,
    /// The mix of mottle that makes its patches, and the level of that below which they lie.
    pub grain: Vec4,
    pub patch_level: f32,
    /// Its mean colour, in linear light.
    pub colour: Vec3,
    pub texture: Texture,
    /// Repeats of the texture in a metre.
    pub frequency: f32,
}

/// The pavings, and then the paints of every biome, each from the top one down.
pub(crate) struct Palette {
    pub paints: Vec<Paint>,
    /// Where each biome's are. The last of them lies everywhere. After it come the walls and the
    /// floor of the biome's caves.
    pub of_biomes: Vec<Range<usize>>,
    bleeds: Vec<bool>,
}

impl Palette {
    /// `mean` gives the mean colour of each texture.
    pub fn new(recipe: &Recipe, mean: impl Fn(Texture) -> Vec3) -> Self {
        let evenly = |texture: Texture, tint, scale| {
            let layer =
                GroundLayer { texture, scale, tint, tint_strength: 1.0, ..GroundLayer::default() };
            Paint::new(&layer, recipe.seed, mean(texture))
        };
        let (mut paints, mut of_biomes) =
            (vec![evenly(recipe.roads.texture, recipe.roads.colour, 2.2)], Vec::new());
        paints.extend(Texture::ALL.iter().map(|&texture| evenly(texture, texture.colour(), 3.0)));
        for biome in &recipe.biomes {
            let (seed, first) = (recipe.seed.named(&biome.key()), paints.len());
            paints.extend(layers(biome).iter().enumerate().rev().map(|(depth, layer)| {
                Paint::new(layer, seed.with(depth as i64), mean(layer.texture))
            }));
            of_biomes.push(first..paints.len());
            let walls = biome.caves.texture;
            let floor = if walls == Texture::Plain { walls } else { Texture::Dirt };
            paints.extend([
                evenly(walls, biome.caves.colour, 6.0),
                evenly(floor, biome.caves.colour, 2.5),
            ]);
        }
        Self { paints, of_biomes, bleeds: recipe.biomes.iter().map(|biome| biome.bleeds).collect() }
    }

    /// Whether a texture may show anywhere.
    pub fn uses(&self, texture: Texture) -> bool {
        let layers = self.of_biomes.iter().flat_map(|paints| &self.paints[paints.clone()]);
        layers.chain(&self.paints[..1]).any(|paint| paint.texture == texture)
    }

    /// The mean colour of what shows at a sample, in linear light.
    pub fn colour(&self, tract: &SampledArea, index: usize, wooded: f32) -> Vec3 {
        let mut colour = Vec3::ZERO;
        self.shares(tract, index, wooded, |_, paint, share| colour += paint.colour * share);
        colour
    }

    /// The biomes whose ground shows at a sample, with weights that need not sum to one.
    pub fn biomes_at(&self, weights: &Weights, index: usize) -> impl Iterator<Item = (usize, f32)> {
        let greatest = weights.at(index).fold(0.0, |greatest, (_, weight)| weight.max(greatest));
        weights.at(index).map(move |(biome, weight)| match self.bleeds[biome] {
            true => (biome, weight),
            // It is absent where another is stronger, and soon alone where none is.
            false => (biome, 8.0 * weight * smoothstep(0.95, 1.0, weight / greatest)),
        })
    }

    /// Calls `show` with the index of each paint that shows at a sample, the paint, and its share.
    pub fn shares(
        &self,
        tract: &SampledArea,
        index: usize,
        wooded: f32,
        mut show: impl FnMut(usize, &Paint, f32),
    ) {
        let (land, mottle) =
            (&tract.land, mottle(tract.grid.position(index), tract.grid.detail as f32));
        let place = Vec4::new(
            land.heights[index],
            tract.slope_degrees(index),
            land.wetness[index],
            land.sediment[index],
        );
        let claims = || {
            self.biomes_at(&land.weights, index).map(|(biome, weight)| {
                let top = self.of_biomes[biome].start;
                let patchiness = portable::dot(mottle, self.paints[top].grain);
                let claim = weight * (1.0 + 1.5 * patchiness).max(0.2);
                (biome, claim * claim * claim)
            })
        };
        let total: f32 = claims().map(|(_, claim)| claim).sum();
        let Marks { to_paving, paving: Paving(paving), boldness, .. } = land.marks_at(index);
        let paved = boldness * smoothstep(0.0, -0.6, to_paving);
        if paved > 0.0 {
            show(paving.into(), &self.paints[usize::from(paving)], paved);
        }
        for (biome, claim) in claims() {
            let mut uncovered = (1.0 - paved) * claim / total;
            for id in self.of_biomes[biome].clone() {
                let paint = &self.paints[id];
                let share = uncovered * paint.fit(place, -land.water[index].depth, wooded, mottle);
                if share > 0.0 {
                    show(id, paint, share);
                }
                uncovered -= share;
                if uncovered <= 0.0 {
                    break;
                }
            }
        }
    }
}

impl super::World {
    pub(crate) fn ground_colours(&self, tract: &SampledArea) -> Vec<Vec3> {
        let canopy = self.canopy(tract).into_iter().enumerate();
        canopy.map(|(at, canopy)| self.palette.colour(tract, at, canopy.cover)).collect()
    }
}

/// A biome's layers, the first of which lies everywhere.
fn layers(biome: &Biome) -> Vec<GroundLayer> {
    let belows = biome.gradient.iter().take(1).chain(&biome.gradient);
    let bands = biome.gradient.iter().zip(belows).map(|(stop, below)| GroundLayer {
        texture: Texture::Plain,
        tint: stop.colour,
        tint_strength: 1.0,
        heights: Span(0.5 * (below.height + stop.height), OPEN),
        blend: (stop.height - below.height).max(0.01),
        ..GroundLayer::default()
    });
    let mut layers = if biome.gradient.is_empty() { biome.ground.clone() } else { bands.collect() };
    let GroundLayer { texture, tint, tint_strength, scale, .. } = layers[0];
    let heights = Span(-OPEN, OPEN);
    layers[0] =
        GroundLayer { texture, tint, tint_strength, scale, heights, ..GroundLayer::default() };
    layers
}

impl Paint {
    fn new(layer: &GroundLayer, seed: Seed, mean: Vec3) -> Self {
        // A range that runs to the end of its scale has no edge there to fade at.
        let open = |Span(low, high), end: f32| {
            (if low <= 0.0 { -OPEN } else { low }, if high >= end { OPEN } else { high })
        };
        let heights = (layer.heights.0, layer.heights.1);
        let spans = [
            heights,
            open(layer.slopes, 90.0),
            open(layer.wetness, 1.0),
            open(layer.sediment, 1.0),
        ];
        let colour = mean.lerp(layer.tint.linear(), layer.tint_strength);
        Self {
            low: spans.map(|span| span.0).into(),
            high: spans.map(|span| span.1).into(),
            sharpness: Vec4::from((layer.blend, FADES)).recip(),
            grain: portable::normalize_or((seed.jitter(), seed.with(0).jitter()).into(), Vec4::X),
            colour,
            texture: layer.texture,
            frequency: (PERIOD as f32 / layer.scale).round() / PERIOD as f32,
            wooded: open(layer.wooded, 1.0).into(),
            // Mottle is spread much as the logistic distribution is.
            patch_level: (0.15 * libm::logf(layer.cover / (1.0 - layer.cover))).clamp(-9.0, 9.0),
            from_water: layer.from_water,
            raggedness: if layer.texture == Texture::Plain { 0.0 } else { RAGGEDNESS },
        }
    }

    fn fit(&self, place: Vec4, above_water: f32, wooded: f32, mottle: Vec4) -> f32 {
        let place = if self.from_water { place.with_x(above_water) } else { place };
        let push = mottle * self.raggedness;
        let inside = portable::min(
            (place - self.low) * self.sharpness + push,
            (self.high - place) * self.sharpness - push,
        );
        let wooded = wooded + 0.4 * mottle.x * wooded.min(0.5);
        let under_trees = 5.0 * (wooded - self.wooded.x).min(self.wooded.y - wooded);
        let in_patch = 4.0 * (self.patch_level - portable::dot(mottle, self.grain));
        let margins = inside.to_array().into_iter().chain([under_trees, in_patch]);
        margins.map(|margin| smoothstep(-0.5, 0.5, margin)).product()
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::{recipe::Colour, world::World};

    fn colours(ron: &str) -> (SampledArea, Vec<Vec3>) {
        let world = World::new(Recipe::from_ron(ron).unwrap()).unwrap();
        let tract = world.sample_square(DVec2::ZERO, 50.0, 100, 0.0);
        let colours = world.ground_colours(&tract);
        (tract, colours)
    }

    #[test]
    fn a_gradient_colours_the_ground_by_height_alone() {
        let (tract, colours) = colours(
            r##"(erosion: (enabled: false), biomes: [(gradient: [
                (height: 45, colour: "#000000"), (height: 55, colour: "#ffffff")])])"##,
        );
        for (&height, colour) in tract.land.heights.iter().zip(colours) {
            assert!((colour.x - smoothstep(45.0, 55.0, height)).abs() < 1e-4, "at {height} m");
        }
    }

    #[test]
    fn a_biome_that_does_not_bleed_stays_inside_its_border() {
        let strays = |bleeds: bool| {
            let (tract, colours) = colours(&format!(
                r##"(erosion: (enabled: false), biomes: [
                    (name: "white", bleeds: {bleeds}, gradient: [(colour: "#ffffff")]),
                    (name: "black", gradient: [(colour: "#000000")])])"##
            ));
            let white = &tract.land.weights.planes[0].1;
            white
                .iter()
                .zip(colours)
                .filter(|&(&weight, colour)| weight < 0.48 && colour.x > 0.0)
                .count()
        };
        assert!(strays(true) > 100);
        assert_eq!(strays(false), 0);
    }

    #[test]
    fn patches_cover_about_their_share() {
        let (_, colours) = colours(
            r##"(erosion: (enabled: false), biomes: [(ground: [(tint: "#000000", tint_strength: 1),
                (tint: "#ffffff", tint_strength: 1, cover: 0.3)])])"##,
        );
        let mean = colours.iter().sum::<Vec3>() / colours.len() as f32;
        assert!((mean.x - 0.3).abs() < 0.06, "{:?}", Colour::from_linear(mean));
    }
}
