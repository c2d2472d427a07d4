//! Goes between the screen and the land: finds what the pointer is over, and draws on the ground.

use std::f64::consts::TAU;

use bevy::{
    ecs::system::SystemParam,
    math::{DVec2, DVec3},
    prelude::*,
};
use bevy_egui::egui::{self, Color32, Painter, Pos2, Rect, Stroke};

use crate::{
    game::{Look, settings::Settings},
    terrain::{Ground, WorldPosition},
    world::{locations::at_height, query::ray},
};

/// How far away the land can be shaped, in metres.
const MAX_DISTANCE: f64 = 40_000.0;
/// How many pieces a ring or a guide line is drawn in.
const PIECES: u8 = 64;

#[derive(SystemParam)]
pub(in crate::game::ui) struct LandView<'w, 's> {
    camera: Single<'w, 's, (&'static WorldPosition, &'static Look), With<Camera3d>>,
    settings: Res<'w, Settings>,
    ground: Ground<'w, 's>,
}

impl LandView<'_, '_> {
    /// The point of the land or its water under a point of the `screen`, to a tenth of a metre.
    pub fn pick(&self, screen: Rect, point: Pos2) -> Option<DVec3> {
        let (eye, look) = *self.camera;
        let offset = (point - screen.center()) / self.focal_length(screen);
        let direction = look.rotation() * Vec3::new(offset.x, -offset.y, -1.0);
        let height = |position| Some(self.ground.sample(position)?.surface_height());
        let hit = ray::march_ray(eye.0, direction, MAX_DISTANCE, height)?;
        Some((hit * 10.0).round() / 10.0)
    }

    /// Where the surface at a position is on the `screen`, unless it is behind the camera or not loaded.
    pub fn project(&self, screen: Rect, position: DVec2) -> Option<Pos2> {
        let (eye, look) = *self.camera;
        let point = at_height(position, self.ground.sample(position)?.surface_height());
        let seen = look.rotation().inverse() * (point - eye.0).as_vec3();
        (seen.z < -0.2).then(|| {
            screen.center() + egui::vec2(seen.x, -seen.y) * self.focal_length(screen) / -seen.z
        })
    }

    /// Draws a circle that lies on the land.
    pub fn draw_ring(&self, painter: &Painter, centre: DVec2, radius: f32, colour: Color32) {
        self.draw_curve(painter, colour, |share| {
            centre + DVec2::from_angle(TAU * share) * f64::from(radius)
        });
    }

    /// Draws a straight line that lies on the land.
    pub fn draw_line(&self, painter: &Painter, from: DVec2, to: DVec2, colour: Color32) {
        let screen = painter.ctx().viewport_rect();
        if [from, to].iter().all(|&end| self.project(screen, end).is_none()) {
            return;
        }
        self.draw_curve(painter, colour, |share| from.lerp(to, share));
    }

    /// Draws the positions that `at` gives from 0 to 1, over a dark edge that shows on snow.
    fn draw_curve(&self, painter: &Painter, colour: Color32, at: impl Fn(f64) -> DVec2) {
        let screen = painter.ctx().viewport_rect();
        let points: Vec<_> = (0..=PIECES)
            .map(|piece| self.project(screen, at(f64::from(piece) / f64::from(PIECES))))
            .collect();
        for stroke in [Stroke::new(4.0, Color32::from_black_alpha(110)), Stroke::new(2.0, colour)] {
            for run in points.split(Option::is_none) {
                painter.line(run.iter().flatten().copied().collect(), stroke);
            }
        }
    }

    /// In points.
    fn focal_length(&self, screen: Rect) -> f32 {
        0.5 * screen.height() / (0.5 * self.settings.field_of_view.to_radians()).tan()
    }
}
