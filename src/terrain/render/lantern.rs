//! The point light that the game's traveller carries, as the shaders are given it.

use bevy::{math::DVec3, prelude::*};

/// One warm light that is cheap enough for every material at every quality.
#[derive(Resource, Default)]
pub(crate) struct Lantern {
    /// In world metres.
    pub position: DVec3,
    /// From 0 to 1.
    pub brightness: f32,
    /// The share of daylight that reaches whoever carries it: 1 in the open, and 0 deep in a cave.
    pub daylight: f32,
    /// The chest of whoever carries it, if anyone does. Leaves that would hide it are left out.
    pub bearer: Option<DVec3>,
}
