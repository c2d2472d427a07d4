//! A river: a line of points from its source to its end.

use glam::DVec2;

use crate::recipe::Rivers;

/// The distance between a river's points, in metres, before bends stretch it.
pub(super) const STEP: f64 = 13.0;
/// The greatest half width.
pub(super) const WIDEST: f32 = 60.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct RiverPoint {
    pub position: DVec2,
    /// The height of the water. It never rises downstream.
    pub level: f32,
    /// Zero where the valley is dry.
    pub half_width: f32,
    /// From 0 in a torrent to 1 on a flood plain.
    pub calm: f32,
}

pub(crate) struct River {
    pub points: Vec<RiverPoint>,
    /// The point of an earlier river at which this one ends. Otherwise it ends in the sea or a lake.
    pub joins: Option<Place>,
}

/// One point of one of a basin's rivers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub river: usize,
    pub point: usize,
}

/// Half the width of a river that drains `discharge` km², which grows as its root (Leopold and
/// Maddock 1953).
pub(super) fn half_width(rivers: &Rivers, discharge: f32) -> f32 {
    const SPRING: f32 = 0.6;
    if !rivers.enabled || discharge <= rivers.catchment {
        return 0.0;
    }
    (0.5 * rivers.width * ((discharge - rivers.catchment) / 100.0).sqrt()).clamp(SPRING, WIDEST)
}
