//! Where the player is, and how the game is running.

use std::collections::VecDeque;

use bevy::{ecs::system::SystemParam, math::DVec2, prelude::*};
use bevy_egui::egui::{self, Ui};

use crate::{
    game::player::Player,
    terrain::{BiomeLayout, DebugView, Ground, JobQueue, WorldPosition},
};

const FRAMES_PLOTTED: usize = 240;

#[derive(SystemParam)]
pub(super) struct Status<'w, 's> {
    player: Single<'w, 's, &'static WorldPosition, With<Player>>,
    ground: Ground<'w, 's>,
    layout: Res<'w, BiomeLayout>,
    jobs: Res<'w, JobQueue>,
    time: Res<'w, Time<Real>>,
    view: ResMut<'w, DebugView>,
    /// In milliseconds.
    frames: Local<'s, VecDeque<f32>>,
}

impl Status<'_, '_> {
    pub fn position(&self) -> DVec2 {
        self.player.0.xz()
    }

    pub fn summary(&mut self, ui: &mut Ui) {
        let (at, (waiting, running), frame) =
            (self.player.0, self.jobs.load(), self.time.delta_secs() * 1e3);
        self.frames.push_front(frame);
        self.frames.truncate(FRAMES_PLOTTED);
        // Where there is ground, its layout is already solved.
        let biome = self.ground.at(at.xz()).map_or("", |_| self.layout.biome_at(at.xz()));
        ui.label(format!("{biome} at {:.0}, {:.0}, {:.0} m above the sea", at.x, at.z, at.y));
        ui.label(format!("{frame:.1} ms a frame; {running} jobs running, {waiting} waiting"));
    }

    pub fn debug(&mut self, ui: &mut Ui) {
        for (view, name) in [
            (DebugView::Off, "the land as it is"),
            (DebugView::Wireframe, "wireframe"),
            (DebugView::Levels, "level of detail, a hue for each"),
            (DebugView::Borders, "chunk borders"),
            (DebugView::Biomes, "biome weights, in the map's colours"),
        ] {
            ui.radio_value(&mut *self.view, view, name);
        }
        let slowest = self.frames.iter().copied().fold(20.0, f32::max);
        ui.label(format!("Frame time, from 0 to {slowest:.0} ms"));
        let (canvas, painter) =
            ui.allocate_painter(egui::vec2(ui.available_width(), 90.0), egui::Sense::hover());
        let (rect, step) = (canvas.rect, canvas.rect.width() / FRAMES_PLOTTED as f32);
        let height = |time: f32| rect.bottom() - rect.height() * time / slowest;
        painter.rect_filled(rect, 2.0, ui.visuals().extreme_bg_color);
        painter.hline(
            rect.x_range(),
            height(1e3 / 60.0),
            ui.visuals().widgets.noninteractive.bg_stroke,
        );
        let points = self
            .frames
            .iter()
            .enumerate()
            .map(|(age, &time)| egui::pos2(rect.right() - step * age as f32, height(time)));
        painter.line(points.collect(), (1.0, ui.visuals().hyperlink_color));
    }
}

/// What each biome's odds are multiplied by, in an adaptive world.
pub(super) fn odds(ui: &mut Ui, world: &crate::World) {
    if world.adaptive_odds().is_full() {
        ui.label("The journal is full, so new land no longer adapts.");
        return;
    }
    let (recipe, limit) = (world.recipe(), world.recipe().adaptive.limit.max(1.01));
    for (biome, factor) in recipe.biomes.iter().zip(world.adaptive_odds().factors()) {
        let [red, green, blue] = biome.colour.0.map(|byte| byte / 2);
        let bar = egui::ProgressBar::new(0.5 + 0.5 * factor.log(limit))
            .desired_height(15.0)
            .fill(egui::Color32::from_rgb(red, green, blue));
        ui.add(bar.text(format!("{} × {factor:.2}", biome.name)));
    }
}
