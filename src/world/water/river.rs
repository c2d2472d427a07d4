//! A river: a line of points from its source to its mouth.

use glam::DVec2;

use crate::recipe::Rivers;

/// The distance between a river's points, in metres, before warps and meanders stretch it.
pub(super) const POINT_SPACING: f64 = 13.0;
/// The half width of a river at its spring, in metres.
const MIN_HALF_WIDTH: f32 = 0.6;
/// In metres.
pub(super) const MAX_HALF_WIDTH: f32 = 60.0;

/// A point on a river's centre line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RiverPoint {
    pub position: DVec2,
    /// The height of the water. It never rises downstream.
    pub level: f32,
    /// In metres. Zero where the valley is dry.
    pub half_width: f32,
    /// From 0 in a torrent to 1 on a flood plain.
    pub calmness: f32,
    /// How much deeper than usual it is, as a share: positive in a pool, and negative on a riffle.
    pub deepening: f32,
    /// How sharply it bends, from −1 to 1. It is positive where it turns from X toward Z.
    pub bend: f32,
}

impl RiverPoint {
    /// A point on a straight reach of the usual depth.
    pub fn new(position: DVec2, level: f32, half_width: f32, calmness: f32) -> Self {
        Self { position, level, half_width, calmness, deepening: 0.0, bend: 0.0 }
    }
}

pub(crate) struct River {
    pub points: Vec<RiverPoint>,
    /// The point of an earlier river at which this one ends. Otherwise it ends in the sea or a lake.
    pub confluence: Option<RiverPointId>,
}

/// The indices of one of a basin's rivers, and of one of its points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RiverPointId {
    pub river: usize,
    pub point: usize,
}

/// Half the width, in metres, of a river that drains `discharge` km². It is zero up to the recipe's
/// `catchment`, and then grows as the square root of the rest (Leopold and Maddock 1953).
pub(super) fn half_width_for(rivers: &Rivers, discharge: f32) -> f32 {
    /// The discharge for which the recipe gives its `width`.
    const REFERENCE_DISCHARGE: f32 = 100.0;
    if !rivers.enabled || discharge <= rivers.catchment {
        return 0.0;
    }
    let relative_width = ((discharge - rivers.catchment) / REFERENCE_DISCHARGE).sqrt();
    (0.5 * rivers.width * relative_width).clamp(MIN_HALF_WIDTH, MAX_HALF_WIDTH)
}
