//! A river while it is being traced.

use std::ops::Range;

use glam::DVec2;

use super::{
    course::Step,
    river::{Place, RiverPoint, STEP},
};

/// The fall of a river held under its ceiling.
const LEAST_FALL: f32 = 0.0002;

#[derive(Default)]
pub(super) struct Draft {
    pub steps: Vec<Step>,
    pub joins: Option<Place>,
    pub ends_in_sea: bool,
    /// Runs of steps that lie at one level.
    pub flats: Vec<Range<usize>>,
}

impl Draft {
    /// Adds a step. Where the river comes round to touch itself, the loop is cut off, as in nature.
    pub fn push(&mut self, step: Step) {
        /// The most steps in a loop.
        const LONGEST_LOOP: usize = 150;
        let touching = 2.0 * f64::from(step.point.half_width) + STEP;
        let (last, mut back) = (self.steps.len(), (3.0 * touching / STEP) as usize);
        while back <= last.min(LONGEST_LOOP) {
            let gap =
                self.steps[last - back].point.position.distance(step.point.position) - touching;
            if gap < 0.0 {
                self.steps.truncate(last - back + 1);
            }
            back += 1 + (gap / (2.0 * STEP)) as usize;
        }
        self.steps.push(step);
    }

    /// Curves on from the last step to `target`, at one level.
    pub fn bridge_to(&mut self, target: DVec2) {
        let first = self.steps.len() - 1;
        let last = self.steps[first];
        let start = last.point.position;
        let heading =
            (start - self.steps[first.saturating_sub(1)].point.position).normalize_or_zero();
        let control = start + heading * 0.35 * start.distance(target);
        let count = (start.distance(target) / STEP) as usize + 1;
        self.steps.extend((1..=count).map(|step| {
            let t = step as f64 / count as f64;
            let position = start.lerp(control, t).lerp(control.lerp(target, t), t);
            Step { point: RiverPoint { position, ..last.point }, ..last }
        }));
        self.flats.push(first..self.steps.len());
    }

    /// Raises the water from its end to its source.
    pub fn levelled(&self, end_level: f32) -> Vec<RiverPoint> {
        let mut points: Vec<_> =
            self.steps.iter().map(|step| RiverPoint { level: end_level, ..step.point }).collect();
        for (at, step) in self.steps.iter().enumerate().rev().skip(1) {
            let below = points[at + 1];
            let run = below.position.distance(step.point.position) as f32;
            let is_flat =
                self.flats.iter().any(|flat| flat.contains(&at) && flat.contains(&(at + 1)));
            let is_tidal = below.level == 0.0 && step.ceiling <= 0.0;
            let rise = run * ((step.ceiling - below.level) / step.climb_length).max(LEAST_FALL);
            points[at].level = below.level + if is_flat || is_tidal { 0.0 } else { rise };
        }
        points
    }
}
