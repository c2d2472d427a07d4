//! The traveller's procedural animation: joint angles that follow from a few smoothed numbers.

use std::f32::consts::{PI, TAU};

use bevy::{math::vec3, prelude::*};

use crate::{
    art::traveller::{Bone, SHIN_LENGTH, THIGH_LENGTH},
    game::player::{Gait, Player},
    noise::curve::smoothstep,
};

/// The state from which every joint is posed.
#[derive(Component, Default, Clone, Copy)]
pub(in crate::game) struct Animation {
    /// Where it is in a pair of steps or a stroke, in radians.
    cycle: f32,
    /// Where it is in a breath, in radians.
    breath: f32,
    /// Over the ground, smoothed, in metres a second.
    speed: f32,
    /// The blend weights of the jumping and the swimming pose, from 0 to 1.
    airborne: f32,
    swimming: f32,
}

impl Animation {
    /// Moves the cycles on by `seconds`, and eases the blend weights toward the player's gait and speed.
    pub fn advance(&mut self, player: &Player, seconds: f32) {
        let speed = player.velocity.xz().length().min(10.0);
        let is_airborne = player.gait == Gait::Airborne;
        // Flight borrows the swimming pose.
        let is_swimming = matches!(player.gait, Gait::Swimming | Gait::Flying);
        self.speed.smooth_nudge(&speed, 10.0, seconds);
        self.airborne.smooth_nudge(&f32::from(is_airborne), 9.0, seconds);
        self.swimming.smooth_nudge(&f32::from(is_swimming), 5.0, seconds);
        // Strides lengthen with speed, so that the feet do not skate.
        let strides_per_second = self.speed / (1.25 + 0.3 * self.speed);
        let strokes_per_second =
            if player.gait == Gait::Flying { 0.12 } else { 0.55 + 0.08 * self.speed };
        let cycles_per_second = strides_per_second.lerp(strokes_per_second, self.swimming);
        self.cycle = (self.cycle + TAU * cycles_per_second * seconds) % TAU;
        self.breath = (self.breath + 1.5 * seconds) % TAU;
    }

    /// Whether the left foot was the last to land. Each does so at the front of its swing.
    pub fn is_on_left_foot(&self) -> bool {
        self.limb_phase(-1).cos() < 0.0
    }

    /// A bone's transform, relative to its parent.
    pub fn pose(&self, bone: Bone) -> Transform {
        let Vec3 { x: swing, y: twist, z: spread } = self.angles(bone);
        let mut translation = bone.joint_offset();
        if bone == Bone::Hips {
            translation.y += self.hip_lift();
        }
        let rotation = Quat::from_euler(EulerRot::YZX, twist, spread, swing);
        Transform::from_translation(translation).with_rotation(rotation)
    }

    /// A bone's angles in radians, blended over all poses: X swings it forward, Y twists it, and Z spreads
    /// it to the right.
    fn angles(&self, bone: Bone) -> Vec3 {
        self.angles_on_foot(bone)
            .lerp(angles_in_air(bone), self.airborne)
            .lerp(self.angles_in_water(bone), self.swimming)
    }

    /// How far the hips are raised, in metres. It keeps the lower foot on the ground, and lifts a swimmer
    /// to the surface.
    fn hip_lift(&self) -> f32 {
        let leg_height = |side| {
            let thigh = self.angles_on_foot(Bone::Thigh(side)).x;
            THIGH_LENGTH * thigh.cos()
                + SHIN_LENGTH * (thigh + self.angles_on_foot(Bone::Shin(side)).x).cos()
        };
        let shortfall = leg_height(-1).max(leg_height(1)) - THIGH_LENGTH - SHIN_LENGTH;
        let crouch = shortfall * (1.0 - 0.6 * self.running_weight()) - 0.02;
        crouch.lerp(0.0, self.airborne).lerp(0.24 * self.moving_weight(), self.swimming)
    }

    /// From 0 at rest to 1 at a slow walk.
    fn moving_weight(&self) -> f32 {
        smoothstep(0.0, 2.0, self.speed)
    }

    /// From 0 at a slow walk to 1 at a run.
    fn running_weight(&self) -> f32 {
        smoothstep(2.5, 7.5, self.speed)
    }

    /// Where the leg on one side (−1 or 1) is in its stride, in radians.
    fn limb_phase(&self, side: i8) -> f32 {
        self.cycle + if side < 0 { PI } else { 0.0 }
    }

    /// A bone's [angles](Self::angles) for standing, walking and running.
    fn angles_on_foot(&self, bone: Bone) -> Vec3 {
        let moving = self.moving_weight();
        let running = self.running_weight();
        let breath = self.breath.sin() * (1.0 - moving);
        let swing = moving * (0.5 + 0.35 * running);
        let lean = 0.05 * moving + 0.22 * running;
        match bone {
            Bone::Hips => vec3(0.0, 0.2 * swing * self.cycle.sin(), 0.0),
            Bone::Chest => vec3(0.012 * breath - lean, -0.45 * swing * self.cycle.sin(), 0.0),
            Bone::Head => vec3(0.7 * lean - 0.015 * breath, 0.25 * swing * self.cycle.sin(), 0.0),
            Bone::UpperArm(side) => vec3(
                -0.95 * swing * self.limb_phase(side).sin() - 0.03,
                0.0,
                f32::from(side) * (0.2 + 0.012 * breath),
            ),
            Bone::Forearm(side) => vec3(
                0.35 + running + 0.2 * moving * (1.0 - self.limb_phase(side).sin()),
                0.0,
                -0.14 * f32::from(side),
            ),
            Bone::Thigh(side) => vec3(
                swing * (self.limb_phase(side).sin() + 0.25),
                0.0,
                0.045 * f32::from(side) * (1.0 - moving),
            ),
            // The knee folds while its leg swings through.
            Bone::Shin(side) => {
                let fold = (0.5 + 0.5 * (self.limb_phase(side) + 0.55).cos()).powi(2);
                Vec3::X * -moving * (0.12 + (1.0 + 0.9 * running) * fold)
            }
            Bone::Foot(side) => {
                Vec3::X * swing * (0.45 * (self.limb_phase(side) - 0.3).sin() - 0.05)
            }
        }
    }

    /// A bone's [angles](Self::angles) for treading water and breaststroke.
    fn angles_in_water(&self, bone: Bone) -> Vec3 {
        let moving = self.moving_weight();
        let (pull, glide) = self.cycle.sin_cos();
        // The legs kick in turn, twice to a stroke.
        let kick_phase = |side: i8| 2.0 * self.cycle + PI * f32::from(side < 0);
        match bone {
            Bone::Hips => Vec3::X * (-0.15 - 1.1 * moving),
            Bone::Chest => Vec3::X * 0.08 * moving * (1.0 + pull),
            Bone::Head => Vec3::X * (0.1 + 0.65 * moving),
            Bone::UpperArm(side) => vec3(
                0.6 + moving * (1.2 + 1.0 * glide),
                -f32::from(side) * 0.45 * (1.0 + pull),
                f32::from(side) * 0.8 * (1.0 - moving),
            ),
            Bone::Forearm(_) => Vec3::X * 0.6 * (1.0 - glide),
            Bone::Thigh(side) => {
                vec3(0.15 + 0.35 * kick_phase(side).sin(), 0.0, 0.1 * f32::from(side))
            }
            Bone::Shin(side) => Vec3::X * (-0.45 - 0.35 * kick_phase(side).cos()),
            Bone::Foot(_) => Vec3::X * -0.9,
        }
    }
}

/// A bone's [angles](Animation::angles) in a jump or a fall.
fn angles_in_air(bone: Bone) -> Vec3 {
    match bone {
        Bone::Hips | Bone::Head => Vec3::ZERO,
        Bone::Chest => Vec3::X * -0.12,
        Bone::UpperArm(side) => vec3(0.15 - 0.5 * f32::from(side), 0.0, 0.6 * f32::from(side)),
        Bone::Forearm(_) => Vec3::X * 0.8,
        Bone::Thigh(side) => Vec3::X * (0.4 + 0.45 * f32::from(side)),
        Bone::Shin(side) => Vec3::X * (-0.85 - 0.2 * f32::from(side)),
        Bone::Foot(_) => Vec3::X * -0.35,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_two_seconds(gait: Gait, speed: f32, frame_rate: u16) -> Animation {
        let player = Player {
            velocity: Vec3::X * speed,
            heading: 0.0,
            gait,
            flight_speed: 1.0,
            is_in_cave: false,
        };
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
            animation.advance(
                &Player {
                    velocity: Vec3::X * 3.0,
                    heading: 0.0,
                    gait,
                    flight_speed: 1.0,
                    is_in_cave: false,
                },
                0.002,
            );
            for bone in [Bone::Hips, Bone::UpperArm(-1), Bone::Thigh(1), Bone::Shin(-1)] {
                assert!(
                    before.angles(bone).distance(animation.angles(bone)) < 0.06,
                    "{bone:?} when {gait:?}"
                );
            }
        }
    }
}
