//! Packs paints, which are the ground's layers, as `shaders/ground/ground_layers.wgsl` reads them.
//!
//! A pixel reads several, and a software driver fetches each word separately for each pixel. So most of
//! their numbers are half floats, two to a word.

use bevy::math::Vec3;
use bytemuck::{Pod, Zeroable};
use half::f16;

use crate::{
    recipe::{MAX_BIOMES, MAX_TOTAL_GROUND_LAYERS, Recipe, Texture},
    world::ground::{Paint, Palette},
};

/// The paints for paving: one for roads, and one for each texture.
const PAVING_PAINTS: usize = 1 + Texture::ALL.len();
/// The most paints that a recipe can have, with two for the caves of each biome.
pub(super) const CAPACITY: usize = PAVING_PAINTS + MAX_TOTAL_GROUND_LAYERS + 2 * MAX_BIOMES;
/// The buffer's fixed size. Bind groups outlive a write to a buffer only if its size stays the same.
pub(super) const BYTES: usize = CAPACITY * size_of::<PackedPaint>();

/// The bits of two half floats, which WGSL reads with `unpack2x16float`.
type HalfPair = [u16; 2];

/// Mirrors `Paint` in the shader.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct PackedPaint {
    colour: Vec3,
    frequency: f32,
    /// The least and the most slope, wetness, sediment and tree cover at which it shows.
    ranges: [HalfPair; 4],
    heights: [f32; 2],
    sharpness_and_patch_level: HalfPair,
    from_water_and_raggedness: HalfPair,
    /// For each channel: its gain, and the reciprocal of its texture's mean.
    gains: [HalfPair; 3],
    patch_weights: [i8; 4],
    layer_and_variation: HalfPair,
    macro_strength_and_blur: HalfPair,
    padding: [u32; 2],
}

/// The bytes of the buffer of all a recipe's paints. `mean_colours` has the mean of each texture.
pub(super) fn pack_paints(recipe: &Recipe, mean_colours: &[Vec3]) -> Vec<u8> {
    let palette = Palette::new(&recipe.scaled(), mean_colours);
    let textures = recipe.ground_textures();
    let pack = |paint: &Paint| {
        let mean = mean_colours[paint.texture_index].max(Vec3::splat(1e-3));
        PackedPaint::new(paint, mean, !textures[paint.texture_index].file.is_empty())
    };
    let mut paints: Vec<_> = palette.paints.iter().map(pack).collect();
    paints.resize(CAPACITY, PackedPaint::zeroed());
    bytemuck::cast_slice(&paints).to_vec()
}

impl PackedPaint {
    /// `mean` is the mean colour of the paint's texture, and `is_from_file` whether the recipe supplies that.
    fn new(paint: &Paint, mean: Vec3, is_from_file: bool) -> Self {
        let (low, high) = (paint.low, paint.high);
        let gain = paint.colour / mean;
        let (broad_strength, drift, blur) = tiling_style(paint.texture, is_from_file);
        Self {
            colour: paint.colour,
            frequency: paint.frequency,
            ranges: [
                half_pair(low.y, high.y),
                half_pair(low.z, high.z),
                half_pair(low.w, high.w),
                half_pair(paint.wooded.x, paint.wooded.y),
            ],
            heights: [low.x, high.x],
            sharpness_and_patch_level: half_pair(paint.sharpness.x, paint.patch_level),
            from_water_and_raggedness: half_pair(paint.from_water.into(), paint.raggedness),
            gains: [0, 1, 2].map(|channel| half_pair(gain[channel], mean[channel].recip())),
            patch_weights: paint
                .patch_weights
                .to_array()
                .map(|share| (127.0 * share).round() as i8),
            layer_and_variation: half_pair(paint.texture_index as f32, drift),
            macro_strength_and_blur: half_pair(broad_strength, blur),
            padding: [0; 2],
        }
    }
}

/// How the shader hides a texture's repeats. Returns the strength of a second, enlarged copy; how much
/// its colour drifts from place to place; and the blur of that copy, as a share of the texture's width.
fn tiling_style(texture: Texture, is_from_file: bool) -> (f32, f32, f32) {
    match texture {
        // A user's picture may not look right at a second scale.
        _ if is_from_file => (0.3, 0.3, 0.15),
        Texture::Grass => (0.9, 1.0, 0.016),
        Texture::ForestFloor => (0.7, 0.8, 0.016),
        Texture::Dirt => (0.6, 0.6, 0.008),
        Texture::Gravel => (0.6, 0.4, 0.016),
        Texture::Sand => (0.5, 0.5, 0.1),
        Texture::Rock => (1.0, 0.4, 0.0),
        Texture::Sandstone => (0.9, 0.35, 0.0),
        Texture::Snow => (0.9, 0.05, 0.004),
        Texture::Plain => (0.0, 0.0, 0.0),
    }
}

/// Converts two numbers to half floats, clamped so that neither becomes infinite.
fn half_pair(first: f32, second: f32) -> HalfPair {
    [first, second].map(|value| f16::from_f32(value).clamp(f16::MIN, f16::MAX).to_bits())
}
