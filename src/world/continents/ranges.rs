//! Mountain belts: bands along the lines on which a smooth field is zero, which makes long chains.

use glam::{DVec2, Vec2};

use crate::noise::{
    Fractal, Grid, Seed,
    curve::{lerp, smoothstep},
};

/// Of the faults' field, and of the widest range, in metres.
const WAVELENGTH: f64 = 190e3;
const HALF_WIDTH: f32 = 27e3;
/// The step over which the field's gradient is measured, in metres.
const STEP: f64 = WAVELENGTH / 50.0;

pub(super) struct Ranges {
    /// Faults are the lines on which this is zero, and its contours run along them.
    pub strike: Fractal,
    /// Its broad octaves, here and a step to the east and to the south.
    broad: [Fractal; 3],
    /// How high and wide the range on a fault is, if it has one.
    orogeny: Fractal,
}

impl Ranges {
    pub fn new(seed: Seed) -> Self {
        let field = |octaves| Fractal::with_spectrum(seed, WAVELENGTH, octaves, 0.42, 2.0);
        Self {
            strike: field(6),
            broad: [DVec2::ZERO, DVec2::X, DVec2::Y].map(|way| field(2).offset(way * STEP)),
            orogeny: Fractal::new(seed.named("orogeny"), 0.65 * WAVELENGTH, 4).scaled(1.0, 0.05),
        }
    }

    /// How far each sample is in a belt: from 0 outside one to 1 along the crest of a great range.
    pub fn belts(&self, grid: &Grid) -> Vec<f32> {
        /// The least rise in a step. It keeps ranges narrow where two faults nearly meet.
        const LEAST_RISE: f32 = 0.009;
        let [here, east, south] = self.broad.each_ref().map(|field| field.sample(grid));
        let [strike, orogeny] = [&self.strike, &self.orogeny].map(|field| field.sample(grid));
        let belt = |at: usize| {
            let rise = Vec2::new(east[at] - here[at], south[at] - here[at]);
            let from_fault = strike[at] * STEP as f32 / rise.extend(LEAST_RISE).length();
            let strength = smoothstep(-0.15, 0.25, orogeny[at]);
            // One side is a steep front, and the other falls away through foothills.
            let side = if from_fault > 0.0 { 0.75 } else { 1.25 };
            let half_width = side * HALF_WIDTH * lerp(0.6, 1.0, strength);
            strength.sqrt() * smoothstep(half_width, 0.0, from_fault.abs())
        };
        (0..grid.len()).map(belt).collect()
    }

    pub fn belt_at(&self, position: DVec2) -> f32 {
        self.belts(&Grid::point(position))[0]
    }

    /// The highest of the belts in a square that reaches `metres` from a position.
    pub fn highest_around(&self, position: DVec2, metres: f64) -> f32 {
        let around = Grid::square(position - metres, 0.5 * metres, 5);
        self.belts(&around).into_iter().fold(0.0, f32::max)
    }
}
