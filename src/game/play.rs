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
    display, input, journey,
    loading::LoadingState,
    panels::Panels,
    player,
    save::{self, OnFinalSave, SaveManager},
    screenshot,
    settings::Settings,
    sound, ui,
};
use crate::Quality;

/// What playing in a window needs beyond a [`Setup`]: its saves, its size and its quality.
pub(crate) struct PlayOptions {
    pub manager: SaveManager,
    /// The recipe file to watch.
    pub source: Option<PathBuf>,
    /// The window's size, in pixels.
    pub size: UVec2,
    /// The quality that the command line asks for. It overrules the settings.
    pub quality: Option<Quality>,
    /// The quality that suits the graphics driver, for when no other is chosen.
    pub driver_quality: Quality,
    /// Whether it opens at the title screen, and not in play.
    pub has_title: bool,
    /// Called once, after the last save.
    pub on_exit: OnFinalSave,
}

/// Runs the game until the window is closed or the process is interrupted.
pub(crate) fn play(mut setup: Setup, mut session: PlayOptions) -> Result<(), GameError> {
    let settings = session.manager.read_settings();
    setup.quality = session.quality.or(settings.quality).unwrap_or(session.driver_quality);
    // Bevy would set no handler at all if one of the signals were ignored, as under `nohup`.
    if let Err(error) = ctrlc::set_handler(TerminalCtrlCHandlerPlugin::gracefully_exit) {
        eprintln!("warning: an interrupt will not save the game: {error}");
    }
    let mut app = catch_missing_display(|| app::build(setup, Output::Window(session.size)))?;
    add_session(&mut app, session, settings);
    app.add_plugins(sound::plugin);
    // Game time keeps up with real time even at a frame a second.
    app.world_mut().resource_mut::<Time<Virtual>>().set_max_delta(Duration::from_secs(1));
    app.add_systems(Update, skip_drawing_when_covered);
    let exit = app.run();
    // Bevy ends with 130 on Ctrl-C or SIGTERM, which is a normal way to leave.
    if exit.is_error() && exit != AppExit::from_code(130) { Err(GameError::Failed) } else { Ok(()) }
}

/// Adds what a person plays with: the player, the journey, input, the UI, the display, screenshots and autosave.
pub(super) fn add_session(app: &mut App, session: PlayOptions, settings: Settings) {
    app.insert_resource(settings).add_plugins((
        player::spawn_at_start,
        journey::plugin,
        ui::plugin(session.source, session.has_title),
        display::plugin,
        input::plugin,
        screenshot::plugin,
    ));
    app.add_observer(save::open_game);
    save::add_autosave(app, session.manager, session.on_exit);
}

/// Runs `build`, and turns Bevy's panic at an unreachable display into an error. Any other panic goes on.
fn catch_missing_display<T>(build: impl FnOnce() -> T) -> Result<T, GameError> {
    const NO_DISPLAY: &str = "Failed to build event loop";
    let previous_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !panic.payload_as_str().is_some_and(|message| message.starts_with(NO_DISPLAY)) {
            previous_hook(panic);
        }
    }));
    panic::catch_unwind(AssertUnwindSafe(build)).map_err(|cause| {
        match cause.downcast_ref::<String>() {
            Some(message) if message.starts_with(NO_DISPLAY) => GameError::NoDisplay,
            _ => panic::resume_unwind(cause),
        }
    })
}

/// Points the camera at an empty render layer while the loading screen or the map covers the land.
/// Drawing behind them would only slow them.
fn skip_drawing_when_covered(
    mut commands: Commands,
    loading_state: Res<LoadingState>,
    panels: Res<Panels>,
    camera: Single<(Entity, Has<RenderLayers>), With<Camera3d>>,
) {
    const EMPTY_LAYER: usize = 1;
    let (camera, is_skipping) = *camera;
    let is_covered = *loading_state == LoadingState::Streaming || panels.cover_the_view();
    if is_covered && !is_skipping {
        commands.entity(camera).insert(RenderLayers::layer(EMPTY_LAYER));
    } else if !is_covered && is_skipping {
        commands.entity(camera).remove::<RenderLayers>();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_that_is_not_about_the_display_is_not_blamed_on_it() {
        let outcome = panic::catch_unwind(|| {
            catch_missing_display(|| panic!("a plugin is {}", "missing".to_owned()))
        });
        assert_eq!(outcome.unwrap_err().downcast_ref::<String>().unwrap(), "a plugin is missing");
    }
}
