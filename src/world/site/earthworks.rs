//! What strips do to the samples of a grid.
//!
//! Their beds are blended by inverse distance, as the levels of rivers are. That is level on each
//! strip and continuous between them, through hairpins and junctions.

use super::{
    location::Strip,
    marks::{BANK, Marks},
};
use crate::{
    noise::{
        Grid,
        curve::{lerp, smoothstep, square},
    },
    world::Land,
};

/// A bed is level for this many metres beyond its strip, so that a mesh's cells never tilt its edge.
const SHOULDER: f32 = 0.7;

#[derive(Clone, Copy)]
struct Sum {
    marks: Marks,
    to_bed: f32,
    weight: f64,
    height: f64,
}

pub(super) struct Earthworks<'g> {
    grid: &'g Grid,
    /// Empty until a strip comes near.
    sums: Vec<Sum>,
}

impl<'g> Earthworks<'g> {
    pub fn new(grid: &'g Grid) -> Self {
        Self { grid, sums: Vec::new() }
    }

    pub fn add(&mut self, strip: &Strip) {
        let nothing = Sum { marks: Marks::NONE, to_bed: BANK, weight: 0.0, height: 0.0 };
        self.sums.resize(self.grid.len(), nothing);
        // A road narrower than the samples would break into dots.
        let drawn = strip.half_width.max(0.7 * self.grid.detail as f32);
        self.grid.for_each_within(strip.bounds(), |at, position| {
            let (sum, (distance, bed)) = (&mut self.sums[at], strip.beside(position));
            let outside = distance - strip.half_width;
            if let Some(paving) = strip.paving.filter(|_| distance - drawn < sum.marks.to_paving) {
                let boldness = strip.half_width / drawn.max(1e-3);
                sum.marks = Marks { to_paving: distance - drawn, paving, boldness, ..sum.marks };
            }
            if let Some(margin) = strip.clearing {
                sum.marks.to_clearing = sum.marks.to_clearing.min(outside - margin);
            }
            if strip.is_levelled && outside < BANK {
                let outside = outside.max(0.0);
                // At a fork or a change of grade, a road's own strip must outweigh those that overlap it.
                let astray = strip.paving.map_or(0.0, |_| {
                    3.0 * square(strip.past_ends(position)) + square(distance.min(strip.half_width))
                });
                let nearness = square((1.0 - outside / BANK) / square(outside + 0.5));
                let weight = f64::from(nearness / (1.0 + astray));
                sum.to_bed = sum.to_bed.min(outside);
                sum.weight += weight;
                sum.height += weight * f64::from(bed);
            }
        });
    }

    pub fn finish(self, land: &mut Land) {
        for ((sum, height), water) in self.sums.iter().zip(&mut land.heights).zip(&land.water) {
            if sum.weight > 0.0 {
                let shaped = bank(*height, (sum.height / sum.weight) as f32, sum.to_bed);
                // Nothing dams a river, or cuts its bank away.
                let held = shaped.max(height.min(water.level + 0.3));
                let shaped = lerp(shaped, held, smoothstep(-6.0, -2.0, water.depth));
                *height = lerp(*height, shaped, smoothstep(0.0, -0.3, water.depth));
            }
        }
        land.marks = self.sums.iter().map(|sum| sum.marks).collect();
    }
}

/// The ground `out` metres from a bed. It leaves the bed ever more steeply, until it meets the land.
fn bank(ground: f32, bed: f32, out: f32) -> f32 {
    let run = (out - SHOULDER).max(0.0);
    let (wanted, allowed) = ((ground - bed).abs(), run * (0.5 + 0.09 * run));
    // A smooth minimum rounds the crest.
    let rounding = (0.8 * allowed).min(2.0) + 1e-6;
    let nearness = (1.0 - (wanted - allowed).abs() / rounding).max(0.0);
    let rise = wanted.min(allowed) - square(nearness) * rounding / 4.0;
    lerp(bed + rise.copysign(ground - bed), ground, smoothstep(0.55 * BANK, BANK, out))
}
