//! A place's name, shown for a moment on arrival.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Color32},
};

use super::map_view::{DISCOVERED_COLOUR, draw_outlined_text};
use crate::game::discovery::PlaceReached;

/// How long a title shows, with a second at each end to fade.
const SECONDS_SHOWN: f32 = 6.0;

/// The place that the player reached last.
#[derive(Resource)]
pub(super) struct PlaceTitle {
    place: PlaceReached,
    /// The seconds since then.
    age: f32,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|arrival: On<PlaceReached>, mut commands: Commands| {
        commands.insert_resource(PlaceTitle { place: arrival.clone(), age: 0.0 });
    });
}

/// Fades the name of the place just reached in and out, with a note under it on a first visit.
pub(super) fn show(
    mut contexts: EguiContexts,
    mut title: If<ResMut<PlaceTitle>>,
    time: Res<Time>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let PlaceTitle { place, age } = &mut **title;
    *age += time.delta_secs();
    let opacity = age.min(SECONDS_SHOWN - *age).clamp(0.0, 1.0);
    let [white, gold] =
        [Color32::WHITE, DISCOVERED_COLOUR].map(|colour| colour.gamma_multiply(opacity));

    let screen = context.viewport_rect();
    let painter = context.layer_painter(egui::LayerId::background());
    let baseline = screen.center_top() + egui::vec2(0.0, 0.27 * screen.height());
    let size = if place.discovery.is_place() { 36.0 } else { 22.0 };
    draw_outlined_text(
        &painter,
        baseline,
        Align2::CENTER_BOTTOM,
        &place.discovery.name,
        size,
        white,
    );
    if place.is_new {
        draw_outlined_text(
            &painter,
            baseline,
            Align2::CENTER_TOP,
            "added to your journal",
            15.0,
            gold,
        );
    }
    Ok(())
}
