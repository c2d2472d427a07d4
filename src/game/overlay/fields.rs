//! A control for every kind of recipe field.

use bevy_egui::egui::{self, DragValue, Slider, Ui};

use crate::recipe::field::{Field, Section, Value};

pub(super) fn section(ui: &mut Ui, section: Section) {
    section.fields.into_iter().filter(|(field, _)| field.name != "format").for_each(
        |(field, value)| {
            ui.push_id(field.name, |ui| edit(ui, &field, &field.name.replace('_', " "), value));
        },
    );
}

fn edit(ui: &mut Ui, field: &Field, title: &str, value: Value) {
    match value {
        Value::Section(inner) => {
            _ = ui
                .collapsing(title, |ui| section(ui, inner))
                .header_response
                .on_hover_text(field.help)
        }
        Value::List(list) => {
            let items = |ui: &mut Ui| {
                for (index, item) in list.items().into_iter().enumerate() {
                    ui.push_id(index, |ui| edit(ui, field, &item_title(&item, index), item));
                }
            };
            ui.collapsing(title, items).header_response.on_hover_text(field.help);
        }
        plain => {
            ui.horizontal(|ui| {
                ui.add_sized([92.0, 18.0], egui::Label::new(title).truncate())
                    .on_hover_text(field.help);
                control(ui, field, plain);
            });
        }
    }
}

fn item_title(item: &Value, index: usize) -> String {
    match item {
        Value::Section(Section { fields, .. }) => item_title(&fields[0].1, index),
        Value::Text(name) => name.to_string(),
        Value::Choice(choice) => choice.options()[choice.chosen()].into(),
        _ => (index + 1).to_string(),
    }
}

fn control(ui: &mut Ui, field: &Field, value: Value) {
    let (range, unit) = (field.range.clone().unwrap_or(0.0..=1.0), format!(" {}", field.unit));
    let width = range.end() - range.start();
    let mut pair = |numbers: [&mut f32; 2]| {
        for number in numbers {
            ui.add(
                DragValue::new(number)
                    .range(range.clone())
                    .speed((width / 400.0).min(2.0))
                    .suffix(&unit),
            );
        }
    };
    match value {
        Value::Pair(both) => pair([&mut both.0, &mut both.1]),
        Value::Span(span) => pair([&mut span.0, &mut span.1]),
        Value::Number(number) => {
            let slider =
                Slider::new(number, range).logarithmic(width > 400.0).smallest_positive(0.5);
            ui.add(slider.clamping(egui::SliderClamping::Edits).suffix(unit));
        }
        Value::Count(count) => {
            _ = ui.add(Slider::new(count, *range.start() as u32..=*range.end() as u32))
        }
        Value::Switch(is_on) => _ = ui.checkbox(is_on, ""),
        Value::Text(text) => _ = ui.text_edit_singleline(text),
        Value::Colour(colour) => _ = ui.color_edit_button_srgb(&mut colour.0),
        Value::Seed(seed) => {
            // What is typed is kept as typed, since any text is a seed.
            let typed = ui
                .data(|data| data.get_temp::<String>(ui.id()))
                .filter(|typed| typed.parse() == Ok(*seed));
            let mut text = typed.unwrap_or_else(|| seed.to_string());
            if ui.text_edit_singleline(&mut text).changed() {
                let Ok(parsed) = text.parse();
                *seed = parsed;
                ui.data_mut(|data| data.insert_temp(ui.id(), text));
            }
        }
        Value::Choice(choice) => {
            let (mut chosen, options) = (choice.chosen(), choice.options());
            egui::ComboBox::from_id_salt("choice").show_index(
                ui,
                &mut chosen,
                options.len(),
                |index| options[index],
            );
            choice.choose(chosen);
        }
        Value::List(_) | Value::Section(_) | Value::Record => {}
    }
}
