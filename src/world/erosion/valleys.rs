//! Cuts the main valleys along the rivers, before erosion grows side valleys from them.

use crate::{
    noise::curve::{lerp, smoothstep},
    world::water::NearbyWater,
};

/// The furthest from a river that its valley is cut, in metres.
pub(super) const VALLEY_REACH: f32 = 520.0;
/// The height of a flood plain above its river, in metres.
const FLOOD_PLAIN_HEIGHT: f32 = 1.2;
/// The slope of a flood plain toward its river.
const FLOOD_PLAIN_SLOPE: f32 = 0.015;
/// The width of a valley's side in the softest rock, in metres. It leaves room for the flood plain.
const SOFT_SIDE_WIDTH: f32 = VALLEY_REACH - 80.0;
/// The same in the hardest rock, where the valley is a gorge.
const HARD_SIDE_WIDTH: f32 = 90.0;
/// The least half width of a valley floor, in cells. Any narrower, and its cells would not join up.
const MIN_FLOOR_HALF_WIDTH: f32 = 0.72;
/// Ground this many metres beyond the floor is wholly upland.
const UPLAND_DISTANCE: f32 = 140.0;

/// One cell of the land after the main valleys are cut.
pub(super) struct ValleyCell {
    pub height: f32,
    /// Whether it is on a valley floor. Erosion leaves those alone, so neighbouring tiles agree on them.
    pub is_floor: bool,
    /// From 0 on a floor to 1 well clear of it.
    pub upland: f32,
}

/// Reshapes one cell of height `uplifted` to the cross-section of the valley of any nearby water: a
/// flood plain, and sides that are steeper in harder rock.
pub(super) fn cut_valley(
    uplifted: f32,
    water: Option<NearbyWater>,
    hardness: f32,
    cell_size: f32,
) -> ValleyCell {
    let Some(water) = water else {
        return ValleyCell { height: uplifted, is_floor: false, upland: 1.0 };
    };
    // Flood plains are widest by large, calm rivers in soft rock. Widths are from the shore.
    let flood_plain_width =
        water.calmness * (20.0 + 2.5 * water.half_width.min(24.0)) * (1.0 - 0.7 * hardness);
    let floor_width = flood_plain_width.max(MIN_FLOOR_HALF_WIDTH * cell_size - water.half_width);
    let across_floor = water.shore_distance.clamp(0.0, floor_width.max(0.0));
    let floor = water.level + FLOOD_PLAIN_HEIGHT + FLOOD_PLAIN_SLOPE * across_floor;
    // A river at sea level builds no land out into the sea.
    let floor = lerp(floor.min(uplifted), floor, smoothstep(0.0, 0.3, water.level));

    let beyond_floor = water.shore_distance - floor_width;
    let side_width = lerp(SOFT_SIDE_WIDTH, HARD_SIDE_WIDTH, hardness);
    ValleyCell {
        height: lerp(floor, uplifted, smoothstep(0.0, side_width, beyond_floor)),
        is_floor: beyond_floor <= 0.0,
        upland: smoothstep(0.0, UPLAND_DISTANCE, beyond_floor),
    }
}
