//! Colliders for the land, and care for the bodies that rest on it.

pub(super) mod bodies;
pub(super) mod colliders;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((colliders::plugin, bodies::plugin));
}
