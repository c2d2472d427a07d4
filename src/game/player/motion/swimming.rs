//! Swimming and diving.

use bevy::prelude::*;

use super::{face_the_way, level};
use crate::{
    game::player::{Gait, Intent, Player},
    mesh::chunk::height_field::GroundSample,
};

/// How far under the surface a swimmer's feet hang.
pub(in crate::game::player) const FLOATING_DEPTH: f32 = 1.3;
const SWIM_SPEED: f32 = 2.2;
const SPRINT_FACTOR: f32 = 1.7;
const SWIM_RATE: f32 = 4.5;

/// Whether a player whose feet are `immersion` metres under water has to swim.
pub(super) fn is_afloat(below: GroundSample, immersion: f32) -> bool {
    /// A swimmer may bob this far above their floating depth.
    const BOB: f32 = 0.3;
    let is_deep = below.water.is_some_and(|level| level - below.height > FLOATING_DEPTH);
    is_deep && immersion > FLOATING_DEPTH - BOB
}

/// Applies the player's stroke, the water's `current` and buoyancy to the velocity.
pub(super) fn swim(
    player: &mut Player,
    intent: &Intent,
    immersion: f32,
    current: Vec2,
    seconds: f32,
) {
    const BUOYANCY_RATE: f32 = 2.5;
    const IDLE_RISE_SPEED: f32 = 0.7;
    /// Less than a swimmer's speed, so that any river can be swum up.
    const MAX_DRIFT_SPEED: f32 = 0.7 * SWIM_SPEED;
    face_the_way(player, intent, seconds);
    player.gait = Gait::Swimming;
    let max_rise = if intent.climb > 0.0 { SWIM_SPEED } else { IDLE_RISE_SPEED };
    let buoyancy = (BUOYANCY_RATE * (immersion - FLOATING_DEPTH)).min(max_rise);
    let rise = if intent.climb < 0.0 { -SWIM_SPEED } else { buoyancy };
    let boost = if intent.is_sprinting { SPRINT_FACTOR } else { 1.0 };
    let stroke = intent.direction * SWIM_SPEED * boost;
    let drift = level(current).clamp_length_max(MAX_DRIFT_SPEED);
    player.velocity.smooth_nudge(&(stroke + drift + Vec3::Y * rise), SWIM_RATE, seconds);
}
