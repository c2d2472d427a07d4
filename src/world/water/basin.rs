//! The finished rivers and lakes of one region, and ways to look them up.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::{
    lake::{BACKWATER_DISTANCE, Lake},
    river::{MAX_HALF_WIDTH, River, RiverPoint, RiverPointId},
};
use crate::noise::Bounds;

const SEGMENTS_PER_STRETCH: usize = 36;

/// All the fresh water of one region.
#[derive(Default)]
pub(crate) struct Basin {
    pub rivers: Vec<River>,
    pub lakes: Vec<Lake>,
    /// A spatial index of `rivers`.
    stretches: Vec<Stretch>,
}

/// Consecutive points of a river, with bounds that include their banks. Its last point is also the
/// first of the next stretch.
pub(super) struct Stretch {
    pub river: usize,
    pub points: Range<usize>,
    pub bounds: Bounds,
}

impl Basin {
    /// Adds a river, and indexes it by stretches.
    pub(super) fn push_river(&mut self, river: River) {
        let points = &river.points;
        for first in (0..points.len() - 1).step_by(SEGMENTS_PER_STRETCH) {
            let range = first..(first + SEGMENTS_PER_STRETCH + 1).min(points.len());
            let bounds =
                Bounds::enclosing(points[range.clone()].iter().map(|point| point.position));
            self.stretches.push(Stretch {
                river: self.rivers.len(),
                points: range,
                bounds: bounds.grown(MAX_HALF_WIDTH.into()),
            });
        }
        self.rivers.push(river);
    }

    pub(super) fn stretches_overlapping(&self, bounds: Bounds) -> impl Iterator<Item = &Stretch> {
        self.stretches.iter().filter(move |stretch| stretch.bounds.overlaps(bounds))
    }

    /// The points of each stretch of river that may come within `bounds`.
    pub(super) fn stretch_points_near(
        &self,
        bounds: Bounds,
    ) -> impl Iterator<Item = &[RiverPoint]> {
        self.stretches_overlapping(bounds)
            .map(|stretch| &self.rivers[stretch.river].points[stretch.points.clone()])
    }

    /// The points from `start` down to the sea or the last lake, through any confluences.
    pub fn points_downstream(&self, start: RiverPointId) -> impl Iterator<Item = &RiverPoint> {
        std::iter::successors(Some(start), |id| self.rivers[id.river].confluence)
            .enumerate()
            // A tributary's last point is also the first of the next leg.
            .flat_map(|(leg, id)| &self.rivers[id.river].points[id.point + leg.min(1)..])
    }

    /// For each river, its path downstream from its nearest point to `from`.
    pub fn paths_from_nearest(&self, from: DVec2) -> Vec<Vec<DVec3>> {
        // Neither a spring, nor the tidal reach at a mouth, nor the way through a lake.
        let starts = self.nearest_river_points(from, |point| {
            point.half_width >= 1.5 && point.level > 0.5 && !self.is_near_lake(point.position)
        });
        let on_water =
            |point: &RiverPoint| DVec3::new(point.position.x, point.level.into(), point.position.y);
        starts
            .into_iter()
            .map(|start| self.points_downstream(start).map(on_water).collect())
            .collect()
    }

    /// The point of each river that is nearest to `position`, among those that `accept` takes.
    pub fn nearest_river_points(
        &self,
        position: DVec2,
        accept: impl Fn(&RiverPoint) -> bool,
    ) -> Vec<RiverPointId> {
        let nearest = self.rivers.iter().enumerate().filter_map(|(river, River { points, .. })| {
            let distance = |&point: &usize| points[point].position.distance_squared(position);
            let accepted = (0..points.len()).filter(|&point| accept(&points[point]));
            accepted
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .map(|point| RiverPointId { river, point })
        });
        nearest.collect()
    }

    /// Whether a position is in a lake, or so near that a river there lies at the lake's level.
    pub fn is_near_lake(&self, position: DVec2) -> bool {
        self.lakes.iter().any(|lake| lake.is_within(BACKWATER_DISTANCE, position))
    }

    pub(super) fn point(&self, id: RiverPointId) -> &RiverPoint {
        &self.rivers[id.river].points[id.point]
    }
}
