//! The game in a window.

use std::{
    panic::{self, AssertUnwindSafe},
    path::PathBuf,
    time::Duration,
};

use bevy::{app::TerminalCtrlCHandlerPlugin, camera::visibility::RenderLayers, prelude::*};

use super::{
    GameError, Setup,
    app::{self, Output},
    input,
    loading::LoadingState,
    panels::Panels,
    player,
    save::{self, OnDeparture, SaveManager},
    screenshot,
    settings::Settings,
    ui,
};
use crate::Quality;

/// What playing needs besides a world.
pub(crate) struct Session {
    pub manager: SaveManager,
    /// The recipe file to watch.
    pub source: Option<PathBuf>,
    pub size: UVec2,
    /// The quality that was asked for, and the one that suits the driver.
    pub quality: Option<Quality>,
    pub suitable: Quality,
    pub on_departure: OnDeparture,
}

/// Runs until the window is closed or the process is interrupted.
pub(crate) fn play(mut setup: Setup, mut session: Session) -> Result<(), GameError> {
    let settings = session.manager.read_settings();
    setup.quality = session.quality.or(settings.quality).unwrap_or(session.suitable);
    // Bevy would set no handler at all if one of the signals were ignored, as under `nohup`.
    if let Err(error) = ctrlc::set_handler(TerminalCtrlCHandlerPlugin::gracefully_exit) {
        eprintln!("warning: an interrupt will not save the game: {error}");
    }
    let mut app = needing_display(|| app::build(setup, Output::Window(session.size)))?;
    furnish(&mut app, session, settings);
    // Time keeps its pace even at a frame a second.
    app.world_mut().resource_mut::<Time<Virtual>>().set_max_delta(Duration::from_secs(1));
    app.add_systems(Update, draw_when_wanted);
    let exit = app.run();
    // Bevy ends with 130 on Ctrl-C or SIGTERM, which is a normal way to leave.
    if exit.is_error() && exit != AppExit::from_code(130) { Err(GameError::Failed) } else { Ok(()) }
}

/// Adds the player, the overlay and saving.
pub(super) fn furnish(app: &mut App, session: Session, settings: Settings) {
    app.insert_resource(settings).add_plugins((
        player::welcome,
        ui::plugin(session.source),
        input::plugin,
        screenshot::plugin,
    ));
    save::keep(app, session.manager, session.on_departure);
}

/// Turns Bevy's panic at a display that cannot be reached into an error. Any other panic goes on.
fn needing_display<T>(build: impl FnOnce() -> T) -> Result<T, GameError> {
    const NO_DISPLAY: &str = "Failed to build event loop";
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !panic.payload_as_str().is_some_and(|message| message.starts_with(NO_DISPLAY)) {
            usual_hook(panic);
        }
    }));
    panic::catch_unwind(AssertUnwindSafe(build)).map_err(|cause| {
        match cause.downcast_ref::<String>() {
            Some(message) if message.starts_with(NO_DISPLAY) => GameError::NoDisplay,
            _ => panic::resume_unwind(cause),
        }
    })
}

/// Drawing the land behind the loading screen or the map would only slow them.
fn draw_when_wanted(
    mut commands: Commands,
    (loading_state, panels): (Res<LoadingState>, Res<Panels>),
    camera: Single<(Entity, Has<RenderLayers>), With<Camera3d>>,
) {
    match (*loading_state == LoadingState::Streaming || panels.hide_the_land(), *camera) {
        (true, (camera, false)) => _ = commands.entity(camera).insert(RenderLayers::layer(1)),
        (false, (camera, true)) => _ = commands.entity(camera).remove::<RenderLayers>(),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_that_is_not_about_the_display_is_not_blamed_on_it() {
        let outcome = panic::catch_unwind(|| {
            needing_display(|| panic!("a plugin is {}", "missing".to_owned()))
        });
        assert_eq!(outcome.unwrap_err().downcast_ref::<String>().unwrap(), "a plugin is missing");
    }
}
