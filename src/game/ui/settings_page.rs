//! The page of settings.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui::{self, Slider, Ui};

use super::Panels;
use crate::{
    Quality,
    game::{
        settings::{self, DEFAULT_KEYS, Settings},
        time_of_day::Clock,
    },
};

#[derive(SystemParam)]
pub(super) struct Preferences<'w, 's> {
    settings: ResMut<'w, Settings>,
    clock: ResMut<'w, Clock>,
    panels: ResMut<'w, Panels>,
    keys: Res<'w, ButtonInput<KeyCode>>,
    /// The settings as the controls have them. They apply once the pointer is let go.
    edited: Local<'s, Option<Settings>>,
}

impl Preferences<'_, '_> {
    pub fn show(&mut self, ui: &mut Ui, quality: &mut Quality) {
        let mut edited = self.edited.take().unwrap_or_else(|| self.settings.clone());
        ui.horizontal(|ui| {
            for choice in [Quality::Low, Quality::Medium, Quality::High] {
                if ui.selectable_value(quality, choice, format!("{choice:?}")).clicked() {
                    (edited.quality, edited.view_distance) = (Some(choice), None);
                }
            }
            ui.label("quality");
        });
        let mut distance = edited.view_distance.unwrap_or(quality.view_distance() as f32);
        if ui
            .add(
                Slider::new(&mut distance, settings::VIEW_DISTANCES)
                    .step_by(500.0)
                    .suffix(" m")
                    .text("view distance"),
            )
            .changed()
        {
            edited.view_distance = Some(distance);
        }
        ui.add(
            Slider::new(&mut edited.field_of_view, settings::FIELDS_OF_VIEW)
                .suffix("°")
                .text("field of view"),
        );
        ui.add(
            Slider::new(&mut edited.interface_scale, settings::INTERFACE_SCALES)
                .text("interface scale"),
        );
        ui.add(
            Slider::new(&mut edited.mouse_speed, settings::MOUSE_SPEEDS)
                .logarithmic(true)
                .text("mouse speed"),
        );
        ui.checkbox(&mut edited.invert_mouse, "invert the mouse");
        ui.checkbox(&mut edited.classic_steering, "classic steering")
            .on_hover_text("A and D turn; hold the left button to look around");
        ui.checkbox(&mut edited.minimap, "minimap");
        ui.checkbox(&mut edited.compass, "compass");
        ui.checkbox(&mut edited.controls, "list of controls");
        ui.separator();
        ui.add(
            Slider::new(&mut self.clock.hour, 0.0..=24.0)
                .clamping(egui::SliderClamping::Edits)
                .max_decimals(1)
                .text("hour"),
        );
        ui.checkbox(&mut self.clock.is_running, "time passes");
        ui.separator();
        self.keys(ui, &mut edited);
        if ui.input(|input| input.pointer.any_down()) {
            *self.edited = Some(edited);
        } else {
            self.settings.set_if_neq(edited);
        }
    }

    fn keys(&mut self, ui: &mut Ui, edited: &mut Settings) {
        if let Some(action) = self.panels.rebinding
            && let Some(&key) = self.keys.get_just_pressed().next()
        {
            self.panels.rebinding = None;
            if key != KeyCode::Escape {
                edited.bind(action, key);
            }
        }
        egui::Grid::new("keys").show(ui, |ui| {
            for (index, (action, _)) in DEFAULT_KEYS.into_iter().enumerate() {
                ui.label(format!("{action:?}").to_lowercase());
                let label = if self.panels.rebinding == Some(action) {
                    "press a key".into()
                } else {
                    edited.label(action)
                };
                if ui.add(egui::Button::new(label).min_size(egui::vec2(76.0, 0.0))).clicked() {
                    self.panels.rebinding = Some(action);
                }
                (index % 2 == 1).then(|| ui.end_row());
            }
        });
    }
}
