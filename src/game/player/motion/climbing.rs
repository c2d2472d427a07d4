//! Climbing rock that is too steep to walk up. No one tires of it.

use bevy::{math::DVec3, prelude::*};

use super::{Surroundings, Vault, collisions::Contact, heading_of, level};
use crate::game::{
    look::turned_toward,
    player::{Gait, Intent, Player},
};

const CLIMB_SPEED: f32 = 1.7;
const SPRINT_FACTOR: f32 = 1.7;
/// How far the hands reach, and how fast they pull the body in.
const GRIP_REACH: f32 = 0.8;
const CLING_SPEED: f32 = 1.5;
/// No rock can be caught in a faster fall than this.
const MAX_CATCH_SPEED: f32 = 14.0;
const PUSH_OFF_SPEED: f32 = 4.0;
const TURN_RATE: f32 = 7.0;

/// The steep rock within reach in the direction `way`, if there is any.
fn face_ahead(feet: DVec3, way: Vec2, around: &Surroundings) -> Option<Contact> {
    // At the foot of a face, the slope under it is touched first. So it is felt for higher up too.
    [0.0, 0.35].into_iter().find_map(|raise| {
        around
            .sweep_rock(feet + DVec3::Y * raise, level(way) * GRIP_REACH)
            .filter(|rock| !rock.is_floor())
    })
}

/// Has the player take hold of the rock, if that is what lies in the direction `way`.
pub(super) fn try_to_grip(player: &mut Player, feet: DVec3, way: Vec2, around: &Surroundings) {
    let has_free_hands = matches!(player.gait, Gait::Grounded | Gait::Airborne | Gait::Swimming)
        && !player.is_mounted
        && !player.is_in_cave
        && player.velocity.y > -MAX_CATCH_SPEED;
    if has_free_hands && face_ahead(feet, way, around).is_some() {
        player.gait = Gait::Climbing;
        player.heading = heading_of(way);
    }
}

/// Moves the player over the face. Toward the rock is up, and away from it is down.
pub(super) fn climb(
    player: &mut Player,
    feet: DVec3,
    intent: &Intent,
    around: &Surroundings,
    seconds: f32,
) {
    let forward = player.forward();
    let upward = intent.direction.xz().dot(forward);
    let Some(rock) = face_ahead(feet, forward, around) else {
        // The face has ended: at the top, they pull themselves over.
        player.velocity = Vec3::ZERO;
        player.gait = if upward > 0.0 {
            Gait::Vaulting(Vault::new(feet, 0.3, forward, 0.5, 0.0))
        } else {
            Gait::Airborne
        };
        return;
    };
    let outward = rock.normal.xz().normalize_or(-forward);
    let is_at_foot = upward < 0.0
        && around.sweep(feet, Vec3::NEG_Y * 0.15).is_some_and(|under| under.is_floor());
    // A jump that is still held as they catch the rock must not throw them off it.
    let pushes_off = intent.climb > 0.0 && upward <= 0.0;
    if pushes_off || intent.climb < 0.0 || is_at_foot {
        let way = if pushes_off { level(outward) + Vec3::Y } else { 0.5 * level(outward) };
        player.velocity = way * PUSH_OFF_SPEED;
        player.gait = Gait::Airborne;
        return;
    }

    player.heading = turned_toward(player.heading, heading_of(-outward), TURN_RATE * seconds);
    let up_the_face = Vec3::Y.reject_from(rock.normal).normalize_or(Vec3::Y);
    let across = level(outward.perp());
    let speed = CLIMB_SPEED * if intent.is_sprinting { SPRINT_FACTOR } else { 1.0 };
    let way = up_the_face * upward + across * across.dot(intent.direction);
    let cling = CLING_SPEED.min(rock.distance / seconds);
    player.velocity = way * speed - rock.normal * cling;
}
