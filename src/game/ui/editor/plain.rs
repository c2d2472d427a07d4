//! The plain controls: the seed, and a slider for each field of the recipe's `adjust`.

use bevy_egui::egui::{self, Slider, Ui};

use super::fields::{reset_button, seed_box};
use crate::{
    Recipe,
    recipe::{
        Adjust,
        field::{Field, Setting, Value},
    },
};

/// The width of the column of names, and of a slider, in points.
const NAME_WIDTH: f32 = 100.0;
const SLIDER_WIDTH: f32 = 150.0;

/// Draws the seed's box, and returns whether another seed was asked for.
pub(super) fn edit_seed(ui: &mut Ui, recipe: &mut Recipe) -> bool {
    let row = named_row(ui, "Seed", |ui, name| {
        seed_box(ui, recipe, SLIDER_WIDTH - 8.0).labelled_by(name.id);
        ui.button("Roll").on_hover_text("Another world of the same kind").clicked()
    });
    row.inner
}

pub(super) fn edit_adjustments(ui: &mut Ui, recipe: &mut Recipe) {
    let mut adjust = recipe.adjust.clone();
    let mut usual = Adjust::default();
    if let (Value::Section(own), Value::Section(usual)) = (adjust.value(), usual.value()) {
        for ((field, value), (_, usual)) in own.fields.into_iter().zip(usual.fields) {
            if let (Value::Number(number), Value::Number(usual)) = (value, usual) {
                let row = ui.add_enabled_ui(recipe.responds_to(field.name), |ui| {
                    edit_number(ui, &field, number, *usual)
                });
                row.response.on_disabled_hover_text("This world has nothing for it to change.");
            }
        }
    }
    recipe.adjust = adjust;
}

/// A row of controls after a name, which `add_controls` is given.
pub(in crate::game::ui) fn named_row<R>(
    ui: &mut Ui,
    name: &str,
    add_controls: impl FnOnce(&mut Ui, egui::Response) -> R,
) -> egui::InnerResponse<R> {
    ui.horizontal(|ui| {
        ui.spacing_mut().slider_width = SLIDER_WIDTH;
        let name = ui.allocate_ui(egui::vec2(NAME_WIDTH, 18.0), |ui| {
            ui.set_width(NAME_WIDTH);
            ui.label(name)
        });
        add_controls(ui, name.inner)
    })
}

fn edit_number(ui: &mut Ui, field: &Field, number: &mut f32, usual: f32) {
    let name = match field.name {
        "mountains" => "Mountain height".into(),
        name => name[..1].to_uppercase() + &name[1..].replace('_', " "),
    };
    named_row(ui, &name, |ui, name| {
        let slider = Slider::new(number, field.range.clone().unwrap_or(0.0..=1.0));
        let slider = match field.unit {
            "m" => {
                slider.integer().custom_formatter(|metres, _| format!("{metres:+.0}")).suffix(" m")
            }
            unit => slider.fixed_decimals(2).suffix(unit),
        };
        ui.add(slider.clamping(egui::SliderClamping::Edits))
            .labelled_by(name.id)
            .on_hover_text(field.help);
        name.on_hover_text(field.help);
        if *number != usual && reset_button(ui) {
            *number = usual;
        }
    });
}
