//! Edits colours by height.

use bevy_egui::egui::{self, Color32, DragValue, Rect, Sense, Ui, vec2};

use crate::recipe::{Colour, ColourStop, field::Field};

pub(super) fn edit(ui: &mut Ui, stops: &mut Vec<ColourStop>, field: &Field) {
    if !stops.is_empty() {
        bar(ui, stops);
    }
    let mut removed = None;
    // The highest is listed first, as it lies.
    for index in (0..stops.len()).rev() {
        ui.horizontal(|ui| {
            let range = between_neighbours(stops, index);
            ui.color_edit_button_srgb(&mut stops[index].colour.0);
            ui.add(DragValue::new(&mut stops[index].height).range(range).speed(0.5).suffix(" m"));
            removed =
                removed.or(ui.small_button("🗑").on_hover_text("Remove").clicked().then_some(index));
            if index > 0 && has_room(stops, field) && ui.small_button("Add below").clicked() {
                let height = stops[index - 1].height.midpoint(stops[index].height);
                stops.insert(index, ColourStop { height, ..stops[index].clone() });
            }
        });
    }
    removed.map(|index| stops.remove(index));
    if has_room(stops, field) && ui.small_button("Add on top").clicked() {
        let above = |top: &ColourStop| ColourStop {
            height: (top.height + 50.0).min(10_000.0),
            ..top.clone()
        };
        stops.push(stops.last().map(above).unwrap_or_default());
    }
}

fn has_room(stops: &[ColourStop], field: &Field) -> bool {
    field.range.as_ref().is_none_or(|range| range.contains(&(stops.len() as f32 + 1.0)))
}

fn between_neighbours(stops: &[ColourStop], index: usize) -> std::ops::RangeInclusive<f32> {
    let below = index.checked_sub(1).map_or(-10_000.0, |below| stops[below].height);
    below..=stops.get(index + 1).map_or(10_000.0, |above| above.height).max(below)
}

/// The colours from lowest to highest, with a handle to drag at each inner stop.
fn bar(ui: &mut Ui, stops: &mut [ColourStop]) {
    let (canvas, painter) =
        ui.allocate_painter(vec2(ui.available_width().min(260.0), 26.0), Sense::hover());
    let (rect, heights) = (
        canvas.rect.shrink2(vec2(5.0, 0.0)),
        stops[0].height..=stops[stops.len() - 1].height.max(stops[0].height + 1.0),
    );
    let place = |stop: &ColourStop| egui::remap(stop.height, heights.clone(), rect.x_range());
    let colour = |Colour([red, green, blue])| Color32::from_rgb(red, green, blue);
    let mut mesh = egui::Mesh::default();
    for (first, stop) in (0..).step_by(2).zip(stops.iter()) {
        [rect.top(), rect.bottom() - 6.0]
            .into_iter()
            .for_each(|y| mesh.colored_vertex(egui::pos2(place(stop), y), colour(stop.colour)));
        if first > 0 {
            mesh.indices.extend([first - 2, first - 1, first, first, first - 1, first + 1]);
        }
    }
    painter.add(mesh);
    for index in 0..stops.len() {
        let centre = egui::pos2(place(&stops[index]), rect.bottom() - 5.0);
        let handle = ui.interact(
            Rect::from_center_size(centre, vec2(10.0, 14.0)),
            canvas.id.with(index),
            Sense::drag(),
        );
        if let Some(pointer) =
            handle.interact_pointer_pos().filter(|_| index > 0 && index + 1 < stops.len())
        {
            let range = between_neighbours(stops, index);
            stops[index].height = egui::remap(pointer.x, rect.x_range(), heights.clone())
                .round()
                .clamp(*range.start(), *range.end());
        }
        painter.circle(
            centre,
            4.0,
            colour(stops[index].colour),
            ui.style().interact(&handle).fg_stroke,
        );
    }
}
