//! Renders one picture with no window, for `landloom shot`.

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
    camera::{OffscreenTarget, free::add_free_camera},
    error_count,
    loading::LoadingState,
    player, screenshot,
};

/// Carries the picture out of the app, which `App::run` consumes.
#[derive(Resource)]
struct PictureSender(Sender<RgbImage>);

/// Loads the world and renders one picture of `size` pixels. `above` is the height of a free camera, in
/// metres over the surface. Without it, the view is from behind the player.
pub(crate) fn render_picture(
    setup: Setup,
    size: UVec2,
    above: Option<f64>,
) -> Result<RgbImage, GameError> {
    let mut app = app::build(setup, Output::Offscreen(size));
    match above {
        Some(height) => add_free_camera(&mut app, height),
        None => player::spawn_at_start(&mut app),
    }
    // Time all but stands still, so that the same command gives the same picture.
    app.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(1e-5);
    let (sender, pictures) = mpsc::channel();
    app.insert_resource(PictureSender(sender)).add_systems(
        Update,
        (capture_when_ready, exit_with_error.run_if(|| error_count::total() > 0)),
    );
    app.run();
    if error_count::total() > 0 {
        Err(GameError::Failed)
    } else {
        pictures.try_recv().map_err(|_| GameError::Stopped)
    }
}

/// Asks for a screenshot in the frame in which loading ends. The camera is on only then, and while
/// pipelines compile.
fn capture_when_ready(
    mut commands: Commands,
    loading_state: Res<LoadingState>,
    mut camera: Single<&mut Camera>,
    target: Res<OffscreenTarget>,
) {
    let is_capturing = *loading_state == LoadingState::Ready && loading_state.is_changed();
    camera.is_active = *loading_state == LoadingState::Compiling || is_capturing;
    // Frames that only get pipelines compiled can be tiny.
    camera.viewport =
        (!is_capturing).then(|| Viewport { physical_size: UVec2::splat(16), ..default() });
    if is_capturing {
        commands.spawn(Screenshot(target.0.clone())).observe(send_picture_and_exit);
    }
}

fn send_picture_and_exit(
    captured: On<ScreenshotCaptured>,
    sender: Res<PictureSender>,
    mut exit: MessageWriter<AppExit>,
) {
    if let Some(picture) = screenshot::to_rgb_image(&captured) {
        _ = sender.0.send(picture);
    }
    exit.write(AppExit::Success);
}

fn exit_with_error(mut exit: MessageWriter<AppExit>) {
    exit.write(AppExit::error());
}
