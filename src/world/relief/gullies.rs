//! Gully noise, for channels too small for the eroded lattice: waves whose crests run down the slope.
//!
//! Each corner of a lattice cell gives a wave of its own phase, as in Gabor noise. Each octave runs
//! down the slopes that the ones before it made, so gullies branch.

use glam::{Vec2, Vec4};

use crate::noise::{
    Grid, Seed,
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

/// A sample that is to have gullies.
pub(super) struct GullySample {
    pub column: usize,
    pub row: usize,
    /// The direction of the ground's gradient.
    pub uphill: Vec2,
}

/// Where one column or row of a grid lies on an octave's lattice.
#[derive(Clone, Copy)]
struct LatticeLine {
    cell: i64,
    fraction: f32,
    /// That of the cell's far corners.
    weight: f32,
}

/// The noise at some samples of a grid: from about −1 in a gully to 1 on the rib beside it.
///
/// It takes each octave in turn over all samples, as a sample's next octave must wait for its last.
pub(super) fn gully_noise(seed: Seed, grid: &Grid, mut samples: Vec<GullySample>) -> Vec<f32> {
    let mut sums = vec![0.0; samples.len()];
    let mut amplitude = 1.0;
    let octaves = (0..).zip(WAVELENGTHS);
    for (octave, wavelength) in
        octaves.take_while(|(_, length)| *length >= MIN_SAMPLES_PER_WAVE * grid.detail)
    {
        let seed = seed.with(octave);
        let [columns, rows] = [&grid.xs, &grid.zs].map(|line| lattice_lines(line, wavelength));
        // Neighbouring samples mostly share a cell, so its phases are kept until it changes.
        let mut kept = (None, [0.0; 4]);
        for (sample, sum) in samples.iter_mut().zip(&mut sums) {
            let (column, row) = (columns[sample.column], rows[sample.row]);
            if kept.0 != Some((column.cell, row.cell)) {
                let phase = |right: i64, down: i64| {
                    seed.with(row.cell + down).with(column.cell + right).unit()
                };
                kept = (
                    Some((column.cell, row.cell)),
                    [phase(0, 0), phase(1, 0), phase(0, 1), phase(1, 1)],
                );
            }
            let across = sample.uphill.perp();
            let (height, tilt) = blended_waves(kept.1, column, row, across);
            *sum += amplitude * height;
            sample.uphill = (sample.uphill + across * (BRANCHING * tilt)).normalize();
        }
        amplitude *= PERSISTENCE;
    }
    sums
}

fn lattice_lines(positions: &[f64], wavelength: f64) -> Vec<LatticeLine> {
    let line = |&metres: &f64| {
        let (cell, fraction) = cell_and_fraction(metres * (1.0 / wavelength));
        LatticeLine { cell, fraction, weight: smoothstep(0.0, 1.0, fraction) }
    };
    positions.iter().map(line).collect()
}

/// Blends the waves of the four corners of a lattice cell, which have `phases`, row by row. Returns
/// their height and their tilt along `across`, the direction in which they vary.
#[inline(always)]
fn blended_waves(
    phases: [f32; 4],
    column: LatticeLine,
    row: LatticeLine,
    across: Vec2,
) -> (f32, f32) {
    let (x, z) = (column.fraction, row.fraction);
    let (east, south) = (column.weight, row.weight);
    let from_corners = (Vec4::new(x, x - 1.0, x, x - 1.0), Vec4::new(z, z, z - 1.0, z - 1.0));
    let phases = from_corners.0 * across.x + from_corners.1 * across.y + Vec4::from(phases);
    let weights = Vec4::new(1.0 - south, 1.0 - south, south, south)
        * Vec4::new(1.0 - east, east, 1.0 - east, east);
    // One after another, as the order of a sum is part of the land.
    let sum =
        |waves: Vec4| (weights * waves).to_array().into_iter().fold(0.0, |sum, wave| sum + wave);
    // A quarter of a period on, the wave stands in for its own derivative.
    (sum(triangle_waves(phases)), sum(triangle_waves(phases + 0.25)))
}

/// Triangle waves from −1 to 1, with a period of 1. `phases` must be above −2.
#[inline(always)]
fn triangle_waves(phases: Vec4) -> Vec4 {
    let periods = phases + 2.0;
    let fractions = periods - periods.trunc();
    (4.0 * fractions - 2.0).abs() - 1.0
}
