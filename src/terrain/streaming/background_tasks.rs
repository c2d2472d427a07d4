//! One-off tasks that run on another thread, and then apply their result on the main one.

use bevy::{
    prelude::*,
    tasks::{AsyncComputeTaskPool, Task, futures::check_ready},
};

use crate::terrain::TerrainSystems;

/// What a task returns: a function to run on the main thread.
type ApplyResult = Box<dyn FnOnce(&mut World) + Send>;

/// The tasks that are still running, or whose results are yet to be applied.
#[derive(Resource, Default)]
pub(crate) struct BackgroundTasks(Vec<Task<ApplyResult>>);

impl BackgroundTasks {
    /// Runs `work` on another thread, and then what it returns on the main one.
    pub fn spawn<F: FnOnce(&mut World) + Send + 'static>(
        &mut self,
        work: impl FnOnce() -> F + Send + 'static,
    ) {
        self.0.push(AsyncComputeTaskPool::get().spawn(async { Box::new(work()) as ApplyResult }));
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<BackgroundTasks>().add_systems(
        PostUpdate,
        apply_finished_tasks
            .in_set(TerrainSystems::Deliver)
            .ambiguous_with(TerrainSystems::Deliver),
    );
}

fn apply_finished_tasks(world: &mut World) {
    let mut results = Vec::new();
    world.resource_mut::<BackgroundTasks>().0.retain_mut(|task| {
        let Some(result) = check_ready(task) else { return true };
        results.push(result);
        false
    });
    for apply in results {
        apply(world);
    }
}
