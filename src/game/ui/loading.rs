//! The loading screen.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use crate::{game::loading::LoadingState, terrain::Progress};

const BACKGROUND: egui::Color32 = egui::Color32::from_rgb(0x15, 0x1c, 0x24);
const FOREGROUND: egui::Color32 = egui::Color32::from_rgb(0xe6, 0xdf, 0xcd);

/// Covers the screen with the game's name, the stage of loading, and a progress bar.
pub(super) fn show(
    mut contexts: EguiContexts,
    progress: Res<Progress>,
    loading_state: Res<LoadingState>,
    mut bar_share: Local<f32>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let (stage, share) = match *loading_state {
        LoadingState::Streaming if progress.share == 0.0 => ("Looking for a view", 0.03),
        LoadingState::Streaming => ("Raising the land", 0.05 + 0.85 * progress.share),
        _ => ("Lighting it", 0.95),
    };
    // The bar moves back only for another game.
    let is_restarted = loading_state.is_changed() && *loading_state == LoadingState::Streaming;
    *bar_share = if is_restarted { 0.0 } else { bar_share.max(share.min(*bar_share + 0.1)) };

    let screen = context.viewport_rect();
    let painter = context.layer_painter(egui::LayerId::background());
    let below_centre = |points: f32| screen.center() + egui::vec2(0.0, points);
    let draw_text = |position, text: &str, size: f32, colour| {
        let font = egui::FontId::proportional(size);
        painter.text(position, egui::Align2::CENTER_CENTER, text, font, colour)
    };
    painter.rect_filled(screen, 0.0, BACKGROUND);
    draw_text(below_centre(-50.0), "Landloom", 52.0, FOREGROUND);
    draw_text(below_centre(36.0), stage, 15.0, FOREGROUND.gamma_multiply(0.6));
    let bar = egui::Rect::from_center_size(below_centre(8.0), egui::vec2(280.0, 4.0));
    painter.rect_filled(bar, 2.0, FOREGROUND.gamma_multiply(0.15));
    painter.rect_filled(bar.with_max_x(bar.left() + bar.width() * *bar_share), 2.0, FOREGROUND);
    Ok(())
}
