//! Stepping over small things, and vaulting fences, walls and ledges.

use bevy::{math::DVec3, prelude::*};

use super::{Surroundings, level, walking::WALK_SPEED};
use crate::game::player::{Gait, Player};

/// The heights that are tried, and the distances across.
const HEIGHTS: [f32; 4] = [0.25, 0.55, 0.95, 1.4];
const REACHES: [f32; 2] = [0.55, 1.1];
const RISE_SPEED: f32 = 5.0;

/// A move up and over something. It collides as any other does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::game) struct Vault {
    /// How far the feet rise, and the height that they reach.
    pub rise: f32,
    top: f64,
    /// Along X and Z.
    velocity: Vec2,
    seconds_left: f32,
}

impl Vault {
    /// The lowest way over what is in front of `feet` in the direction `way`, for one who came at `speed`.
    pub(super) fn find(feet: DVec3, way: Vec2, speed: f32, around: &Surroundings) -> Option<Self> {
        let highest = HEIGHTS[HEIGHTS.len() - 1];
        let headroom = around.sweep(feet, Vec3::Y * highest).map_or(highest, |roof| roof.distance);
        HEIGHTS.into_iter().filter(|&rise| rise <= headroom).find_map(|rise| {
            let raised = feet + DVec3::Y * f64::from(rise);
            let room = around
                .sweep(raised, level(way) * REACHES[1])
                .map_or(f32::MAX, |wall| wall.distance);
            let has_footing = |&reach: &f32| {
                let beyond = raised + (level(way) * reach).as_dvec3();
                around.sweep(beyond, Vec3::NEG_Y * rise).is_none_or(|under| under.is_floor())
            };
            let reach = REACHES.into_iter().filter(|&reach| reach < room).find(has_footing)?;
            Some(Self::new(feet, rise, way, reach, speed))
        })
    }

    /// A move `rise` metres up from `feet`, and `reach` metres on.
    pub(super) fn new(feet: DVec3, rise: f32, way: Vec2, reach: f32, speed: f32) -> Self {
        let speed = speed.max(WALK_SPEED);
        let seconds_left = rise / RISE_SPEED + reach / speed;
        Self { rise, top: feet.y + f64::from(rise), velocity: way * speed, seconds_left }
    }

    /// Sets the player's velocity for one step of it, or ends it.
    pub(super) fn advance(mut self, player: &mut Player, feet: DVec3, seconds: f32) {
        self.seconds_left -= seconds;
        let is_over = self.seconds_left <= 0.0;
        let rise = ((self.top - feet.y) as f32 / seconds).clamp(0.0, RISE_SPEED);
        player.velocity = level(self.velocity) + Vec3::Y * rise * f32::from(!is_over);
        player.gait = if is_over { Gait::Grounded } else { Gait::Vaulting(self) };
    }
}
