//! Lakes: stretches of valley flooded to one level.

use std::ops::Range;

use glam::DVec2;

use super::{course::Step, river::Place};
use crate::noise::Bounds;

/// Rivers within this many metres of a lake's outline lie at its level.
pub(super) const BACKWATER: f64 = 70.0;
/// The points of a river between one disc and the next.
const POINTS_PER_DISC: usize = 5;

/// A chain of discs along a river. The true shore lies within their outline.
pub(crate) struct Lake {
    pub level: f32,
    /// The radius of the widest disc.
    pub radius: f32,
    pub(super) river: usize,
    pub(super) discs: Vec<Disc>,
    pub(super) bounds: Bounds,
}

#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub centre: DVec2,
    pub radius: f64,
    /// The point of the river at its centre.
    pub point: usize,
}

impl Lake {
    /// A lake over some steps of a river, widest in the middle. Its level is set later.
    pub(super) fn over(river: usize, steps: &[Step], span: Range<usize>, radius: f32) -> Self {
        let discs: Vec<Disc> = (span.clone().step_by(POINTS_PER_DISC))
            .map(|point| {
                let along = (point - span.start) as f64 / span.len() as f64;
                let radius = f64::from(radius) * (0.6 + 1.6 * along * (1.0 - along));
                Disc { centre: steps[point].point.position, radius, point }
            })
            .collect();
        let bounds = Bounds::of(discs.iter().map(|disc| disc.centre)).grown(radius.into());
        Self { level: 0.0, radius, river, discs, bounds }
    }

    /// A point in its deepest water.
    pub fn centre(&self) -> DVec2 {
        self.discs[self.discs.len() / 2].centre
    }

    /// The distance outside its outline; negative within.
    pub(super) fn outside(&self, position: DVec2) -> f64 {
        self.discs
            .iter()
            .map(|disc| disc.centre.distance(position) - disc.radius)
            .fold(f64::MAX, f64::min)
    }

    pub(super) fn is_within(&self, distance: f64, position: DVec2) -> bool {
        self.bounds.distance_to(position) < distance && self.outside(position) < distance
    }

    /// Where a river that has come to `position` flows in, if it is near enough.
    pub(super) fn inlet(&self, position: DVec2) -> Option<Place> {
        let discs = self.is_within(BACKWATER, position).then_some(&self.discs)?;
        let disc = discs
            .iter()
            .min_by(|a, b| a.centre.distance(position).total_cmp(&b.centre.distance(position)))?;
        Some(Place { river: self.river, point: disc.point })
    }

    /// The steps of its own river that lie at its level.
    pub(super) fn backwater(&self, steps: &[Step]) -> Range<usize> {
        let is_near = |step: &Step| self.is_within(BACKWATER, step.point.position);
        steps.iter().position(is_near).unwrap_or(0)
            ..steps.iter().rposition(is_near).map_or(0, |last| last + 1)
    }
}
