//! The strip at the top of the screen that shows the way to north, to nearby places and to the errand.

use std::f32::consts::{FRAC_PI_4, PI, TAU};

use bevy::{math::DVec2, prelude::*};
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Color32, Painter, Pos2},
};

use super::{
    icons::Icon,
    map_view::{DISCOVERED_COLOUR, draw_outlined_text},
};
use crate::{
    Place,
    game::{
        Journey, Look,
        discovery::Discoveries,
        journey::{errands::LocalNews, sightings::Sights},
        player::Player,
    },
    terrain::{Ground, NearbyPlace, WorldPosition},
    world::errands::wording,
};

/// Half the strip's width, in points.
const HALF_WIDTH: f32 = 170.0;
/// The angle from straight ahead to either end of the strip, in radians.
const HALF_ANGLE: f32 = 1.3;
/// Marks fade out over the last quarter of that angle, so their opacity has this slope.
const FADE_SLOPE: f32 = 4.0;
/// The distance to the farthest places that are marked, in metres.
const MAX_DISTANCE: f32 = 2000.0;
/// The errand says how far up or down it leads, if that is over this many metres.
const MIN_RISE: f64 = 60.0;
/// Only the nearest few places with one icon are marked.
const MAX_OF_A_KIND: usize = 2;
/// A place is named when it is within this many radians of straight ahead.
const LABEL_ANGLE: f32 = 0.14;

/// Something on the compass.
struct Mark {
    icon: Icon,
    name: String,
    colour: Color32,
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

/// Draws the compass, with an icon for each nearby place and the name of the one straight ahead. Beside it
/// stands the errand.
pub(super) fn show(
    mut contexts: EguiContexts,
    (player, look): (Single<(&Player, &WorldPosition)>, Single<&Look>),
    (places, sights): (Query<&NearbyPlace>, Res<Sights>),
    (discoveries, journey, news): (Res<Discoveries>, Res<Journey>, Res<LocalNews>),
    ground: Ground,
) -> Result {
    let context = contexts.ctx_mut()?;
    let strip = CompassStrip {
        painter: context.layer_painter(egui::LayerId::background()),
        centre: context.viewport_rect().center_top() + egui::vec2(0.0, 18.0),
        yaw: look.yaw,
    };
    strip.draw_directions();

    let here = player.1.0.xz();
    let mark_at = |position: DVec2, icon, name: String, colour| {
        let offset = (position - here).as_vec2();
        let angle = strip.angle_from_ahead(offset.x.atan2(-offset.y));
        Mark { icon, name, colour, angle, distance: offset.length() }
    };
    let distance = |place: &Place| place.position.xz().distance(here) as f32;
    let mut near: Vec<&Place> = places.iter().map(|place| &**place).chain(&sights.places).collect();
    // The place that the player is in has no direction.
    near.retain(|place| {
        (place.radius + 10.0..MAX_DISTANCE).contains(&distance(place)) || place.kind == "peak"
    });
    near.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    let mut marks: Vec<Mark> = Vec::new();
    for place in near {
        let icon = Icon::of(&place.kind);
        if marks.iter().filter(|mark| mark.icon == icon).count() < MAX_OF_A_KIND {
            let is_found = discoveries.has(place);
            let name = if is_found || !journey.is_on {
                place.name.clone()
            } else {
                format!("A {}", wording::noun(&place.kind))
            };
            marks.push(mark_at(
                place.position.xz(),
                icon,
                name,
                if is_found { DISCOVERED_COLOUR } else { Color32::WHITE },
            ));
        }
    }
    marks.extend(
        journey
            .marker
            .map(|at| mark_at(at.into(), Icon::Marker, "Your marker".into(), Color32::WHITE)),
    );
    if let Some((text, goal)) = journey.objective(player.0.is_in_cave) {
        marks.push(mark_at(goal, Icon::Errand, "Your errand".into(), Color32::WHITE));
        let has_arrived = news.settlement.as_ref().is_some_and(|own| {
            journey.has_delivery_for(own.position.xz()) && distance(own) < own.radius + 30.0
        });
        let rise = ground.sample(goal).map_or(0.0, |there| f64::from(there.height) - player.1.0.y);
        let way = match wording::directions(here, goal) {
            _ if has_arrived => "Walk up to anyone here, and talk".into(),
            way if rise.abs() < MIN_RISE || player.0.is_in_cave => way,
            way => format!(
                "{way}, {} {}",
                wording::distance(rise.abs()),
                if rise > 0.0 { "up" } else { "down" }
            ),
        };
        show_objective(context, format!("{text}\n{way}"));
    }

    let ahead = marks.iter().rev().min_by(|a, b| a.angle.abs().total_cmp(&b.angle.abs()));
    for mark in &marks {
        strip.draw_mark(
            mark,
            ahead.is_some_and(|ahead| std::ptr::eq(ahead, mark)) && mark.angle.abs() < LABEL_ANGLE,
        );
    }
    Ok(())
}

/// Writes the errand's next step in the upper left corner, clear of the strip.
fn show_objective(context: &egui::Context, text: String) {
    let screen = context.viewport_rect();
    let painter = context.layer_painter(egui::LayerId::background());
    let width = (0.5 * screen.width() - HALF_WIDTH - 55.0).max(90.0);
    let words = painter.layout(text, egui::FontId::proportional(14.0), Color32::WHITE, width);
    let backdrop = egui::Rect::from_min_size(
        screen.min + egui::vec2(10.0, 10.0),
        words.size() + egui::vec2(38.0, 10.0),
    );
    painter.rect_filled(backdrop, 6.0, Color32::from_black_alpha(190));
    Icon::Errand.draw(&painter, backdrop.min + egui::vec2(15.0, 14.0), Color32::WHITE, 1.0);
    painter.galley(backdrop.min + egui::vec2(30.0, 5.0), words, Color32::WHITE);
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
        self.painter.rect_filled(rect, 10.0, Color32::from_black_alpha(130));
        for (octant, label) in ["N", "·", "E", "·", "S", "·", "W", "·"].into_iter().enumerate()
        {
            let angle = self.angle_from_ahead(octant as f32 * FRAC_PI_4);
            let point = self.point_at(angle);
            let colour = Color32::WHITE.gamma_multiply(opacity_at(angle));
            draw_outlined_text(&self.painter, point, Align2::CENTER_CENTER, label, 14.0, colour);
        }
    }

    /// Draws a mark's icon, and if `has_label` its name and its distance. The errand and the marker wait at
    /// the nearer end while they are out of view.
    fn draw_mark(&self, mark: &Mark, has_label: bool) {
        let is_pinned = matches!(mark.icon, Icon::Errand | Icon::Marker);
        let point =
            self.point_at(mark.angle.clamp(-HALF_ANGLE, HALF_ANGLE)) + egui::vec2(0.0, 16.0);
        mark.icon.draw(
            &self.painter,
            point,
            mark.colour,
            if is_pinned { 1.0 } else { opacity_at(mark.angle) },
        );
        if has_label {
            let label = format!("{}, {}", mark.name, wording::distance(mark.distance.into()));
            draw_outlined_text(
                &self.painter,
                point + egui::vec2(0.0, 9.0),
                Align2::CENTER_TOP,
                &label,
                12.0,
                mark.colour,
            );
        }
    }
}

/// From 1, down to 0 as an angle from straight ahead nears an end of the strip.
fn opacity_at(angle: f32) -> f32 {
    (FADE_SLOPE * (1.0 - angle.abs() / HALF_ANGLE)).clamp(0.0, 1.0)
}
