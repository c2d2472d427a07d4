//! The editor of a height curve: a plot with points to drag.

use bevy_egui::egui::{
    self, Painter, Pos2, Rect, Sense, Stroke, Ui, emath::RectTransform, pos2, vec2,
};

use super::allows_length;
use crate::{
    recipe::{CurvePoint, field::Field},
    world::relief::MonotoneCurve,
};

/// The least gap between the inputs of two points, which keeps them in order.
const MIN_GAP: f32 = 0.005;

/// Plots the curve through `points`, from −1 to 1 on both axes. A click adds a point, a drag moves
/// one, and a right-click removes one.
pub(super) fn edit_curve(ui: &mut Ui, points: &mut Vec<CurvePoint>, field: &Field) {
    let (canvas, painter) =
        ui.allocate_painter(vec2(ui.available_width().min(260.0), 140.0), Sense::click());
    // The curve's Y is up, and the screen's is down.
    let curve_space = Rect::from_min_max(pos2(-1.0, 1.0), pos2(1.0, -1.0));
    let to_screen = RectTransform::from_to(curve_space, canvas.rect.shrink(6.0));
    let to_curve =
        |pointer: Pos2| (to_screen.inverse() * pointer).clamp(pos2(-1.0, -1.0), pos2(1.0, 1.0));
    draw_plot(&painter, ui.visuals(), canvas.rect, to_screen, points);

    let mut removed = None;
    for index in 0..points.len() {
        let centre = to_screen * pos2(points[index].from, points[index].to);
        let handle_rect = Rect::from_center_size(centre, vec2(14.0, 14.0));
        let handle = ui.interact(handle_rect, canvas.id.with(index), Sense::click_and_drag());
        if handle.dragged()
            && let Some(pointer) = handle.interact_pointer_pos()
        {
            move_point(points, index, to_curve(pointer));
        }
        if handle.secondary_clicked() {
            removed.get_or_insert(index);
        }
        painter.circle_filled(centre, 4.0, ui.style().interact(&handle).fg_stroke.color);
        handle.on_hover_text(format!("{:.3} becomes {:.3}", points[index].from, points[index].to));
    }
    if let Some(index) = removed {
        points.remove(index);
    }
    if canvas.clicked()
        && allows_length(field, points.len() + 1)
        && let Some(pointer) = canvas.interact_pointer_pos()
    {
        insert_point(points, to_curve(pointer));
    }
    let hint = egui::RichText::new("Click to add a point, drag it, right-click to remove it.");
    ui.label(hint.small().weak());
}

/// Draws the background, the axes and the curve.
fn draw_plot(
    painter: &Painter,
    visuals: &egui::Visuals,
    rect: Rect,
    to_screen: RectTransform,
    points: &[CurvePoint],
) {
    const SEGMENTS_PER_UNIT: i32 = 50;
    let axis_stroke = visuals.widgets.noninteractive.bg_stroke;
    painter.rect_filled(rect, 2.0, visuals.extreme_bg_color);
    painter.hline(rect.x_range(), rect.center().y, axis_stroke);
    painter.vline(rect.center().x, rect.y_range(), axis_stroke);
    let curve = MonotoneCurve::new(points);
    let line = (-SEGMENTS_PER_UNIT..=SEGMENTS_PER_UNIT).map(|step| {
        let input = step as f32 / SEGMENTS_PER_UNIT as f32;
        to_screen * pos2(input, curve.at(input))
    });
    painter.line(line.collect(), Stroke::new(1.5, visuals.hyperlink_color));
}

/// Moves a point to `target` in the curve's space, but not past its neighbours.
fn move_point(points: &mut [CurvePoint], index: usize, target: Pos2) {
    let min = index.checked_sub(1).map_or(-1.0, |previous| points[previous].from + MIN_GAP);
    let max = points.get(index + 1).map_or(1.0, |next| next.from - MIN_GAP);
    points[index] = CurvePoint { from: target.x.max(min).min(max), to: target.y };
}

/// Inserts a point in order, unless it is too near another. An empty curve first gets the two ends
/// of the identity.
fn insert_point(points: &mut Vec<CurvePoint>, target: Pos2) {
    if points.is_empty() {
        points.extend([-1.0, 1.0].map(|end| CurvePoint { from: end, to: end }));
    }
    if points.iter().all(|point| (point.from - target.x).abs() >= MIN_GAP) {
        let index = points.partition_point(|point| point.from < target.x);
        points.insert(index, CurvePoint { from: target.x, to: target.y });
    }
}
