//! The traveller's procedural animation: joint angles that follow from a few smoothed numbers.

use std::f32::consts::{PI, TAU};

use bevy::{math::vec3, prelude::*};

use super::postures::{Posture, Rhythm};
use crate::{
    art::traveller::{Bone, SHIN_LENGTH, THIGH_LENGTH},
    game::{
        look::angle_between,
        player::{Gait, Player},
    },
    noise::curve::smoothstep,
};

/// The state from which every joint is posed.
#[derive(Component, Default, Clone, Copy)]
pub(in crate::game) struct Animation {
    /// Where it is in a pair of steps or a stroke, in radians.
    pub(super) cycle: f32,
    /// Where it is in a slow shift from foot to foot, in radians. It breathes six times in that.
    sway: f32,
    /// Smoothed, in metres a second.
    speed: f32,
    /// The blend weight of each of [`Posture::ALL`], from 0 to 1. What is left is that of walking.
    weights: [f32; Posture::ALL.len()],
    /// The ground's rise for each metre to the right (`x`) and ahead (`y`).
    slope: Vec2,
    /// How far it leans to its right, into a turn, in radians.
    pub(super) bank: f32,
    /// How far the knees give after a fall, in metres, and how far they are going to.
    crouch: f32,
    impact: f32,
    /// How far what hangs loose has swung to the right (`x`) and back (`y`), in radians, and how fast it swings.
    swing: Vec2,
    swing_speed: Vec2,
    /// The player's heading and velocity in the last frame.
    last: Option<(f32, Vec3)>,
}

impl Animation {
    /// Moves the cycles on by `seconds`, and eases all else toward what the player is doing.
    pub fn advance(&mut self, player: &Player, seconds: f32) {
        if seconds <= 0.0 {
            return;
        }
        let posture = Posture::of(player);
        let velocity = if player.gait == Gait::Climbing {
            player.velocity
        } else {
            player.velocity.with_y(0.0)
        };
        self.speed.smooth_nudge(&velocity.length().min(10.0), 10.0, seconds);
        for (weight, own) in self.weights.iter_mut().zip(Posture::ALL) {
            weight.smooth_nudge(&f32::from(Some(own) == posture), own.blend_rate(), seconds);
        }
        // Strides lengthen with speed, so that the feet do not skate.
        let strides_per_second = self.speed / (1.25 + 0.3 * self.speed);
        let cycles_per_second = match player.gait {
            Gait::Flying => 0.12,
            Gait::Swimming => 0.55 + 0.08 * self.speed,
            Gait::Boating => 0.5,
            _ => strides_per_second,
        };
        self.cycle = (self.cycle + TAU * cycles_per_second * seconds) % TAU;
        self.sway = (self.sway + 0.25 * seconds) % TAU;

        let normal = player.rotation().inverse() * player.floor_normal;
        let slope = Vec2::new(-normal.x, normal.z) / normal.y * f32::from(player.is_on_ground());
        self.slope.smooth_nudge(&slope, 9.0, seconds);
        self.feel_momentum(player, seconds);
    }

    /// Leans into a turn, gives at a landing, and swings what hangs loose.
    fn feel_momentum(&mut self, player: &Player, seconds: f32) {
        /// Those of the spring that the pack and the coat hang by.
        const STIFFNESS: f32 = 70.0;
        const DAMPING: f32 = 6.0;
        let now = (player.heading, player.velocity);
        let (last_heading, last_velocity) = self.last.replace(now).unwrap_or(now);
        let turn_rate = angle_between(last_heading, player.heading) / seconds;
        let (gain, most) = match player.gait {
            Gait::Gliding => (0.05, 0.55),
            Gait::Climbing => (0.0, 0.0),
            _ if player.is_mounted => (0.002, 0.04),
            _ => (0.012, 0.28),
        };
        self.bank.smooth_nudge(&(gain * turn_rate * self.speed).clamp(-most, most), 6.0, seconds);

        self.impact.smooth_nudge(&0.0, 5.0, seconds);
        if player.is_on_ground() {
            self.impact = self.impact.max((-0.04 * last_velocity.y).min(0.5));
        }
        self.crouch.smooth_nudge(&self.impact, 22.0, seconds);

        let jolt = self.moving_weight() * (0.1 + 0.02 * self.speed);
        let rest = Vec2::new(
            0.6 * jolt * self.cycle.sin() - 1.2 * self.bank,
            0.065 * self.speed + 0.5 * jolt * (2.0 * self.cycle).sin()
                - 0.04 * player.velocity.y.clamp(-12.0, 0.0),
        );
        let steps = (60.0 * seconds).ceil().min(30.0);
        let step = (seconds / steps).min(1.0 / 60.0);
        for _ in 0..steps as u32 {
            self.swing_speed +=
                (STIFFNESS * (rest - self.swing) - DAMPING * self.swing_speed) * step;
            self.swing += self.swing_speed * step;
        }
    }

    /// Whether the left foot was the last to land. Each does so at the front of its swing.
    pub fn is_on_left_foot(&self) -> bool {
        self.limb_phase(-1).cos() < 0.0
    }

    pub(super) fn weight_of(&self, posture: Posture) -> f32 {
        self.weights[posture as usize]
    }

    /// A bone's transform, relative to its parent.
    pub fn pose(&self, bone: Bone) -> Transform {
        let Vec3 { x: swing, y: twist, z: spread } = self.angles(bone);
        let mut translation = bone.joint_offset();
        if bone == Bone::Hips {
            translation += self.blend(self.hip_shift(), |posture| posture.hip_shift(self.rhythm()));
        }
        let rotation = Quat::from_euler(EulerRot::YZX, twist, spread, swing);
        Transform::from_translation(translation).with_rotation(rotation)
    }

    /// A bone's angles in radians, blended over all postures: X swings it forward, Y twists it, and Z spreads
    /// it to the right.
    fn angles(&self, bone: Bone) -> Vec3 {
        let own =
            self.blend(self.planted_angles(bone), |posture| posture.angles(bone, self.rhythm()));
        let is_upright =
            1.0 - self.weight_of(Posture::Gliding).max(self.weight_of(Posture::Swimming));
        match bone {
            Bone::Pack => {
                own + vec3(-0.2 * self.swing.y.max(0.0), 0.0, 0.35 * self.swing.x) * is_upright
            }
            Bone::Tails => {
                own + vec3(-self.swing.y.max(-0.1), 0.0, 0.6 * self.swing.x) * is_upright
            }
            _ => own,
        }
    }

    /// The mean of a value on foot and in each posture, by their weights.
    fn blend(&self, on_foot: Vec3, in_posture: impl Fn(Posture) -> Vec3) -> Vec3 {
        let total: f32 = self.weights.iter().sum();
        let weighted =
            Posture::ALL.into_iter().map(|posture| in_posture(posture) * self.weight_of(posture));
        (weighted.sum::<Vec3>() + on_foot * (1.0 - total).max(0.0)) / total.max(1.0)
    }

    fn rhythm(&self) -> Rhythm {
        Rhythm { cycle: self.cycle, moving: self.moving_weight() }
    }

    /// How far ahead of its hip (`x`) and below it (`y`) an ankle would be on level ground, in metres.
    fn ankle(&self, side: i8) -> Vec2 {
        let thigh = self.angles_on_foot(Bone::Thigh(side)).x;
        let shin = thigh + self.angles_on_foot(Bone::Shin(side)).x;
        THIGH_LENGTH * Vec2::from(thigh.sin_cos()) + SHIN_LENGTH * Vec2::from(shin.sin_cos())
    }

    /// How much higher the ground is under one foot than between the two, in metres.
    fn ground_rise(&self, side: i8) -> f32 {
        let aside =
            Bone::Thigh(side).joint_offset().x + 0.8 * self.angles_on_foot(Bone::Thigh(side)).z;
        self.slope.dot(Vec2::new(aside, self.ankle(side).x)).clamp(-0.3, 0.4)
    }

    /// How far the hips sink so that the lower foot reaches the ground, and to take a landing, in metres.
    fn hip_drop(&self) -> f32 {
        self.crouch - self.ground_rise(-1).min(self.ground_rise(1)).min(0.0)
    }

    /// How far the hips are moved on foot, in metres. It keeps the lower foot on the ground.
    fn hip_shift(&self) -> Vec3 {
        let shortfall = self.ankle(-1).y.max(self.ankle(1).y) - THIGH_LENGTH - SHIN_LENGTH;
        let lift = shortfall * (1.0 - 0.6 * self.running_weight()) - 0.02 - self.hip_drop();
        vec3(0.03 * self.resting_side(), lift, 0.0)
    }

    /// A bone's angles on foot, with each leg bent to put its foot on the slope: two-bone inverse kinematics.
    fn planted_angles(&self, bone: Bone) -> Vec3 {
        let level = self.angles_on_foot(bone);
        let (Bone::Thigh(side) | Bone::Shin(side) | Bone::Foot(side)) = bone else { return level };
        let target = self.ankle(side) - Vec2::Y * (self.hip_drop() + self.ground_rise(side));
        let reach = target.length().clamp(0.25, THIGH_LENGTH + SHIN_LENGTH);
        // By the law of cosines, the angle of a triangle between two of its sides.
        let corner = |a: f32, b: f32, opposite: f32| {
            ((a * a + b * b - opposite * opposite) / (2.0 * a * b)).clamp(-1.0, 1.0).acos()
        };
        let thigh = target.x.atan2(target.y) + corner(THIGH_LENGTH, reach, SHIN_LENGTH);
        let shin = corner(THIGH_LENGTH, SHIN_LENGTH, reach) - PI;
        let level_shin =
            self.angles_on_foot(Bone::Thigh(side)).x + self.angles_on_foot(Bone::Shin(side)).x;
        level.with_x(match bone {
            Bone::Thigh(_) => thigh,
            Bone::Shin(_) => shin,
            _ => level.x + level_shin - thigh - shin + 0.8 * self.slope.y.atan(),
        })
    }

    /// From 0 at rest to 1 at a slow walk.
    fn moving_weight(&self) -> f32 {
        smoothstep(0.0, 2.0, self.speed)
    }

    /// From 0 at a slow walk to 1 at a run.
    fn running_weight(&self) -> f32 {
        smoothstep(2.5, 7.5, self.speed)
    }

    /// The leg that bears the weight at rest, from −1 for the left to 1 for the right.
    fn resting_side(&self) -> f32 {
        (4.0 * self.sway.cos()).clamp(-1.0, 1.0) * (1.0 - self.moving_weight())
    }

    /// Where the leg on one side (−1 or 1) is in its stride, in radians.
    fn limb_phase(&self, side: i8) -> f32 {
        self.cycle + if side < 0 { PI } else { 0.0 }
    }

    /// A bone's [angles](Self::angles) for standing, walking and running, as if the legs were on level ground.
    fn angles_on_foot(&self, bone: Bone) -> Vec3 {
        let moving = self.moving_weight();
        let running = self.running_weight();
        let breath = (6.0 * self.sway).sin() * (1.0 - moving);
        let swing = moving * (0.5 + 0.35 * running);
        // On a steep climb, it scrambles with its hands.
        let scramble = smoothstep(0.55, 1.0, self.slope.y) * moving;
        let lean = 0.05 * moving
            + 0.22 * running
            + 0.25 * self.slope.y * moving
            + 0.35 * scramble
            + 1.4 * self.crouch;
        let resting = self.resting_side();
        let ease = |side: i8| (-resting * f32::from(side)).max(0.0);
        let glance = 0.3 * (2.0 * self.sway).sin() * (1.0 - moving);
        match bone {
            Bone::Hips => vec3(0.0, 0.2 * swing * self.cycle.sin() + 0.1 * resting, 0.0),
            Bone::Chest => vec3(
                0.012 * breath - lean,
                -0.45 * swing * self.cycle.sin() - 0.08 * resting,
                0.05 * resting,
            ),
            Bone::Head => vec3(
                0.7 * lean - 0.015 * breath,
                0.25 * swing * self.cycle.sin() + glance,
                -0.04 * resting,
            ),
            Bone::UpperArm(side) => vec3(
                -0.95 * swing * self.limb_phase(side).sin() - 0.03 + 1.3 * scramble + self.crouch,
                0.0,
                f32::from(side) * (0.17 + 0.012 * breath + self.crouch) - 0.04 * resting,
            ),
            Bone::Forearm(side) => vec3(
                0.3 + 0.25 * ease(side)
                    + running * (1.0 - scramble)
                    + 0.2 * moving * (1.0 - self.limb_phase(side).sin()),
                0.0,
                -0.14 * f32::from(side),
            ),
            Bone::Thigh(side) => vec3(
                swing * (self.limb_phase(side).sin() + 0.25) + 0.03 + 0.2 * ease(side),
                -0.25 * f32::from(side) * ease(side),
                0.06 * f32::from(side) * (1.0 - moving) - 0.035 * resting,
            ),
            // The knee folds while its leg swings through.
            Bone::Shin(side) => {
                let fold = (0.5 + 0.5 * (self.limb_phase(side) + 0.55).cos()).powi(2);
                Vec3::X
                    * (-moving * (0.06 + (1.0 + 0.9 * running) * fold) - 0.06 - 0.22 * ease(side))
            }
            Bone::Foot(side) => {
                Vec3::X * swing * (0.45 * (self.limb_phase(side) - 0.3).sin() - 0.05)
            }
            Bone::Pack | Bone::Tails => Vec3::ZERO,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_two_seconds(gait: Gait, speed: f32, frame_rate: u16) -> Animation {
        let player = Player { velocity: Vec3::X * speed, gait, ..default() };
        let mut animation = Animation { speed, ..default() };
        (0..2 * frame_rate).for_each(|_| animation.advance(&player, 1.0 / f32::from(frame_rate)));
        animation
    }

    #[test]
    fn a_stride_is_the_same_at_any_frame_rate() {
        let [slow, fast] = [15, 240]
            .map(|rate| after_two_seconds(Gait::Grounded, 3.2, rate).angles(Bone::Thigh(1)));
        assert!(slow.distance(fast) < 0.01 && slow.x.abs() > 0.05, "{slow} and {fast}");
    }

    #[test]
    fn no_joint_jumps_when_the_gait_changes() {
        let mut animation = after_two_seconds(Gait::Grounded, 9.0, 60);
        for gait in [Gait::Airborne, Gait::Swimming, Gait::Grounded]
            .into_iter()
            .flat_map(|gait| [gait; 500])
        {
            let before = animation;
            animation.advance(&Player { velocity: Vec3::X * 3.0, gait, ..default() }, 0.002);
            for bone in [Bone::Hips, Bone::UpperArm(-1), Bone::Thigh(1), Bone::Shin(-1)] {
                assert!(
                    before.angles(bone).distance(animation.angles(bone)) < 0.06,
                    "{bone:?} when {gait:?}"
                );
            }
        }
    }

    #[test]
    fn across_a_slope_the_upper_foot_stands_higher_by_its_rise() {
        let player = Player { floor_normal: vec3(-0.5, 1.0, 0.0).normalize(), ..default() };
        let mut animation = Animation::default();
        animation.advance(&player, 5.0);
        let height = |side| {
            let chain = [Bone::Hips, Bone::Thigh(side), Bone::Shin(side), Bone::Foot(side)];
            chain
                .into_iter()
                .fold(Transform::IDENTITY, |above, bone| above * animation.pose(bone))
                .translation
        };
        let step = height(1) - height(-1);
        assert!((step.y / step.x - 0.5).abs() < 0.15, "the feet are {step} apart");
    }
}
