//! Grows the lanes that lead out from a village's green, a step at a time.

use glam::{DVec3, Vec2, Vec3Swizzles};

use super::{GREEN_RADIUS, is_dry};
use crate::{
    noise::Seed,
    world::{
        SampledArea,
        locations::{at_height, road::POINT_SPACING},
    },
};

/// The steepest that a lane climbs, as rise over run.
const MAX_GRADE: f32 = 0.12;
/// A lane ends where it would be this far above or below the land, in metres.
const MAX_CUT: f32 = 2.2;
/// In metres.
const MAX_LENGTH: f32 = 128.0;
/// A lane with fewer points is dropped.
const MIN_POINTS: usize = 6;
/// How far a lane keeps from water, in metres.
const WATER_CLEARANCE: f32 = 4.0;
/// How far apart lanes keep, in metres, once they have had room to spread out.
const LANE_CLEARANCE: f32 = 24.0;
/// A lane keeps one random curvature for this many steps.
const STEPS_PER_BEND: i64 = 9;
/// In radians a step: the most that a lane bends at random, and how far it turns to avoid a slope.
const MAX_BEND: f32 = 0.045;
const SWERVE: f32 = 0.09;

/// The centrelines of a village's lanes, each from `centre` outward. Two follow the contour of the
/// hillside, and one or two cross it. They are longer for more `houses`.
pub(super) fn grow_lanes(
    area: &SampledArea,
    centre: DVec3,
    houses: f32,
    seed: Seed,
) -> Vec<Vec<DVec3>> {
    // The jitter chooses a direction on level ground.
    let uphill = area.slopes[area.cell_index(centre.xz())] + seed.jitter() * 0.03;
    let along = uphill.normalize_or(Vec2::X).perp();
    let across = along.perp() * if seed.with(4).unit() < 0.5 { 1.0 } else { -1.0 };
    let count = if houses > 15.0 { 4 } else { 3 };
    let mean_length = 46.0 + 14.0 * houses / count as f32;

    let mut lanes = Vec::new();
    for (index, heading) in (0..count).zip([along, -along, across, -across]) {
        let seed = seed.with(index);
        let length = (mean_length * seed.with(0).between(0.85, 1.1)).min(MAX_LENGTH);
        let heading = rotated(heading, seed.with(1).between(-0.25, 0.25));
        let lane = grow_lane(area, centre, heading, length, seed, &lanes);
        if lane.len() >= MIN_POINTS {
            lanes.push(lane);
        }
    }
    lanes
}

/// The point `distance` metres from the village's centre, in the direction furthest from any lane.
pub(super) fn point_between_lanes(lanes: &[Vec<DVec3>], distance: f64) -> DVec3 {
    let centre = lanes[0][0];
    let lane_directions = || lanes.iter().map(|lane| (lane[1] - centre).normalize());
    let candidates = lane_directions().flat_map(|outward| {
        let side = outward.cross(DVec3::Y);
        [side, -side, (outward + side).normalize(), -outward]
    });
    let cosine_to_nearest_lane = |candidate: &DVec3| {
        lane_directions().map(|outward| outward.dot(*candidate)).fold(-1.0, f64::max)
    };
    let best =
        candidates.min_by(|a, b| cosine_to_nearest_lane(a).total_cmp(&cosine_to_nearest_lane(b)));
    centre + best.unwrap_or(DVec3::X) * distance
}

/// The points of one lane, up to `length` metres long. It stops short at water, at ground too steep
/// to follow, or near one of the `others`.
pub(in crate::world::locations) fn grow_lane(
    area: &SampledArea,
    centre: DVec3,
    mut heading: Vec2,
    length: f32,
    seed: Seed,
    others: &[Vec<DVec3>],
) -> Vec<DVec3> {
    let mut points = vec![centre];
    let mut last = centre;
    for step in 1..=(length / POINT_SPACING) as usize {
        let travelled = step as f32 * POINT_SPACING;
        let bend = seed.with(2 + step as i64 / STEPS_PER_BEND).between(-MAX_BEND, MAX_BEND);
        heading = rotated(heading, gentlest_turn(area, last, heading, bend));

        let position = last.xz() + (heading * POINT_SPACING).as_dvec2();
        let ground = area.height_at(position);
        let height = next_height(last.y as f32, ground, travelled);

        let clearance = f64::from((0.6 * travelled).min(LANE_CLEARANCE));
        let is_crowded =
            others.iter().flatten().any(|other| other.xz().distance(position) < clearance);
        let is_too_steep = (ground - height).abs() > MAX_CUT;
        if is_crowded || is_too_steep || !is_dry(area, position, WATER_CLEARANCE) {
            break;
        }
        last = at_height(position, height);
        points.push(last);
    }
    points
}

/// The angle in radians to turn by at `from`: `bend`, unless the ground that way is steep and a
/// swerve to either side is gentler.
fn gentlest_turn(area: &SampledArea, from: DVec3, heading: Vec2, bend: f32) -> f32 {
    /// In metres, which is three steps.
    const LOOK_AHEAD: f32 = 12.0;
    let excess_grade = |turn: &f32| {
        let ahead = from.xz() + (rotated(heading, 3.0 * turn) * LOOK_AHEAD).as_dvec2();
        let rise = area.height_at(ahead) - from.y as f32;
        (rise.abs() / LOOK_AHEAD - 0.8 * MAX_GRADE).max(0.0)
    };
    // Of equals, `min_by` takes the first.
    let turns = [bend, -SWERVE, SWERVE].into_iter();
    turns.min_by(|a, b| excess_grade(a).total_cmp(&excess_grade(b))).unwrap_or(bend)
}

/// The height of a lane's next point, `travelled` metres from the centre. It eases from `previous`
/// toward the `ground` within the grade limit, and stays level until it has left the green.
fn next_height(previous: f32, ground: f32, travelled: f32) -> f32 {
    let run_beyond_green = (travelled - GREEN_RADIUS - 2.0).clamp(0.0, POINT_SPACING);
    let max_rise = MAX_GRADE * run_beyond_green;
    previous + (0.6 * (ground - previous)).clamp(-max_rise, max_rise)
}

/// A unit vector rotated by about `angle` radians. The approximation holds for small angles.
pub(in crate::world::locations) fn rotated(heading: Vec2, angle: f32) -> Vec2 {
    (heading + heading.perp() * angle).normalize()
}
