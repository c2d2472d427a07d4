//! The glider, which trades height for distance and rises where the wind blows up a slope.

use bevy::{math::DVec3, prelude::*};

use super::{Surroundings, level, steer};
use crate::{
    game::player::{Gait, Intent, Player},
    mesh::chunk::height_field::GroundSample,
};

/// The speed through the air and the rate of sink: at its best glide, in a dive, and in a steep descent.
const CRUISE: (f32, f32) = (13.0, 1.3);
const DIVE: (f32, f32) = (24.0, 5.5);
const DESCENT: (f32, f32) = (10.0, 15.0);
/// In radians a second.
const TURN_SPEED: f32 = 1.1;
const GLIDE_RATE: f32 = 1.6;
/// The share of the wind that it drifts with. The whole of a gale would carry it backward.
const DRIFT: f32 = 0.25;
/// However calm it is on the ground, the wind is at least this strong over a ridge.
const MIN_WIND_ALOFT: f32 = 6.0;
/// Ridge lift falls by a factor of e in this many metres of height.
const LIFT_DEPTH: f32 = 140.0;
const MAX_LIFT: f32 = 5.0;
/// The slope that lifts the air is measured over this distance each way.
const SLOPE_REACH: f32 = 30.0;

/// Steers the glider, and eases its velocity toward that of a steady glide. It folds on touching water.
pub(super) fn glide(
    player: &mut Player,
    feet: DVec3,
    intent: &Intent,
    below: GroundSample,
    around: &Surroundings,
    seconds: f32,
) {
    let clearance = feet.y as f32 - below.surface_height();
    if clearance <= 0.0 && player.velocity.y <= 0.0 || below.is_in_cave {
        player.gait = Gait::Airborne;
        return;
    }
    steer(player, intent, TURN_SPEED * seconds);
    let (speed, sink) = match intent {
        // It flares before the ground.
        Intent { climb: ..0.0, .. } => (DESCENT.0, DESCENT.1.min(3.0 + 0.6 * clearance)),
        Intent { is_sprinting: true, .. } => DIVE,
        _ => CRUISE,
    };
    let lift = ridge_lift(feet, clearance, around);
    let target = level(player.forward() * speed + DRIFT * around.wind) + Vec3::Y * (lift - sink);
    player.velocity.smooth_nudge(&target, GLIDE_RATE, seconds);
}

/// How fast the air rises at `clearance` metres over the land. It follows the slope that the wind blows up.
fn ridge_lift(feet: DVec3, clearance: f32, around: &Surroundings) -> f32 {
    let downwind = around.wind.normalize_or(Vec2::X);
    let [behind, ahead] = [-SLOPE_REACH, SLOPE_REACH].map(|distance| {
        let sample = around.ground.sample(feet.xz() + (downwind * distance).as_dvec2());
        sample.map(GroundSample::surface_height)
    });
    let slope =
        ahead.zip(behind).map_or(0.0, |(ahead, behind)| (ahead - behind) / (2.0 * SLOPE_REACH));
    let lift = slope * around.wind.length().max(MIN_WIND_ALOFT);
    lift.clamp(0.0, MAX_LIFT) * (-clearance.max(0.0) / LIFT_DEPTH).exp()
}
