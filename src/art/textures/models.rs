//! The layers of the texture array that all models share, and the painters of cloth, bark and cactus.

use std::f32::consts::TAU;

use glam::{Vec3, Vec4, vec3};

use super::{buildings, canvas::Canvas, downsample, foliage, ground_patterns, tufts};
use crate::{
    noise::{Seed, curve::smoothstep},
    recipe::Texture,
};

/// The width and height of a layer, in texels.
pub(crate) const SIDE: usize = 256;
/// The value of a texel that leaves a model's colour as it is. A texel of 1 brightens it threefold.
pub(crate) const NEUTRAL: f32 = 1.0 / 3.0;
/// The number of shapes that tufts of grass and of flowers each come in.
pub(crate) const TUFT_SHAPES: usize = 3;

/// The index of a layer from [`paint_all`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ModelTexture {
    Plain,
    Cloth,
    Bark,
    BirchBark,
    CactusRibs,
    Stone,
    Leaves,
    SmallLeaves,
    Needles,
    Frond,
    NeedleTufts,
    Strands,
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    Twigs,
    Fern,
    Reeds,
    Ears,
    /// The first of [`TUFT_SHAPES`] layers of grass.
    Blades,
    /// The first of [`TUFT_SHAPES`] layers of flowers.
    Blooms = Self::Blades as isize + TUFT_SHAPES as isize,
    Heath = Self::Blooms as isize + TUFT_SHAPES as isize,
    Plaster,
    Masonry,
    Boards,
    Tiles,
    Thatch,
}

/// Paints every layer, in the order of [`ModelTexture`]. Colours are premultiplied by their opacity.
pub(crate) fn paint_all() -> Vec<Vec<Vec4>> {
    // Tests start dozens of apps, each of which would paint the same layers.
    static SHARED: std::sync::LazyLock<Vec<Vec<Vec4>>> = std::sync::LazyLock::new(paint_layers);
    if cfg!(test) { SHARED.clone() } else { paint_layers() }
}

/// Paints only the first three layers, which are all that creatures use.
pub(crate) fn paint_first() -> Vec<Vec<Vec4>> {
    vec![
        opaque_layer(|canvas| canvas.fill(|_, _, _| (0.0, Vec3::ONE))),
        opaque_layer(paint_cloth),
        opaque_layer(paint_bark),
    ]
}

fn paint_layers() -> Vec<Vec<Vec4>> {
    let mut layers = paint_first();
    layers.extend([
        opaque_layer(paint_birch_bark),
        opaque_layer(paint_cactus_ribs),
        ground_patterns::paint(Texture::Rock, SIDE).to_rgba(Vec3::splat(NEUTRAL)),
        cutout_layer(1, |canvas| foliage::paint_leafy_twigs(canvas, 0.066, 0.6)),
        cutout_layer(2, |canvas| foliage::paint_leafy_twigs(canvas, 0.05, 0.62)),
        cutout_layer(3, foliage::paint_conifer_bough),
        cutout_layer(4, foliage::paint_palm_frond),
        cutout_layer(5, foliage::paint_needle_tufts),
        cutout_layer(6, foliage::paint_strands),
        cutout_layer(10, foliage::paint_bare_twigs),
        cutout_layer(7, tufts::paint_fern),
        cutout_layer(8, tufts::paint_reeds),
        cutout_layer(11, tufts::paint_ears),
    ]);
    for paint_tuft in [tufts::paint_grass_tuft, tufts::paint_flower_tuft] {
        for shape in 0..TUFT_SHAPES {
            layers.push(cutout_layer(shape as u64, |canvas| paint_tuft(canvas, shape)));
        }
    }
    layers.extend([
        cutout_layer(9, tufts::paint_heath),
        opaque_layer(buildings::paint_plaster),
        opaque_layer(buildings::paint_masonry),
        opaque_layer(buildings::paint_boards),
        opaque_layer(buildings::paint_roof_tiles),
        opaque_layer(buildings::paint_thatch),
    ]);
    layers
}

/// The texels of a layer that `paint` fills completely.
fn opaque_layer(paint: fn(&mut Canvas)) -> Vec<Vec4> {
    let mut canvas = Canvas::new(SIDE, Seed(1));
    paint(&mut canvas);
    canvas.to_rgba(Vec3::splat(NEUTRAL))
}

/// The texels of a layer with clear parts. It is painted large and downsampled, for soft edges.
fn cutout_layer(seed: u64, paint: impl Fn(&mut Canvas)) -> Vec<Vec4> {
    let mut canvas = Canvas::new(2 * SIDE, Seed(seed));
    paint(&mut canvas);
    downsample(&canvas.to_rgba(Vec3::splat(NEUTRAL)))
}

fn paint_cloth(canvas: &mut Canvas) {
    let folds = canvas.noise([7, 2], 3, 0.5);
    let weave = canvas.noise([64, 64], 1, 0.0);
    canvas.fill(|index, _, _| (0.0, Vec3::splat(1.0 + 0.45 * folds[index] + 0.2 * weave[index])));
}

/// Paints long plates between furrows.
fn paint_bark(canvas: &mut Canvas) {
    let plates = canvas.cells([20, 4]);
    let scales = canvas.cells([44, 22]);
    let moss = canvas.noise([3, 3], 5, 0.75);
    let grain = canvas.noise([64, 24], 2, 0.7);
    canvas.fill(|index, _, _| {
        let (plate, scale) = (plates[index], scales[index]);
        let ridge = smoothstep(0.0, 0.2, plate.to_border + 0.12 * grain[index]);
        let tone = 1.0 + 0.3 * plate.seed.unit() + 0.3 * scale.seed.unit() + 0.4 * grain[index];
        let brightness = tone * (0.42 + 0.58 * ridge) * (1.0 - 0.25 * plate.from_centre.x);
        // Moss only adds green. Taking green away would turn the bark purple.
        let green = 1.0 + 0.3 * moss[index].max(0.0);
        (0.0, brightness * (1.0 + 0.4 * moss[index]) * vec3(1.0, green, 1.0))
    });
    canvas.warp(8, 0.02);
}

fn paint_birch_bark(canvas: &mut Canvas) {
    let scars = canvas.noise([3, 9], 4, 0.6);
    let lines = canvas.noise([6, 48], 2, 0.6);
    canvas.fill(|index, _, _| {
        let unscarred = smoothstep(0.3, 0.18, scars[index]);
        let line = smoothstep(0.15, 0.35, lines[index]);
        (0.0, Vec3::splat((0.12 + unscarred) * (1.0 - 0.5 * line)))
    });
}

fn paint_cactus_ribs(canvas: &mut Canvas) {
    let stains = canvas.noise([4, 3], 4, 0.7);
    canvas.fill(|index, position, _| {
        let rib = (position.x * 7.0 * TAU).sin().abs();
        let spines =
            smoothstep(0.9, 1.0, rib) * smoothstep(0.2, 0.9, (position.y * 12.0 * TAU).sin());
        (0.0, Vec3::splat(0.45 + 0.7 * rib + 0.4 * stains[index]) + spines * vec3(1.0, 0.6, 0.9))
    });
}
