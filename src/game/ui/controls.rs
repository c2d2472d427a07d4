//! The on-screen list of controls.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use crate::game::{
    Journey,
    input::Keys,
    player::{Gait, Player},
    settings::Action,
};

/// Draws the list of controls at the lower right.
pub(super) fn show(
    mut contexts: EguiContexts,
    player: Single<&Player>,
    (keys, journey): (Keys, Res<Journey>),
) -> Result {
    let area = egui::Area::new("controls".into())
        .anchor(egui::Align2::RIGHT_BOTTOM, [-10.0, -10.0])
        .interactable(false)
        .fade_in(false);
    let frame = egui::Frame::new()
        .fill(egui::Color32::from_black_alpha(238))
        .corner_radius(6)
        .inner_margin(8);
    area.show(contexts.ctx_mut()?, |ui| {
        frame.show(ui, |ui| show_table(ui, &player, &keys, journey.is_on))
    });
    Ok(())
}

/// Lists each input beside what it does, for the current key bindings and way of moving.
fn show_table(ui: &mut egui::Ui, player: &Player, keys: &Keys, is_journey: bool) {
    let key = |action: Action| keys.label(action);
    let is_flying = player.gait == Gait::Flying;
    let [move_keys, look_keys, menu_key] = keys.other_labels();
    let wheel_effect =
        if is_flying { format!("speed: {:.0} m/s", player.flight_speed) } else { "zoom".into() };
    let mut rows = vec![
        (move_keys, "move; into rock, climb"),
        (look_keys, "look"),
        ("Wheel".into(), &wheel_effect),
        (key(Action::Sprint), "sprint"),
        (key(Action::Jump), if is_flying { "rise" } else { "jump" }),
        (key(Action::Descend), if is_flying { "sink" } else { "slide, dive" }),
        (key(Action::Interact), "talk; follow the road"),
        ([Action::Glider, Action::Horse, Action::Boat].map(key).join(", "), "glider, horse, boat"),
        ([Action::Camp, Action::Hurry].map(key).join(", "), "camp, pass the time"),
        ([Action::Map, Action::Journal].map(key).join(", "), "map, journal"),
        ([Action::Photo, Action::Screenshot].map(key).join(", "), "photo mode, screenshot"),
        (key(Action::View), "first or third person"),
    ];
    if !is_journey {
        rows.push((key(Action::Fly), if is_flying { "land" } else { "fly" }));
        rows.push((key(Action::Workbench), "edit the world"));
    }
    rows.extend([(menu_key, "menu"), (key(Action::Help), "hide this")]);
    egui::Grid::new("keys").min_row_height(13.0).show(ui, |ui| {
        for (input, effect) in rows {
            ui.colored_label(egui::Color32::WHITE, input);
            ui.colored_label(egui::Color32::from_gray(205), effect);
            ui.end_row();
        }
    });
}
