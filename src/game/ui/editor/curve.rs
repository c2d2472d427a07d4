//! Edits a height curve by its points.

use bevy_egui::egui::{self, Pos2, Rect, Sense, Stroke, Ui, emath::RectTransform, pos2, vec2};

use crate::{
    recipe::{CurvePoint, field::Field},
    world::relief::Curve,
};

/// The least gap between two points, which keeps them in order.
const GAP: f32 = 0.005;

pub(super) fn edit(ui: &mut Ui, points: &mut Vec<CurvePoint>, field: &Field) {
    let (canvas, painter) =
        ui.allocate_painter(vec2(ui.available_width().min(260.0), 140.0), Sense::click());
    let to_screen = RectTransform::from_to(
        Rect::from_min_max(pos2(-1.0, 1.0), pos2(1.0, -1.0)),
        canvas.rect.shrink(6.0),
    );
    let faint = ui.visuals().widgets.noninteractive.bg_stroke;
    painter.rect_filled(canvas.rect, 2.0, ui.visuals().extreme_bg_color);
    painter.hline(canvas.rect.x_range(), canvas.rect.center().y, faint);
    painter.vline(canvas.rect.center().x, canvas.rect.y_range(), faint);
    let curve = Curve::new(points);
    let line = (-50..=50)
        .map(|step| step as f32 / 50.0)
        .map(|from| to_screen * pos2(from, curve.at(from)));
    painter.line(line.collect(), Stroke::new(1.5, ui.visuals().hyperlink_color));

    let on_curve =
        |pointer: Pos2| (to_screen.inverse() * pointer).clamp(pos2(-1.0, -1.0), pos2(1.0, 1.0));
    let mut removed = None;
    for index in 0..points.len() {
        let centre = to_screen * pos2(points[index].from, points[index].to);
        let handle = ui.interact(
            Rect::from_center_size(centre, vec2(14.0, 14.0)),
            canvas.id.with(index),
            Sense::click_and_drag(),
        );
        if let Some(pointer) =
            handle.interact_pointer_pos().filter(|_| handle.dragged()).map(on_curve)
        {
            let left = index.checked_sub(1).map_or(-1.0, |before| points[before].from + GAP);
            let right = points.get(index + 1).map_or(1.0, |after| after.from - GAP);
            points[index] = CurvePoint { from: pointer.x.max(left).min(right), to: pointer.y };
        }
        removed = removed.or(handle.secondary_clicked().then_some(index));
        painter.circle_filled(centre, 4.0, ui.style().interact(&handle).fg_stroke.color);
        handle.on_hover_text(format!("{:.3} becomes {:.3}", points[index].from, points[index].to));
    }
    removed.map(|index| points.remove(index));
    let has_room =
        field.range.as_ref().is_none_or(|range| range.contains(&(points.len() as f32 + 1.0)));
    if let Some(pointer) =
        canvas.interact_pointer_pos().filter(|_| canvas.clicked() && has_room).map(on_curve)
    {
        if points.is_empty() {
            points.extend([-1.0, 1.0].map(|end| CurvePoint { from: end, to: end }));
        }
        if points.iter().all(|point| (point.from - pointer.x).abs() >= GAP) {
            points.insert(
                points.partition_point(|point| point.from < pointer.x),
                CurvePoint { from: pointer.x, to: pointer.y },
            );
        }
    }
    ui.label(
        egui::RichText::new("Click to add a point, drag it, right-click to remove it.")
            .small()
            .weak(),
    );
}
