//! The lanes that lead out from a village's green.

use glam::{DVec3, Vec2, Vec3Swizzles};

use super::{GREEN, is_dry};
use crate::{
    noise::Seed,
    world::{
        SampledArea,
        site::{raised, road::STEP},
    },
};

const STEEPEST: f32 = 0.12;
/// A lane ends where it would be this far above or below the land, in metres.
const DEEPEST_CUT: f32 = 2.2;
const FEWEST_POINTS: usize = 6;

/// Two run along the hillside, and one or two across it.
pub(super) fn grow(land: &SampledArea, middle: DVec3, houses: f32, seed: Seed) -> Vec<Vec<DVec3>> {
    let uphill = land.slopes[land.corners(middle.xz())[0].0] + seed.jitter() * 0.03;
    let along = uphill.normalize_or(Vec2::X).perp();
    let across = along.perp() * if seed.with(4).unit() < 0.5 { 1.0 } else { -1.0 };
    let count = if houses > 15.0 { 4 } else { 3 };
    let mut lanes = Vec::new();
    for (index, heading) in (0..count).zip([along, -along, across, -across]) {
        let seed = seed.with(index);
        let length = (46.0 + 14.0 * houses / count as f32) * seed.with(0).between(0.85, 1.1);
        let heading = turned(heading, seed.with(1).between(-0.25, 0.25));
        let lane = lane(land, middle, heading, length.min(128.0), seed, &lanes);
        lanes.extend((lane.len() >= FEWEST_POINTS).then_some(lane));
    }
    lanes
}

/// A point some way out from the middle, as far from every lane as it can be.
pub(super) fn between(lanes: &[Vec<DVec3>], distance: f64) -> DVec3 {
    let middle = lanes[0][0];
    let ways_out = || lanes.iter().map(|lane| (lane[1] - middle).normalize());
    let gaps = ways_out().flat_map(|out| {
        let side = out.cross(DVec3::Y);
        [side, -side, (out + side).normalize(), -out]
    });
    let crowding = |gap: &DVec3| ways_out().map(|out| out.dot(*gap)).fold(-1.0, f64::max);
    middle + gaps.min_by(|a, b| crowding(a).total_cmp(&crowding(b))).unwrap_or(DVec3::X) * distance
}

fn lane(
    land: &SampledArea,
    middle: DVec3,
    mut heading: Vec2,
    length: f32,
    seed: Seed,
    others: &[Vec<DVec3>],
) -> Vec<DVec3> {
    let (mut points, mut last) = (vec![middle], middle);
    for step in 1..=(length / STEP) as usize {
        let out = step as f32 * STEP;
        let ahead = |heading: Vec2, distance: f32| last.xz() + (heading * distance).as_dvec2();
        let bend = seed.with(2 + step as i64 / 9).between(-0.045, 0.045);
        let excess = |turn: &f32| {
            let rise = land.height_at(ahead(turned(heading, 3.0 * turn), 12.0)) - last.y as f32;
            (rise.abs() / 12.0 - 0.8 * STEEPEST).max(0.0)
        };
        let turn = [bend, -0.09, 0.09].into_iter().min_by(|a, b| excess(a).total_cmp(&excess(b)));
        heading = turned(heading, turn.unwrap_or(bend));

        let position = ahead(heading, STEP);
        let ground = land.height_at(position);
        // It stays level until it has left the green.
        let most = STEEPEST * (out - GREEN - 2.0).clamp(0.0, STEP);
        let height = last.y as f32 + (0.6 * (ground - last.y as f32)).clamp(-most, most);
        let is_crowded = others
            .iter()
            .flatten()
            .any(|other| other.xz().distance(position) < f64::from((0.6 * out).min(24.0)));
        if is_crowded || (ground - height).abs() > DEEPEST_CUT || !is_dry(land, position, 4.0) {
            break;
        }
        last = raised(position, height);
        points.push(last);
    }
    points
}

/// By about `angle` radians, if that is small.
pub(super) fn turned(heading: Vec2, angle: f32) -> Vec2 {
    (heading + heading.perp() * angle).normalize()
}
