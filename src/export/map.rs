//! Pictures from above.

use glam::{Vec2, Vec3, Vec4};
use image::RgbImage;

use super::{Area, Progress, raster::fill, symbols};
use crate::{
    noise::{Grid, curve::smoothstep},
    recipe::Colour,
    world::{
        SampledArea, World,
        scatter::{self, Canopy},
        water::WaterQuery,
    },
};

pub(crate) const SHALLOWS: Colour = Colour::hex(0x5b9db0);
const DEEPS: Colour = Colour::hex(0x1f4468);
pub(crate) const RIVERS: Colour = Colour::hex(0x3f7fab);
/// From the north-west, as on most maps.
const LIGHT: Vec3 = Vec3::new(-0.5, std::f32::consts::FRAC_1_SQRT_2, -0.5);

/// What a map shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Layer {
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

pub(crate) fn draw(world: &World, area: Area, layer: Layer, progress: Progress) -> RgbImage {
    let spacing = area.spacing();
    // One more sample on every side gives the edge pixels their slopes.
    let wider = Area { span: area.span + 2.0 * spacing, side: area.side + 2, ..area };
    let grid = wider.grid().with_detail(spacing);
    let pixels = if layer == Layer::Heights {
        let inner = grid.part(1..area.side + 1, 1..area.side + 1);
        greys(&fill(area.side, spacing, spacing, progress, |columns, rows| {
            world.sample(&inner.part(columns, rows)).heights
        }))
    } else {
        fill(area.side, spacing, spacing, progress, |columns, rows| {
            paint(
                world,
                &grid.part(columns.start..columns.end + 2, rows.start..rows.end + 2),
                layer,
            )
        })
    };
    RgbImage::from_vec(area.side as u32, area.side as u32, pixels.into_flattened())
        .expect("one pixel for each sample")
}

/// One layer of one biome's relief, from black at −1 to white at 1.
pub(crate) fn draw_pattern(world: &World, area: Area, biome: usize, layer: usize) -> RgbImage {
    let (grid, side) = (area.grid().with_detail(area.spacing()), area.side as u32);
    let pattern =
        world.uplift.pattern(biome, layer, &grid).unwrap_or_else(|| vec![0.0; grid.len()]);
    RgbImage::from_fn(side, side, |x, y| {
        image::Rgb([(127.5 + 127.5 * pattern[(y * side + x) as usize]) as u8; 3])
    })
}

fn greys(heights: &[f32]) -> Vec<[u8; 3]> {
    let (low, high) =
        heights.iter().fold((f32::MAX, f32::MIN), |(low, high), &at| (low.min(at), high.max(at)));
    heights
        .iter()
        .map(|height| [((height - low) / (high - low).max(1e-3) * 255.0) as u8; 3])
        .collect()
}

/// The pixels of a block, less its outermost samples.
fn paint(world: &World, grid: &Grid, layer: Layer) -> Vec<[u8; 3]> {
    let (tract, pixel) = (world.sample_area(grid), grid.detail as f32);
    let (land, canopy, tints) = (&tract.land, world.canopy(&tract), scatter::tints(world.recipe()));
    // Rivers at their true widths, so that those far below a pixel show only faintly.
    let rivers = world.waters(&tract.grid, WaterQuery::water(pixel, 0.0));
    let [shallows, deeps, running] = [SHALLOWS, DEEPS, RIVERS].map(Colour::linear);
    let colours = (0..tract.grid.len()).map(|at| {
        let light = tract.normal(at).dot(LIGHT).max(0.0);
        if layer == Layer::Shade {
            return [(light * 255.0) as u8; 3];
        }
        let ground = ground_colour(world, &tract, at, (canopy[at], &tints), layer)
            * (0.25 + 1.7 * light * light);
        let river = rivers.at(at).map_or(0.0, |water| {
            smoothstep(0.9 * pixel, 0.2 * pixel, water.shore)
                * (9.0 * water.half_width / pixel).sqrt().min(1.0)
        });
        let water = land.water[at];
        // The biomes of the sea show through it.
        let cover = if layer == Layer::Biomes { 0.6 } else { 1.0 };
        let is_open_water =
            water.depth > 0.0 && (water.level == 0.0 || water.current == Vec2::ZERO);
        Colour::from_linear(if is_open_water {
            ground.lerp(shallows.lerp(deeps, water.depth / (water.depth + 12.0)), cover)
        } else {
            ground.lerp(running, river)
        })
        .0
    });
    let mut pixels: Vec<_> = colours.collect();
    if layer != Layer::Shade {
        symbols::draw(world, &tract.grid, &mut pixels);
    }
    pixels
}

fn ground_colour(
    world: &World,
    tract: &SampledArea,
    at: usize,
    (canopy, tints): (Canopy, &[Vec4]),
    layer: Layer,
) -> Vec3 {
    if layer == Layer::Biomes {
        let weights = tract.land.weights.at(at);
        return weights
            .map(|(biome, weight)| world.recipe().biomes[biome].colour.linear() * weight)
            .sum();
    }
    let colour = world.palette.colour(tract, at, canopy.cover);
    let [first, second] = canopy.rules.map(|(rule, _)| tints[usize::from(rule)].truncate());
    colour.lerp(first.lerp(second, canopy.second_share()), canopy.cover)
}
