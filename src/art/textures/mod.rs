//! Generated pictures.
//!
//! Colours are stored as the square root of linear light, which a shader undoes with one multiply.

mod buildings;
mod canvas;
pub(crate) mod clouds;
pub(crate) mod ground;
pub(crate) mod models;
mod texture_array;
mod tiling_noise;

pub(crate) use canvas::Rng;
use glam::Vec3;
pub(crate) use texture_array::{TextureArray, halved};

pub(crate) use crate::mesh::to_byte;

/// A colour in linear light, with a fourth value, as shaders read it.
pub(crate) fn encode(colour: Vec3, fourth: f32) -> [u8; 4] {
    [colour.x.sqrt(), colour.y.sqrt(), colour.z.sqrt(), fourth].map(to_byte)
}
