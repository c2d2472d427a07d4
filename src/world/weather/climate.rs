//! The climate of a place: how warm it is through the year, and how much rain it gets.

use glam::DVec2;

use super::calendar;
use crate::{
    noise::{
        Grid,
        curve::{lerp, smoothstep},
    },
    recipe::LAPSE,
    world::World,
};

/// The year's mean in °C where the warmth is 0, and how much a warmth of 1 adds to it.
const TEMPERATE: f32 = 10.0;
const DEGREES_PER_WARMTH: f32 = 24.0;

/// The usual weather around a position. It changes over kilometres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LocalClimate {
    /// At sea level, as a biome's `climate` has it.
    warmth: f32,
    /// How often it rains, where temperate land has 1.
    pub rainfall: f32,
    /// About how high the land is there, and the lowest valley near it, in metres.
    pub ground: f32,
    pub valley: f32,
}

impl Default for LocalClimate {
    fn default() -> Self {
        Self { warmth: 0.0, rainfall: 1.0, ground: 0.0, valley: 0.0 }
    }
}

impl World {
    /// Somewhere new, this makes land, so it is not for the main thread.
    pub(crate) fn local_climate(&self, position: DVec2) -> LocalClimate {
        let [warmth, wetness] = self.warmth_and_wetness(position);
        let moisture = (1.0 + 1.9 * wetness).clamp(0.08, 1.55);
        let around = Grid::square(position - 2000.0, 500.0, 9).with_detail(500.0);
        let heights = self.rough_heights(&around);
        LocalClimate {
            warmth,
            rainfall: moisture * moisture.sqrt(),
            ground: heights[heights.len() / 2].max(0.0),
            valley: heights.into_iter().fold(f32::MAX, f32::min).max(0.0),
        }
    }
}

impl LocalClimate {
    /// How much colder it is a metre higher, in °C.
    pub const LAPSE_RATE: f32 = DEGREES_PER_WARMTH / LAPSE;

    /// The day's mean in °C, at a height in metres and a share of the year.
    pub fn temperature(&self, height: f32, year_share: f32) -> f32 {
        TEMPERATE + DEGREES_PER_WARMTH * self.warmth - Self::LAPSE_RATE * height.max(0.0)
            + 14.0 * self.seasonality() * calendar::summeriness(year_share)
    }

    /// How marked its seasons are, from 1 in cool lands to almost 0 in the tropics.
    pub fn seasonality(&self) -> f32 {
        smoothstep(0.65, 0.1, self.warmth)
    }

    pub fn lerp(self, other: Self, share: f32) -> Self {
        Self {
            warmth: lerp(self.warmth, other.warmth, share),
            rainfall: lerp(self.rainfall, other.rainfall, share),
            ground: lerp(self.ground, other.ground, share),
            valley: lerp(self.valley, other.valley, share),
        }
    }
}
