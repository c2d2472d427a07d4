//! A river while it is being traced: its points are gathered downstream, then given levels upstream.

use std::ops::Range;

use glam::DVec2;

use super::{
    course::CoursePoint,
    river::{POINT_SPACING, RiverPoint, RiverPointId},
};

/// The least gradient of a river, which it takes once its water is as high as the ground allows.
const MIN_GRADIENT: f32 = 0.0002;

#[derive(Default)]
pub(super) struct RiverDraft {
    pub course: Vec<CoursePoint>,
    /// The point of an earlier river at which this one ends.
    pub confluence: Option<RiverPointId>,
    pub ends_in_sea: bool,
    /// Ranges of `course` in which the water lies at one level.
    pub flats: Vec<Range<usize>>,
}

impl RiverDraft {
    /// Adds a point. Where a meander comes round to touch itself, its loop is cut off, as in nature.
    pub fn push(&mut self, next: CoursePoint) {
        /// The most points in a loop.
        const LONGEST_LOOP: usize = 150;
        let touching_distance = 2.0 * f64::from(next.point.half_width) + POINT_SPACING;
        let count = self.course.len();
        // The latest points always touch, and are no loop.
        let mut back = (3.0 * touching_distance / POINT_SPACING) as usize;
        while back <= count.min(LONGEST_LOOP) {
            let earlier = self.course[count - back].point.position;
            let gap = earlier.distance(next.point.position) - touching_distance;
            if gap < 0.0 {
                self.course.truncate(count - back + 1);
            }
            // Skip the points that are too few to close the gap.
            back += 1 + (gap / (2.0 * POINT_SPACING)) as usize;
        }
        self.course.push(next);
    }

    /// Extends the river to `target` at one level, along a quadratic Bézier curve.
    pub fn extend_to(&mut self, target: DVec2) {
        /// How far ahead the curve's control point lies, as a fraction of the distance to the target.
        const CONTROL_DISTANCE: f64 = 0.35;
        let last_index = self.course.len() - 1;
        let last = self.course[last_index];
        let start = last.point.position;
        let previous = self.course[last_index.saturating_sub(1)].point.position;
        let heading = (start - previous).normalize_or_zero();
        let control = start + heading * CONTROL_DISTANCE * start.distance(target);
        let count = (start.distance(target) / POINT_SPACING) as usize + 1;
        self.course.extend((1..=count).map(|step| {
            let t = step as f64 / count as f64;
            let position = start.lerp(control, t).lerp(control.lerp(target, t), t);
            CoursePoint { point: RiverPoint { position, ..last.point }, ..last }
        }));
        self.flats.push(last_index..self.course.len());
    }

    /// The river's points with their water levels. From `mouth_level`, the water rises upstream toward
    /// each point's ceiling, with a gradient of `(ceiling − level) / climb_length`.
    pub fn points_with_levels(&self, mouth_level: f32) -> Vec<RiverPoint> {
        let mut points: Vec<_> = self
            .course
            .iter()
            .map(|here| RiverPoint { level: mouth_level, ..here.point })
            .collect();
        for (index, here) in self.course.iter().enumerate().rev().skip(1) {
            let downstream = points[index + 1];
            let is_flat =
                self.flats.iter().any(|flat| flat.contains(&index) && flat.contains(&(index + 1)));
            let is_tidal = downstream.level == 0.0 && here.ceiling <= 0.0;
            let run = downstream.position.distance(here.point.position) as f32;
            let gradient =
                ((here.ceiling - downstream.level) / here.climb_length).max(MIN_GRADIENT);
            let rise = if is_flat || is_tidal { 0.0 } else { run * gradient };
            points[index].level = downstream.level + rise;
        }
        points
    }
}
