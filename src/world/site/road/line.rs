//! Turns the nodes of a route into a smooth line, as seen from above.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::{Fork, Route, STEP, cost_grid::Terrain};
use crate::{noise::curve::lerp, world::site::Strip};

/// Each pass moves a point toward the middle of its neighbours. So many make bends about 20 m long.
const PASSES: usize = 48;
/// The share of that which a road gets where it must keep to its nodes.
const LEAST_SMOOTHING: f32 = 0.15;

/// From a point of `trunk`, which it leaves at a slant, to the gate, which it meets head-on.
pub(super) fn smoothed(
    terrain: &Terrain,
    trunk: &[DVec3],
    fork: usize,
    nodes: &[DVec2],
    gate: DVec2,
) -> Vec<DVec2> {
    let (start, onward) = (trunk[fork].xz(), (trunk[fork] - trunk[fork - 1]).xz());
    let mut line = evenly(&[&[start, start + onward * 2.5], nodes, &[gate]].concat());
    let strengths = line.iter().map(|&point| terrain.freedoms[terrain.node_at(point)]);
    let strengths: Vec<_> =
        strengths.map(|freedom| f64::from(lerp(LEAST_SMOOTHING, 1.0, freedom))).collect();
    for _ in 0..PASSES {
        let mut before = line[1];
        for at in 2..line.len() - 2 {
            let pull = (before - line[at]) + (line[at + 1] - line[at]);
            before = line[at];
            line[at] += pull * 0.25 * strengths[at];
        }
    }
    evenly(&line)
}

/// The same line, with its points about a step apart.
fn evenly(line: &[DVec2]) -> Vec<DVec2> {
    let length: f64 = line.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    let count = (length / f64::from(STEP)).ceil();
    let (mut points, mut passed) = (vec![line[0]], 0.0);
    for ends in line.windows(2) {
        let run = ends[0].distance(ends[1]);
        let next = |points: &[DVec2]| points.len() as f64 * length / count - passed;
        while points.len() < count as usize && next(&points) < run {
            points.push(ends[0] + (ends[1] - ends[0]) * (next(&points) / run));
        }
        passed += run;
    }
    points.extend(line.last());
    points
}

/// The heights that its first points must have, as they lie on the road that it leaves. Gives
/// nothing if it then runs into any road, itself included.
pub(super) fn shared_stretch(
    line: &[DVec2],
    routes: &[Route],
    fork: Fork,
    width: f32,
) -> Option<Vec<f32>> {
    let (room, trunk) = (width + 1.6, &routes[fork.route].points);
    let beside_trunk = |&point: &DVec2| {
        let strips = trunk[fork.point - 1..]
            .windows(2)
            .take(20)
            .map(|ends| Strip::line(ends[0], ends[1], 0.0));
        strips.map(|strip| strip.beside(point)).min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let near = line.iter().map_while(|point| beside_trunk(point).filter(|&(off, _)| off < room));
    let mut shared: Vec<_> = near.map(|(_, height)| height).collect();
    // A lane ends where the road begins.
    shared.truncate(if trunk.len() == fork.point + 1 { 1 } else { usize::MAX });

    let is_apart = |a: DVec2, b: DVec2| a.distance_squared(b) > f64::from(room * room);
    let others = || routes.iter().flat_map(|route| &route.points[route.fork.point..]);
    let is_clear = line.iter().enumerate().skip(shared.len() + 2).all(|(at, &point)| {
        others().all(|other| is_apart(point, other.xz()))
            && line[..at.saturating_sub(4)].iter().all(|&earlier| is_apart(point, earlier))
    });
    is_clear.then_some(shared)
}
