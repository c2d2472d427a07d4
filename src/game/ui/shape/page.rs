//! The buttons that choose a tool, and the controls of the one that is chosen.

use bevy_egui::egui::{self, Button, ComboBox, Slider, TextEdit, Ui};

use super::{
    ShapePage,
    gesture::Gesture,
    tool::{Choices, Tool},
};
use crate::{
    Recipe,
    game::ui::{editor::named_row, theme},
    recipe::{Texture, edits::LandmarkType},
};

/// In points.
const BUTTON_SIZE: egui::Vec2 = egui::vec2(82.0, 22.0);

impl ShapePage {
    pub fn show(&mut self, ui: &mut Ui, recipe: &Recipe) {
        for (heading, tools) in Tool::GROUPS {
            theme::heading(ui, heading);
            ui.horizontal_wrapped(|ui| {
                for &tool in tools {
                    let is_chosen = self.tool == Some(tool);
                    let button =
                        Button::new(format!("{tool:?}")).selected(is_chosen).min_size(BUTTON_SIZE);
                    if ui.add(button).on_hover_text(tool.help()).clicked() {
                        self.tool = Some(tool).filter(|_| !is_chosen);
                        self.gesture = Gesture::default();
                    }
                }
            });
        }
        ui.separator();
        match self.tool {
            Some(tool) => self.show_settings(ui, tool, recipe),
            None => _ = ui.label("Choose a tool, and then use it on the land."),
        }
        ui.weak(format!("Edits so far: {}", recipe.edits.len()));
    }

    fn show_settings(&mut self, ui: &mut Ui, tool: Tool, recipe: &Recipe) {
        ui.label(tool.help());
        for dial in &mut self.dials[tool as usize] {
            named_row(ui, dial.name, |ui, name| {
                let slider = Slider::new(&mut dial.value, dial.range.clone())
                    .logarithmic(!dial.unit.is_empty());
                ui.add(slider.max_decimals(2).suffix(dial.unit)).labelled_by(name.id)
            });
        }
        self.choices.show(ui, tool, recipe);
        if tool.is_line() {
            ui.label("Drag any point to move it.");
            let is_drawing = self.gesture.last_point(&recipe.edits).is_some();
            let finish = ui.add_enabled(is_drawing, Button::new("Finish this line"));
            if finish.on_hover_text("Enter does the same. The next click starts another.").clicked()
            {
                self.gesture = Gesture::default();
            }
        }
    }
}

impl Choices {
    /// Draws those that a tool uses.
    fn show(&mut self, ui: &mut Ui, tool: Tool, recipe: &Recipe) {
        let text_box = |ui: &mut Ui, name: &str, text: &mut String, hint: &str| {
            named_row(ui, name, |ui, name| {
                ui.add(TextEdit::singleline(text).hint_text(hint)).labelled_by(name.id)
            });
        };
        match tool {
            Tool::Paint => {
                ui.horizontal_wrapped(|ui| {
                    for &texture in Texture::ALL {
                        ui.selectable_value(&mut self.texture, texture, texture.name());
                    }
                });
            }
            Tool::Plant => self.show_plants(ui, recipe),
            Tool::Landmark => {
                ui.horizontal(|ui| {
                    for kind in LandmarkType::ALL {
                        ui.selectable_value(&mut self.landmark, kind, format!("{kind:?}"));
                    }
                });
            }
            Tool::Heightmap => {
                text_box(ui, "Heights", &mut self.file, "type a path, or drop a file")
            }
            _ => {}
        }
        if matches!(tool, Tool::Village | Tool::Landmark) {
            text_box(ui, "Name", &mut self.name, "made up if empty");
        }
    }

    fn show_plants(&mut self, ui: &mut Ui, recipe: &Recipe) {
        let names = recipe.plant_names();
        if !names.contains(&self.plant) {
            self.plant = names.first().cloned().unwrap_or_default();
        }
        named_row(ui, "What", |ui, _| {
            ComboBox::from_id_salt("plant").selected_text(&self.plant).show_ui(ui, |ui| {
                for name in names {
                    ui.selectable_value(&mut self.plant, name.clone(), name);
                }
            })
        });
    }
}
