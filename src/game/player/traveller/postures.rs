//! The traveller's joint angles in each way of moving but walking.
//!
//! Angles are in radians: X swings a bone forward, Y twists it, and Z spreads it to the right.

use std::f32::consts::PI;

use bevy::{math::vec3, prelude::*};

use crate::{
    art::traveller::Bone,
    game::player::{Gait, Player},
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Posture {
    Jumping,
    Vaulting,
    Swimming,
    Climbing,
    Sliding,
    Gliding,
    Riding,
    Rowing,
    Sailing,
}

/// What a posture moves to.
#[derive(Clone, Copy)]
pub(super) struct Rhythm {
    /// Where it is in a stroke or a reach, in radians.
    pub cycle: f32,
    /// From 0 at rest to 1 under way.
    pub moving: f32,
}

impl Posture {
    pub const ALL: [Self; 9] = [
        Self::Jumping,
        Self::Vaulting,
        Self::Swimming,
        Self::Climbing,
        Self::Sliding,
        Self::Gliding,
        Self::Riding,
        Self::Rowing,
        Self::Sailing,
    ];

    /// That of a player, unless they are walking.
    pub fn of(player: &Player) -> Option<Self> {
        /// Anything lower than this many metres is taken in stride.
        const STEP: f32 = 0.6;
        Some(match player.gait {
            _ if player.is_mounted => Self::Riding,
            Gait::Grounded => return None,
            Gait::Vaulting(vault) if vault.rise < STEP => return None,
            Gait::Vaulting(_) => Self::Vaulting,
            Gait::Airborne => Self::Jumping,
            Gait::Swimming | Gait::Flying => Self::Swimming,
            Gait::Climbing => Self::Climbing,
            Gait::Sliding => Self::Sliding,
            Gait::Gliding => Self::Gliding,
            Gait::Boating if player.is_under_sail => Self::Sailing,
            Gait::Boating => Self::Rowing,
        })
    }

    /// How quickly it is taken up and left, as an exponential rate per second.
    pub fn blend_rate(self) -> f32 {
        match self {
            Self::Vaulting => 14.0,
            Self::Swimming | Self::Gliding => 5.0,
            _ => 9.0,
        }
    }

    /// How far the hips are from where they are when standing, in metres.
    pub fn hip_shift(self, rhythm: Rhythm) -> Vec3 {
        match self {
            Self::Jumping => Vec3::ZERO,
            Self::Vaulting => Vec3::Y * -0.5,
            Self::Swimming => Vec3::Y * 0.24 * rhythm.moving,
            Self::Climbing => vec3(0.04 * rhythm.cycle.sin(), -0.12, 0.0),
            Self::Sliding => Vec3::Y * -0.38,
            Self::Gliding => Vec3::Y * 0.2,
            Self::Riding => Vec3::Y * 0.7,
            Self::Rowing | Self::Sailing => vec3(0.0, -0.62, 0.08),
        }
    }

    pub fn angles(self, bone: Bone, rhythm: Rhythm) -> Vec3 {
        match self {
            Self::Jumping => jumping(bone),
            Self::Vaulting => vaulting(bone),
            Self::Swimming => swimming(bone, rhythm),
            Self::Climbing => climbing(bone, rhythm),
            Self::Sliding => sliding(bone),
            Self::Gliding => gliding(bone),
            Self::Riding => riding(bone, rhythm),
            Self::Rowing => seated(bone, rhythm.moving * rhythm.cycle.sin()),
            Self::Sailing => seated(bone, -0.5),
        }
    }
}

fn jumping(bone: Bone) -> Vec3 {
    match bone {
        Bone::Chest => Vec3::X * -0.12,
        Bone::UpperArm(side) => vec3(0.15 - 0.5 * f32::from(side), 0.0, 0.6 * f32::from(side)),
        Bone::Forearm(_) => Vec3::X * 0.8,
        Bone::Thigh(side) => Vec3::X * (0.4 + 0.45 * f32::from(side)),
        Bone::Shin(side) => Vec3::X * (-0.85 - 0.2 * f32::from(side)),
        Bone::Foot(_) => Vec3::X * -0.35,
        _ => Vec3::ZERO,
    }
}

/// On the left hand, with the legs swung through to the right.
fn vaulting(bone: Bone) -> Vec3 {
    match bone {
        Bone::Hips => vec3(0.0, 0.0, 0.6),
        Bone::Chest => vec3(-0.5, 0.0, -0.1),
        Bone::Head => vec3(0.4, 0.0, -0.3),
        Bone::UpperArm(side) => vec3(0.5, 0.0, if side < 0 { -0.7 } else { 1.0 }),
        Bone::Forearm(_) => Vec3::X * 0.15,
        Bone::Thigh(side) => vec3(1.3 + 0.2 * f32::from(side), 0.0, 0.3),
        Bone::Shin(_) => Vec3::X * -1.3,
        _ => Vec3::ZERO,
    }
}

/// Treading water, and breaststroke.
fn swimming(bone: Bone, Rhythm { cycle, moving }: Rhythm) -> Vec3 {
    let (pull, glide) = cycle.sin_cos();
    // The legs kick in turn, twice to a stroke.
    let kick_phase = |side: i8| 2.0 * cycle + PI * f32::from(side < 0);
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
        Bone::Thigh(side) => vec3(0.15 + 0.35 * kick_phase(side).sin(), 0.0, 0.1 * f32::from(side)),
        Bone::Shin(side) => Vec3::X * (-0.45 - 0.35 * kick_phase(side).cos()),
        Bone::Foot(_) => Vec3::X * -0.9,
        Bone::Pack | Bone::Tails => Vec3::ZERO,
    }
}

/// Each hand reaches up with the opposite foot.
fn climbing(bone: Bone, Rhythm { cycle, .. }: Rhythm) -> Vec3 {
    let reach = |side: i8| f32::from(side) * cycle.sin();
    match bone {
        Bone::Hips => Vec3::X * -0.3,
        Bone::Head => Vec3::X * 0.55,
        Bone::UpperArm(side) => vec3(1.95 + 0.55 * reach(side), -0.35 * f32::from(side), 0.0),
        Bone::Forearm(side) => Vec3::X * (0.65 - 0.5 * reach(side)),
        Bone::Thigh(side) => vec3(1.0 - 0.5 * reach(side), -0.55 * f32::from(side), 0.0),
        Bone::Shin(side) => Vec3::X * (-1.05 + 0.6 * reach(side)),
        Bone::Foot(_) => Vec3::X * 0.4,
        _ => Vec3::ZERO,
    }
}

/// Leaning back on bent knees, with one foot ahead and the arms out.
fn sliding(bone: Bone) -> Vec3 {
    match bone {
        Bone::Hips => vec3(0.2, 0.5, 0.0),
        Bone::Chest => vec3(-0.4, -0.2, 0.0),
        Bone::Head => vec3(0.0, -0.3, 0.0),
        Bone::UpperArm(side) => vec3(0.3 * f32::from(side), 0.0, f32::from(side)),
        Bone::Forearm(_) => Vec3::X * 0.5,
        Bone::Thigh(side) => vec3(0.85 - 0.25 * f32::from(side), 0.0, 0.2 * f32::from(side)),
        Bone::Shin(side) => Vec3::X * (-1.15 + 0.8 * f32::from(side)),
        _ => Vec3::ZERO,
    }
}

/// Prone, with the hands on the bar.
fn gliding(bone: Bone) -> Vec3 {
    match bone {
        Bone::Hips => Vec3::X * -1.3,
        Bone::Chest => Vec3::X * 0.1,
        Bone::Head => Vec3::X * 0.85,
        Bone::UpperArm(side) => vec3(1.3, -0.35 * f32::from(side), 0.25 * f32::from(side)),
        Bone::Forearm(_) => Vec3::X * 0.9,
        Bone::Shin(side) => Vec3::X * (-0.25 - 0.1 * f32::from(side)),
        Bone::Foot(_) => Vec3::X * -0.8,
        _ => Vec3::ZERO,
    }
}

fn riding(bone: Bone, Rhythm { moving, .. }: Rhythm) -> Vec3 {
    match bone {
        Bone::Chest => Vec3::X * (-0.05 - 0.3 * moving),
        Bone::Head => Vec3::X * 0.25 * moving,
        Bone::UpperArm(side) => vec3(0.35 + 0.3 * moving, 0.0, 0.1 * f32::from(side)),
        Bone::Forearm(side) => vec3(1.0, 0.4 * f32::from(side), 0.0),
        Bone::Thigh(side) => vec3(0.95, -0.75 * f32::from(side), 0.25 * f32::from(side)),
        Bone::Shin(side) => vec3(-1.05, 0.0, -0.2 * f32::from(side)),
        Bone::Foot(_) => Vec3::X * 0.3,
        Bone::Tails => Vec3::X * -0.7,
        _ => Vec3::ZERO,
    }
}

/// On a thwart. `reach` is from −1 with the hands drawn in, to 1 with them pushed out.
fn seated(bone: Bone, reach: f32) -> Vec3 {
    match bone {
        Bone::Chest => Vec3::X * (-0.15 - 0.25 * reach),
        Bone::Head => Vec3::X * (0.1 + 0.2 * reach),
        Bone::UpperArm(side) => vec3(0.45 + 0.55 * reach, 0.0, 0.2 * f32::from(side)),
        Bone::Forearm(_) => Vec3::X * (0.8 - 0.45 * reach),
        Bone::Thigh(side) => vec3(1.75, -0.2 * f32::from(side), 0.0),
        Bone::Shin(_) => Vec3::X * -1.0,
        Bone::Foot(_) => Vec3::X * -0.6,
        Bone::Tails => Vec3::X * -0.8,
        _ => Vec3::ZERO,
    }
}
