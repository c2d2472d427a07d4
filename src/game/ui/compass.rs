//! The strip at the top of the screen that shows the way to north and to nearby places.

use std::f32::consts::{FRAC_PI_4, PI, TAU};

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Color32, Painter, Pos2},
};

use super::map_view::{DISCOVERED_COLOUR, draw_outlined_text};
use crate::{
    game::{
        Look,
        discovery::{Discoveries, Discovery},
        player::Player,
    },
    terrain::{NearbyPlace, WorldPosition},
};

/// Half the strip's width, in points.
const HALF_WIDTH: f32 = 170.0;
/// The angle from straight ahead to either end of the strip, in radians.
const HALF_ANGLE: f32 = 1.3;
/// Marks fade out over the last quarter of that angle, so their opacity has this slope.
const FADE_SLOPE: f32 = 4.0;
/// The distance to the farthest places that are marked, in metres.
const MAX_DISTANCE: f32 = 2000.0;
/// A place is named when it is within this many radians of straight ahead.
const LABEL_ANGLE: f32 = 0.14;

/// A place on the compass.
struct PlaceMarker<'a> {
    place: &'a NearbyPlace,
    /// Radians clockwise from straight ahead.
    angle: f32,
    /// In metres.
    distance: f32,
}

struct CompassStrip {
    painter: Painter,
    centre: Pos2,
    /// The camera's bearing, in radians clockwise from north.
    yaw: f32,
}

/// Draws the compass, with a dot for each nearby place and the name of the one straight ahead.
pub(super) fn show(
    mut contexts: EguiContexts,
    (player, look): (Single<&WorldPosition, With<Player>>, Single<&Look>),
    places: Query<&NearbyPlace>,
    discoveries: Res<Discoveries>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let strip = CompassStrip {
        painter: context.layer_painter(egui::LayerId::background()),
        centre: context.viewport_rect().center_top() + egui::vec2(0.0, 18.0),
        yaw: look.yaw,
    };
    strip.draw_directions();

    let mut markers = Vec::new();
    for place in &places {
        let offset = (place.position - player.0).xz().as_vec2();
        let distance = offset.length();
        // The place that the player is in has no direction.
        if (place.radius..MAX_DISTANCE).contains(&distance) {
            let angle = strip.angle_from_ahead(offset.x.atan2(-offset.y));
            markers.push(PlaceMarker { place, angle, distance });
        }
    }
    markers.sort_by(|a, b| a.angle.abs().total_cmp(&b.angle.abs()));
    for (rank, marker) in markers.iter().enumerate() {
        let is_discovered = discoveries.0.contains(&Discovery::from_place(marker.place));
        let colour = if is_discovered { DISCOVERED_COLOUR } else { Color32::WHITE };
        let has_label = rank == 0 && marker.angle.abs() < LABEL_ANGLE;
        strip.draw_marker(marker, colour, has_label);
    }
    Ok(())
}

impl CompassStrip {
    /// Converts a bearing from north to radians clockwise from straight ahead, within ±π.
    fn angle_from_ahead(&self, bearing: f32) -> f32 {
        (bearing - self.yaw + PI).rem_euclid(TAU) - PI
    }

    /// The point on the strip's middle line for an angle from straight ahead.
    fn point_at(&self, angle: f32) -> Pos2 {
        self.centre + egui::vec2(angle / HALF_ANGLE * HALF_WIDTH, 0.0)
    }

    /// Draws the strip's background and the points of the compass.
    fn draw_directions(&self) {
        let rect = egui::Rect::from_center_size(self.centre, egui::vec2(2.0 * HALF_WIDTH, 20.0));
        self.painter.rect_filled(rect, 10.0, Color32::from_black_alpha(70));
        for (octant, label) in ["N", "·", "E", "·", "S", "·", "W", "·"].into_iter().enumerate()
        {
            let angle = self.angle_from_ahead(octant as f32 * FRAC_PI_4);
            let point = self.point_at(angle);
            let colour = faded_at_ends(Color32::WHITE, angle);
            draw_outlined_text(&self.painter, point, Align2::CENTER_CENTER, label, 14.0, colour);
        }
    }

    /// Draws a place's dot, and if `has_label` its name and its distance to the nearest 10 m.
    fn draw_marker(&self, marker: &PlaceMarker, colour: Color32, has_label: bool) {
        let PlaceMarker { place, angle, distance } = *marker;
        let point = self.point_at(angle);
        let colour = faded_at_ends(colour, angle);
        let outline = (1.0, faded_at_ends(Color32::BLACK, angle));
        let radius = if matches!(&*place.kind, "village" | "town") { 4.0 } else { 2.5 };
        self.painter.circle(point + egui::vec2(0.0, 10.0), radius, colour, outline);
        if has_label {
            let label = format!("{}, {:.0} m", place.name, (distance / 10.0).round() * 10.0);
            let below = point + egui::vec2(0.0, 17.0);
            draw_outlined_text(&self.painter, below, Align2::CENTER_TOP, &label, 12.0, colour);
        }
    }
}

/// `colour`, made transparent as an angle from straight ahead nears an end of the strip.
fn faded_at_ends(colour: Color32, angle: f32) -> Color32 {
    let share_to_end = 1.0 - angle.abs() / HALF_ANGLE;
    colour.gamma_multiply((FADE_SLOPE * share_to_end).clamp(0.0, 1.0))
}
