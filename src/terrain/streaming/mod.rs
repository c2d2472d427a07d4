//! Builds the land around the viewer on worker threads, and drops what is left behind.
//!
//! | File | Holds |
//! |---|---|
//! | `landscape` | The root entity for one world at one quality |
//! | `swap` | Loading progress, and the replacing of one landscape by the next |
//! | `remake` | Making again the squares that an edit touches |
//! | `stream` | Loading and unloading of squares around the viewer, within a budget for each frame |
//! | `job_queue` | The priority queue of squares to build, and its workers |
//! | `job_source` | The world that those jobs read |
//! | `background_tasks` | One-off work on other threads |
//! | `ground/` | The ground's chunks and their level of detail |
//! | `plants`, `buildings` | What stands on the ground |
//! | `distance_culling` | Showing each of those at its own range from the viewer |
//! | `landscape_props` | The models and the material that plants and buildings wait for |
//! | `cave_meshes` | The cache of cave meshes that chunks and colliders share |

pub(super) mod background_tasks;
pub(super) mod buildings;
pub(super) mod cave_meshes;
mod distance_culling;
pub(super) mod ground;
pub(super) mod job_queue;
pub(super) mod job_source;
pub(super) mod landscape;
mod landscape_props;
pub(super) mod plants;
mod remake;
pub(super) mod stream;
mod swap;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        background_tasks::plugin,
        job_queue::plugin,
        landscape::plugin,
        swap::plugin,
        remake::plugin,
        stream::plugin,
        ground::plugin,
        landscape_props::plugin,
        plants::plugin,
        buildings::plugin,
        distance_culling::plugin,
    ));
}
