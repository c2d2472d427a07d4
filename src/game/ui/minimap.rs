//! The small map in the corner of the screen.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use super::map_view::{MapTexture, MapView};
use crate::{
    export::map::MapLayer,
    game::{Journey, Look, discovery::Discoveries, journey::chart::Chart, player::Player},
    terrain::{Terrain, WorldPosition},
};

/// Its width on the screen, in points.
const SIDE: f32 = 150.0;
/// The width of the land that it shows, in metres.
const SPAN: f64 = 2000.0;
/// The width of its picture, in pixels.
const RESOLUTION: usize = 224;

/// Draws the minimap at the upper right, centred on the player.
pub(super) fn show(
    mut contexts: EguiContexts,
    mut texture: Local<MapTexture>,
    player: Single<&WorldPosition, With<Player>>,
    look: Single<&Look>,
    terrain: Res<Terrain>,
    (journey, chart, discoveries): (Res<Journey>, Res<Chart>, Res<Discoveries>),
) -> Result {
    let area = egui::Area::new("minimap".into())
        .anchor(egui::Align2::RIGHT_TOP, [-10.0, 10.0])
        .interactable(false)
        .fade_in(false);
    area.show(contexts.ctx_mut()?, |ui| {
        let (canvas, painter) = ui.allocate_painter(egui::Vec2::splat(SIDE), egui::Sense::hover());
        let view = MapView {
            screen: canvas.rect,
            centre: player.0.xz(),
            metres_per_point: SPAN / f64::from(SIDE),
        };
        view.draw_land(
            &painter,
            &mut texture,
            &terrain.world,
            MapLayer::Relief,
            (RESOLUTION, false),
        );
        if journey.is_on {
            view.draw_uncharted(&painter, &chart);
        }
        view.draw_journey(&painter, &discoveries, &journey);
        view.draw_player(&painter, view.centre, look.yaw);
        painter.text(
            canvas.rect.center_top() + egui::vec2(0.0, 3.0),
            egui::Align2::CENTER_TOP,
            "N",
            egui::FontId::proportional(12.0),
            egui::Color32::WHITE,
        );
        let border = (2.0, egui::Color32::from_black_alpha(170));
        painter.rect_stroke(canvas.rect, 0.0, border, egui::StrokeKind::Inside);
    });
    Ok(())
}
