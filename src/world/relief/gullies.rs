//! Gullies too small for the eroded lattice: waves laid across the slope.
//!
//! Each corner of a lattice cell gives a wave of its own phase, as in Gabor noise. Each octave runs
//! down the slopes that the ones before it made, so gullies branch.

use glam::{DVec2, Vec2};

use crate::noise::{
    Seed,
    curve::{smoothstep, split},
};

/// The wavelengths of the octaves, in metres.
const WAVELENGTHS: [f64; 4] = [97.0, 47.0, 23.0, 11.0];
/// Each octave's depth, as a share of the one before.
const PERSISTENCE: f32 = 0.47;
/// How far an octave's own slopes turn the next.
const BRANCHING: f32 = 0.55;

/// From about −1 in a gully to 1 on the rib beside it. `slope` must not be zero.
pub(super) fn gullies(seed: Seed, position: DVec2, slope: Vec2, detail: f64) -> f32 {
    let (mut uphill, mut depth, mut sum) = (slope.normalize(), 1.0, 0.0);
    for (octave, wavelength) in
        (0..).zip(WAVELENGTHS).take_while(|(_, length)| *length >= 2.5 * detail)
    {
        let across = uphill.perp();
        let (height, tilt) = waves(seed.with(octave), position * (1.0 / wavelength), across);
        sum += depth * height;
        depth *= PERSISTENCE;
        uphill = (uphill + across * (BRANCHING * tilt)).normalize();
    }
    sum
}

/// The blended waves at a lattice position, and their tilt along `across`.
#[inline(always)]
fn waves(seed: Seed, position: DVec2, across: Vec2) -> (f32, f32) {
    let ((column, x), (row, z)) = (split(position.x), split(position.y));
    let (east, south) = (smoothstep(0.0, 1.0, x), smoothstep(0.0, 1.0, z));
    let (mut height, mut tilt) = (0.0, 0.0);
    for (down, row_weight) in [(0, 1.0 - south), (1, south)] {
        let line = seed.with(row + down);
        for (right, column_weight) in [(0, 1.0 - east), (1, east)] {
            let offset = Vec2::new(x - right as f32, z - down as f32);
            let phase = offset.dot(across) + line.with(column + right).unit();
            height += row_weight * column_weight * triangle(phase);
            tilt += row_weight * column_weight * triangle(phase + 0.25);
        }
    }
    (height, tilt)
}

/// A wave with sharp crests and troughs, from −1 to 1, for phases above −2.
#[inline(always)]
fn triangle(phase: f32) -> f32 {
    let turns = phase + 2.0;
    (4.0 * (turns - (turns as i32) as f32) - 2.0).abs() - 1.0
}
