//! The page of settings, in the menu and in the workbench.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui::{self, Slider, Ui};

use super::Panels;
use crate::{
    Quality,
    game::settings::{self, DEFAULT_KEYS, Settings},
};

#[derive(SystemParam)]
pub(super) struct SettingsPage<'w, 's> {
    settings: ResMut<'w, Settings>,
    pub panels: ResMut<'w, Panels>,
    keys: Res<'w, ButtonInput<KeyCode>>,
    /// The edited settings during a drag. They apply once the pointer is released.
    draft: Local<'s, Option<Settings>>,
}

impl SettingsPage<'_, '_> {
    /// Draws the page. A change of quality goes to `quality` at once, and is also kept in the settings.
    pub fn show(&mut self, ui: &mut Ui, quality: &mut Quality, world: &crate::World) {
        let mut draft = self.draft.take().unwrap_or_else(|| self.settings.clone());
        show_graphics_settings(ui, &mut draft, quality, world);
        show_display_settings(ui, &mut draft);
        ui.separator();
        ui.add(Slider::new(&mut draft.volume, settings::VOLUMES).text("volume"));
        show_interface_settings(ui, &mut draft);
        ui.separator();
        self.bind_pressed_key(&mut draft);
        self.show_key_bindings(ui, &draft);
        if ui.input(|input| input.pointer.any_down()) {
            *self.draft = Some(draft);
        } else {
            self.settings.set_if_neq(draft);
        }
    }

    /// If an action is waiting for a new key, binds it to the key just pressed. Escape cancels.
    fn bind_pressed_key(&mut self, draft: &mut Settings) {
        if let Some(action) = self.panels.rebinding
            && let Some(&key) = self.keys.get_just_pressed().next()
        {
            self.panels.rebinding = None;
            if key != KeyCode::Escape {
                draft.bind(action, key);
            }
        }
    }

    /// Lists the actions in two columns, each with a button that starts to rebind its key.
    fn show_key_bindings(&mut self, ui: &mut Ui, draft: &Settings) {
        egui::Grid::new("keys").show(ui, |ui| {
            for (index, (action, _)) in DEFAULT_KEYS.into_iter().enumerate() {
                ui.label(format!("{action:?}").to_lowercase());
                let label = if self.panels.rebinding == Some(action) {
                    "press a key".into()
                } else {
                    draft.key_label(action)
                };
                if ui.add(egui::Button::new(label).min_size(egui::vec2(76.0, 0.0))).clicked() {
                    self.panels.rebinding = Some(action);
                }
                if index % 2 == 1 {
                    ui.end_row();
                }
            }
        });
    }
}

/// Draws the controls for quality, view distance and field of view. Choosing a quality resets the
/// view distance to that quality's own.
fn show_graphics_settings(
    ui: &mut Ui,
    draft: &mut Settings,
    quality: &mut Quality,
    world: &crate::World,
) {
    ui.horizontal(|ui| {
        for choice in [Quality::Low, Quality::Medium, Quality::High] {
            if ui.selectable_value(quality, choice, format!("{choice:?}")).clicked() {
                draft.quality = Some(choice);
                draft.view_distance = None;
            }
        }
        ui.label("quality");
    });
    let mut distance = draft.view_distance.unwrap_or(quality.view_distance(world) as f32);
    let slider = Slider::new(&mut distance, settings::VIEW_DISTANCES);
    if ui.add(slider.step_by(500.0).suffix(" m").text("view distance")).changed() {
        draft.view_distance = Some(distance);
    }
    let slider = Slider::new(&mut draft.field_of_view, settings::FIELDS_OF_VIEW);
    ui.add(slider.suffix("°").text("field of view"));
}

/// Draws the controls for the render scale, full screen, vsync and the frame limit.
fn show_display_settings(ui: &mut Ui, draft: &mut Settings) {
    /// The limit that is offered first, in frames a second.
    const USUAL_FRAME_LIMIT: f32 = 60.0;
    let slider = Slider::new(&mut draft.render_scale, settings::RENDER_SCALES);
    ui.add(slider.step_by(0.05).text("render scale"))
        .on_hover_text("The land's resolution, as a share of the window's. Lower is quicker.");
    ui.horizontal(|ui| {
        ui.checkbox(&mut draft.full_screen, "full screen").on_hover_text("F11");
        ui.checkbox(&mut draft.vsync, "vsync");
        let mut is_limited = draft.frame_limit.is_some();
        if ui.checkbox(&mut is_limited, "frame limit").changed() {
            draft.frame_limit = is_limited.then_some(USUAL_FRAME_LIMIT);
        }
    });
    if let Some(limit) = &mut draft.frame_limit {
        ui.add(Slider::new(limit, settings::FRAME_LIMITS).integer().text("frames a second"));
    }
}

/// Draws the controls for the interface's scale, the mouse, and which parts of the HUD show.
fn show_interface_settings(ui: &mut Ui, draft: &mut Settings) {
    let slider = Slider::new(&mut draft.interface_scale, settings::INTERFACE_SCALES);
    ui.add(slider.text("interface scale"));
    let slider = Slider::new(&mut draft.mouse_speed, settings::MOUSE_SPEEDS);
    ui.add(slider.logarithmic(true).text("mouse speed"));
    ui.checkbox(&mut draft.invert_mouse, "invert the mouse");
    ui.checkbox(&mut draft.classic_steering, "classic steering")
        .on_hover_text("A and D turn; hold the left button to look around");
    ui.checkbox(&mut draft.life, "animals and people");
    ui.checkbox(&mut draft.minimap, "minimap");
    ui.checkbox(&mut draft.compass, "compass");
    ui.checkbox(&mut draft.controls, "list of controls");
    ui.horizontal(|ui| {
        ui.checkbox(&mut draft.hints, "hints");
        if ui
            .add_enabled(!draft.learned.is_empty(), egui::Button::new("Show them all again"))
            .clicked()
        {
            draft.learned.clear();
        }
    });
}
