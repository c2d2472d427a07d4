//! The game in a window.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::mpsc,
    time::Duration,
};

use bevy::{camera::visibility::RenderLayers, math::DVec2, prelude::*};

use super::{
    GameError, Setup,
    app::{self, Output},
    input, overlay,
    player::{self, Player},
    readiness::Readiness,
    screenshot,
};
use crate::{
    noise::Seed,
    terrain::{Terrain, WorldPosition},
};

/// Where the player was when the game ended.
pub(crate) struct Departure {
    pub seed: Seed,
    pub at: DVec2,
}

/// Runs until the window is closed or the process is interrupted.
pub(crate) fn play(setup: Setup, size: UVec2) -> Result<Option<Departure>, GameError> {
    let mut app = open_window(setup, size)?;
    app.add_plugins((player::welcome, overlay::plugin, input::plugin, screenshot::plugin));
    // Time keeps its pace even at a frame a second.
    app.world_mut().resource_mut::<Time<Virtual>>().set_max_delta(Duration::from_secs(1));
    app.add_systems(Update, draw_when_wanted.run_if(resource_changed::<Readiness>));
    let (sender, departures) = mpsc::channel();
    let depart = move |player: Single<&WorldPosition, With<Player>>, terrain: Res<Terrain>| {
        _ = sender.send(Departure { seed: terrain.world.recipe().seed, at: player.0.xz() });
    };
    app.add_systems(Last, depart.run_if(on_message::<AppExit>).after(bevy::window::ExitSystems));
    let exit = app.run();
    let departure = departures.try_recv().ok();
    // Bevy ends with 130 on Ctrl-C, which is a normal way to leave.
    if exit.is_error() && exit != AppExit::from_code(130) {
        Err(GameError::Failed)
    } else {
        Ok(departure)
    }
}

/// Bevy panics if the display that the environment names cannot be reached.
fn open_window(setup: Setup, size: UVec2) -> Result<App, GameError> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|panic| eprintln!("{}", panic.payload_as_str().unwrap_or_default())));
    let app = panic::catch_unwind(AssertUnwindSafe(|| app::build(setup, Output::Window(size))));
    panic::set_hook(hook);
    app.map_err(|_| GameError::NoDisplay)
}

/// Drawing the land behind the loading screen would only slow the making of it.
fn draw_when_wanted(
    mut commands: Commands,
    readiness: Res<Readiness>,
    camera: Single<Entity, With<Camera3d>>,
) {
    commands.entity(*camera).insert(if *readiness == Readiness::Streaming {
        RenderLayers::layer(1)
    } else {
        RenderLayers::default()
    });
}
