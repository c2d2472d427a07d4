//! The lantern.

use bevy::prelude::*;

/// One warm light that is cheap enough for every material at every quality.
#[derive(Resource, Default)]
pub(crate) struct Lantern {
    pub position: bevy::math::DVec3,
    /// From 0 to 1.
    pub brightness: f32,
    /// How much daylight reaches the one who carries it.
    pub daylight: f32,
}
