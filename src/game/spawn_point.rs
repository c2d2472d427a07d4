//! Chooses where the game begins, off the main thread.

use bevy::{math::DVec2, prelude::*};

use super::{Look, Setup, time_of_day::Clock};
use crate::{terrain::BackgroundTasks, world::Start};

/// Triggered once, when the starting position and view are known.
#[derive(Event, Clone, Copy)]
pub(super) struct SpawnPointFound {
    /// X and Z, in world metres.
    pub at: DVec2,
    pub look: Look,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreStartup, find_spawn_point);
}

/// Starts a task that chooses whichever of position, view and hour the [`Setup`] leaves open. It ends by
/// setting the clock and triggering [`SpawnPointFound`].
fn find_spawn_point(setup: Res<Setup>, mut tasks: ResMut<BackgroundTasks>) {
    let setup = setup.clone();
    tasks.spawn(move || {
        let start = setup.at.map_or_else(|| setup.world.start(), Start::facing_north);
        let look = setup.look.unwrap_or(Look::toward(start.facing));
        let hour = setup.hour.unwrap_or_else(|| Clock::best_lit_hour(look.along_ground()));
        move |world: &mut World| {
            world.resource_mut::<Clock>().hour = hour;
            world.trigger(SpawnPointFound { at: start.position, look });
        }
    });
}
