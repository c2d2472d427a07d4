//! Chooses where and when the game begins, off the main thread.

use bevy::{math::DVec2, prelude::*};

use super::{Look, Setup};
use crate::{
    terrain::{BackgroundTasks, Calendar, LocalWeather},
    world::Start,
};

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
/// setting the hour and triggering [`SpawnPointFound`].
fn find_spawn_point(
    setup: Res<Setup>,
    (mut calendar, mut weather): (ResMut<Calendar>, ResMut<LocalWeather>),
    mut tasks: ResMut<BackgroundTasks>,
) {
    weather.held = setup.weather;
    calendar.is_running = true;
    calendar.date += setup.day;
    if let Some(season) = setup.season {
        calendar.set_season(season);
    }
    let (setup, today) = (setup.clone(), calendar.clone());
    tasks.spawn(move || {
        let start = setup.at.map_or_else(|| setup.world.start(), Start::facing_north);
        let look = setup.look.unwrap_or(Look::toward(start.facing));
        let hour = setup.hour.unwrap_or_else(|| best_lit_hour(today, look.along_ground()));
        move |world: &mut World| {
            world.resource_mut::<Calendar>().set_hour(hour);
            world.trigger(SpawnPointFound { at: start.position, look });
        }
    });
}

/// The hour of morning or afternoon that best lights a view along `facing` (X and Z) from the side.
fn best_lit_hour(mut today: Calendar, facing: Vec2) -> f32 {
    const HOURS: [f32; 4] = [8.0, 9.0, 14.6, 15.6];
    // It is best when the sun is to one side, and a little behind the viewer.
    let scores = HOURS.map(|hour| {
        today.set_hour(hour);
        let sun_ahead = today.to_sun().xz().normalize().dot(facing);
        (-(sun_ahead + 0.25).abs(), hour)
    });
    scores.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(12.0, |(_, hour)| hour)
}
