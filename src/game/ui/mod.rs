//! Everything drawn with egui: the loading screen, the controls, the maps and the workbench.

mod async_texture;
mod compass;
mod controls;
mod editor;
mod export;
mod loading;
mod map;
mod map_view;
mod minimap;
mod notices;
mod place_title;
mod preview;
mod settings_page;
mod status;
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

/// `source` is the recipe file to watch.
pub(super) fn plugin(source: Option<PathBuf>) -> impl Plugin {
    move |app: &mut App| {
        app.add_plugins((EguiPlugin::default(), notices::plugin, place_title::plugin))
            .init_resource::<map::Map>();
        workbench::add(app, source.clone());
        app.init_resource::<Panels>();
        app.add_systems(
            Update,
            listen
                .pipe(toggle)
                .in_set(super::GameSystems::Apply)
                .before(super::settings::set_view_distance),
        );
        let is_ready = || resource_equals(LoadingState::Ready);
        let over_the_land = (
            workbench::show.run_if(|panels: Res<Panels>| panels.workbench),
            controls::show.run_if(|settings: Res<Settings>| settings.controls),
            minimap::show.run_if(|settings: Res<Settings>| settings.minimap),
            compass::show.run_if(|settings: Res<Settings>| settings.compass),
            place_title::show,
        );
        let has_map = || |panels: Res<Panels>| panels.map;
        let in_game = (
            over_the_land.chain().run_if(not(has_map())),
            map::show.run_if(has_map()),
            workbench::rest,
            notices::show,
        );
        app.add_systems(
            EguiPrimaryContextPass,
            (scale, loading::show.run_if(not(is_ready())), in_game.chain().run_if(is_ready()))
                .chain(),
        );
    }
}

fn listen(keys: Keys) -> [bool; 3] {
    [Action::Help, Action::Workbench, Action::Map].map(|action| keys.tapped(action))
}

fn toggle(
    In([controls, workbench, map]): In<[bool; 3]>,
    mut panels: ResMut<Panels>,
    mut settings: ResMut<Settings>,
    mut chart: ResMut<map::Map>,
    input: (Res<ButtonInput<KeyCode>>, Res<ButtonInput<MouseButton>>),
) {
    if controls {
        settings.controls = !settings.controls;
    }
    panels.workbench ^= workbench;
    panels.map = panels.map != map && !input.0.just_pressed(KeyCode::Escape);
    // A click elsewhere gives up on a new key.
    panels.rebinding = panels.rebinding.filter(|_| !input.1.just_pressed(MouseButton::Left));
    if !panels.map {
        chart.centre = None;
    }
}

fn scale(mut contexts: EguiContexts, settings: Res<Settings>, window: Single<&Window>) -> Result {
    /// In a lower window, the minimap would cover the controls.
    const SNUG_HEIGHT: f32 = 430.0;
    let context = contexts.ctx_mut()?;
    let fit = (window.height() / SNUG_HEIGHT).clamp(0.7, 1.0);
    context.set_zoom_factor(settings.interface_scale * fit);
    context.global_style_mut(|style| {
        style.visuals.widgets.noninteractive.fg_stroke.color =
            bevy_egui::egui::Color32::from_gray(190)
    });
    Ok(())
}
