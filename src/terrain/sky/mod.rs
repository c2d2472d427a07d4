//! The sky, the sun, and the light that they give.

pub(super) mod atmosphere;
pub(super) mod daylight;
pub(super) mod mountain_shadows;
pub(super) mod skybox;
pub(super) mod sun;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((sun::plugin, daylight::plugin, mountain_shadows::plugin));
}
