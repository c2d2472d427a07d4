//! An egui control for every kind of recipe field. One that differs from the base is marked, and can be reset.

use bevy_egui::egui::{self, DragValue, RichText, Slider, Ui, collapsing_header::CollapsingState};

use super::{
    allows_length, curve, gradient,
    titles::{self, Title},
};
use crate::{
    Recipe,
    game::ui::theme,
    recipe::{
        ColourStop, CurvePoint,
        field::{Field, List, Value},
    },
};

/// The width of the column of field names, in points.
const LABEL_WIDTH: f32 = 82.0;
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

/// A value, and the same value in the base recipe, if that has it.
pub(super) struct Compared<'a, 'b> {
    pub value: Value<'a>,
    pub base: Option<Value<'b>>,
}

impl<'a, 'b> Compared<'a, 'b> {
    /// The fields of a section that have controls. The seed has one of its own.
    pub fn fields(self) -> Vec<(Field, Self)> {
        let Value::Section(section) = self.value else { return Vec::new() };
        let mut bases = match self.base {
            Some(Value::Section(base)) => base.fields.into_iter(),
            _ => Vec::new().into_iter(),
        };
        let fields = section.fields.into_iter();
        let mut fields: Vec<_> = fields
            .map(|(field, value)| (field, Self { value, base: bases.next().map(|(_, base)| base) }))
            .collect();
        fields.retain(|(field, own)| {
            !["format", "base"].contains(&field.name)
                && !matches!(own.value, Value::Record | Value::Seed(_))
        });
        fields
    }

    /// The items of a list. Each is paired with the base's of the same name, or else of the same index.
    pub fn items(list: &'a mut dyn List, base: Option<Value<'b>>) -> Vec<Self> {
        fn name_of(item: &Value) -> Option<String> {
            let Value::Section(section) = item else { return None };
            match section.fields.first()? {
                (Field { name: "name", .. }, Value::Text(name)) => Some(name.to_string()),
                _ => None,
            }
        }
        let mut bases: Vec<_> = match base {
            Some(Value::List(base)) => base.items().into_iter().map(Some).collect(),
            _ => Vec::new(),
        };
        let items = list.items().into_iter().enumerate().map(|(index, value)| {
            let index = match name_of(&value) {
                None => Some(index),
                name => bases.iter().position(|base| base.as_ref().and_then(name_of) == name),
            };
            Self { value, base: index.and_then(|index| bases.get_mut(index)?.take()) }
        });
        items.collect()
    }

    fn is_changed(&mut self) -> bool {
        self.base.as_mut().is_some_and(|base| !self.value.equals(base))
    }

    /// If it differs from the base, draws the button that resets it.
    fn show_reset(&mut self, ui: &mut Ui) {
        if self.is_changed()
            && reset_button(ui)
            && let Some(base) = &mut self.base
        {
            self.value.assign(base);
        }
    }

    /// Its name, marked if it differs from the base.
    fn marked(&mut self, name: impl Into<String>) -> RichText {
        let text = RichText::new(name);
        if self.is_changed() { text.color(theme::ACCENT) } else { text }
    }
}

/// Draws a small button that takes a change back, and returns whether it was clicked.
pub(super) fn reset_button(ui: &mut Ui) -> bool {
    let button = egui::Button::new(RichText::new("⟲").color(theme::ACCENT)).frame(false);
    ui.add(button).on_hover_text("Reset").clicked()
}

/// Draws a box for the seed, which keeps whatever text is typed.
pub(super) fn seed_box(ui: &mut Ui, recipe: &mut Recipe, width: f32) -> egui::Response {
    let mut seed = recipe.seed_label();
    let response = ui.add(egui::TextEdit::singleline(&mut seed).desired_width(width));
    if response.changed() {
        recipe.set_seed(&seed);
    }
    response.on_hover_text("A whole number or any text. Each gives another world of the same kind.")
}

/// Whether a list is one control, as a curve or a list of names is, and not a set of sections.
pub(super) fn is_edited_whole(list: &mut dyn List) -> bool {
    list.as_any().is::<Vec<CurvePoint>>()
        || list.as_any().is::<Vec<ColourStop>>()
        || !matches!(list.items().first(), Some(Value::Section(_)))
}

pub(super) fn edit_section(ui: &mut Ui, section: Compared) {
    for (field, compared) in section.fields() {
        ui.push_id(field.name, |ui| edit_field(ui, &field, compared));
    }
}

/// Draws one field: a section or a list under a collapsing header, and anything else beside its name.
pub(super) fn edit_field(ui: &mut Ui, field: &Field, mut compared: Compared) {
    let name = field.name.replace('_', " ");
    let (text, help) = match &mut compared.value {
        Value::Section(section) => (name, format!("{}\n\n{}", field.help, section.help)),
        Value::List(list) => (format!("{name} ({})", list.items().len()), field.help.into()),
        _ => {
            ui.horizontal(|ui| {
                let label = ui.allocate_ui(egui::vec2(LABEL_WIDTH, 18.0), |ui| {
                    ui.set_width(LABEL_WIDTH);
                    ui.label(compared.marked(name)).on_hover_text(tooltip(field))
                });
                edit_leaf(ui, field, &mut compared.value).labelled_by(label.inner.id);
                compared.show_reset(ui);
            });
            return;
        }
    };
    edit_collapsing(ui, field, compared, Title { text, swatch: None }, &help, |_| ());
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
fn edit_list(ui: &mut Ui, field: &Field, list: &mut dyn List, base: Option<Value>) {
    if let Some(points) = list.as_any().downcast_mut() {
        return curve::edit_curve(ui, points, field);
    }
    if let Some(stops) = list.as_any().downcast_mut() {
        return gradient::edit_gradient(ui, stops, field);
    }
    let titles = titles::of_items(list);
    let items = Compared::items(list, base);
    let length = items.len();
    // It is applied after the loop, in which the items borrow the list.
    let mut clicked = None;
    for (index, (mut item, title)) in items.into_iter().zip(titles).enumerate() {
        let mut show_buttons = |ui: &mut Ui| {
            if let Some(edit) = show_item_buttons(ui, field, index, length) {
                clicked = Some((edit, index));
            }
        };
        ui.push_id(index, |ui| match item.value {
            Value::Section(_) | Value::List(_) => {
                edit_collapsing(ui, field, item, title, field.help, show_buttons);
            }
            _ => {
                ui.horizontal(|ui| {
                    edit_leaf(ui, field, &mut item.value);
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
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 3.0;
        for (edit, icon, tooltip, is_enabled) in buttons {
            let button = ui.add_enabled(is_enabled, egui::Button::new(icon).small());
            if button.on_hover_text(tooltip).clicked() {
                clicked = Some(edit);
            }
        }
    });
    clicked
}

/// Draws a section or a list, under a header with its title and any buttons.
fn edit_collapsing(
    ui: &mut Ui,
    field: &Field,
    mut compared: Compared,
    title: Title,
    help: &str,
    show_buttons: impl FnOnce(&mut Ui),
) {
    let mut is_title_clicked = false;
    let state = CollapsingState::load_with_default_open(ui.ctx(), ui.id().with("open"), false);
    let mut header = state.show_header(ui, |ui| {
        if let Some(colour) = title.swatch {
            titles::show_swatch(ui, colour);
        }
        let button = egui::Button::new(compared.marked(title.text)).frame(false);
        is_title_clicked = ui.add(button).on_hover_text(help).clicked();
        compared.show_reset(ui);
        show_buttons(ui);
    });
    if is_title_clicked {
        header.toggle();
    }
    header.body(|ui| match compared {
        Compared { value: Value::List(list), base } => edit_list(ui, field, list, base),
        section => edit_section(ui, section),
    });
}

/// Draws the widget for a value that has no fields or items of its own, such as a slider.
fn edit_leaf(ui: &mut Ui, field: &Field, value: &mut Value) -> egui::Response {
    let range = field.range.clone().unwrap_or(0.0..=1.0);
    let range_width = range.end() - range.start();
    let is_logarithmic = range_width > MAX_LINEAR_RANGE;
    let unit = format!(" {}", field.unit);
    let mut drag = |number: &mut f32| {
        let speed = (range_width / DRAG_LENGTH).min(MAX_DRAG_SPEED);
        ui.add(DragValue::new::<f32>(number).range(range.clone()).speed(speed).suffix(&unit))
    };
    match value {
        Value::Pair((first, second)) => drag(first) | drag(second),
        Value::Span(span) => drag(&mut span.0) | drag(&mut span.1),
        Value::Number(number) if field.range.is_none() => ui.add(DragValue::new(*number)),
        Value::Number(number) => {
            let slider =
                Slider::new(*number, range).logarithmic(is_logarithmic).smallest_positive(0.5);
            ui.add(slider.clamping(egui::SliderClamping::Edits).suffix(unit))
        }
        Value::Count(count) => {
            let range = *range.start() as u32..=*range.end() as u32;
            ui.add(Slider::new(*count, range).logarithmic(is_logarithmic))
        }
        Value::Switch(is_on) => ui.checkbox(is_on, ""),
        Value::Text(text) => ui.add(egui::TextEdit::singleline(*text).desired_width(130.0)),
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
