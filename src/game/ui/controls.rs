//! The on-screen list of controls.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use crate::game::{
    player::{Gait, Player},
    settings::{Action, Settings},
};

/// Draws the list of controls at the lower right.
pub(super) fn show(
    mut contexts: EguiContexts,
    player: Single<&Player>,
    settings: Res<Settings>,
) -> Result {
    let area = egui::Area::new("controls".into())
        .anchor(egui::Align2::RIGHT_BOTTOM, [-10.0, -10.0])
        .interactable(false)
        .fade_in(false);
    let frame = egui::Frame::new()
        .fill(egui::Color32::from_black_alpha(238))
        .corner_radius(6)
        .inner_margin(8);
    area.show(contexts.ctx_mut()?, |ui| frame.show(ui, |ui| show_table(ui, &player, &settings)));
    Ok(())
}

/// Lists each input beside what it does, for the current key bindings and way of moving.
fn show_table(ui: &mut egui::Ui, player: &Player, settings: &Settings) {
    let key = |action: Action| settings.key_label(action);
    let is_flying = player.gait == Gait::Flying;
    let move_keys = [Action::Forward, Action::Left, Action::Back, Action::Right].map(key).join(" ");
    let vertical_keys = format!("{}, {}", key(Action::Jump), key(Action::Descend));
    let mouse_row = if settings.classic_steering {
        ("Left button".into(), "hold to look around")
    } else {
        ("Click".into(), "look with the mouse; Esc frees it")
    };
    let wheel_effect =
        if is_flying { format!("speed: {:.0} m/s", player.flight_speed) } else { "zoom".into() };
    let rows = [
        (move_keys, if settings.classic_steering { "move and turn" } else { "move" }),
        mouse_row,
        ("Wheel".into(), &wheel_effect),
        (key(Action::Sprint), "sprint"),
        (vertical_keys, if is_flying { "rise, sink" } else { "jump, dive" }),
        (key(Action::Fly), if is_flying { "land" } else { "fly" }),
        (key(Action::View), "first or third person"),
        (key(Action::Hurry), "hold to pass the time"),
        (key(Action::Map), "map"),
        (key(Action::Workbench), "edit the world, and settings"),
        (key(Action::Screenshot), "screenshot"),
        (key(Action::Help), "hide this"),
    ];
    egui::Grid::new("keys").min_row_height(13.0).show(ui, |ui| {
        for (input, effect) in rows {
            ui.colored_label(egui::Color32::WHITE, input);
            ui.colored_label(egui::Color32::from_gray(205), effect);
            ui.end_row();
        }
    });
}
