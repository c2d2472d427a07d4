//! Climate that follows the land: colder with height and on northern slopes, wet to windward of a range,
//! and dry behind it.

use super::{bedrock::flooded_length, geology::Ground, province::Rock};
use crate::{
    noise::curve::{lerp, smoothstep},
    recipe::LAPSE,
    world::lattice::filter::box_blur,
};

/// The `continent` at the water's edge, and how much more it is at the back of the shore.
const WATERLINE: f32 = -0.17;
const SHORE: f32 = 0.06;

/// What decides the climate of one place.
pub(super) struct Place {
    pub rock: Rock,
    pub belt: f32,
    /// In metres: inside the outline, above the sea, and above the regional rivers.
    pub inland: f32,
    pub height: f32,
    pub above_rivers: f32,
    /// The rise per metre toward the north.
    pub sunward_slope: f32,
    /// From 0 on dry ridges to 1 in wet hollows.
    pub soil_wetness: f32,
    /// Of the air, at sea level.
    pub warmth: f32,
    pub humidity: f32,
}

impl Place {
    /// The usual place on some ground, for when its land has not been made.
    pub fn typical(Ground { rock, shore, belt }: Ground, warmth: f32, humidity: f32) -> Self {
        let above_rivers = 0.45 * libm::expf(rock.log_relief).min(700.0);
        let height = if shore.inland < 0.0 { -100.0 } else { 50.0 + above_rivers + 900.0 * belt };
        Self {
            rock,
            belt,
            inland: shore.inland,
            height,
            above_rivers,
            sunward_slope: 0.0,
            soil_wetness: 0.45,
            warmth,
            humidity,
        }
    }

    /// Its continent, ruggedness, warmth and wetness, on the scales of a biome's `climate`.
    pub fn climate(&self) -> [f32; 4] {
        let beyond_sea = (self.inland - flooded_length(self.rock.drowning)).max(0.0);
        let up_shore =
            self.height / 40.0 + if self.height > 0.0 { beyond_sea / 3000.0 } else { 0.0 };
        let continent = WATERLINE + SHORE * (up_shore + 0.25).clamp(-6.0, 6.0);

        let is_arid_rock = smoothstep(0.3, 0.8, self.rock.sand.max(self.rock.tableland));
        let in_range = smoothstep(0.1, 0.6, self.belt)
            * smoothstep(150.0, 900.0, self.height)
            * (1.0 - self.rock.tableland);
        let ruggedness = -0.1
            + 0.24 * smoothstep(30.0, 230.0, self.above_rivers)
            + 0.25 * in_range
            + 0.15 * smoothstep(1000.0, 1800.0, self.height)
            + 0.04 * self.rock.tableland
            - 0.2 * self.rock.sand;
        let warmth = self.warmth + 0.08 - self.height.max(0.0) / LAPSE
            + 0.12 * self.sunward_slope.clamp(-0.6, 0.6)
            + 0.08 * is_arid_rock;
        let wetness = self.humidity + 0.45 * (self.soil_wetness - 0.45)
            - 0.14 * self.sunward_slope.clamp(-0.4, 0.4)
            - 0.25 * is_arid_rock;
        [continent, ruggedness, warmth, wetness].map(|field| field.clamp(-1.0, 1.0))
    }
}

/// The climate of ground that has been moved by hand or by `adjust`, and now stands at `height`. It has
/// risen by `rise` metres against the sea, and by `lift` against the air.
pub(crate) fn after_moving(climate: [f32; 4], height: f32, rise: f32, lift: f32) -> [f32; 4] {
    let [continent, ruggedness, warmth, wetness] = climate;
    let up_shore = height / if height > 0.0 { 12.0 } else { 40.0 };
    let by_height = WATERLINE + SHORE * (up_shore + 0.25).clamp(-6.0, 6.0);
    let moved = if rise > 0.0 { continent.max(by_height) } else { continent.min(by_height) };
    [
        lerp(continent, moved, smoothstep(0.0, 10.0, rise.abs())),
        ruggedness + 0.45 * smoothstep(60.0, 600.0, lift) - 0.3 * smoothstep(100.0, 1200.0, -lift),
        warmth - lift / LAPSE,
        wetness,
    ]
    .map(|field| field.clamp(-1.0, 1.0))
}

/// What the land adds to the humidity of each cell of a continent. The wind blows from the west.
///
/// Air that is pushed above the highest ground it has lately crossed drops rain. Below that height it
/// is in the rain shadow, which sinks as the air moves on.
pub(super) fn orographic_rain(heights: &[f32], is_land: &[bool], width: usize) -> Vec<f32> {
    /// The share of its height that a shadow keeps from one cell to the next. It halves in 25 km.
    const SHADOW_KEPT: f32 = 0.93;
    /// The metres of lift, and of shadow, that change the humidity by 1.
    const FULL_LIFT: f32 = 700.0;
    const FULL_SHADOW: f32 = 2200.0;
    let mut smooth = heights.to_vec();
    box_blur(&mut smooth, width, 1);
    let mut rain = Vec::with_capacity(heights.len());
    for (row, is_land) in smooth.chunks(width).zip(is_land.chunks(width)) {
        let mut crossed = 0.0_f32;
        for (&height, &is_land) in row.iter().zip(is_land) {
            crossed *= SHADOW_KEPT;
            let lift = height - crossed;
            crossed = crossed.max(height);
            let change = if lift > 0.0 { lift / FULL_LIFT } else { lift / FULL_SHADOW };
            rain.push(if is_land { change.clamp(-0.45, 0.45) } else { 0.0 });
        }
    }
    for _ in 0..2 {
        box_blur(&mut rain, width, 1);
    }
    rain
}

/// The runoff of land with some humidity, where that of temperate land is 1.
pub(super) fn runoff(humidity: f32) -> f32 {
    let wetness = (1.0 + 1.9 * humidity).clamp(0.12, 1.7);
    wetness * wetness
}
