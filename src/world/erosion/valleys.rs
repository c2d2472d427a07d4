//! Opens the main valleys along the rivers, before erosion grows side valleys from them.

use crate::{
    noise::curve::{lerp, smoothstep},
    world::water::Nearby,
};

/// The furthest from a river that its valley is opened, in metres.
pub(crate) const VALLEY_REACH: f32 = 520.0;
/// The height of a flood plain above its river.
const FLOOD_PLAIN_HEIGHT: f32 = 1.2;
/// How a flood plain tilts toward its river.
const FLOOD_PLAIN_SLOPE: f32 = 0.015;

/// One cell of a valley.
pub(crate) struct Valley {
    pub height: f32,
    /// Erosion must leave the cell alone, as neighbouring tiles agree on it.
    pub is_floor: bool,
    /// From 0 on the floor to 1 well clear of it.
    pub upland: f32,
}

pub(crate) fn open(uplifted: f32, water: Option<Nearby>, hardness: f32, cell: f32) -> Valley {
    let Some(water) = water else {
        return Valley { height: uplifted, is_floor: false, upland: 1.0 };
    };
    let flood_plain =
        water.calm * (20.0 + 2.5 * water.half_width.min(24.0)) * (1.0 - 0.7 * hardness);
    // Any narrower, and the cells of the floor would not join up.
    let floor_width = flood_plain.max(0.72 * cell - water.half_width);
    let floor = water.level
        + FLOOD_PLAIN_HEIGHT
        + FLOOD_PLAIN_SLOPE * water.shore.clamp(0.0, floor_width.max(0.0));
    let beyond = water.shore - floor_width;
    let sides = smoothstep(0.0, lerp(VALLEY_REACH - 80.0, 90.0, hardness), beyond);
    // A river at sea level builds no land out into the sea.
    let floor = lerp(floor.min(uplifted), floor, smoothstep(0.0, 0.3, water.level));
    Valley {
        height: lerp(floor, uplifted, sides),
        is_floor: beyond <= 0.0,
        upland: smoothstep(0.0, 140.0, beyond),
    }
}
