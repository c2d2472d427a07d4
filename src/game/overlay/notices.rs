//! Short messages at the top of the screen.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

/// Trigger one to show it.
#[derive(Event, Clone)]
pub(crate) struct Notice {
    text: String,
    is_problem: bool,
    is_of_recipe: bool,
}

impl Notice {
    pub fn news(text: impl ToString) -> Self {
        Self { text: text.to_string(), is_problem: false, is_of_recipe: false }
    }

    pub fn problem(text: impl ToString) -> Self {
        Self { is_problem: true, ..Self::news(text) }
    }

    /// It takes the place of the last one about the recipe, so that a mended mistake stops showing.
    pub fn of_recipe(self) -> Self {
        Self { is_of_recipe: true, ..self }
    }
}

/// The latest notices, each with the seconds that it has left.
#[derive(Resource, Default)]
pub(super) struct Board(Vec<(Notice, f32)>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Board>().add_observer(|notice: On<Notice>, mut board: ResMut<Board>| {
        board.0.retain(|(shown, _)| {
            shown.text != notice.text && !(shown.is_of_recipe && notice.is_of_recipe)
        });
        board.0.push((notice.clone(), if notice.is_problem { 20.0 } else { 5.0 }));
    });
}

pub(super) fn show(
    mut contexts: EguiContexts,
    mut board: ResMut<Board>,
    time: Res<Time>,
) -> Result {
    board.0.retain_mut(|(_, left)| {
        *left -= time.delta_secs();
        *left > 0.0
    });
    let area = egui::Area::new("notice".into())
        .anchor(egui::Align2::CENTER_TOP, [0.0, 56.0])
        .order(egui::Order::Foreground)
        .interactable(false);
    area.show(contexts.ctx_mut()?, |ui| {
        for (notice, _) in board.0.iter().rev().take(3) {
            egui::Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_max_width(440.0);
                ui.colored_label(
                    if notice.is_problem { egui::Color32::LIGHT_RED } else { egui::Color32::WHITE },
                    &notice.text,
                );
            });
        }
    });
    Ok(())
}
