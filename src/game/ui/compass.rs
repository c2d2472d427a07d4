//! The strip at the top of the screen that shows the way to north and to nearby places.

use std::f32::consts::{FRAC_PI_4, PI, TAU};

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Color32},
};

use super::map_view::{DISCOVERED, outlined_text};
use crate::{
    game::{
        Look,
        discovery::{Discoveries, Discovery},
        player::Player,
    },
    terrain::{NearbyPlace, WorldPosition},
};

/// Half its width, in points and in radians.
const HALF: (f32, f32) = (170.0, 1.3);
/// How far away a place is marked, in metres.
const REACH: f32 = 2000.0;
/// A place is named when it is within this many radians of straight ahead.
const AHEAD: f32 = 0.14;

pub(super) fn show(
    mut contexts: EguiContexts,
    (player, look): (Single<&WorldPosition, With<Player>>, Single<&Look>),
    places: Query<&NearbyPlace>,
    discoveries: Res<Discoveries>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let painter = context.layer_painter(egui::LayerId::background());
    let middle = context.viewport_rect().center_top() + egui::vec2(0.0, 18.0);
    let off = |bearing: f32| (bearing - look.yaw + PI).rem_euclid(TAU) - PI;
    let spot = |off: f32| middle + egui::vec2(off / HALF.1 * HALF.0, 0.0);
    let faded = |colour: Color32, off: f32| {
        colour.gamma_multiply((4.0 * (1.0 - off.abs() / HALF.1)).clamp(0.0, 1.0))
    };

    let strip = egui::Rect::from_center_size(middle, egui::vec2(2.0 * HALF.0, 20.0));
    painter.rect_filled(strip, 10.0, Color32::from_black_alpha(70));
    for (step, label) in ["N", "·", "E", "·", "S", "·", "W", "·"].into_iter().enumerate() {
        let off = off(step as f32 * FRAC_PI_4);
        outlined_text(
            &painter,
            spot(off),
            Align2::CENTER_CENTER,
            label,
            14.0,
            faded(Color32::WHITE, off),
        );
    }

    let marks = places.iter().map(|place| {
        let way = (place.position - player.0).xz().as_vec2();
        (place, off(way.x.atan2(-way.y)), way.length())
    });
    let mut marks: Vec<_> =
        marks.filter(|&(place, _, distance)| (place.radius..REACH).contains(&distance)).collect();
    marks.sort_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
    for (rank, (place, off, distance)) in marks.into_iter().enumerate() {
        let is_known = discoveries.0.contains(&Discovery::of(place));
        let colour = faded(if is_known { DISCOVERED } else { Color32::WHITE }, off);
        let radius = if place.kind == "village" { 4.0 } else { 2.5 };
        painter.circle(
            spot(off) + egui::vec2(0.0, 10.0),
            radius,
            colour,
            (1.0, faded(Color32::BLACK, off)),
        );
        if rank == 0 && off.abs() < AHEAD {
            let label = format!("{}, {:.0} m", place.name, (distance / 10.0).round() * 10.0);
            outlined_text(
                &painter,
                spot(off) + egui::vec2(0.0, 17.0),
                Align2::CENTER_TOP,
                &label,
                12.0,
                colour,
            );
        }
    }
    Ok(())
}
