//! The screenshot key, which saves the window as a PNG. In the photo mode, it saves the view alone.

use std::path::PathBuf;

use bevy::{
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
};

use super::{
    camera::OffscreenTarget,
    input::Keys,
    loading::LoadingState,
    panels::{Panels, Screen},
    settings::Action,
    ui::Notice,
};
use crate::{io::output::OutputFile, terrain::BackgroundTasks};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        request_screenshot
            .run_if(resource_equals(LoadingState::Ready))
            .run_if(|keys: Keys| keys.just_pressed(Action::Screenshot))
            .in_set(super::GameSystems::Move),
    );
}

/// The captured frame as 8-bit RGB, or `None` if its format cannot be converted.
pub(super) fn to_rgb_image(captured: &ScreenshotCaptured) -> Option<image::RgbImage> {
    captured.image.clone().try_into_dynamic().ok().map(|picture| picture.into_rgb8())
}

pub(super) fn request_screenshot(
    mut commands: Commands,
    panels: Res<Panels>,
    view: Res<OffscreenTarget>,
) {
    let is_photo = panels.screen == Some(Screen::Photo);
    let screenshot =
        if is_photo { Screenshot(view.0.clone()) } else { Screenshot::primary_window() };
    commands.spawn(screenshot).observe(save_screenshot);
}

/// Writes the frame to the first free `landloom-N.png` in the working folder, off the main thread, and
/// tells the player.
fn save_screenshot(captured: On<ScreenshotCaptured>, mut tasks: ResMut<BackgroundTasks>) {
    let Some(picture) = to_rgb_image(&captured) else { return };
    tasks.spawn(move || {
        let mut names = (1..).map(|number| PathBuf::from(format!("landloom-{number}.png")));
        let path = names.find(|path| !path.exists()).unwrap_or_default();
        let written = OutputFile::new(&path).and_then(|file| file.write_picture(&picture));
        let path = std::path::absolute(&path).unwrap_or(path);
        let notice = written
            .map_or_else(Notice::error, |()| Notice::info(format!("Saved {}", path.display())));
        move |world: &mut World| world.trigger(notice)
    });
}
