//! The list of controls.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use crate::game::{
    player::{Gait, Player},
    settings::{Action, Settings},
};

pub(super) fn show(
    mut contexts: EguiContexts,
    player: Single<&Player>,
    settings: Res<Settings>,
) -> Result {
    let key = |action: Action| settings.label(action);
    let is_flying = player.gait == Gait::Flying;
    let (steering, mouse) = match settings.classic_steering {
        true => ("move and turn", ("Left button", "hold to look around")),
        false => ("move", ("Click", "look with the mouse; Esc frees it")),
    };
    let wheel =
        if is_flying { format!("speed: {:.0} m/s", player.flight_speed) } else { "zoom".into() };
    let rows = [
        ([Action::Forward, Action::Left, Action::Back, Action::Right].map(key).join(" "), steering),
        (mouse.0.into(), mouse.1),
        ("Wheel".into(), &wheel),
        (key(Action::Sprint), "sprint"),
        (
            format!("{}, {}", key(Action::Jump), key(Action::Descend)),
            if is_flying { "rise, sink" } else { "jump, dive" },
        ),
        (key(Action::Fly), if is_flying { "land" } else { "fly" }),
        (key(Action::View), "first or third person"),
        (key(Action::Hurry), "hold to pass the time"),
        (key(Action::Map), "map"),
        (key(Action::Workbench), "edit the world, and settings"),
        (key(Action::Screenshot), "screenshot"),
        (key(Action::Help), "hide this"),
    ];
    let area = egui::Area::new("controls".into())
        .anchor(egui::Align2::RIGHT_BOTTOM, [-10.0, -10.0])
        .interactable(false)
        .fade_in(false);
    area.show(contexts.ctx_mut()?, |ui| {
        egui::Frame::new()
            .fill(egui::Color32::from_black_alpha(238))
            .corner_radius(6)
            .inner_margin(8)
            .show(ui, |ui| {
                egui::Grid::new("keys").min_row_height(13.0).show(ui, |ui| {
                    for (keys, effect) in rows {
                        ui.colored_label(egui::Color32::WHITE, keys);
                        ui.colored_label(egui::Color32::from_gray(205), effect);
                        ui.end_row();
                    }
                });
            });
    });
    Ok(())
}
