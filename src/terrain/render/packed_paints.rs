//! Ground layers as `shaders/ground_layers.wgsl` reads them.
//!
//! A pixel reads several, and a software driver fetches each word for each pixel apart. So most of
//! their numbers are packed two to a word.

use bevy::math::Vec3;
use bytemuck::{Pod, Zeroable};
use half::f16;

use crate::{
    recipe::{MAX_BIOMES, MAX_PAINTS, Recipe, Texture},
    world::ground::{Paint, Palette},
};

/// A road, and each texture.
const PAVINGS: usize = 1 + Texture::ALL.len();
/// With two for the caves of each biome.
pub(crate) const CAPACITY: usize = PAVINGS + MAX_PAINTS + 2 * MAX_BIOMES;
/// Bind groups outlive a write to a buffer only if its size stays the same.
pub(crate) const BYTES: usize = CAPACITY * size_of::<Packed>();

type Pair = [u16; 2];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Packed {
    colour: Vec3,
    frequency: f32,
    /// Of slope, wetness, sediment and tree cover.
    ranges: [Pair; 4],
    heights: [f32; 2],
    sharpness_and_patch_level: Pair,
    from_water_and_raggedness: Pair,
    /// For each channel: its gain, and the reciprocal of its texture's mean.
    gains: [Pair; 3],
    grain: [i8; 4],
    layer_and_drift: Pair,
    broad_strength_and_blur: Pair,
    padding: [u32; 2],
}

/// `means` holds the mean colour of each texture.
pub(crate) fn packed(recipe: &Recipe, means: &[Vec3]) -> Vec<u8> {
    let palette = Palette::new(&recipe.scaled(), |texture| means[texture as usize]);
    let pack = |paint: &Paint| {
        let mut files = recipe.textures.iter();
        let is_own = files.any(|own| own.texture == paint.texture && !own.file.is_empty());
        Packed::new(paint, means[paint.texture as usize].max(Vec3::splat(1e-3)), is_own)
    };
    let mut paints: Vec<_> = palette.paints.iter().map(pack).collect();
    paints.resize(CAPACITY, Packed::zeroed());
    bytemuck::cast_slice(&paints).to_vec()
}

impl Packed {
    fn new(paint: &Paint, mean: Vec3, is_own_picture: bool) -> Self {
        let (low, high, gain) = (paint.low, paint.high, paint.colour / mean);
        let (broad_strength, drift, blur) = character(paint.texture, is_own_picture);
        Self {
            colour: paint.colour,
            frequency: paint.frequency,
            ranges: [
                pair(low.y, high.y),
                pair(low.z, high.z),
                pair(low.w, high.w),
                pair(paint.wooded.x, paint.wooded.y),
            ],
            heights: [low.x, high.x],
            sharpness_and_patch_level: pair(paint.sharpness.x, paint.patch_level),
            from_water_and_raggedness: pair(paint.from_water.into(), paint.raggedness),
            gains: [0, 1, 2].map(|channel| pair(gain[channel], mean[channel].recip())),
            grain: paint.grain.to_array().map(|share| (127.0 * share).round() as i8),
            layer_and_drift: pair((paint.texture as u8).into(), drift),
            broad_strength_and_blur: pair(broad_strength, blur),
            padding: [0; 2],
        }
    }
}

/// The strength of a texture's larger scale, that of its drift in colour, and the finest share of its
/// width that shows at the larger scale.
fn character(texture: Texture, is_own_picture: bool) -> (f32, f32, f32) {
    match texture {
        // It may not look right at a second scale.
        _ if is_own_picture => (0.3, 0.3, 0.15),
        Texture::Grass => (0.9, 1.0, 0.016),
        Texture::ForestFloor => (0.7, 0.8, 0.016),
        Texture::Dirt => (0.6, 0.6, 0.008),
        Texture::Gravel => (0.6, 0.4, 0.016),
        Texture::Sand => (0.3, 0.35, 0.004),
        Texture::Rock => (1.0, 0.4, 0.0),
        Texture::Sandstone => (0.9, 0.35, 0.0),
        Texture::Snow => (0.6, 0.05, 0.004),
        Texture::Plain => (0.0, 0.0, 0.0),
    }
}

fn pair(first: f32, second: f32) -> Pair {
    [first, second].map(|value| f16::from_f32(value).clamp(f16::MIN, f16::MAX).to_bits())
}
