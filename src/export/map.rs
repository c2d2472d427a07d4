//! Draws maps: pictures of the world from above, with north at the top.

use glam::{Vec2, Vec3, Vec4};
use image::RgbImage;

use super::{
    ProgressCallback, RasterArea,
    raster::{fill_in_blocks, min_and_max},
    symbols,
};
use crate::{
    noise::{Grid, curve::smoothstep},
    recipe::Colour,
    world::{
        SampledArea, World,
        edits::DISTURBANCE,
        scatter::{self, Canopy},
        water::WaterQuery,
    },
};

pub(crate) const SHALLOW_WATER: Colour = Colour::hex(0x5b9db0);
const DEEP_WATER: Colour = Colour::hex(0x1f4468);
pub(crate) const RIVER: Colour = Colour::hex(0x3f7fab);
/// The depth in metres at which water is halfway from the shallow colour to the deep one.
const MID_DEPTH: f32 = 12.0;

/// The direction to the light, which is in the north-west as on most maps.
const TO_LIGHT: Vec3 = Vec3::new(-0.5, std::f32::consts::FRAC_1_SQRT_2, -0.5);
/// Where pixels are wider than this many metres, relief is exaggerated as in an atlas, or it would fade away.
const TRUE_RELIEF_PIXEL: f32 = 80.0;
const AMBIENT_LIGHT: f32 = 0.25;
const DIRECT_LIGHT: f32 = 1.7;

/// What a map shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum MapLayer {
    /// Shaded relief in the colours of the ground, with water.
    Relief,
    /// Shaded relief in grey.
    Shade,
    /// Each biome in its own colour, with water.
    #[value(alias = "biome")]
    Biomes,
    /// From black at the lowest point to white at the highest.
    #[value(alias = "height")]
    Heights,
}

/// Draws a map with one pixel for each sample of `area`.
pub(crate) fn draw(
    world: &World,
    area: RasterArea,
    layer: MapLayer,
    progress: ProgressCallback,
) -> RgbImage {
    let spacing = area.spacing();
    // One more sample on every side gives the edge pixels their slopes.
    let padded_area = RasterArea { span: area.span + 2.0 * spacing, side: area.side + 2, ..area };
    let padded_grid = padded_area.grid().with_detail(spacing);
    let pixels = if layer == MapLayer::Heights {
        let grid = padded_grid.subgrid(1..area.side + 1, 1..area.side + 1);
        let heights = fill_in_blocks(area.side, spacing, spacing, progress, |columns, rows| {
            world.sample(&grid.subgrid(columns, rows)).heights
        });
        heights_to_greyscale(&heights)
    } else {
        fill_in_blocks(area.side, spacing, spacing, progress, |columns, rows| {
            let padded_block =
                padded_grid.subgrid(columns.start..columns.end + 2, rows.start..rows.end + 2);
            draw_block(world, &padded_block, layer)
        })
    };
    RgbImage::from_vec(area.side as u32, area.side as u32, pixels.into_flattened())
        .expect("one pixel for each sample")
}

/// Draws the noise of one layer of one biome's relief, from black at −1 to white at 1.
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) fn draw_relief_layer(
    world: &World,
    area: RasterArea,
    biome: usize,
    layer: usize,
) -> RgbImage {
    let grid = area.grid().with_detail(area.spacing());
    let values =
        world.uplift.layer_pattern(biome, layer, &grid).unwrap_or_else(|| vec![0.0; grid.len()]);
    let side = area.side as u32;
    RgbImage::from_fn(side, side, |x, y| {
        let value = values[(y * side + x) as usize];
        image::Rgb([(127.5 + 127.5 * value) as u8; 3])
    })
}

/// Grey pixels, from black for the lowest height to white for the highest.
fn heights_to_greyscale(heights: &[f32]) -> Vec<[u8; 3]> {
    let (low, high) = min_and_max(heights);
    let range = (high - low).max(1e-3);
    heights.iter().map(|height| [((height - low) / range * 255.0) as u8; 3]).collect()
}

/// The sRGB pixels of a block. The outermost samples of `padded_grid` only give slopes, and get none.
fn draw_block(world: &World, padded_grid: &Grid, layer: MapLayer) -> Vec<[u8; 3]> {
    let block = world.sample_area(padded_grid);
    let pixel_size = padded_grid.detail as f32;
    let canopy = world.canopy(&block);
    let tints = scatter::tints(world.recipe());
    // Rivers at their true widths, so that those far narrower than a pixel show only faintly.
    let rivers = world.nearby_water(&block.grid, WaterQuery::visible_water(pixel_size, 0.0));
    let [shallow_colour, deep_colour, river_colour] =
        [SHALLOW_WATER, DEEP_WATER, RIVER].map(Colour::linear);
    // The biomes of the sea show through it.
    let water_opacity = if layer == MapLayer::Biomes { 0.6 } else { 1.0 };
    let exaggeration = (pixel_size / TRUE_RELIEF_PIXEL).max(1.0).powf(0.42);

    let pixels = (0..block.grid.len()).map(|index| {
        let slope = exaggeration * block.slopes[index];
        let light = Vec3::new(-slope.x, 1.0, -slope.y).normalize().dot(TO_LIGHT).max(0.0);
        if layer == MapLayer::Shade {
            return [(light * 255.0) as u8; 3];
        }
        let unlit = match layer {
            MapLayer::Biomes => biome_colour(world, &block, index),
            _ => ground_colour(world, &block, index, canopy[index], &tints),
        };
        let ground = unlit * (AMBIENT_LIGHT + DIRECT_LIGHT * light * light);

        let water = block.land.water[index];
        let is_sea_or_lake =
            water.depth > 0.0 && (water.level == 0.0 || water.current == Vec2::ZERO);
        let colour = if is_sea_or_lake {
            let deepness = water.depth / (water.depth + MID_DEPTH);
            ground.lerp(shallow_colour.lerp(deep_colour, deepness), water_opacity)
        } else {
            let opacity = if block.land.marks_at(index).rise.abs() > DISTURBANCE {
                f32::from(water.depth > 0.0)
            } else {
                rivers.at(index).map_or(0.0, |river| {
                    river_opacity(river.shore_distance, river.half_width, pixel_size)
                })
            };
            ground.lerp(river_colour, opacity)
        };
        Colour::from_linear(colour).0
    });
    let mut pixels: Vec<_> = pixels.collect();
    if layer != MapLayer::Shade {
        symbols::draw(world, &block.grid, &mut pixels);
    }
    pixels
}

/// How strongly a river shows in a pixel, from 0 to 1. All three lengths are in metres.
fn river_opacity(distance_to_shore: f32, half_width: f32, pixel_size: f32) -> f32 {
    let nearness = smoothstep(0.9 * pixel_size, 0.2 * pixel_size, distance_to_shore);
    let share_of_pixel = half_width / pixel_size;
    // Brooks fade out altogether, which leaves a wide map its main rivers.
    let narrowness_fade =
        (12.0 * share_of_pixel).sqrt().min(1.0) * smoothstep(0.002, 0.02, share_of_pixel);
    nearness * narrowness_fade
}

/// The biomes' map colours, blended by their weights at a sample, in linear RGB.
fn biome_colour(world: &World, block: &SampledArea, index: usize) -> Vec3 {
    let weights = block.land.weights.at(index);
    weights.map(|(biome, weight)| world.recipe().biomes[biome].colour.linear() * weight).sum()
}

/// The colour of the ground and the tree crowns over it at a sample, in linear RGB.
/// `tints` has the colour of each scatter rule.
fn ground_colour(
    world: &World,
    block: &SampledArea,
    index: usize,
    canopy: Canopy,
    tints: &[Vec4],
) -> Vec3 {
    let ground = world.pictured_palette().colour(block, index, canopy.cover);
    let [first, second] = canopy.rules.map(|(rule, _)| tints[usize::from(rule)].truncate());
    let crowns = first.lerp(second, canopy.second_share());
    ground.lerp(crowns, canopy.cover)
}
