//! Turns the nodes that A* found into a smooth centreline in plan view, and checks it for collisions.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::{POINT_SPACING, Route, cost_grid::CostGrid};
use crate::{noise::curve::lerp, world::locations::Strip};

/// Passes of Laplacian smoothing, each of which moves a point toward the middle of its neighbours.
/// This many make bends about 20 m long.
const SMOOTHING_PASSES: usize = 48;
/// The strength of the smoothing where a road must keep to its nodes, out of 1.
const MIN_SMOOTHING: f32 = 0.15;
/// The least gap between the edges of two roads, in metres.
const ROAD_GAP: f32 = 1.6;

/// A smooth, evenly spaced line through `nodes`. It leaves `trunk` at a slant from the point at
/// `fork_point`, and meets the gate head-on.
pub(super) fn smooth_centreline(
    cost_grid: &CostGrid,
    trunk: &[DVec3],
    fork_point: usize,
    nodes: &[DVec2],
    gate: DVec2,
) -> Vec<DVec2> {
    let start = trunk[fork_point].xz();
    let trunk_step = (trunk[fork_point] - trunk[fork_point - 1]).xz();
    smoothed(cost_grid, &[&[start, start + trunk_step * 2.5], nodes, &[gate]].concat())
}

/// A smooth, evenly spaced line along a polyline, which keeps its ends and its directions there.
pub(super) fn smoothed(cost_grid: &CostGrid, polyline: &[DVec2]) -> Vec<DVec2> {
    let mut line = resampled(polyline);
    let strength_at = |&point: &DVec2| {
        f64::from(lerp(MIN_SMOOTHING, 1.0, cost_grid.smoothing[cost_grid.nearest_node(point)]))
    };
    let strengths: Vec<_> = line.iter().map(strength_at).collect();
    // Two points at each end are held, which keeps the direction there.
    for _ in 0..SMOOTHING_PASSES {
        let mut previous = line[1];
        for at in 2..line.len() - 2 {
            let laplacian = (previous - line[at]) + (line[at + 1] - line[at]);
            previous = line[at];
            line[at] += laplacian * 0.25 * strengths[at];
        }
    }
    resampled(&line)
}

/// The same polyline with its points evenly spaced, at most [`POINT_SPACING`] apart.
fn resampled(line: &[DVec2]) -> Vec<DVec2> {
    let length: f64 = line.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    let count = (length / f64::from(POINT_SPACING)).ceil();
    let mut points = vec![line[0]];
    let mut travelled = 0.0;
    for ends in line.windows(2) {
        let segment_length = ends[0].distance(ends[1]);
        // How far along this segment the point with some index lies.
        let offset_of = |index: usize| index as f64 * length / count - travelled;
        while points.len() < count as usize && offset_of(points.len()) < segment_length {
            let share = offset_of(points.len()) / segment_length;
            points.push(ends[0] + (ends[1] - ends[0]) * share);
        }
        travelled += segment_length;
    }
    points.extend(line.last());
    points
}

/// The height of `trunk` at each of the first points of `line`, for as long as the two roads overlap
/// after the fork. The branch must keep to these heights.
pub(super) fn heights_on_trunk(
    line: &[DVec2],
    trunk: &[DVec3],
    fork_point: usize,
    road_width: f32,
) -> Vec<f32> {
    /// How many segments of the trunk, from the fork on, may be overlapped.
    const MAX_SEGMENTS: usize = 20;
    let height_if_overlapping = |&point: &DVec2| {
        let segments = trunk[fork_point - 1..].windows(2).take(MAX_SEGMENTS);
        let (distance, height) = segments
            .map(|ends| Strip::line(ends[0], ends[1], 0.0).distance_and_bed(point))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        (distance < road_width + ROAD_GAP).then_some(height)
    };
    let mut heights: Vec<_> = line.iter().map_while(height_if_overlapping).collect();
    // A road that carries on from the end of a lane shares only that one point.
    if trunk.len() == fork_point + 1 {
        heights.truncate(1);
    }
    heights
}

/// Whether `line` runs into any of `routes` or into itself, once past its first `shared_points`.
pub(super) fn collides(
    line: &[DVec2],
    shared_points: usize,
    routes: &[Route],
    road_width: f32,
) -> bool {
    let clearance = road_width + ROAD_GAP;
    let are_apart = |a: DVec2, b: DVec2| a.distance_squared(b) > f64::from(clearance * clearance);
    let other_points = || routes.iter().flat_map(|route| &route.points[route.fork.point..]);
    let is_clear = line.iter().enumerate().skip(shared_points + 2).all(|(at, &point)| {
        // The few points just before this one are always near it.
        let earlier_points = &line[..at.saturating_sub(4)];
        other_points().all(|other| are_apart(point, other.xz()))
            && earlier_points.iter().all(|&earlier| are_apart(point, earlier))
    });
    !is_clear
}
