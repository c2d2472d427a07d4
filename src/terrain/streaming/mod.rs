//! Makes the land around the viewer on worker threads, and drops what is left behind.

pub(super) mod background_tasks;
pub(super) mod buildings;
pub(super) mod cave_meshes;
pub(super) mod ground;
pub(super) mod job_queue;
pub(super) mod landscape;
mod landscape_props;
pub(super) mod plants;
pub(super) mod stream;
pub(super) mod swap;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        background_tasks::plugin,
        job_queue::plugin,
        landscape::plugin,
        swap::plugin,
        stream::plugin,
        ground::plugin,
        landscape_props::plugin,
        plants::plugin,
        buildings::plugin,
    ));
}
