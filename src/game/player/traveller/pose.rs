//! The traveller's motions, as angles that follow from a few smoothed numbers.

use std::f32::consts::{PI, TAU};

use bevy::{math::vec3, prelude::*};

use crate::{
    art::traveller::{Bone, SHIN, THIGH},
    game::player::{Gait, Player},
    noise::curve::smoothstep,
};

#[derive(Component, Default, Clone, Copy)]
pub(super) struct Motion {
    /// Where it is in a pair of steps or a stroke, in radians.
    cycle: f32,
    /// Where it is in a breath, in radians.
    breath: f32,
    speed: f32,
    /// How much of the jumping and of the swimming pose it has.
    airborne: f32,
    swimming: f32,
}

impl Motion {
    pub fn advance(&mut self, player: &Player, seconds: f32) {
        self.speed.smooth_nudge(&player.velocity.xz().length().min(10.0), 10.0, seconds);
        self.airborne.smooth_nudge(&f32::from(player.gait == Gait::Airborne), 9.0, seconds);
        self.swimming.smooth_nudge(
            &f32::from(matches!(player.gait, Gait::Swimming | Gait::Flying)),
            5.0,
            seconds,
        );
        // Strides lengthen with speed, so that the feet do not skate.
        let pace = self.speed / (1.25 + 0.3 * self.speed);
        let stroke = if player.gait == Gait::Flying { 0.12 } else { 0.55 + 0.08 * self.speed };
        self.cycle = (self.cycle + TAU * pace.lerp(stroke, self.swimming) * seconds) % TAU;
        self.breath = (self.breath + 1.5 * seconds) % TAU;
    }

    pub fn pose(&self, bone: Bone) -> Transform {
        let Vec3 { x, y, z } = self.angles(bone);
        let mut translation = bone.joint();
        if bone == Bone::Hips {
            translation.y += self.hip_lift();
        }
        Transform::from_translation(translation).with_rotation(Quat::from_euler(
            EulerRot::YZX,
            y,
            z,
            x,
        ))
    }

    /// Swing forward, twist, and spread to the right.
    fn angles(&self, bone: Bone) -> Vec3 {
        self.on_foot(bone)
            .lerp(jumping(bone), self.airborne)
            .lerp(self.in_water(bone), self.swimming)
    }

    /// Keeps the lower foot on the ground, and lifts a swimmer to the surface.
    fn hip_lift(&self) -> f32 {
        let reach = |side| {
            let thigh = self.on_foot(Bone::Thigh(side)).x;
            THIGH * thigh.cos() + SHIN * (thigh + self.on_foot(Bone::Shin(side)).x).cos()
        };
        let crouch = (reach(-1).max(reach(1)) - THIGH - SHIN) * (1.0 - 0.6 * self.running()) - 0.02;
        crouch.lerp(0.0, self.airborne).lerp(0.24 * self.moving(), self.swimming)
    }

    fn moving(&self) -> f32 {
        smoothstep(0.0, 2.0, self.speed)
    }

    fn running(&self) -> f32 {
        smoothstep(2.5, 7.5, self.speed)
    }

    fn phase(&self, side: i8) -> f32 {
        self.cycle + if side < 0 { PI } else { 0.0 }
    }

    /// Standing, walking and running.
    fn on_foot(&self, bone: Bone) -> Vec3 {
        let (moving, running, breath) =
            (self.moving(), self.running(), self.breath.sin() * (1.0 - self.moving()));
        let (swing, lean) = (moving * (0.5 + 0.35 * running), 0.05 * moving + 0.22 * running);
        match bone {
            Bone::Hips => vec3(0.0, 0.2 * swing * self.cycle.sin(), 0.0),
            Bone::Chest => vec3(0.012 * breath - lean, -0.45 * swing * self.cycle.sin(), 0.0),
            Bone::Head => vec3(0.7 * lean - 0.015 * breath, 0.25 * swing * self.cycle.sin(), 0.0),
            Bone::UpperArm(side) => vec3(
                -0.95 * swing * self.phase(side).sin() - 0.03,
                0.0,
                f32::from(side) * (0.2 + 0.012 * breath),
            ),
            Bone::Forearm(side) => vec3(
                0.35 + running + 0.2 * moving * (1.0 - self.phase(side).sin()),
                0.0,
                -0.14 * f32::from(side),
            ),
            Bone::Thigh(side) => vec3(
                swing * (self.phase(side).sin() + 0.25),
                0.0,
                0.045 * f32::from(side) * (1.0 - moving),
            ),
            // The knee folds while its leg swings through.
            Bone::Shin(side) => {
                Vec3::X
                    * -moving
                    * (0.12
                        + (1.0 + 0.9 * running)
                            * (0.5 + 0.5 * (self.phase(side) + 0.55).cos()).powi(2))
            }
            Bone::Foot(side) => Vec3::X * swing * (0.45 * (self.phase(side) - 0.3).sin() - 0.05),
        }
    }

    /// Treading water, and breaststroke.
    fn in_water(&self, bone: Bone) -> Vec3 {
        let (moving, (pull, glide)) = (self.moving(), self.cycle.sin_cos());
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
            Bone::Thigh(side) => vec3(
                0.15 + 0.35 * (2.0 * self.cycle + PI * f32::from(side < 0)).sin(),
                0.0,
                0.1 * f32::from(side),
            ),
            Bone::Shin(side) => {
                Vec3::X * (-0.45 - 0.35 * (2.0 * self.cycle + PI * f32::from(side < 0)).cos())
            }
            Bone::Foot(_) => Vec3::X * -0.9,
        }
    }
}

fn jumping(bone: Bone) -> Vec3 {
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

    fn after_two_seconds(gait: Gait, speed: f32, frame_rate: u16) -> Motion {
        let player = Player {
            velocity: Vec3::X * speed,
            heading: 0.0,
            gait,
            flight_speed: 1.0,
            is_in_cave: false,
        };
        let mut motion = Motion { speed, ..default() };
        (0..2 * frame_rate).for_each(|_| motion.advance(&player, 1.0 / f32::from(frame_rate)));
        motion
    }

    #[test]
    fn a_stride_is_the_same_at_any_frame_rate() {
        let [slow, fast] = [15, 240]
            .map(|rate| after_two_seconds(Gait::Grounded, 3.2, rate).angles(Bone::Thigh(1)));
        assert!(slow.distance(fast) < 0.01 && slow.x.abs() > 0.05, "{slow} and {fast}");
    }

    #[test]
    fn no_joint_jumps_when_the_gait_changes() {
        let mut motion = after_two_seconds(Gait::Grounded, 9.0, 60);
        for gait in [Gait::Airborne, Gait::Swimming, Gait::Grounded]
            .into_iter()
            .flat_map(|gait| [gait; 500])
        {
            let before = motion;
            motion.advance(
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
                    before.angles(bone).distance(motion.angles(bone)) < 0.06,
                    "{bone:?} when {gait:?}"
                );
            }
        }
    }
}
