//! One picture, with no window.

use std::sync::mpsc::{self, Sender};

use bevy::{
    camera::Viewport,
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
};
use image::RgbImage;

use super::{
    GameError, Setup,
    app::{self, Output},
    camera::{Screen, free::free_camera},
    error_count,
    loading::LoadingState,
    player, screenshot,
};

#[derive(Resource)]
struct Darkroom(Sender<RgbImage>);

/// `above` is the height of a free camera. Without it, the view is from behind the player.
pub(crate) fn take(setup: Setup, size: UVec2, above: Option<f64>) -> Result<RgbImage, GameError> {
    let mut app = app::build(setup, Output::Picture(size));
    match above {
        Some(height) => free_camera(&mut app, height),
        None => player::welcome(&mut app),
    }
    // Time all but stands still, so that the same command gives the same picture.
    app.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(1e-5);
    let (sender, pictures) = mpsc::channel();
    app.insert_resource(Darkroom(sender))
        .add_systems(Update, (expose, give_up.run_if(|| error_count::logged() > 0)));
    app.run();
    if error_count::logged() > 0 {
        Err(GameError::Failed)
    } else {
        pictures.try_recv().map_err(|_| GameError::Stopped)
    }
}

/// The camera is off until there is something to draw, and again once the picture is asked for.
fn expose(
    mut commands: Commands,
    loading_state: Res<LoadingState>,
    mut camera: Single<&mut Camera>,
    screen: Res<Screen>,
) {
    let is_time = *loading_state == LoadingState::Ready && loading_state.is_changed();
    camera.is_active = *loading_state == LoadingState::Compiling || is_time;
    // Frames that only ask for shaders can be tiny.
    camera.viewport = (!is_time).then(|| Viewport { physical_size: UVec2::splat(16), ..default() });
    if is_time {
        commands.spawn(Screenshot(screen.0.clone())).observe(develop);
    }
}

fn develop(
    captured: On<ScreenshotCaptured>,
    darkroom: Res<Darkroom>,
    mut exit: MessageWriter<AppExit>,
) {
    _ = screenshot::pixels(&captured).map(|picture| darkroom.0.send(picture));
    exit.write(AppExit::Success);
}

fn give_up(mut exit: MessageWriter<AppExit>) {
    exit.write(AppExit::error());
}
