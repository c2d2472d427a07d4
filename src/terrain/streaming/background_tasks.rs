//! One-off work for other threads, each piece of which ends with a change to the app.

use bevy::{
    prelude::*,
    tasks::{AsyncComputeTaskPool, Task, futures::check_ready},
};

use crate::terrain::TerrainSystems;

type Outcome = Box<dyn FnOnce(&mut World) + Send>;

#[derive(Resource, Default)]
pub(crate) struct BackgroundTasks(Vec<Task<Outcome>>);

impl BackgroundTasks {
    /// Runs `work` on another thread, and then what it returns on the main one.
    pub fn spawn<F: FnOnce(&mut World) + Send + 'static>(
        &mut self,
        work: impl FnOnce() -> F + Send + 'static,
    ) {
        self.0.push(AsyncComputeTaskPool::get().spawn(async { Box::new(work()) as Outcome }));
    }
}

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<BackgroundTasks>().add_systems(
        PostUpdate,
        finish.in_set(TerrainSystems::Deliver).ambiguous_with(TerrainSystems::Deliver),
    );
}

fn finish(world: &mut World) {
    let mut outcomes = Vec::new();
    world
        .resource_mut::<BackgroundTasks>()
        .0
        .retain_mut(|task| check_ready(task).map(|done| outcomes.push(done)).is_none());
    outcomes.into_iter().for_each(|outcome| outcome(world));
}
