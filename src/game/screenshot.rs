//! Saves what is on the screen, at a key.

use std::path::PathBuf;

use bevy::{
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
};

use super::{input::Keys, loading::LoadingState, settings::Action, ui::Notice};
use crate::{export::OutputFile, terrain::BackgroundTasks};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        take.run_if(resource_equals(LoadingState::Ready))
            .run_if(|keys: Keys| keys.tapped(Action::Screenshot))
            .in_set(super::GameSystems::Move),
    );
}

pub(super) fn pixels(captured: &ScreenshotCaptured) -> Option<image::RgbImage> {
    captured.image.clone().try_into_dynamic().ok().map(|picture| picture.into_rgb8())
}

fn take(mut commands: Commands) {
    commands.spawn(Screenshot::primary_window()).observe(save);
}

fn save(captured: On<ScreenshotCaptured>, mut tasks: ResMut<BackgroundTasks>) {
    let Some(picture) = pixels(&captured) else { return };
    tasks.spawn(move || {
        let mut names = (1..).map(|number| PathBuf::from(format!("landloom-{number}.png")));
        let path = names.find(|path| !path.exists()).unwrap_or_default();
        let written = OutputFile::new(&path).and_then(|file| file.write_picture(&picture));
        let path = std::path::absolute(&path).unwrap_or(path);
        let notice = written
            .map_or_else(Notice::problem, |()| Notice::news(format!("Saved {}", path.display())));
        move |world: &mut World| world.trigger(notice)
    });
}
