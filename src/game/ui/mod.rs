//! Everything drawn with egui: the menus, the hints, the maps, the journal and the workbench.

mod async_texture;
mod compass;
mod controls;
mod editor;
mod export;
mod hints;
mod icons;
mod import;
mod journal;
mod loading;
mod map;
mod map_view;
mod menu;
mod minimap;
mod notices;
mod photo;
mod place_title;
mod preset_gallery;
mod preview;
mod settings_page;
mod shape;
mod sky_controls;
mod status;
mod switching;
mod talk;
mod theme;
mod thumbnails;
mod workbench;

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass};
pub(super) use notices::Notice;
#[cfg(test)]
pub(super) use notices::Notices;
#[cfg(test)]
pub(super) use workbench::Workbench;

use super::{
    loading::LoadingState,
    panels::{Panels, Screen},
    settings::Settings,
};

/// Adds the whole UI. `source` is the recipe file to watch.
pub(super) fn plugin(source: Option<PathBuf>, has_title: bool) -> impl Plugin {
    move |app: &mut App| {
        app.add_plugins((EguiPlugin::default(), notices::plugin, place_title::plugin))
            .init_resource::<map::MapScreen>();
        workbench::add_workbench(app, source.clone());
        app.add_plugins((switching::plugin(has_title), menu::plugin));
        let is_ready = || resource_equals(LoadingState::Ready);
        let hud = (
            workbench::show.run_if(|panels: Res<Panels>| panels.workbench),
            workbench::use_tool,
            controls::show.run_if(|settings: Res<Settings>, panels: Res<Panels>| {
                settings.controls && !panels.is_shaping
            }),
            minimap::show.run_if(|settings: Res<Settings>| settings.minimap),
            compass::show.run_if(|settings: Res<Settings>| settings.compass),
            place_title::show,
            hints::show.run_if(|panels: Res<Panels>| !panels.workbench),
        );
        let is_showing =
            |screen: Option<Screen>| move |panels: Res<Panels>| panels.screen == screen;
        let in_game = (
            hud.chain().run_if(is_showing(None)),
            map::show.run_if(is_showing(Some(Screen::Map))),
            journal::show,
            talk::show,
            photo::show,
            menu::show,
            workbench::commit_finished_edit,
            notices::show,
        );
        app.add_systems(
            EguiPrimaryContextPass,
            (
                apply_scale_and_style,
                super::display::show_view,
                loading::show.run_if(not(is_ready())),
                in_game.chain().run_if(is_ready()),
            )
                .chain(),
        );
    }
}

/// Sets egui's zoom from the settings and the window's height, and gives it its look.
fn apply_scale_and_style(
    mut contexts: EguiContexts,
    settings: Res<Settings>,
    window: Single<&Window>,
    mut is_styled: Local<bool>,
) -> Result {
    /// In a lower window the UI shrinks, or the minimap would cover the controls.
    const MIN_FULL_SIZE_HEIGHT: f32 = 430.0;
    let context = contexts.ctx_mut()?;
    let fit = (window.height() / MIN_FULL_SIZE_HEIGHT).clamp(0.7, 1.0);
    context.set_zoom_factor(settings.interface_scale * fit);
    if !std::mem::replace(&mut *is_styled, true) {
        context.all_styles_mut(theme::apply);
    }
    Ok(())
}
