//! The land's side of avian's physics.
//!
//! | File | Holds |
//! |---|---|
//! | `layers` | The collision layers |
//! | `collider_shapes` | The shapes of one square: ground, caves, obstacles and buildings |
//! | `colliders` | The stream that loads those near the viewer and near moving bodies |
//! | `bodies` | Keeping an app's rigid bodies from falling through ground that is not loaded |

mod bodies;
mod collider_shapes;
pub(super) mod colliders;
pub(super) mod layers;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((colliders::plugin, bodies::plugin));
}
