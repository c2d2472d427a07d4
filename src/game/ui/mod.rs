//! Everything drawn with egui: the loading screen, the controls, the maps and the workbench.

mod async_texture;
mod compass;
mod controls;
mod editor;
mod export;
mod import;
mod loading;
mod map;
mod map_view;
mod minimap;
mod notices;
mod place_title;
mod preset_gallery;
mod preview;
mod settings_page;
mod shape;
mod sky_controls;
mod status;
mod theme;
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
    input::Keys,
    loading::LoadingState,
    panels::Panels,
    settings::{Action, Settings},
};

/// Adds the whole UI. `source` is the recipe file to watch.
pub(super) fn plugin(source: Option<PathBuf>) -> impl Plugin {
    move |app: &mut App| {
        app.add_plugins((EguiPlugin::default(), notices::plugin, place_title::plugin))
            .init_resource::<map::MapScreen>();
        workbench::add_workbench(app, source.clone());
        app.init_resource::<Panels>();
        app.add_systems(
            Update,
            read_panel_keys
                .pipe(toggle_panels)
                .in_set(super::GameSystems::Apply)
                .before(super::settings::apply_view_distance),
        );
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
        );
        let is_map_open = || |panels: Res<Panels>| panels.map;
        let in_game = (
            hud.chain().run_if(not(is_map_open())),
            map::show.run_if(is_map_open()),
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

/// Which of the keys that toggle a panel went down in this frame.
struct PanelKeys {
    controls: bool,
    workbench: bool,
    map: bool,
}

/// Reads the keys for [`toggle_panels`], which cannot: [`Keys`] borrows the resources that it changes.
fn read_panel_keys(keys: Keys) -> PanelKeys {
    PanelKeys {
        controls: keys.just_pressed(Action::Help),
        workbench: keys.just_pressed(Action::Workbench),
        map: keys.just_pressed(Action::Map),
    }
}

/// Opens or shuts each panel whose key was pressed. Escape shuts the map, and a click cancels rebinding.
fn toggle_panels(
    In(pressed): In<PanelKeys>,
    mut panels: ResMut<Panels>,
    mut settings: ResMut<Settings>,
    mut map: ResMut<map::MapScreen>,
    keys: Res<ButtonInput<KeyCode>>,
    buttons: Res<ButtonInput<MouseButton>>,
) {
    if pressed.controls {
        settings.controls = !settings.controls;
    }
    panels.workbench ^= pressed.workbench;
    panels.map ^= pressed.map;
    if keys.just_pressed(KeyCode::Escape) {
        panels.map = false;
    }
    if buttons.just_pressed(MouseButton::Left) {
        panels.rebinding = None;
    }
    if !panels.map {
        // It opens on the player next time.
        map.centre = None;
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
