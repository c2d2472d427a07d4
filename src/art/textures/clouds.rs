//! The noise texture from which shaders make clouds and waves.

use glam::Vec4;

use super::{TextureArray, canvas::Canvas};
use crate::noise::Seed;

const SIDE: usize = 256;

/// One tiling layer, whose channels are the broad shapes of clouds, the billows at their edges, and
/// the slope of ripples across and down.
pub(crate) fn clouds_and_ripples() -> TextureArray {
    let mut canvas = Canvas::new(SIDE, Seed(0));
    let shapes = canvas.noise([6, 6], 5, 0.55);
    let billow_octaves = [4, 9, 19, 40, 83].map(|cells| canvas.noise([cells; 2], 1, 0.0));
    let billows = |index: usize| {
        billow_octaves.iter().rev().fold(0.0, |finer, octave| 0.55 * finer + octave[index].abs())
    };
    let ripples = canvas.noise([7, 11], 4, 0.45);
    canvas.fill(|index, _, (_, colour)| (ripples[index], colour));
    let texels = canvas.downhill_slopes().into_iter().enumerate().map(|(index, slope)| {
        let shape = 0.5 + 0.7 * shapes[index];
        Vec4::new(shape, 0.1 + billows(index), 0.5 + 4.0 * slope.x, 0.5 + 4.0 * slope.y)
    });
    let mut array = TextureArray::new(SIDE);
    array.push_values(texels.collect());
    array
}
