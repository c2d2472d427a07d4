//! Applies strips to the samples of a grid: cut and fill, paving and clearings.
//!
//! A strip's *bed* is the height that it levels the ground to. Overlapping beds are blended by inverse
//! distance weighting, as the levels of rivers are. The result is level on each strip and continuous
//! between them, through hairpins and junctions.

use glam::DVec2;

use super::{
    location::Strip,
    marks::{BANK_WIDTH, Marks},
};
use crate::{
    noise::{
        Grid,
        curve::{lerp, smoothstep, square},
    },
    world::{LandSamples, water::Water},
};

/// A bed is level for this many metres beyond its strip, so that a mesh's cells never tilt its edge.
const SHOULDER: f32 = 0.7;
/// The least half width that paving is drawn at, in sample spacings. A road narrower than the samples
/// would break into dots.
const MIN_DRAWN_HALF_WIDTH: f32 = 0.7;

/// What the strips so far add up to at one sample.
#[derive(Clone, Copy)]
struct SampleSum {
    marks: Marks,
    /// The distance in metres to the nearest levelled strip; zero on it.
    to_bed: f32,
    weight: f64,
    weighted_bed: f64,
}

impl SampleSum {
    const EMPTY: Self =
        Self { marks: Marks::NONE, to_bed: BANK_WIDTH, weight: 0.0, weighted_bed: 0.0 };
}

/// Accumulates strips over a grid, and then reshapes the land that was sampled on it.
pub(super) struct Earthworks<'g> {
    grid: &'g Grid,
    /// Empty until a strip comes near.
    sums: Vec<SampleSum>,
}

impl<'g> Earthworks<'g> {
    pub fn new(grid: &'g Grid) -> Self {
        Self { grid, sums: Vec::new() }
    }

    /// Adds a strip's paving, clearing and bed to every sample within its reach.
    pub fn add(&mut self, strip: &Strip) {
        self.sums.resize(self.grid.len(), SampleSum::EMPTY);
        let drawn_half_width = strip.half_width.max(MIN_DRAWN_HALF_WIDTH * self.grid.detail as f32);
        self.grid.for_each_within(strip.bounds(), |at, position| {
            let sum = &mut self.sums[at];
            let (to_centreline, bed) = strip.distance_and_bed(position);
            let to_edge = to_centreline - strip.half_width;
            let to_paving = to_centreline - drawn_half_width;
            if let Some(paving) = strip.paving
                && to_paving < sum.marks.to_paving
            {
                let opacity = strip.half_width / drawn_half_width.max(1e-3);
                sum.marks = Marks { to_paving, paving, paving_opacity: opacity, ..sum.marks };
            }
            if let Some(margin) = strip.clearing {
                sum.marks.to_clearing = sum.marks.to_clearing.min(to_edge - margin);
            }
            if strip.is_levelled && to_edge < BANK_WIDTH {
                let to_bed = to_edge.max(0.0);
                let weight = f64::from(bed_weight(strip, position, to_centreline, to_bed));
                sum.to_bed = sum.to_bed.min(to_bed);
                sum.weight += weight;
                sum.weighted_bed += weight * f64::from(bed);
            }
        });
    }

    /// Cuts and fills the land's heights toward the blended beds, and sets its marks.
    pub fn apply_to(self, land: &mut LandSamples) {
        for ((sum, height), water) in self.sums.iter().zip(&mut land.heights).zip(&land.water) {
            if sum.weight > 0.0 {
                let bed = (sum.weighted_bed / sum.weight) as f32;
                *height = limit_near_water(*height, bank_height(*height, bed, sum.to_bed), water);
            }
        }
        land.marks = self.sums.iter().map(|sum| sum.marks).collect();
    }
}

/// The inverse distance weight of a strip's bed at a position, which falls to zero at the end of its bank.
#[inline(always)]
fn bed_weight(strip: &Strip, position: DVec2, to_centreline: f32, to_bed: f32) -> f32 {
    let nearness = square((1.0 - to_bed / BANK_WIDTH) / square(to_bed + 0.5));
    // At a fork or a change of grade, a road's own strip must outweigh those that overlap it.
    let off_centre_penalty = if strip.paving.is_some() {
        3.0 * square(strip.distance_past_ends(position))
            + square(to_centreline.min(strip.half_width))
    } else {
        0.0
    };
    nearness / (1.0 + off_centre_penalty)
}

/// The height of the cutting or embankment `to_bed` metres from a bed. It leaves the bed ever more
/// steeply, until it meets the natural `ground`.
fn bank_height(ground: f32, bed: f32, to_bed: f32) -> f32 {
    let run = (to_bed - SHOULDER).max(0.0);
    let full_rise = (ground - bed).abs();
    let allowed_rise = run * (0.5 + 0.09 * run);
    // A quadratic smooth minimum of the two rounds the crest.
    let rounding = (0.8 * allowed_rise).min(2.0) + 1e-6;
    let nearness = (1.0 - (full_rise - allowed_rise).abs() / rounding).max(0.0);
    let rise = full_rise.min(allowed_rise) - square(nearness) * rounding / 4.0;
    let fade_out = smoothstep(0.55 * BANK_WIDTH, BANK_WIDTH, to_bed);
    lerp(bed + rise.copysign(ground - bed), ground, fade_out)
}

/// Pulls a `shaped` height back toward the `natural` one near water, so that earthworks neither dam
/// a river nor cut its bank away.
fn limit_near_water(natural: f32, shaped: f32, water: &Water) -> f32 {
    let above_water = shaped.max(natural.min(water.level + 0.3));
    let near_shore = smoothstep(-6.0, -2.0, water.depth);
    let on_land = smoothstep(0.0, -0.3, water.depth);
    lerp(natural, lerp(shaped, above_water, near_shore), on_land)
}
