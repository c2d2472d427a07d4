//! Sound in play: tells the synthesiser what is around the player, and what happens there.

mod output;
mod playback;

use std::sync::{Arc, Weak};

use bevy::{math::DVec3, prelude::*};
use playback::{Message, Playback};

use super::{
    Look,
    loading::LoadingState,
    player::{AwaitingGround, Gait, Player, traveller::Animation},
    settings::Settings,
};
use crate::{
    art::sound::{Cue, Scene, Surroundings},
    terrain::{BackgroundTasks, Calendar, Ground, LocalWeather, Terrain, WorldPosition},
    world::weather::Strike,
};

/// The land is surveyed again when the player has moved this many metres, but not within this many seconds.
const SURVEY_STEP: f64 = 0.5;
const SURVEY_INTERVAL: f64 = 0.3;
/// Higher than this many metres, the land is out of earshot and is not surveyed.
const EARSHOT: f64 = 400.0;

/// The last survey of the land around the player.
#[derive(Resource, Default)]
struct Survey {
    surroundings: Option<Surroundings>,
    /// Where it was asked for, when in seconds, and in which world.
    feet: DVec3,
    time: f64,
    world: Weak<crate::World>,
    is_waiting: bool,
}

pub(super) fn plugin(app: &mut App) {
    let seed = app.world().resource::<Terrain>().world.recipe().seed;
    // No two launches have the same songs.
    let playback = Playback::start(seed.named("sound").with(std::process::id().into()));
    let systems = (survey_surroundings, send_scene, cue_footsteps, cue_lightning);
    app.insert_resource(playback)
        .init_resource::<Survey>()
        .add_systems(Last, systems.chain().run_if(resource_equals(LoadingState::Ready)));
}

/// Starts a task that surveys the land, if the player has moved or the world has changed.
fn survey_surroundings(
    mut survey: ResMut<Survey>,
    player: Single<&WorldPosition, (With<Player>, Without<AwaitingGround>)>,
    (terrain, ground): (Res<Terrain>, Ground),
    time: Res<Time>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    let feet = player.0;
    let world = Arc::downgrade(&terrain.world);
    let is_stale = feet.distance(survey.feet) > SURVEY_STEP || !survey.world.ptr_eq(&world);
    let is_due = time.elapsed_secs_f64() - survey.time > SURVEY_INTERVAL;
    if survey.is_waiting || !is_stale || !is_due {
        return;
    }
    let Some(below) = ground.sample(feet.xz()) else { return };
    *survey = Survey { feet, world, time: time.elapsed_secs_f64(), ..*survey };
    if feet.y - f64::from(below.surface_height()) > EARSHOT {
        survey.surroundings = Some(Surroundings::open_air());
        return;
    }
    survey.is_waiting = true;
    let world = terrain.world.clone();
    tasks.spawn(move || {
        let surroundings = Surroundings::survey(&world, feet);
        move |world: &mut World| {
            let mut survey = world.resource_mut::<Survey>();
            survey.surroundings = Some(surroundings);
            survey.is_waiting = false;
        }
    });
}

/// Sends this frame's scene. The ears are the player's, but they face the way that the camera does.
fn send_scene(
    playback: Res<Playback>,
    survey: Res<Survey>,
    (terrain, calendar, weather): (Res<Terrain>, Res<Calendar>, Res<LocalWeather>),
    look: Single<&Look, With<Camera3d>>,
    settings: Res<Settings>,
) {
    let Some(around) = survey.surroundings else { return };
    let sky = &terrain.world.recipe().sky;
    let scene = Scene::new(around, weather.conditions(), sky, calendar.date, look.along_ground());
    playback.send(Message::Scene { scene, volume: settings.volume });
}

/// Cues a footstep as each of the traveller's feet lands, at each stroke of a swim, and at the end of a fall.
fn cue_footsteps(
    playback: Res<Playback>,
    player: Single<(&Player, &Animation)>,
    mut last_frame: Local<Option<(Gait, bool)>>,
) {
    /// Slower than this, in metres a second, the feet make no sound.
    const MIN_SPEED: f32 = 0.5;
    const LANDING_FORCE: f32 = 1.6;
    let (player, animation) = *player;
    let foot = animation.is_on_left_foot();
    let Some((last_gait, last_foot)) = last_frame.replace((player.gait, foot)) else { return };
    let speed = player.velocity.xz().length();
    let force = match player.gait {
        Gait::Airborne | Gait::Flying | Gait::Gliding | Gait::Boating => return,
        _ if last_gait == Gait::Airborne => LANDING_FORCE,
        _ if foot != last_foot && speed > MIN_SPEED => 0.7 + 0.09 * speed,
        _ => return,
    };
    playback.send(Message::Cue(Cue::Footstep { force }));
}

/// Cues the lightning that has flashed since the last frame.
fn cue_lightning(playback: Res<Playback>, weather: Res<LocalWeather>, time: Res<Time>) {
    let now = time.elapsed_secs_f64();
    for strike in Strike::within(now - time.delta_secs_f64()..now, weather.conditions().storm) {
        playback.send(Message::Cue(Cue::Lightning(strike)));
    }
}
