//! The [`LocalWeather`] resource: the weather where the viewer is.

use std::{f64::consts::TAU, sync::Arc};

use bevy::{math::DVec2, prelude::*};

use super::{air::Air, calendar::Calendar};
use crate::{
    Conditions, Weather,
    terrain::{BackgroundTasks, Ground, Terrain, TerrainSystems, viewpoint::Viewpoint},
    world::weather::{Forecaster, LocalClimate, Strike, calendar::moon_phase},
};

/// The climate is looked up again when the viewer has gone this many metres.
const CLIMATE_STEP: f64 = 400.0;
/// After a jump of this many metres, the new climate holds at once. Otherwise it eases in over some seconds.
const JUMP: f64 = 4000.0;
const EASING_SECONDS: f32 = 6.0;
/// How many times faster clouds drift than the air by the ground.
const WIND_ALOFT: f64 = 2.6;
/// The wind in time that is skipped, in metres a second.
const USUAL_WIND: DVec2 = DVec2::new(3.2, -1.5);
/// How far away the weather on the horizon is, in metres.
const DISTANT: f64 = 9000.0;

/// The weather at the viewer. [`World::weather`](crate::World::weather) gives it anywhere else.
#[derive(Resource, Default)]
pub struct LocalWeather {
    /// A kind of weather to keep everywhere, in place of what the date brings.
    pub held: Option<Weather>,
    conditions: Conditions,
    /// How hard it rains or snows on the horizon, in eight directions from +X round toward +Z.
    pub(crate) distant_rain: [f32; 8],
    pub(crate) air: Air,
    /// The latest lightning, if it is still lit, and its brightness from 0 to 1.
    pub(crate) lightning: Option<(Strike, f32)>,
    /// How far the wind has carried the air by the ground, in metres.
    pub(crate) drift: DVec2,
    /// The same for the clouds, which also move on when the date jumps.
    pub(crate) cloud_drift: DVec2,
    last_date: f64,
    pub(crate) climate: LocalClimate,
    /// The climate that was last looked up, which `climate` eases toward.
    target: LocalClimate,
    /// Where that was asked for, and in which world.
    asked: Option<(DVec2, Arc<crate::World>)>,
    is_waiting: bool,
}

impl LocalWeather {
    /// What it is now.
    pub fn conditions(&self) -> Conditions {
        self.conditions
    }
}

/// The systems that update [`LocalWeather`].
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct UpdateWeather;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<LocalWeather>()
        .configure_sets(
            PostUpdate,
            UpdateWeather.after(TerrainSystems::Follow).before(TerrainSystems::Plan),
        )
        .add_systems(PostUpdate, (look_up_climate, forecast).chain().in_set(UpdateWeather));
}

/// Starts a task that finds the climate at the viewer, if that has moved or the world has changed.
fn look_up_climate(
    mut weather: ResMut<LocalWeather>,
    viewpoint: If<Res<Viewpoint>>,
    terrain: Res<Terrain>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    let (position, world) = (viewpoint.position.xz(), terrain.world.clone());
    let in_this_world = weather.asked.as_ref().filter(|(_, asked)| Arc::ptr_eq(asked, &world));
    let distance = in_this_world.map_or(f64::MAX, |(at, _)| at.distance(position));
    if weather.is_waiting || distance < CLIMATE_STEP {
        return;
    }
    weather.is_waiting = true;
    weather.asked = Some((position, world.clone()));
    tasks.spawn(move || {
        let climate = world.local_climate(position);
        move |world: &mut World| {
            let mut weather = world.resource_mut::<LocalWeather>();
            weather.is_waiting = false;
            weather.target = climate;
            if distance > JUMP {
                weather.climate = climate;
            }
        }
    });
}

fn forecast(
    mut weather: ResMut<LocalWeather>,
    (calendar, time): (Res<Calendar>, Res<Time>),
    (viewpoint, ground): (If<Res<Viewpoint>>, Ground),
    terrain: Res<Terrain>,
) {
    let easing = (time.delta_secs() / EASING_SECONDS).min(1.0);
    weather.climate = weather.climate.lerp(weather.target, easing);
    let (climate, position, date) = (weather.climate, viewpoint.position.xz(), calendar.date);
    let height = ground.sample(position).map_or(0.0, |ground| ground.surface_height());
    let forecaster = Forecaster::new(terrain.world.recipe());
    let conditions = match weather.held {
        Some(kind) => forecaster.held(kind, climate, position, height, date),
        None => forecaster.conditions(climate, position, height, date),
    };
    weather.distant_rain = std::array::from_fn(|step| {
        let far = position + DVec2::from_angle(TAU * step as f64 / 8.0) * DISTANT;
        match weather.held {
            Some(_) => conditions.rain + conditions.snow,
            None => forecaster.precipitation(climate, far, date),
        }
    });
    let blown = conditions.wind.as_dvec2() * time.delta_secs_f64();
    let day_seconds = 60.0 * f64::from(terrain.world.recipe().sky.day);
    let skipped = (date - weather.last_date) * day_seconds
        - f64::from(calendar.is_running) * time.delta_secs_f64();
    weather.drift += blown;
    weather.cloud_drift += WIND_ALOFT * (blown + USUAL_WIND * skipped);
    weather.last_date = date;
    let daylight = ground.sample_below(viewpoint.position).map_or(1.0, |below| below.daylight);
    weather.air = Air::new(&conditions, climate, viewpoint.position.y as f32, moon_phase(date))
        .in_cave(daylight);
    let now = time.elapsed_secs_f64();
    let strike = Strike::within(now - 1.0..now, conditions.storm).last();
    weather.lightning = strike.map(|strike| (strike, strike.flash(now)));
    weather.conditions = conditions;
}
