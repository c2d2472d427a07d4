//! The screen that shows until the land is whole.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use crate::{game::loading::LoadingState, terrain::Progress};

const BACKGROUND: egui::Color32 = egui::Color32::from_rgb(0x15, 0x1c, 0x24);
const INK: egui::Color32 = egui::Color32::from_rgb(0xe6, 0xdf, 0xcd);

pub(super) fn show(
    mut contexts: EguiContexts,
    progress: Res<Progress>,
    loading_state: Res<LoadingState>,
    mut shown: Local<f32>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let (screen, painter) =
        (context.viewport_rect(), context.layer_painter(egui::LayerId::background()));
    let (doing, share) = match *loading_state {
        LoadingState::Streaming if progress.share == 0.0 => ("Looking for a view", 0.03),
        LoadingState::Streaming => ("Raising the land", 0.05 + 0.85 * progress.share),
        _ => ("Lighting it", 0.95),
    };
    *shown = shown.max(share);
    painter.rect_filled(screen, 0.0, BACKGROUND);
    let text = |offset: f32, text: &str, size: f32, colour| {
        painter.text(
            screen.center() + egui::vec2(0.0, offset),
            egui::Align2::CENTER_CENTER,
            text,
            egui::FontId::proportional(size),
            colour,
        )
    };
    text(-50.0, "Landloom", 52.0, INK);
    text(36.0, doing, 15.0, INK.gamma_multiply(0.6));
    let bar = egui::Rect::from_center_size(
        screen.center() + egui::vec2(0.0, 8.0),
        egui::vec2(280.0, 4.0),
    );
    painter.rect_filled(bar, 2.0, INK.gamma_multiply(0.15));
    painter.rect_filled(bar.with_max_x(bar.left() + bar.width() * *shown), 2.0, INK);
    Ok(())
}
