//! What a player chooses that is no part of the world.

use bevy::prelude::*;

#[derive(Resource, Clone, Debug, PartialEq)]
pub(super) struct Settings {
    /// From the top of the view to the bottom, in degrees.
    pub field_of_view: f32,
    pub mouse_speed: f32,
    pub invert_mouse: bool,
    /// A and D turn, and the left button looks around.
    pub classic_steering: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { field_of_view: 52.0, mouse_speed: 1.0, invert_mouse: false, classic_steering: false }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Settings>();
}
