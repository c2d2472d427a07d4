//! The photo mode's panel. The world stands still, and the camera is free to move about the traveller.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use crate::{
    game::{
        camera::arm::SpringArm,
        input::Keys,
        panels::{Panels, Screen},
        screenshot,
        settings::{self, Action, Settings},
    },
    terrain::Calendar,
};

/// Draws the panel while the mode is on. When it ends, puts back all that was changed for the picture.
pub(super) fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    (panels, settings, keys): (Res<Panels>, Res<Settings>, Keys),
    camera: Single<(&mut SpringArm, &mut Projection)>,
    mut calendar: ResMut<Calendar>,
    mut date_before: Local<Option<f64>>,
) -> Result {
    let (mut arm, mut projection) = camera.into_inner();
    let Projection::Perspective(lens) = projection.bypass_change_detection() else { return Ok(()) };
    if panels.screen != Some(Screen::Photo) {
        if let Some(date) = date_before.take() {
            calendar.date = date;
            arm.offset = Vec3::ZERO;
            arm.is_traveller_hidden = false;
            lens.fov = settings.field_of_view.to_radians();
            projection.set_changed();
        }
        return Ok(());
    }
    date_before.get_or_insert(calendar.date);

    let window = egui::Window::new("Photo").anchor(egui::Align2::LEFT_BOTTOM, [10.0, -10.0]);
    window.resizable(false).fade_in(false).show(contexts.ctx_mut()?, |ui| {
        let mut hour = calendar.hour();
        if ui.add(egui::Slider::new(&mut hour, 0.0..=23.9).max_decimals(1).text("hour")).changed() {
            calendar.set_hour(hour);
        }
        let mut degrees = lens.fov.to_degrees();
        let widest = *settings::FIELDS_OF_VIEW.end();
        if ui
            .add(egui::Slider::new(&mut degrees, 12.0..=widest).suffix("°").text("field of view"))
            .changed()
        {
            lens.fov = degrees.to_radians();
        }
        ui.checkbox(&mut arm.is_traveller_hidden, "leave the traveller out");
        if ui.button(format!("Take the picture ({})", keys.label(Action::Screenshot))).clicked() {
            commands.run_system_cached(screenshot::request_screenshot);
        }
        let [move_keys, _, back_key] = keys.other_labels();
        ui.weak(format!(
            "{move_keys} moves the camera, and dragging turns it.\n{back_key} returns to the game."
        ));
    });
    projection.set_changed();
    Ok(())
}
