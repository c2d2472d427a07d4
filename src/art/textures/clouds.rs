//! The picture from which shaders make clouds and waves.

use glam::Vec4;

use super::{TextureArray, canvas::Canvas};
use crate::noise::Seed;

const SIDE: usize = 256;

/// The broad shapes of clouds, the billows at their edges, and the slope of ripples across and down.
pub(crate) fn clouds_and_ripples() -> TextureArray {
    let mut canvas = Canvas::new(SIDE, Seed(0));
    let shapes = canvas.noise([6, 6], 5, 0.55);
    let puffs = [4, 9, 19, 40, 83].map(|cells| canvas.noise([cells; 2], 1, 0.0));
    let billows =
        |at: usize| puffs.iter().rev().fold(0.0, |finer, puff| 0.55 * finer + puff[at].abs());
    let ripples = canvas.noise([7, 11], 4, 0.45);
    canvas.fill(|at, _, (_, colour)| (ripples[at], colour));
    let texels = canvas.falls().into_iter().enumerate().map(|(at, fall)| {
        Vec4::new(0.5 + 0.7 * shapes[at], 0.1 + billows(at), 0.5 + 4.0 * fall.x, 0.5 + 4.0 * fall.y)
    });
    let mut stack = TextureArray::new(SIDE);
    stack.push_values(texels.collect());
    stack
}
