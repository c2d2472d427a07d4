//! An egui control for every kind of recipe field.

use bevy_egui::egui::{self, DragValue, Slider, Ui, collapsing_header::CollapsingState};

use super::{allows_length, curve, gradient};
use crate::{
    Recipe,
    recipe::field::{Field, List, Section, Setting, Value},
};

/// The width of the column of field names, in points.
const LABEL_WIDTH: f32 = 82.0;
/// The most characters of a name that show in the header of a list's item.
const MAX_TITLE_LENGTH: usize = 24;
/// A slider is logarithmic if its range is wider than this.
const MAX_LINEAR_RANGE: f32 = 400.0;
/// A drag of this many points crosses a number's whole range, unless that is faster than the limit.
const DRAG_LENGTH: f32 = 400.0;
const MAX_DRAG_SPEED: f32 = 2.0;

/// What a button beside an item of a list does to it.
#[derive(Clone, Copy)]
enum ListEdit {
    Remove,
    Duplicate,
    MoveDown,
    MoveUp,
}

/// Draws every control of a recipe. The seed's comes first, and keeps whatever text was typed.
pub(super) fn edit_recipe(ui: &mut Ui, recipe: &mut Recipe) {
    let mut seed = recipe.seed_label();
    let Value::Section(root) = recipe.value() else { return };
    let seed_field = root.fields.iter().find(|(_, value)| matches!(value, Value::Seed(_)));
    if let Some((field, _)) = seed_field {
        ui.push_id(field.name, |ui| edit_field(ui, field, Value::Text(&mut seed)));
    }
    edit_section(ui, root);
    if seed != recipe.seed_label() {
        recipe.set_seed(&seed);
    }
}

/// Draws a section's fields, except the seed and those that are not for editing.
fn edit_section(ui: &mut Ui, section: Section) {
    for (field, value) in section.fields {
        if !["format", "base"].contains(&field.name)
            && !matches!(value, Value::Record | Value::Seed(_))
        {
            ui.push_id(field.name, |ui| edit_field(ui, &field, value));
        }
    }
}

/// Draws one field: a section or a list under a collapsing header, and anything else beside its name.
fn edit_field(ui: &mut Ui, field: &Field, value: Value) {
    let title = field.name.replace('_', " ");
    match value {
        Value::Section(section) => {
            let tooltip = format!("{}\n\n{}", field.help, section.help);
            let shown = ui.collapsing(title, |ui| edit_section(ui, section));
            shown.header_response.on_hover_text(tooltip);
        }
        Value::List(list) => {
            let header = egui::CollapsingHeader::new(format!("{title} ({})", list.items().len()))
                .id_salt(field.name);
            let shown = header.show(ui, |ui| edit_list(ui, field, list));
            shown.header_response.on_hover_text(field.help);
        }
        leaf => {
            ui.horizontal(|ui| {
                let label = ui.allocate_ui(egui::vec2(LABEL_WIDTH, 18.0), |ui| {
                    ui.set_width(LABEL_WIDTH);
                    ui.label(title).on_hover_text(tooltip(field))
                });
                edit_leaf(ui, field, leaf).labelled_by(label.inner.id);
            });
        }
    }
}

/// A field's help, followed by its range if it has one.
fn tooltip(field: &Field) -> String {
    match &field.range {
        Some(range) => {
            format!("{}\n\n{} to {} {}", field.help, range.start(), range.end(), field.unit)
        }
        None => field.help.into(),
    }
}

/// Draws a list's items, with buttons to add, remove and reorder them. Curves and gradients get
/// editors of their own.
fn edit_list(ui: &mut Ui, field: &Field, list: &mut dyn List) {
    if let Some(points) = list.as_any().downcast_mut() {
        return curve::edit_curve(ui, points, field);
    }
    if let Some(stops) = list.as_any().downcast_mut() {
        return gradient::edit_gradient(ui, stops, field);
    }
    let items = list.items();
    let length = items.len();
    // It is applied after the loop, in which the items borrow the list.
    let mut clicked = None;
    for (index, item) in items.into_iter().enumerate() {
        let mut show_buttons = |ui: &mut Ui| {
            if let Some(edit) = show_item_buttons(ui, field, index, length) {
                clicked = Some((edit, index));
            }
        };
        ui.push_id(index, |ui| match item {
            Value::Section(_) | Value::List(_) => {
                edit_collapsing_item(ui, field, item, index, show_buttons);
            }
            leaf => {
                ui.horizontal(|ui| {
                    edit_leaf(ui, field, leaf);
                    show_buttons(ui);
                });
            }
        });
    }
    match clicked {
        Some((ListEdit::Remove, index)) => list.remove(index),
        Some((ListEdit::Duplicate, index)) => list.duplicate(index),
        Some((ListEdit::MoveDown, index)) => list.raise(index + 1),
        Some((ListEdit::MoveUp, index)) => list.raise(index),
        None => {}
    }
    let can_add = allows_length(field, length + 1);
    if ui.add_enabled(can_add, egui::Button::new("Add").small()).clicked() {
        list.push_default();
    }
}

/// Draws the buttons of item `index` in a list of `length`, and returns the one that was clicked.
fn show_item_buttons(ui: &mut Ui, field: &Field, index: usize, length: usize) -> Option<ListEdit> {
    let buttons = [
        (ListEdit::Remove, "🗑", "Remove", allows_length(field, length - 1)),
        (ListEdit::Duplicate, "🗐", "Duplicate", allows_length(field, length + 1)),
        (ListEdit::MoveDown, "⏷", "Move down", index + 1 < length),
        (ListEdit::MoveUp, "⏶", "Move up", index > 0),
    ];
    let mut clicked = None;
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        for (edit, icon, tooltip, is_enabled) in buttons {
            let button = ui.add_enabled(is_enabled, egui::Button::new(icon).small());
            if button.on_hover_text(tooltip).clicked() {
                clicked = Some(edit);
            }
        }
    });
    clicked
}

/// Draws an item that is itself a section or a list, under a header with its title and buttons.
fn edit_collapsing_item(
    ui: &mut Ui,
    field: &Field,
    item: Value,
    index: usize,
    show_buttons: impl FnOnce(&mut Ui),
) {
    let mut is_title_clicked = false;
    let state = CollapsingState::load_with_default_open(ui.ctx(), ui.id().with("open"), false);
    let mut header = state.show_header(ui, |ui| {
        let title = egui::Button::new(item_title(&item, index)).frame(false);
        is_title_clicked = ui.add(title).clicked();
        show_buttons(ui);
    });
    if is_title_clicked {
        header.toggle();
    }
    header.body(|ui| match item {
        Value::Section(section) => edit_section(ui, section),
        Value::List(list) => edit_list(ui, field, list),
        _ => {}
    });
}

/// The header of a list's item: its first field if that is text or a choice, or else its number.
fn item_title(item: &Value, index: usize) -> String {
    match item {
        Value::Section(Section { fields, .. }) => item_title(&fields[0].1, index),
        Value::Text(name) => name.chars().take(MAX_TITLE_LENGTH).collect(),
        Value::Choice(choice) => choice.options()[choice.chosen()].into(),
        _ => (index + 1).to_string(),
    }
}

/// Draws the widget for a value that has no fields or items of its own, such as a slider.
fn edit_leaf(ui: &mut Ui, field: &Field, value: Value) -> egui::Response {
    let range = field.range.clone().unwrap_or(0.0..=1.0);
    let range_width = range.end() - range.start();
    let is_logarithmic = range_width > MAX_LINEAR_RANGE;
    let unit = format!(" {}", field.unit);
    let mut drag = |number| {
        let speed = (range_width / DRAG_LENGTH).min(MAX_DRAG_SPEED);
        ui.add(DragValue::new::<f32>(number).range(range.clone()).speed(speed).suffix(&unit))
    };
    match value {
        Value::Pair((first, second)) => drag(first) | drag(second),
        Value::Span(span) => drag(&mut span.0) | drag(&mut span.1),
        Value::Number(number) if field.range.is_none() => ui.add(DragValue::new(number)),
        Value::Number(number) => {
            let slider =
                Slider::new(number, range).logarithmic(is_logarithmic).smallest_positive(0.5);
            ui.add(slider.clamping(egui::SliderClamping::Edits).suffix(unit))
        }
        Value::Count(count) => {
            let range = *range.start() as u32..=*range.end() as u32;
            ui.add(Slider::new(count, range).logarithmic(is_logarithmic))
        }
        Value::Switch(is_on) => ui.checkbox(is_on, ""),
        Value::Text(text) => ui.add(egui::TextEdit::singleline(text).desired_width(130.0)),
        Value::Colour(colour) => ui.color_edit_button_srgb(&mut colour.0),
        Value::Choice(choice) => {
            let options = choice.options();
            let mut chosen = choice.chosen();
            let combo_box = egui::ComboBox::from_id_salt("choice");
            let response =
                combo_box.show_index(ui, &mut chosen, options.len(), |index| options[index]);
            choice.choose(chosen);
            response
        }
        Value::List(_) | Value::Section(_) | Value::Seed(_) | Value::Record => ui.response(),
    }
}
