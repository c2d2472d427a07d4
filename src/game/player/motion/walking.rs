//! Walking, jumping, falling, and sliding down a slope.

use bevy::prelude::*;

use super::{GRAVITY, face_the_way, heading_of};
use crate::{
    game::{
        look::turned_toward,
        player::{Gait, Intent, Player},
    },
    noise::curve::smoothstep,
};

pub(super) const WALK_SPEED: f32 = 3.2;
const SPRINT_SPEED: f32 = 9.0;
const JUMP_SPEED: f32 = 6.2;
const MAX_FALL_SPEED: f32 = 60.0;
/// How quickly the velocity approaches what is asked for.
const GROUND_RATE: f32 = 9.0;
const AIR_RATE: f32 = 1.5;

/// Applies walking, jumping and gravity to the velocity. Wading `immersion` metres deep slows the player.
pub(super) fn walk(player: &mut Player, intent: &Intent, immersion: f32, seconds: f32) {
    let keeps_sliding = player.gait == Gait::Sliding && player.velocity.length() > WALK_SPEED;
    if intent.climb < 0.0 && immersion == 0.0 && (player.can_slide() || keeps_sliding) {
        return slide(player, intent, seconds);
    }
    face_the_way(player, intent, seconds);
    let speed = if intent.is_sprinting { SPRINT_SPEED } else { WALK_SPEED };
    let rate = if player.is_on_ground() { GROUND_RATE } else { AIR_RATE };
    let mut horizontal = player.velocity.xz();
    horizontal.smooth_nudge(
        &(intent.direction.xz() * speed * wading_factor(immersion)),
        rate,
        seconds,
    );
    jump_or_fall(player, intent, horizontal, seconds);
}

/// What wading `immersion` metres deep multiplies a speed by.
pub(super) fn wading_factor(immersion: f32) -> f32 {
    1.0 - 0.55 * smoothstep(0.1, 1.1, immersion)
}

/// Sets the velocity from its `horizontal` part, and from a jump or gravity.
pub(super) fn jump_or_fall(player: &mut Player, intent: &Intent, horizontal: Vec2, seconds: f32) {
    let (vertical, gait) = if !player.is_on_ground() {
        ((player.velocity.y - GRAVITY * seconds).max(-MAX_FALL_SPEED), Gait::Airborne)
    } else if intent.climb > 0.0 {
        (JUMP_SPEED, Gait::Airborne)
    } else {
        (0.0, Gait::Grounded)
    };
    player.velocity = Vec3::new(horizontal.x, vertical, horizontal.y);
    player.gait = gait;
}

/// Lets gravity take the player down the slope. The intent only steers.
fn slide(player: &mut Player, intent: &Intent, seconds: f32) {
    /// In metres a second, each second.
    const STEERING: f32 = 5.0;
    const DRAG_RATE: f32 = 0.8;
    const TURN_RATE: f32 = 6.0;
    let mut horizontal = player.velocity.xz();
    let across = horizontal.normalize_or_zero().perp();
    let pull =
        GRAVITY * player.floor_normal.xz() + STEERING * across * across.dot(intent.direction.xz());
    horizontal += (pull - DRAG_RATE * horizontal) * seconds;
    player.heading = turned_toward(player.heading, heading_of(horizontal), TURN_RATE * seconds);
    player.velocity = Vec3::new(horizontal.x, 0.0, horizontal.y);
    player.gait = Gait::Sliding;
}
