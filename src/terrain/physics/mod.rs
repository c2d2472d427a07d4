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

use avian3d::collider_tree::ColliderTreeOptimization;
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((colliders::plugin, bodies::plugin))
        .add_systems(Startup, optimise_trees_inline);
}

/// Keeps avian off `AsyncComputeTaskPool`. Each of its steps would wait for a task there, behind the
/// land's jobs, and the frame would stall.
fn optimise_trees_inline(optimisation: Option<ResMut<ColliderTreeOptimization>>) {
    if let Some(mut optimisation) = optimisation {
        optimisation.use_async_tasks = false;
    }
}
