//! The direction in which the camera looks.

use std::f32::consts::{PI, TAU};

use bevy::prelude::*;

/// A direction, in radians.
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
    /// Along the ground, and a little down, so that the traveller and the far view both show.
    pub fn toward(way: Vec2) -> Self {
        Self { yaw: way.x.atan2(-way.y), pitch: -0.06 }
    }

    pub fn rotation(self) -> Quat {
        Quat::from_euler(EulerRot::YXZ, -self.yaw, self.pitch, 0.0)
    }

    pub fn along_ground(self) -> Vec2 {
        Vec2::new(self.yaw.sin(), -self.yaw.cos())
    }
}

/// An angle moved toward another the short way round, faster the further it has to go.
pub(super) fn turned_toward(angle: f32, target: f32, rate: f32) -> f32 {
    angle + ((target - angle + PI).rem_euclid(TAU) - PI) * (1.0 - (-rate).exp())
}
