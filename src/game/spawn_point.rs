//! Finds where the game begins, off the main thread, and says so.

use bevy::{math::DVec2, prelude::*};

use super::{Look, Setup, time_of_day::Clock};
use crate::{terrain::BackgroundTasks, world::Start};

/// Triggered once the place is known.
#[derive(Event, Clone, Copy)]
pub(super) struct Arrival {
    pub at: DVec2,
    pub look: Look,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreStartup, search);
}

fn search(setup: Res<Setup>, mut tasks: ResMut<BackgroundTasks>) {
    let setup = setup.clone();
    tasks.spawn(move || {
        let start = setup.at.map_or_else(|| setup.world.start(), Start::facing_north);
        let look = setup.look.unwrap_or(Look::toward(start.facing));
        let hour = setup.hour.unwrap_or_else(|| Clock::flattering_hour(look.along_ground()));
        move |world: &mut World| {
            world.resource_mut::<Clock>().hour = hour;
            world.trigger(Arrival { at: start.position, look });
        }
    });
}
