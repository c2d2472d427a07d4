//! A place's name, shown for a moment on arrival.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use super::map_view::{DISCOVERED, outlined_text};
use crate::game::discovery::Reached;

const SECONDS: f32 = 6.0;

/// With the seconds for which it has shown.
#[derive(Resource)]
pub(super) struct Title(Reached, f32);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|reached: On<Reached>, mut commands: Commands| {
        commands.insert_resource(Title(reached.clone(), 0.0));
    });
}

pub(super) fn show(
    mut contexts: EguiContexts,
    mut title: If<ResMut<Title>>,
    time: Res<Time>,
) -> Result {
    let (context, Title(reached, age)) = (contexts.ctx_mut()?, &mut **title);
    *age += time.delta_secs();
    let opacity = age.min(SECONDS - *age).clamp(0.0, 1.0);
    let (screen, painter) =
        (context.viewport_rect(), context.layer_painter(egui::LayerId::background()));
    let line = screen.center_top() + egui::vec2(0.0, 0.27 * screen.height());
    let [white, gold] =
        [egui::Color32::WHITE, DISCOVERED].map(|colour| colour.gamma_multiply(opacity));
    outlined_text(&painter, line, egui::Align2::CENTER_BOTTOM, &reached.name, 36.0, white);
    if reached.is_new {
        outlined_text(&painter, line, egui::Align2::CENTER_TOP, "discovered", 15.0, gold);
    }
    Ok(())
}
