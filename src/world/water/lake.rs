//! Lakes: parts of a valley that are flooded to one level.

use std::ops::Range;

use glam::DVec2;

use super::{course::CoursePoint, river::RiverPointId};
use crate::noise::Bounds;

/// Rivers within this many metres of a lake's outline lie at its level.
pub(super) const BACKWATER_DISTANCE: f64 = 70.0;
/// The points of a river from one circle to the next.
const POINTS_PER_CIRCLE: usize = 5;

/// A chain of circles along a river. Their union is its outline, and noise sets the shore within that.
pub(crate) struct Lake {
    pub level: f32,
    /// The radius of the widest circle, in metres.
    pub radius: f32,
    /// The index of its river in the basin.
    pub(super) river: usize,
    pub(super) circles: Vec<LakeCircle>,
    pub(super) bounds: Bounds,
}

#[derive(Clone, Copy)]
pub(super) struct LakeCircle {
    pub centre: DVec2,
    pub radius: f64,
    /// The index of the river's point at its centre.
    pub point: usize,
}

impl Lake {
    /// A lake along a `span` of a river's course, widest in the middle. Its level is set later.
    pub(super) fn along(
        river: usize,
        course: &[CoursePoint],
        span: Range<usize>,
        radius: f32,
    ) -> Self {
        let circle_at = |point: usize| {
            let fraction = (point - span.start) as f64 / span.len() as f64;
            // A parabola from 0.6 at the ends to 1 in the middle.
            let taper = 0.6 + 1.6 * fraction * (1.0 - fraction);
            LakeCircle {
                centre: course[point].point.position,
                radius: f64::from(radius) * taper,
                point,
            }
        };
        let circles: Vec<_> = span.clone().step_by(POINTS_PER_CIRCLE).map(circle_at).collect();
        let bounds =
            Bounds::enclosing(circles.iter().map(|circle| circle.centre)).grown(radius.into());
        Self { level: 0.0, radius, river, circles, bounds }
    }

    /// A point in its deepest water.
    pub fn centre(&self) -> DVec2 {
        self.circles[self.circles.len() / 2].centre
    }

    /// The distance from its outline, in metres; negative inside.
    pub(super) fn signed_distance(&self, position: DVec2) -> f64 {
        self.circles
            .iter()
            .map(|circle| circle.centre.distance(position) - circle.radius)
            .fold(f64::MAX, f64::min)
    }

    /// Whether `position` is inside its outline, or less than `distance` metres from it.
    pub(super) fn is_within(&self, distance: f64, position: DVec2) -> bool {
        self.bounds.distance_to(position) < distance && self.signed_distance(position) < distance
    }

    /// The point of the lake's own river that another river at `position` joins, if it is near enough.
    pub(super) fn inlet(&self, position: DVec2) -> Option<RiverPointId> {
        if !self.is_within(BACKWATER_DISTANCE, position) {
            return None;
        }
        let distance = |circle: &LakeCircle| circle.centre.distance(position);
        let nearest = self.circles.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(RiverPointId { river: self.river, point: nearest.point })
    }

    /// The range of its own river's course that lies at its level.
    pub(super) fn backwater(&self, course: &[CoursePoint]) -> Range<usize> {
        let is_near = |here: &CoursePoint| self.is_within(BACKWATER_DISTANCE, here.point.position);
        let start = course.iter().position(is_near).unwrap_or(0);
        let end = course.iter().rposition(is_near).map_or(0, |last| last + 1);
        start..end
    }
}
