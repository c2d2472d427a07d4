//! Gully noise, for channels too small for the eroded lattice: waves whose crests run down the slope.
//!
//! Each corner of a lattice cell gives a wave of its own phase, as in Gabor noise. Each octave runs
//! down the slopes that the ones before it made, so gullies branch.

use glam::{DVec2, Vec2};

use crate::noise::{
    Seed,
    curve::{cell_and_fraction, smoothstep},
};

/// The wavelengths of the octaves, in metres.
const WAVELENGTHS: [f64; 4] = [97.0, 47.0, 23.0, 11.0];
/// Each octave's amplitude, as a fraction of the one before.
const PERSISTENCE: f32 = 0.47;
/// How far an octave's own slopes turn the next.
const BRANCHING: f32 = 0.55;
/// An octave with fewer samples than this to a wavelength is left out, as it would alias.
const MIN_SAMPLES_PER_WAVE: f64 = 2.5;

/// The noise at a position: from about −1 in a gully to 1 on the rib beside it. `slope` is the ground's
/// gradient, and must not be zero. `detail` is that of the grid, in metres.
pub(super) fn gully_noise(seed: Seed, position: DVec2, slope: Vec2, detail: f64) -> f32 {
    let mut uphill = slope.normalize();
    let mut amplitude = 1.0;
    let mut sum = 0.0;
    let octaves = (0..).zip(WAVELENGTHS);
    for (octave, wavelength) in
        octaves.take_while(|(_, length)| *length >= MIN_SAMPLES_PER_WAVE * detail)
    {
        let across = uphill.perp();
        let (height, tilt) =
            blended_waves(seed.with(octave), position * (1.0 / wavelength), across);
        sum += amplitude * height;
        amplitude *= PERSISTENCE;
        uphill = (uphill + across * (BRANCHING * tilt)).normalize();
    }
    sum
}

/// Blends the waves of the four lattice corners around `position`, which is in wavelengths. Returns
/// their height and their tilt along `across`, the direction in which they vary.
#[inline(always)]
fn blended_waves(seed: Seed, position: DVec2, across: Vec2) -> (f32, f32) {
    let (column, x) = cell_and_fraction(position.x);
    let (row, z) = cell_and_fraction(position.y);
    let east_weight = smoothstep(0.0, 1.0, x);
    let south_weight = smoothstep(0.0, 1.0, z);
    let mut height = 0.0;
    let mut tilt = 0.0;
    for (down, row_weight) in [(0, 1.0 - south_weight), (1, south_weight)] {
        let row_seed = seed.with(row + down);
        for (right, column_weight) in [(0, 1.0 - east_weight), (1, east_weight)] {
            let from_corner = Vec2::new(x - right as f32, z - down as f32);
            let phase = from_corner.dot(across) + row_seed.with(column + right).unit();
            height += row_weight * column_weight * triangle_wave(phase);
            // A quarter of a period on, the wave stands in for its own derivative.
            tilt += row_weight * column_weight * triangle_wave(phase + 0.25);
        }
    }
    (height, tilt)
}

/// A triangle wave from −1 to 1, with a period of 1. `phase` must be above −2.
#[inline(always)]
fn triangle_wave(phase: f32) -> f32 {
    let periods = phase + 2.0;
    let fraction = periods - (periods as i32) as f32;
    (4.0 * fraction - 2.0).abs() - 1.0
}
