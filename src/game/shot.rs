//! Renders pictures with no window, for `landloom shot`.

use std::{
    sync::mpsc::{self, Sender},
    time::Duration,
};

use bevy::{
    camera::Viewport,
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
    time::TimeSystems,
};
use image::RgbImage;

use super::{
    GameError, GameSystems, Look, Setup,
    app::{self, Output},
    camera::{OffscreenTarget, free::add_free_camera},
    error_count,
    loading::LoadingState,
    player::{self, Intent},
    screenshot,
};
use crate::terrain::{Viewer, WorldPosition};

/// The game's time from one picture to the next.
const FRAME_TIME: Duration = Duration::from_nanos(1_000_000_000 / 30);

/// What to take.
#[derive(Clone, Copy)]
pub(crate) struct Framing {
    /// In pixels.
    pub size: UVec2,
    /// The height of a free camera, in metres over the surface. Without it, the view is from behind the
    /// player.
    pub above: Option<f64>,
    /// How many pictures in a row.
    pub frames: u32,
    /// How fast a free camera flies on between them, in metres a second. At any speed above zero, the
    /// player walks.
    pub speed: f64,
}

/// The progress of the shot.
#[derive(Resource)]
struct Shoot {
    framing: Framing,
    /// The index of this frame's picture. It is negative while temporal anti-aliasing settles.
    frame: i64,
    /// Carries each picture and its index out of the app, which `App::run` consumes.
    pictures: Sender<(i64, RgbImage)>,
    captured: u32,
}

impl Shoot {
    /// Whether this frame is a moment later than the last.
    fn is_moving(&self) -> bool {
        self.frame > 0
    }
}

/// Loads the world and renders the pictures.
pub(crate) fn render_pictures(setup: Setup, framing: Framing) -> Result<Vec<RgbImage>, GameError> {
    let settling_frames = setup.quality.pick([0, 0, 7]);
    let mut app = app::build(setup, Output::Offscreen(framing.size));
    match framing.above {
        Some(height) => add_free_camera(&mut app, height),
        None => player::spawn_at_start(&mut app),
    }
    // Time all but stands still, so that the same command gives the same picture.
    app.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(1e-5);
    let (sender, pictures) = mpsc::channel();
    let is_moving = || |shoot: Res<Shoot>| shoot.is_moving();
    app.insert_resource(Shoot { framing, frame: -settling_frames, pictures: sender, captured: 0 })
        .add_systems(First, advance_time.after(TimeSystems).run_if(is_moving()))
        .add_systems(Update, move_forward.in_set(GameSystems::Input).run_if(is_moving()))
        .add_systems(
            Update,
            (capture_when_ready, exit_with_error.run_if(|| error_count::total() > 0))
                .after(GameSystems::Follow),
        );
    app.run();
    let mut pictures: Vec<_> = pictures.try_iter().collect();
    if error_count::total() > 0 {
        return Err(GameError::Failed);
    }
    if pictures.len() < framing.frames as usize {
        return Err(GameError::Stopped);
    }
    pictures.sort_by_key(|&(frame, _)| frame);
    Ok(pictures.into_iter().map(|(_, picture)| picture).collect())
}

fn advance_time(mut game_time: ResMut<Time<Virtual>>, mut time: ResMut<Time>) {
    game_time.advance_by(FRAME_TIME);
    *time = game_time.as_generic();
}

/// Has the player walk the way that the camera looks, or else flies the camera that way.
fn move_forward(
    shoot: Res<Shoot>,
    camera: Single<(&mut WorldPosition, &Look), With<Viewer>>,
    intent: Option<Single<&mut Intent>>,
) {
    let (mut position, look) = camera.into_inner();
    let ahead = look.along_ground().extend(0.0).xzy();
    match intent {
        Some(mut intent) if shoot.framing.speed > 0.0 => intent.direction = ahead,
        Some(_) => {}
        None => position.0 += ahead.as_dvec3() * shoot.framing.speed * FRAME_TIME.as_secs_f64(),
    }
}

/// Draws and captures each frame once loading has ended. Before that, the camera is on only while
/// pipelines compile.
fn capture_when_ready(
    mut commands: Commands,
    loading_state: Res<LoadingState>,
    mut shoot: ResMut<Shoot>,
    mut camera: Single<&mut Camera>,
    target: Res<OffscreenTarget>,
) {
    let frame = shoot.frame;
    let is_drawing = *loading_state == LoadingState::Ready && frame < shoot.framing.frames.into();
    camera.is_active = *loading_state == LoadingState::Compiling || is_drawing;
    // Frames that only get pipelines compiled can be tiny.
    camera.viewport =
        (!is_drawing).then(|| Viewport { physical_size: UVec2::splat(16), ..default() });
    if !is_drawing {
        return;
    }
    shoot.frame += 1;
    if frame >= 0 {
        let send = move |captured: On<ScreenshotCaptured>,
                         mut shoot: ResMut<Shoot>,
                         mut exit: MessageWriter<AppExit>| {
            if let Some(picture) = screenshot::to_rgb_image(&captured) {
                _ = shoot.pictures.send((frame, picture));
            }
            shoot.captured += 1;
            if shoot.captured == shoot.framing.frames {
                exit.write(AppExit::Success);
            }
        };
        commands.spawn(Screenshot(target.0.clone())).observe(send);
    }
}

fn exit_with_error(mut exit: MessageWriter<AppExit>) {
    exit.write(AppExit::error());
}
