//! The boat, which rides the current, is rowed on rivers and into the wind, and otherwise sails.

use bevy::{math::DVec3, prelude::*};

use super::{GRAVITY, Surroundings, level, steer};
use crate::{
    game::player::{Gait, Intent, Player},
    mesh::chunk::height_field::GroundSample,
    noise::curve::smoothstep,
};

/// How far above the water the feet are.
pub(in crate::game::player) const BOAT_FLOOR: f32 = 0.1;
const ROWING_SPEED: f32 = 2.6;
const SPRINT_FACTOR: f32 = 1.6;
/// Its speed under sail on a reach: in a calm, and in a fresh breeze.
const SAILING_SPEEDS: (f32, f32) = (6.0, 10.0);
/// In radians a second.
const TURN_SPEED: f32 = 1.2;
const BOAT_RATE: f32 = 0.9;
/// How far ahead of the feet the bow is.
const BOW: f32 = 1.7;
/// The sail is set only over water this deep, and this slow.
const MIN_SAILING_DEPTH: f32 = 1.2;
const MAX_SAILING_CURRENT: f32 = 0.4;

/// Steers the boat and keeps it on the water. Run onto the shore, it sets the player down there.
pub(super) fn sail(
    player: &mut Player,
    feet: DVec3,
    intent: &Intent,
    below: GroundSample,
    around: &Surroundings,
    seconds: f32,
) {
    let Some(surface) = below.water else {
        player.gait = Gait::Airborne;
        return;
    };
    steer(player, intent, TURN_SPEED * seconds);
    let forward = player.forward();
    let urge = intent.direction.xz().dot(forward).max(0.0);
    let bow = around.ground.sample(feet.xz() + (forward * BOW).as_dvec2());
    let is_aground = bow.is_some_and(|bow| bow.height > surface);
    let is_still = below.current.length() < MAX_SAILING_CURRENT;
    if is_aground && is_still && urge > 0.9 && player.velocity.length() < 0.3 {
        player.gait = Gait::Airborne;
        return;
    }

    let is_open_water = is_still && surface - below.height > MIN_SAILING_DEPTH;
    let under_sail = sailing_speed(forward, around.wind) * f32::from(is_open_water);
    let rowed = ROWING_SPEED * if intent.is_sprinting { SPRINT_FACTOR } else { 1.0 };
    player.is_under_sail = under_sail > ROWING_SPEED;
    let thrust = forward * urge * under_sail.max(rowed) * f32::from(!is_aground);
    let mut horizontal = player.velocity.xz();
    let rate = if is_aground { 8.0 * BOAT_RATE } else { BOAT_RATE };
    horizontal.smooth_nudge(&(thrust + below.current), rate, seconds);
    // Over a fall, it drops no faster than anything else.
    let to_surface = (surface + BOAT_FLOOR - feet.y as f32) * 12.0;
    let vertical = to_surface.max(player.velocity.y.min(0.0) - GRAVITY * seconds);
    player.velocity = level(horizontal) + Vec3::Y * vertical;
}

/// Its speed under sail on a heading. It is best across the wind, and nothing within 35° of straight into it.
fn sailing_speed(forward: Vec2, wind: Vec2) -> f32 {
    let before_wind = forward.dot(wind.normalize_or(Vec2::X));
    let point_of_sail =
        smoothstep(-0.82, -0.3, before_wind) - 0.2 * smoothstep(0.3, 1.0, before_wind);
    point_of_sail * SAILING_SPEEDS.0.lerp(SAILING_SPEEDS.1, smoothstep(1.0, 9.0, wind.length()))
}
