//! Yaw and pitch: the camera's direction, and smooth turning.

use std::f32::consts::{PI, TAU};

use bevy::prelude::*;

/// A view direction, in radians. The camera has one.
#[derive(
    Component, Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize,
)]
#[serde(deny_unknown_fields)]
pub(crate) struct Look {
    /// Clockwise from north.
    pub yaw: f32,
    /// Up from level.
    pub pitch: f32,
}

impl Look {
    /// Looks in a direction on the ground (X and Z), and a little down, so that the traveller and the far
    /// view both show.
    pub fn toward(direction: Vec2) -> Self {
        Self { yaw: direction.x.atan2(-direction.y), pitch: -0.06 }
    }

    /// The rotation that points −Z this way.
    pub fn rotation(self) -> Quat {
        Quat::from_euler(EulerRot::YXZ, -self.yaw, self.pitch, 0.0)
    }

    /// The unit vector (X and Z) of the yaw alone.
    pub fn along_ground(self) -> Vec2 {
        Vec2::new(self.yaw.sin(), -self.yaw.cos())
    }
}

/// `angle` eased toward `target` the short way round, in radians. The gap shrinks by a factor of
/// e^`decay`, so pass a rate times the time step.
pub(super) fn turned_toward(angle: f32, target: f32, decay: f32) -> f32 {
    angle + angle_between(angle, target) * (1.0 - (-decay).exp())
}

/// The short way round from one angle to another, from −π to π.
pub(super) fn angle_between(from: f32, to: f32) -> f32 {
    (to - from + PI).rem_euclid(TAU) - PI
}
