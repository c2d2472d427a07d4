//! The [`Calendar`] resource: the date and the hour, which move the sun and decide the weather.

use bevy::prelude::*;

use super::sun::{Sun, Sunlight};
use crate::{
    Season,
    recipe::Sky,
    terrain::{Terrain, TerrainSystems},
    world::weather::calendar,
};

/// How much quicker time passes at night.
const NIGHT_SPEED_UP: f64 = 3.0;
/// The sun's height, as the Y of its direction, below which it is night.
const NIGHT_SUN_HEIGHT: f32 = -0.15;

/// The date, from which the season, the weather and the moon's phase follow.
///
/// It stands at a fine morning in early summer. Once it is changed or set running, it moves the [`Sun`].
#[derive(Resource, Clone, Debug, PartialEq)]
pub struct Calendar {
    /// In days since midnight on the first day.
    pub date: f64,
    /// Whether time passes, at the pace of the recipe's `sky.day`.
    pub is_running: bool,
    /// The recipe's, for the length of its year.
    sky: Sky,
}

impl Calendar {
    /// The time of day, from 0 to 24.
    pub fn hour(&self) -> f32 {
        calendar::hour(self.date)
    }

    /// Sets the time of day, and keeps the day.
    pub fn set_hour(&mut self, hour: f32) {
        self.date = self.date.floor() + (f64::from(hour) / 24.0).rem_euclid(1.0);
    }

    /// The season. It is the same all over the world, though the tropics hardly show it.
    pub fn season(&self) -> Season {
        Season::at(self.year_share())
    }

    /// Goes to the middle of a season, and keeps the hour.
    pub fn set_season(&mut self, season: Season) {
        self.date = season.middle_day(&self.sky) + self.date.rem_euclid(1.0);
    }

    /// From 0 at the start of spring to 1 at the end of winter.
    pub(crate) fn year_share(&self) -> f32 {
        calendar::year_share(&self.sky, self.date)
    }

    pub(crate) fn to_sun(&self) -> Vec3 {
        calendar::to_sun(&self.sky, self.date)
    }

    fn first_morning(sky: &Sky) -> Self {
        Self { date: 9.5 / 24.0, is_running: false, sky: sky.clone() }
    }
}

pub(super) fn plugin(app: &mut App) {
    let sky = &app.world().resource::<Terrain>().world.recipe().sky;
    app.insert_resource(Calendar::first_morning(sky));
    app.add_systems(
        PostUpdate,
        (advance, move_sun).chain().after(TerrainSystems::First).before(TerrainSystems::Follow),
    );
}

fn advance(mut calendar: ResMut<Calendar>, terrain: Res<Terrain>, time: Res<Time>) {
    let sky = &terrain.world.recipe().sky;
    calendar.bypass_change_detection().sky = sky.clone();
    if !calendar.date.is_finite() {
        warn!("the calendar's date is {}; it starts again", calendar.date);
        calendar.date = Calendar::first_morning(sky).date;
    }
    if calendar.is_running {
        let speed_up = if calendar.to_sun().y < NIGHT_SUN_HEIGHT { NIGHT_SPEED_UP } else { 1.0 };
        calendar.date += speed_up * time.delta_secs_f64() / (60.0 * f64::from(sky.day));
    }
}

/// Leaves the sun to an app that has a light of its own, or has not touched the calendar.
fn move_sun(
    calendar: Res<Calendar>,
    mut sun: ResMut<Sun>,
    app_lights: Query<(), (With<DirectionalLight>, Without<Sunlight>)>,
) {
    let is_untouched = calendar.is_added() && *calendar == Calendar::first_morning(&calendar.sky);
    if calendar.is_changed() && !is_untouched && app_lights.is_empty() {
        sun.0 = Dir3::new(calendar.to_sun()).unwrap_or(Dir3::Y);
    }
}
