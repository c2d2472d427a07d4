//! The editor of a gradient of colours by height.

use std::ops::RangeInclusive;

use bevy_egui::egui::{self, Color32, DragValue, Rect, Sense, Ui, pos2, vec2};

use super::allows_length;
use crate::recipe::{Colour, ColourStop, field::Field};

/// Stops lie within this many metres of sea level.
const HEIGHT_LIMIT: f32 = 10_000.0;
/// The metres from the highest stop to one that is added on top.
const NEW_STOP_RISE: f32 = 50.0;

/// Draws the gradient as a bar, and under it a row of controls for each stop, the highest first.
pub(super) fn edit_gradient(ui: &mut Ui, stops: &mut Vec<ColourStop>, field: &Field) {
    if !stops.is_empty() {
        edit_bar(ui, stops);
    }
    let mut removed = None;
    for index in (0..stops.len()).rev() {
        ui.horizontal(|ui| {
            let range = allowed_heights(stops, index);
            ui.color_edit_button_srgb(&mut stops[index].colour.0);
            ui.add(DragValue::new(&mut stops[index].height).range(range).speed(0.5).suffix(" m"));
            if ui.small_button("🗑").on_hover_text("Remove").clicked() {
                removed.get_or_insert(index);
            }
            let can_add = index > 0 && allows_length(field, stops.len() + 1);
            if can_add && ui.small_button("Add below").clicked() {
                let height = stops[index - 1].height.midpoint(stops[index].height);
                stops.insert(index, ColourStop { height, ..stops[index].clone() });
            }
        });
    }
    if let Some(index) = removed {
        stops.remove(index);
    }
    if allows_length(field, stops.len() + 1) && ui.small_button("Add on top").clicked() {
        let stop = match stops.last() {
            Some(top) => {
                ColourStop { height: (top.height + NEW_STOP_RISE).min(HEIGHT_LIMIT), ..top.clone() }
            }
            None => ColourStop::default(),
        };
        stops.push(stop);
    }
}

/// The heights that a stop can have without passing its neighbours.
fn allowed_heights(stops: &[ColourStop], index: usize) -> RangeInclusive<f32> {
    let min = index.checked_sub(1).map_or(-HEIGHT_LIMIT, |below| stops[below].height);
    let max = stops.get(index + 1).map_or(HEIGHT_LIMIT, |above| above.height);
    min..=max.max(min)
}

/// Draws the colours from lowest to highest, with a handle at each stop. All but the two ends can
/// be dragged. `stops` must not be empty.
fn edit_bar(ui: &mut Ui, stops: &mut [ColourStop]) {
    let (canvas, painter) =
        ui.allocate_painter(vec2(ui.available_width().min(260.0), 26.0), Sense::hover());
    let rect = canvas.rect.shrink2(vec2(5.0, 0.0));
    let lowest = stops[0].height;
    let highest = stops[stops.len() - 1].height.max(lowest + 1.0);
    let x_of = |stop: &ColourStop| egui::remap(stop.height, lowest..=highest, rect.x_range());

    // A strip of quads, with a top and a bottom vertex at each stop.
    let mut mesh = egui::Mesh::default();
    for stop in stops.iter() {
        let top = mesh.vertices.len() as u32;
        mesh.colored_vertex(pos2(x_of(stop), rect.top()), to_color32(stop.colour));
        mesh.colored_vertex(pos2(x_of(stop), rect.bottom() - 6.0), to_color32(stop.colour));
        if top > 0 {
            mesh.add_triangle(top - 2, top - 1, top);
            mesh.add_triangle(top, top - 1, top + 1);
        }
    }
    painter.add(mesh);

    for index in 0..stops.len() {
        let centre = pos2(x_of(&stops[index]), rect.bottom() - 5.0);
        let handle_rect = Rect::from_center_size(centre, vec2(10.0, 14.0));
        let handle = ui.interact(handle_rect, canvas.id.with(index), Sense::drag());
        let is_inner = index > 0 && index + 1 < stops.len();
        if is_inner && let Some(pointer) = handle.interact_pointer_pos() {
            let (min, max) = allowed_heights(stops, index).into_inner();
            let height = egui::remap(pointer.x, rect.x_range(), lowest..=highest);
            stops[index].height = height.round().clamp(min, max);
        }
        let outline = ui.style().interact(&handle).fg_stroke;
        painter.circle(centre, 4.0, to_color32(stops[index].colour), outline);
    }
}

fn to_color32(Colour([red, green, blue]): Colour) -> Color32 {
    Color32::from_rgb(red, green, blue)
}
