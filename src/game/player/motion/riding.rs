//! Riding the horse, which turns in an arc, takes time to stop, and can find its own way along a road.

use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

use super::{
    Surroundings, level, steer,
    walking::{jump_or_fall, wading_factor},
};
use crate::{
    game::player::{Intent, Player},
    noise::curve::smoothstep,
};

const CANTER_SPEED: f32 = 7.0;
const GALLOP_SPEED: f32 = 14.0;
const PACE_RATE: f32 = 2.2;
/// In radians a second.
const TURN_SPEED: f32 = 2.8;
/// The grades, as rise over run, at which it starts to slow and at which it refuses.
const GRADES: (f32, f32) = (0.3, 0.95);

/// The centrelines of the roads around a rider, as points about 4 m apart.
#[derive(Resource, Default)]
pub(in crate::game) struct NearbyRoads {
    pub points: Vec<DVec3>,
    /// Where they were last asked for.
    pub centre: Option<DVec2>,
}

impl NearbyRoads {
    /// The unit vector along X and Z in which a road leads on from `feet`, as near as may be to `way`.
    pub fn onward(&self, feet: DVec3, way: Vec2) -> Option<Vec2> {
        /// It makes for a point this many metres off, and at about its own height.
        const LOOK_AHEAD: std::ops::Range<f32> = 3.5..8.0;
        const MAX_RISE: f32 = 2.5;
        /// The cosine of the sharpest bend that is not the way back.
        const SHARPEST: f32 = -0.35;
        let offsets = self.points.iter().map(|&point| (point - feet).as_vec3());
        let ahead =
            offsets.filter(|to| LOOK_AHEAD.contains(&to.xz().length()) && to.y.abs() < MAX_RISE);
        let best =
            ahead.map(|to| to.xz().normalize()).max_by(|a, b| a.dot(way).total_cmp(&b.dot(way)));
        best.filter(|best| best.dot(way) > SHARPEST)
    }
}

/// Turns the horse, and eases its speed toward the pace that is asked for.
pub(super) fn ride(
    player: &mut Player,
    feet: DVec3,
    intent: &Intent,
    immersion: f32,
    around: &Surroundings,
    seconds: f32,
) {
    let along_road =
        player.follows_road.then(|| follow_road(player, feet, intent, around.roads)).flatten();
    player.follows_road = along_road.is_some();
    let intent = &along_road.unwrap_or(*intent);
    steer(player, intent, TURN_SPEED * seconds);

    let forward = player.forward();
    let grade = -player.floor_normal.xz().dot(forward) / player.floor_normal.y;
    // It slows for a bend.
    let urge = intent.direction.length()
        * (0.2
            + 0.8 * smoothstep(0.6, 0.98, intent.direction.xz().normalize_or_zero().dot(forward)));
    let pace = if intent.is_sprinting { GALLOP_SPEED } else { CANTER_SPEED };
    let target =
        pace * urge * wading_factor(0.5 * immersion) * smoothstep(GRADES.1, GRADES.0, grade);
    let mut speed = player.velocity.xz().length();
    speed.smooth_nudge(&target, if target < speed { 2.0 * PACE_RATE } else { PACE_RATE }, seconds);
    jump_or_fall(player, intent, forward * speed.min(speed_limit(feet, forward, around)), seconds);
}

/// The most speed at which the horse still stops with its head clear of what is too high to jump.
fn speed_limit(feet: DVec3, forward: Vec2, around: &Surroundings) -> f32 {
    const JUMP_HEIGHT: f64 = 1.5;
    const LOOK_AHEAD: f32 = 3.5;
    const NECK: f32 = 1.1;
    const BRAKING_RATE: f32 = 6.0;
    let hit = around.sweep(feet + DVec3::Y * JUMP_HEIGHT, level(forward) * LOOK_AHEAD);
    // It brushes past what it meets at a glance.
    let wall = hit
        .filter(|hit| !hit.is_floor() && hit.normal.xz().normalize_or_zero().dot(forward) < -0.75);
    wall.map_or(f32::MAX, |wall| BRAKING_RATE * (wall.distance - NECK).max(0.0))
}

/// The intent that keeps to the road, unless it ends or the rider reins back. Steering chooses at a fork.
fn follow_road(
    player: &Player,
    feet: DVec3,
    intent: &Intent,
    roads: &NearbyRoads,
) -> Option<Intent> {
    let steering = intent.direction.xz();
    if steering.dot(player.forward()) < -0.5 {
        return None;
    }
    let onward = roads.onward(feet, (player.forward() + 0.7 * steering).normalize())?;
    Some(Intent { direction: level(onward), facing: None, ..*intent })
}
