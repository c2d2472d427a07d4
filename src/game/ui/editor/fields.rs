//! A control for every kind of recipe field.

use bevy_egui::egui::{self, DragValue, Slider, Ui, collapsing_header::CollapsingState};

use super::{curve, gradient};
use crate::{
    Recipe,
    recipe::field::{Field, List, Section, Setting, Value},
};

/// Every control of a recipe. The seed's comes first, and holds whatever text was typed.
pub(super) fn recipe(ui: &mut Ui, recipe: &mut Recipe) {
    let mut seed = recipe.seed_label();
    let Value::Section(fields) = recipe.value() else { return };
    if let Some((field, _)) =
        fields.fields.iter().find(|(_, value)| matches!(value, Value::Seed(_)))
    {
        ui.push_id(field.name, |ui| edit(ui, field, Value::Text(&mut seed)));
    }
    section(ui, fields);
    if seed != recipe.seed_label() {
        recipe.set_seed(&seed);
    }
}

fn section(ui: &mut Ui, section: Section) {
    let editable = section.fields.into_iter().filter(|(field, value)| {
        field.name != "format" && !matches!(value, Value::Record | Value::Seed(_))
    });
    editable.for_each(|(field, value)| _ = ui.push_id(field.name, |ui| edit(ui, &field, value)));
}

fn edit(ui: &mut Ui, field: &Field, value: Value) {
    let title = field.name.replace('_', " ");
    match value {
        Value::Section(inner) => {
            let help = format!("{}\n\n{}", field.help, inner.help);
            ui.collapsing(title, |ui| section(ui, inner)).header_response.on_hover_text(help);
        }
        Value::List(items) => {
            let header = egui::CollapsingHeader::new(format!("{title} ({})", items.items().len()))
                .id_salt(field.name);
            header.show(ui, |ui| list(ui, field, items)).header_response.on_hover_text(field.help);
        }
        plain => {
            ui.horizontal(|ui| {
                let name = ui.allocate_ui(egui::vec2(NAME_WIDTH, 18.0), |ui| {
                    ui.set_width(NAME_WIDTH);
                    ui.label(title).on_hover_text(help(field))
                });
                control(ui, field, plain).labelled_by(name.inner.id);
            });
        }
    }
}

const NAME_WIDTH: f32 = 82.0;

fn help(field: &Field) -> String {
    match &field.range {
        Some(range) => {
            format!("{}\n\n{} to {} {}", field.help, range.start(), range.end(), field.unit)
        }
        None => field.help.into(),
    }
}

fn list(ui: &mut Ui, field: &Field, list: &mut dyn List) {
    if let Some(points) = list.as_any().downcast_mut() {
        return curve::edit(ui, points, field);
    }
    if let Some(stops) = list.as_any().downcast_mut() {
        return gradient::edit(ui, stops, field);
    }
    let (items, mut change) = (list.items(), None::<(fn(&mut dyn List, usize), usize)>);
    let (count, allows) = (items.len(), |count: usize| {
        field.range.as_ref().is_none_or(|range| range.contains(&(count as f32)))
    });
    for (index, item) in items.into_iter().enumerate() {
        let buttons: [(_, _, _, fn(&mut dyn List, usize)); 4] = [
            ("🗑", "Remove", allows(count - 1), |list, index| list.remove(index)),
            ("🗐", "Duplicate", allows(count + 1), |list, index| list.duplicate(index)),
            ("⏷", "Move down", index + 1 < count, |list, index| list.raise(index + 1)),
            ("⏶", "Move up", index > 0, |list, index| list.raise(index)),
        ];
        let mut show_buttons = |ui: &mut Ui| {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                for (icon, help, is_enabled, action) in buttons {
                    if ui
                        .add_enabled(is_enabled, egui::Button::new(icon).small())
                        .on_hover_text(help)
                        .clicked()
                    {
                        change = Some((action, index));
                    }
                }
            });
        };
        ui.push_id(index, |ui| match item {
            Value::Section(_) | Value::List(_) => folded(ui, field, item, index, show_buttons),
            plain => _ = ui.horizontal(|ui| (control(ui, field, plain), show_buttons(ui))),
        });
    }
    change.into_iter().for_each(|(action, index)| action(list, index));
    if ui.add_enabled(allows(count + 1), egui::Button::new("Add").small()).clicked() {
        list.push_default();
    }
}

/// An item that opens, with its buttons beside its title.
fn folded(
    ui: &mut Ui,
    field: &Field,
    item: Value,
    index: usize,
    show_buttons: impl FnOnce(&mut Ui),
) {
    let mut is_clicked = false;
    let mut header = CollapsingState::load_with_default_open(ui.ctx(), ui.id().with("open"), false)
        .show_header(ui, |ui| {
            is_clicked = ui.add(egui::Button::new(item_title(&item, index)).frame(false)).clicked();
            show_buttons(ui);
        });
    if is_clicked {
        header.toggle();
    }
    header.body(|ui| match item {
        Value::Section(inner) => section(ui, inner),
        Value::List(inner) => list(ui, field, inner),
        _ => {}
    });
}

fn item_title(item: &Value, index: usize) -> String {
    match item {
        Value::Section(Section { fields, .. }) => item_title(&fields[0].1, index),
        Value::Text(name) => name.chars().take(24).collect(),
        Value::Choice(choice) => choice.options()[choice.chosen()].into(),
        _ => (index + 1).to_string(),
    }
}

fn control(ui: &mut Ui, field: &Field, value: Value) -> egui::Response {
    let (range, unit) = (field.range.clone().unwrap_or(0.0..=1.0), format!(" {}", field.unit));
    let width = range.end() - range.start();
    let mut drag = |number| {
        ui.add(
            DragValue::new::<f32>(number)
                .range(range.clone())
                .speed((width / 400.0).min(2.0))
                .suffix(&unit),
        )
    };
    match value {
        Value::Pair((first, second)) => drag(first) | drag(second),
        Value::Span(span) => drag(&mut span.0) | drag(&mut span.1),
        Value::Number(number) => {
            let slider =
                Slider::new(number, range).logarithmic(width > 400.0).smallest_positive(0.5);
            ui.add(slider.clamping(egui::SliderClamping::Edits).suffix(unit))
        }
        Value::Count(count) => ui.add(
            Slider::new(count, *range.start() as u32..=*range.end() as u32)
                .logarithmic(width > 400.0),
        ),
        Value::Switch(is_on) => ui.checkbox(is_on, ""),
        Value::Text(text) => ui.add(egui::TextEdit::singleline(text).desired_width(130.0)),
        Value::Colour(colour) => ui.color_edit_button_srgb(&mut colour.0),
        Value::Choice(choice) => {
            let (mut chosen, options) = (choice.chosen(), choice.options());
            let response = egui::ComboBox::from_id_salt("choice").show_index(
                ui,
                &mut chosen,
                options.len(),
                |index| options[index],
            );
            choice.choose(chosen);
            response
        }
        Value::List(_) | Value::Section(_) | Value::Seed(_) | Value::Record => ui.response(),
    }
}
