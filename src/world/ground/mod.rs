//! Which ground layers show at a sample, and how much of each.
//!
//! `shaders/ground/ground_layers.wgsl` does the same for each pixel.

pub(crate) mod mottle;
pub(crate) mod paint;

use std::ops::Range;

use glam::{Vec3, Vec4};

use super::{
    SampledArea, World,
    biome::BiomeWeights,
    locations::{FieldMark, Paving},
};
use crate::{
    io::picture,
    noise::{curve::smoothstep, portable},
    recipe::{Biome, GroundLayer, Recipe, Span, Texture, TextureFile},
};
use mottle::mottle_at;
pub(crate) use paint::Paint;
use paint::{GroundConditions, UNBOUNDED};

/// The width of one repeat of a texture, in metres, on the surfaces that the recipe gives no scale for.
const ROAD_TEXTURE_SCALE: f32 = 2.2;
const PAVING_TEXTURE_SCALE: f32 = 3.0;
const CAVE_WALL_TEXTURE_SCALE: f32 = 6.0;
const CAVE_FLOOR_TEXTURE_SCALE: f32 = 2.5;
/// How far inside its edge paving becomes opaque, in metres.
const PAVING_FADE: f32 = 0.6;

/// Every paint of a world.
pub(crate) struct Palette {
    /// The road's paint, a paving of each texture, and then for each biome its layers from the top
    /// down, the walls of its caves and their floor.
    pub paints: Vec<Paint>,
    /// Where each biome's layers are in `paints`. The last of them lies everywhere.
    pub biome_layers: Vec<Range<usize>>,
    /// For each biome, whether its ground may show across its border.
    bleeds: Vec<bool>,
}

impl Palette {
    /// Prepares a recipe's paints. `mean_colours` has that of each of its ground textures, in linear
    /// light. Where it has none, the generated texture's is used.
    pub fn new(recipe: &Recipe, mean_colours: &[Vec3]) -> Self {
        let textures = recipe.ground_textures();
        let paint = |layer: &GroundLayer, seed| {
            let index = layer.texture_index(&textures);
            let mean = mean_colours.get(index).copied().unwrap_or(layer.texture.colour().linear());
            Paint::new(layer, seed, index, mean)
        };
        let uniform_paint = |texture: Texture, tint, scale| {
            let layer =
                GroundLayer { texture, scale, tint, tint_strength: 1.0, ..GroundLayer::default() };
            paint(&layer, recipe.seed)
        };
        let mut paints =
            vec![uniform_paint(recipe.roads.texture, recipe.roads.colour, ROAD_TEXTURE_SCALE)];
        for &texture in Texture::ALL.iter() {
            paints.push(uniform_paint(texture, texture.colour(), PAVING_TEXTURE_SCALE));
        }
        let mut layer_ranges = Vec::new();
        for biome in &recipe.biomes {
            let seed = recipe.seed.named(&biome.seed_name());
            let first = paints.len();
            for (index, layer) in ground_layers(biome).iter().enumerate().rev() {
                paints.push(paint(layer, seed.with(index as i64)));
            }
            layer_ranges.push(first..paints.len());

            let walls = biome.caves.texture;
            let floor = if walls == Texture::Plain { walls } else { Texture::Dirt };
            paints.push(uniform_paint(walls, biome.caves.colour, CAVE_WALL_TEXTURE_SCALE));
            paints.push(uniform_paint(floor, biome.caves.colour, CAVE_FLOOR_TEXTURE_SCALE));
        }
        let bleeds = recipe.biomes.iter().map(|biome| biome.bleeds).collect();
        Self { paints, biome_layers: layer_ranges, bleeds }
    }

    /// The index of the paint of a biome's cave walls. That of their floor is the next.
    pub fn cave_paint(&self, biome: usize) -> usize {
        self.biome_layers[biome].end
    }

    /// The index of the paint of a biome's crags: that of its rock, or else of its cave walls.
    pub fn rock_paint(&self, recipe: &Recipe, biome: usize) -> usize {
        let from_last = recipe.biomes[biome].rock_layer().map_or(0, |layer| layer + 1);
        self.cave_paint(biome) - from_last
    }

    /// Whether the roads or any biome's ground layers have a texture.
    pub fn uses_texture(&self, texture: Texture) -> bool {
        let layers = self.biome_layers.iter().flat_map(|range| &self.paints[range.clone()]);
        let road = &self.paints[usize::from(Paving::ROAD.0)];
        layers.chain([road]).any(|paint| paint.texture == texture)
    }

    /// The blend of the mean colours of the paints at the sample `index`, or the colour of its crop, in
    /// linear light.
    pub fn colour(&self, area: &SampledArea, index: usize, canopy_cover: f32) -> Vec3 {
        let mut colour = Vec3::ZERO;
        self.for_each_paint_at(area, index, canopy_cover, |_, paint, share| {
            colour += paint.colour * share
        });
        let field = area.land.marks_at(index).field;
        if field == FieldMark::NONE {
            return colour;
        }
        let softness = 0.3 + 0.2 * area.grid.detail as f32;
        colour.lerp(field.crop.map_colour(), smoothstep(softness, -softness, field.to_edge))
    }

    /// The biomes whose ground shows at the sample `index`, with weights that need not sum to one.
    pub fn biomes_at(
        &self,
        weights: &BiomeWeights,
        index: usize,
    ) -> impl Iterator<Item = (usize, f32)> {
        let greatest = weights.at(index).fold(0.0, |greatest, (_, weight)| weight.max(greatest));
        weights.at(index).map(move |(biome, weight)| {
            if self.bleeds[biome] {
                (biome, weight)
            } else {
                // It is absent where another biome is stronger, and outweighs the rest elsewhere.
                (biome, 8.0 * weight * smoothstep(0.95, 1.0, weight / greatest))
            }
        })
    }

    /// Calls `visit` for each paint that shows at the sample `index`, with its index in the palette,
    /// the paint, and the share of the ground that it covers. The shares sum to one.
    pub fn for_each_paint_at(
        &self,
        area: &SampledArea,
        index: usize,
        canopy_cover: f32,
        mut visit: impl FnMut(usize, &Paint, f32),
    ) {
        let land = &area.land;
        let mottle = mottle_at(area.grid.position(index), area.grid.detail as f32);
        let terrain = Vec4::new(
            land.heights[index],
            area.slope_degrees(index),
            land.wetness[index],
            land.sediment[index],
        );
        let above_water = -land.water[index].depth;
        let conditions = GroundConditions { terrain, above_water, canopy_cover, mottle };

        // Perturbing and cubing the biomes' weights makes them meet in patches, not in a long fade.
        let sharpened_weights = || {
            self.biomes_at(&land.weights, index).map(|(biome, weight)| {
                let top_layer = &self.paints[self.biome_layers[biome].start];
                let noise = portable::dot(mottle, top_layer.patch_weights);
                let perturbed = weight * (1.0 + 1.5 * noise).max(0.2);
                (biome, perturbed * perturbed * perturbed)
            })
        };
        let total_weight: f32 = sharpened_weights().map(|(_, weight)| weight).sum();

        let marks = land.marks_at(index);
        let paved = marks.paving_opacity * smoothstep(0.0, -PAVING_FADE, marks.to_paving);
        if paved > 0.0 {
            let id = usize::from(marks.paving.0);
            visit(id, &self.paints[id], paved);
        }
        // Composite each biome's layers from the top down, over its share of what is not paved.
        for (biome, weight) in sharpened_weights() {
            let mut uncovered = (1.0 - paved) * weight / total_weight;
            for id in self.biome_layers[biome].clone() {
                let paint = &self.paints[id];
                let share = uncovered * paint.opacity(&conditions);
                if share > 0.0 {
                    visit(id, paint, share);
                }
                uncovered -= share;
                if uncovered <= 0.0 {
                    break;
                }
            }
        }
    }
}

impl World {
    /// The mean colour of the ground at each sample of an area, in linear light, without its plants.
    pub(crate) fn ground_colours(&self, area: &SampledArea) -> Vec<Vec3> {
        let canopies = self.canopy(area).into_iter().enumerate();
        canopies
            .map(|(at, canopy)| self.pictured_palette().colour(area, at, canopy.cover))
            .collect()
    }

    /// The palette in which a texture that the recipe replaces has the mean colour of its picture. A
    /// picture that cannot be read leaves the texture as it is, as it does in the game.
    pub(crate) fn pictured_palette(&self) -> &Palette {
        /// The pixels along the side of the copy that is averaged.
        const SIDE: usize = 64;
        self.pictured_palette.get_or_init(|| {
            let mean_colour = |own: &TextureFile| {
                let texels = picture::open_opaque(own.file.as_ref(), SIDE);
                texels.map_or(own.texture.colour().linear(), |texels| picture::mean_colour(&texels))
            };
            let means: Vec<_> = self.recipe.ground_textures().iter().map(mean_colour).collect();
            Palette::new(&self.scaled_recipe, &means)
        })
    }
}

/// A biome's layers from the bottom up, made from its colour gradient if it has one. The first is
/// stripped of its limits, so that it lies everywhere.
fn ground_layers(biome: &Biome) -> Vec<GroundLayer> {
    let stops_below = biome.gradient.iter().take(1).chain(&biome.gradient);
    let bands = biome.gradient.iter().zip(stops_below).map(|(stop, below)| GroundLayer {
        texture: Texture::Plain,
        tint: stop.colour,
        tint_strength: 1.0,
        heights: Span(0.5 * (below.height + stop.height), UNBOUNDED),
        blend: (stop.height - below.height).max(0.01),
        ..GroundLayer::default()
    });
    let mut layers = if biome.gradient.is_empty() { biome.ground.clone() } else { bands.collect() };
    let GroundLayer { texture, tint, tint_strength, scale, .. } = layers[0];
    let file = layers[0].file.clone();
    let heights = Span(-UNBOUNDED, UNBOUNDED);
    layers[0] = GroundLayer {
        texture,
        file,
        tint,
        tint_strength,
        scale,
        heights,
        ..GroundLayer::default()
    };
    layers
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::recipe::Colour;

    /// A square 5 km wide of the world that `ron` describes, and its ground colours.
    fn sample_colours(ron: &str) -> (SampledArea, Vec<Vec3>) {
        let world = World::new(Recipe::from_ron(ron).unwrap()).unwrap();
        let area = world.sample_square(DVec2::ZERO, 50.0, 100, 0.0);
        let colours = world.ground_colours(&area);
        (area, colours)
    }

    #[test]
    fn a_gradient_colours_the_ground_by_height_alone() {
        let (area, colours) = sample_colours(
            r##"(erosion: (enabled: false), biomes: [(gradient: [
                (height: 45, colour: "#000000"), (height: 55, colour: "#ffffff")])])"##,
        );
        for (&height, colour) in area.land.heights.iter().zip(colours) {
            assert!((colour.x - smoothstep(45.0, 55.0, height)).abs() < 1e-4, "at {height} m");
        }
    }

    #[test]
    fn a_biome_that_does_not_bleed_stays_inside_its_border() {
        let stray_samples = |bleeds: bool| {
            let (area, colours) = sample_colours(&format!(
                r##"(erosion: (enabled: false), biomes: [
                    (name: "white", bleeds: {bleeds}, gradient: [(colour: "#ffffff")]),
                    (name: "black", gradient: [(colour: "#000000")])])"##
            ));
            let white = &area.land.weights.planes[0].1;
            white
                .iter()
                .zip(colours)
                .filter(|&(&weight, colour)| weight < 0.48 && colour.x > 0.0)
                .count()
        };
        assert!(stray_samples(true) > 100);
        assert_eq!(stray_samples(false), 0);
    }

    #[test]
    fn patches_cover_about_their_share() {
        let (_, colours) = sample_colours(
            r##"(erosion: (enabled: false), biomes: [(ground: [(tint: "#000000", tint_strength: 1),
                (tint: "#ffffff", tint_strength: 1, cover: 0.3)])])"##,
        );
        let mean = colours.iter().sum::<Vec3>() / colours.len() as f32;
        assert!((mean.x - 0.3).abs() < 0.06, "{:?}", Colour::from_linear(mean));
    }
}
