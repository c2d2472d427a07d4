//! Mountain belts: bands along the lines on which a smooth field is zero, which makes long chains.

use glam::{DVec2, Vec2};

use crate::noise::{
    Fractal, Grid, Seed,
    curve::{lerp, smoothstep},
};

/// The great ranges, and the lesser ones that break up the land between them.
pub(super) struct Ranges {
    great: FaultSystem,
    lesser: FaultSystem,
}

/// One family of faults, with a range along parts of each.
struct FaultSystem {
    /// Faults are the lines on which this is zero.
    field: Fractal,
    /// Its broad octaves, here and a step to the east and to the south. They give its gradient.
    broad: [Fractal; 3],
    step: f32,
    /// How high and wide the range on a fault is, if it has one.
    orogeny: Fractal,
    /// Of its widest range, in metres.
    half_width: f32,
}

impl Ranges {
    /// `size` is that of a continent, in metres.
    pub fn new(seed: Seed, size: f64) -> Self {
        Self {
            great: FaultSystem::new(seed.named("great"), 170e3 + 0.1 * size, 23e3, 0.1),
            lesser: FaultSystem::new(seed.named("lesser"), 80e3, 8e3, -0.02),
        }
    }

    /// How far each sample is in a belt: from 0 outside one to 1 along the crest of a great range.
    pub fn belts(&self, grid: &Grid) -> Vec<f32> {
        const LESSER_CREST: f32 = 0.52;
        let both = self.great.belts(grid).into_iter().zip(self.lesser.belts(grid));
        both.map(|(great, lesser)| great.max(LESSER_CREST * lesser)).collect()
    }

    pub fn belt_at(&self, position: DVec2) -> f32 {
        self.belts(&Grid::point(position))[0]
    }

    /// A field whose contours run along the great ranges, and which is zero on their faults.
    pub fn strike(&self) -> &Fractal {
        &self.great.field
    }
}

impl FaultSystem {
    /// The greater `activity` is, the more of each fault has a range.
    fn new(seed: Seed, wavelength: f64, half_width: f32, activity: f32) -> Self {
        let step = wavelength / 50.0;
        let field = |octaves| Fractal::with_spectrum(seed, wavelength, octaves, 0.38, 2.0);
        Self {
            field: field(6),
            broad: [DVec2::ZERO, DVec2::X, DVec2::Y].map(|way| field(2).offset(way * step)),
            step: step as f32,
            orogeny: Fractal::new(seed.named("orogeny"), 0.6 * wavelength, 4).scaled(1.0, activity),
            half_width,
        }
    }

    fn belts(&self, grid: &Grid) -> Vec<f32> {
        /// The least gradient, in a step. It keeps ranges narrow where two faults nearly meet.
        const LEAST_RISE: f32 = 0.009;
        let [here, east, south] = self.broad.each_ref().map(|field| field.sample(grid));
        let [field, orogeny] = [&self.field, &self.orogeny].map(|field| field.sample(grid));
        let belt = |at: usize| {
            let rise = Vec2::new(east[at] - here[at], south[at] - here[at]);
            let gradient = rise.extend(LEAST_RISE).length() / self.step;
            let from_fault = field[at] / gradient;
            let strength = smoothstep(-0.15, 0.25, orogeny[at]);
            // One side is a steep front, and the other falls away through foothills.
            let side = if from_fault > 0.0 { 0.75 } else { 1.25 };
            let half_width = side * self.half_width * lerp(0.45, 1.0, strength);
            strength.sqrt() * smoothstep(half_width, 0.0, from_fault.abs())
        };
        (0..grid.len()).map(belt).collect()
    }
}
