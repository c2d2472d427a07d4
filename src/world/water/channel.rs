//! Cuts the beds of rivers and lakes, and raises their banks. This comes after all other relief, so no
//! detail can dam a river or let it spill.

use glam::Vec2;

use super::{NearbyWater, WaterField};
use crate::noise::curve::{lerp, smoothstep, square};

/// How far from a shore the ground is reshaped, in metres.
pub(crate) const CHANNEL_REACH: f32 = 36.0;
/// How far a gravel bar stands out of the water, in metres.
const BAR_HEIGHT: f32 = 0.16;
/// The depth given to ground that is far from any water, or high above it.
pub(crate) const DRY_DEPTH: f32 = -20.0;

/// The water at one sample: sea, lake or river.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Water {
    /// The level of the nearest water, which runs on a little way under its banks.
    pub level: f32,
    /// Positive under water. On land it is negative, and falls with the height above the water and
    /// with the distance from it.
    pub depth: f32,
    /// Along X and Z, in metres a second.
    pub current: Vec2,
}

impl Water {
    /// The sea, as seen from ground of this height, which may be above it.
    pub fn sea(ground: f32) -> Self {
        Self { level: 0.0, depth: (-ground).max(DRY_DEPTH), current: Vec2::ZERO }
    }

    /// The height for a mesh of its surface. On dry land, that is hidden just under the `ground`.
    pub fn drawn_level(self, ground: f32) -> f32 {
        const MAX_BURIAL: f32 = 3.0;
        self.surface().unwrap_or(self.level.clamp(ground - MAX_BURIAL, ground))
    }

    /// The height of the surface, if the ground is under it.
    pub fn surface(self) -> Option<f32> {
        (self.depth > 0.0).then_some(self.level)
    }
}

impl WaterField {
    /// Shapes `heights` into beds and banks, and returns the water at each sample.
    pub fn carve_channels(&self, heights: &mut [f32]) -> Vec<Water> {
        let carved = heights.iter_mut().enumerate().map(|(index, height)| {
            let Some(nearby) = self.at(index) else { return Water::sea(*height) };
            *height = carved_height(*height, nearby);
            fresh_water_or_sea(*height, nearby)
        });
        carved.collect()
    }
}

/// The height of `ground` once it is shaped to the cross-section of the nearby water.
fn carved_height(ground: f32, water: NearbyWater) -> f32 {
    let shaped =
        if water.shore_distance < 0.0 { bed_height(water) } else { bank_height(ground, water) };
    // At sea level there is nothing to hold back, so the sea bed is not raised.
    lerp(shaped.min(ground), shaped, smoothstep(0.0, 0.05, water.level))
}

/// The height of a parabolic bed, which is deeper under wider water. Inside a bend, it rises to a bar.
fn bed_height(water: NearbyWater) -> f32 {
    let max_depth = (0.3 + 0.13 * water.half_width) * (1.0 + water.deepening + 0.5 * water.outside);
    let toward_middle = (-water.shore_distance / water.half_width.max(0.5)).min(1.0);
    let bed = water.level - max_depth * (1.0 - square(1.0 - toward_middle));
    let bar = smoothstep(-0.12, -0.42, water.outside);
    bed + bar * (water.level + BAR_HEIGHT * smoothstep(0.0, 0.3, toward_middle) - bed)
}

/// The height of a bank, which rises from the shore and blends into `ground` by [`CHANNEL_REACH`].
/// It is cut steep outside a bend, and shelves gently inside one.
fn bank_height(ground: f32, water: NearbyWater) -> f32 {
    let distance = water.shore_distance;
    let river_size = water.half_width.min(20.0);
    let (cut, shelf) = (water.outside.max(0.0), (-water.outside).max(0.0));
    let width = (2.0 + 0.25 * river_size) * (1.0 - 0.6 * cut + 3.0 * shelf);
    let max_rise = (0.45 + 0.03 * river_size) * (1.0 + 2.4 * cut);
    let bank = water.level + max_rise * distance / (distance + 0.5 * width);
    // Lower ground is raised to a levee, which holds the water in.
    let with_levee =
        lerp(ground.max(bank), ground, smoothstep(0.4 * CHANNEL_REACH, CHANNEL_REACH, distance));
    lerp(bank, with_levee, smoothstep(0.0, CHANNEL_REACH, distance))
}

/// The water that counts over carved `ground`: whichever covers it, fresh water first, or else
/// whichever comes closer to doing so.
fn fresh_water_or_sea(ground: f32, nearby: NearbyWater) -> Water {
    let depth = fresh_water_depth(ground, nearby);
    let sea = Water::sea(ground);
    if depth > 0.0 || (depth >= sea.depth && sea.depth <= 0.0) {
        // The current dies where a river opens into the sea.
        let current = nearby.current * smoothstep(-0.05, 0.3, nearby.level);
        Water { level: nearby.level, depth, current }
    } else {
        sea
    }
}

/// The [`Water::depth`] of a river or lake. Beyond the shore it is never positive, and it falls to
/// [`DRY_DEPTH`] at [`CHANNEL_REACH`].
fn fresh_water_depth(ground: f32, water: NearbyWater) -> f32 {
    let depth = water.level - ground;
    if water.shore_distance < 0.0 {
        return depth;
    }
    lerp(depth.min(0.0), DRY_DEPTH, square(square(water.shore_distance / CHANNEL_REACH)))
}
