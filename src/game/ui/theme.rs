//! The look of the overlay: moss, slate and lamplight.

use bevy_egui::egui::{self, Color32, CornerRadius, Stroke, vec2};

/// For what stands out: headings, changed values and the brush's cursor.
pub(super) const ACCENT: Color32 = Color32::from_rgb(240, 205, 125);
pub(super) const ERROR: Color32 = Color32::from_rgb(255, 150, 135);
const TEXT: Color32 = Color32::from_rgb(222, 220, 204);
const FAINT_TEXT: Color32 = Color32::from_rgb(158, 166, 150);
const PANEL: Color32 = Color32::from_rgb(27, 35, 33);
const WELL: Color32 = Color32::from_rgb(17, 23, 22);
const CONTROL: Color32 = Color32::from_rgb(51, 64, 58);
const LIT_CONTROL: Color32 = Color32::from_rgb(72, 90, 78);
const MOSS: Color32 = Color32::from_rgb(88, 118, 66);

pub(super) fn apply(style: &mut egui::Style) {
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(7.0, 2.0);
    style.spacing.window_margin = 10.into();
    style.spacing.indent = 14.0;
    style.visuals = egui::Visuals::dark();
    let visuals = &mut style.visuals;
    visuals.window_fill = PANEL;
    visuals.panel_fill = PANEL;
    visuals.extreme_bg_color = WELL;
    visuals.window_stroke = Stroke::new(1.0, CONTROL);
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.window_highlight_topmost = false;
    visuals.weak_text_color = Some(FAINT_TEXT);
    visuals.selection.bg_fill = MOSS;
    visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
    visuals.hyperlink_color = ACCENT;
    visuals.warn_fg_color = ACCENT;
    visuals.error_fg_color = ERROR;
    visuals.slider_trailing_fill = true;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.fg_stroke.color = TEXT;
    widgets.noninteractive.bg_stroke.color = CONTROL;
    for (state, fill, text) in [
        (&mut widgets.inactive, CONTROL, TEXT),
        (&mut widgets.open, CONTROL, TEXT),
        (&mut widgets.hovered, LIT_CONTROL, Color32::WHITE),
        (&mut widgets.active, LIT_CONTROL, ACCENT),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.fg_stroke.color = text;
        state.corner_radius = CornerRadius::same(5);
    }
}

/// A small heading over a group of controls.
pub(super) fn heading(ui: &mut egui::Ui, text: &str) {
    ui.add_space(3.0);
    ui.label(egui::RichText::new(text).color(ACCENT));
}

/// Shows a panel with a title in the middle of the screen, as large as suits it.
pub(super) fn sheet(context: &egui::Context, title: &str, contents: impl FnOnce(&mut egui::Ui)) {
    let size = (context.viewport_rect().size() - vec2(50.0, 50.0)).min(vec2(620.0, 520.0));
    let area =
        egui::Area::new(title.to_owned().into()).anchor(egui::Align2::CENTER_CENTER, [0.0; 2]);
    area.fade_in(false).show(context, |ui| {
        egui::Frame::window(ui.style()).show(ui, |ui| {
            ui.set_min_size(size);
            ui.set_max_size(size);
            ui.label(egui::RichText::new(title).size(22.0).color(Color32::WHITE));
            contents(ui);
        });
    });
}

/// Gives a widget the focus if nothing has it, so that Enter and the arrow keys work at once.
pub(super) fn focused_first(response: egui::Response) -> egui::Response {
    if response.ctx.memory(|memory| memory.focused().is_none()) {
        response.request_focus();
    }
    response
}

/// Scrolls to a widget that the keys or a gamepad have just moved the focus to.
pub(super) fn kept_in_view(response: egui::Response) -> egui::Response {
    if response.gained_focus() {
        response.scroll_to_me(Some(egui::Align::Center));
    }
    response
}
