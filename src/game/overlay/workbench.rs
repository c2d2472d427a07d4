//! The panel in which a world is tuned.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use super::{fields, status::Status};
use crate::{
    Quality, Recipe,
    game::{clock::Clock, settings::Settings},
    recipe::field::{Setting, Value},
    terrain::{Progress, Terrain},
};

/// The recipe as it is being edited, and what is wrong with it.
#[derive(Resource)]
pub(super) struct Draft(Recipe, Option<String>);

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Draft(app.world().resource::<Terrain>().world.recipe().clone(), None));
}

pub(super) fn show(
    mut contexts: EguiContexts,
    (mut draft, mut terrain, progress): (ResMut<Draft>, ResMut<Terrain>, Res<Progress>),
    (mut settings, mut clock): (ResMut<Settings>, ResMut<Clock>),
    status: Status,
) -> Result {
    let context = contexts.ctx_mut()?;
    let mut quality = terrain.quality;
    egui::Window::new("Workbench")
        .default_pos([10.0, 10.0])
        .default_size([340.0, 640.0])
        .vscroll(true)
        .show(context, |ui| {
            status.show(ui);
            ui.add(egui::ProgressBar::new(progress.share).desired_height(3.0));
            ui.collapsing("settings", |ui| {
                ui.horizontal(|ui| {
                    for choice in [Quality::Low, Quality::Medium, Quality::High] {
                        ui.selectable_value(&mut quality, choice, format!("{choice:?}"));
                    }
                });
                ui.add(egui::Slider::new(&mut clock.hour, 0.0..=23.99).text("hour"));
                ui.checkbox(&mut clock.is_running, "time passes");
                ui.checkbox(&mut settings.classic_steering, "classic steering");
            });
            draft
                .1
                .iter()
                .for_each(|problem| _ = ui.colored_label(egui::Color32::LIGHT_RED, problem));
            if let Value::Section(recipe) = draft.0.value() {
                fields::section(ui, recipe);
            }
        });
    if quality != terrain.quality {
        terrain.quality = quality;
    }
    draft.1 = None;
    // A dragged slider builds only when it is let go.
    if draft.0 != *terrain.world.recipe() && !context.egui_is_using_pointer() {
        match crate::World::new(draft.0.clone()) {
            Ok(world) => terrain.world = world.into(),
            Err(error) => draft.1 = Some(error.to_string()),
        }
    }
    Ok(())
}
