//! The small map in the corner.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use super::map_view::{MapTexture, View};
use crate::{
    export::map::Layer,
    game::{Look, player::Player},
    terrain::{Terrain, WorldPosition},
};

const SIDE: f32 = 150.0;
/// The metres across it.
const SPAN: f64 = 2000.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    mut easel: Local<MapTexture>,
    player: Single<&WorldPosition, With<Player>>,
    look: Single<&Look>,
    terrain: Res<Terrain>,
) -> Result {
    let area = egui::Area::new("minimap".into())
        .anchor(egui::Align2::RIGHT_TOP, [-10.0, 10.0])
        .interactable(false)
        .fade_in(false);
    area.show(contexts.ctx_mut()?, |ui| {
        let (canvas, painter) = ui.allocate_painter(egui::Vec2::splat(SIDE), egui::Sense::hover());
        let view = View {
            screen: canvas.rect,
            centre: player.0.xz(),
            metres_per_point: SPAN / f64::from(SIDE),
        };
        view.draw_land(&painter, &mut easel, &terrain.world, Layer::Relief, 224);
        view.draw_player(&painter, view.centre, look.yaw);
        painter.text(
            canvas.rect.center_top() + egui::vec2(0.0, 3.0),
            egui::Align2::CENTER_TOP,
            "N",
            egui::FontId::proportional(12.0),
            egui::Color32::WHITE,
        );
        painter.rect_stroke(
            canvas.rect,
            0.0,
            (2.0, egui::Color32::from_black_alpha(170)),
            egui::StrokeKind::Inside,
        );
    });
    Ok(())
}
