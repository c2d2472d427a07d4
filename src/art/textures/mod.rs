//! Generated textures.
//!
//! Colours are stored as the square root of linear light, which a shader undoes with one multiply.

#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod billows;
mod buildings;
mod canvas;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod clouds;
mod foliage;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod ground;
mod ground_patterns;
pub(crate) mod models;
mod texture_array;
mod tiling_noise;
mod tufts;

use glam::Vec3;
pub(crate) use texture_array::TextureArray;
pub(super) use texture_array::downsample;

use crate::mesh::to_byte;

/// The bytes that shaders read for a colour in linear light. `alpha` is stored as it is, from 0 to 1.
pub(crate) fn encode_colour(colour: Vec3, alpha: f32) -> [u8; 4] {
    [colour.x.sqrt(), colour.y.sqrt(), colour.z.sqrt(), alpha].map(to_byte)
}
