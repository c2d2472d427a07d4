//! The workbench's readouts: where the player is, how fast the game runs, and the debug page.

use std::collections::VecDeque;

use bevy::{ecs::system::SystemParam, math::DVec2, prelude::*};
use bevy_egui::egui::{self, Ui};

use crate::{
    game::player::{Gait, Player},
    terrain::{BiomeLayout, DebugView, Ground, JobQueue, WorldPosition},
};

const FRAMES_PLOTTED: usize = 240;
/// The plot of frame times reaches at least this many milliseconds.
const MIN_PLOT_MS: f32 = 20.0;
/// It has a line at 60 frames a second.
const TARGET_FRAME_MS: f32 = 1e3 / 60.0;

#[derive(SystemParam)]
pub(super) struct StatusReadout<'w, 's> {
    player: Single<'w, 's, &'static WorldPosition, With<Player>>,
    motion: Single<'w, 's, &'static Player>,
    ground: Ground<'w, 's>,
    layout: Res<'w, BiomeLayout>,
    jobs: Res<'w, JobQueue>,
    time: Res<'w, Time<Real>>,
    debug_view: ResMut<'w, DebugView>,
    /// In milliseconds, with the latest first.
    frame_times: Local<'s, VecDeque<f32>>,
}

impl StatusReadout<'_, '_> {
    /// The player's X and Z, in world metres.
    pub fn player_position(&self) -> DVec2 {
        self.player.0.xz()
    }

    pub fn is_flying(&self) -> bool {
        self.motion.gait == Gait::Flying
    }

    /// The index of the biome that the player stands in, once the ground there is loaded.
    pub fn biome_underfoot(&self) -> Option<usize> {
        self.ground.sample(self.player_position()).map(|ground| ground.biome)
    }

    /// Shows the player's biome and position. It also records the frame time for the plot.
    pub fn show_summary(&mut self, ui: &mut Ui) {
        let frame_ms = self.time.delta_secs() * 1e3;
        self.frame_times.push_front(frame_ms);
        self.frame_times.truncate(FRAMES_PLOTTED);

        let position = self.player.0;
        let biome = self.biome_underfoot().map_or("", |biome| self.layout.name(biome));
        let [x, y, z] = position.to_array();
        ui.label(format!("{biome} at {x:.0}, {z:.0}, {y:.0} m above the sea"));
    }

    /// Shows the job counts, the choice of debug view, and a plot of recent frame times.
    pub fn show_debug_page(&mut self, ui: &mut Ui) {
        let frame_ms = self.time.delta_secs() * 1e3;
        let (waiting, running) = self.jobs.waiting_and_running();
        ui.label(format!("{frame_ms:.1} ms a frame; {running} jobs running, {waiting} waiting"));
        for (view, name) in [
            (DebugView::Off, "the land as it is"),
            (DebugView::Wireframe, "wireframe"),
            (DebugView::Levels, "level of detail, a hue for each"),
            (DebugView::Borders, "chunk borders"),
            (DebugView::Biomes, "biome weights, in the map's colours"),
        ] {
            ui.radio_value(&mut *self.debug_view, view, name);
        }
        // Where ground is loaded, its layout is already solved, so asking generates nothing.
        if self.ground.sample(self.player_position()).is_some() {
            let biome = self.layout.biome_at(self.player_position());
            ui.label(format!("This cell of the layout is {biome}."));
        }
        plot_frame_times(ui, &self.frame_times);
    }
}

/// Plots times in milliseconds, with the first of them at the right.
fn plot_frame_times(ui: &mut Ui, frame_times: &VecDeque<f32>) {
    let max_ms = frame_times.iter().copied().fold(MIN_PLOT_MS, f32::max);
    ui.label(format!("Frame time, from 0 to {max_ms:.0} ms"));
    let (canvas, painter) =
        ui.allocate_painter(egui::vec2(ui.available_width(), 90.0), egui::Sense::hover());
    let rect = canvas.rect;
    let frame_width = rect.width() / FRAMES_PLOTTED as f32;
    let y_of = |ms: f32| rect.bottom() - rect.height() * ms / max_ms;

    let visuals = ui.visuals();
    painter.rect_filled(rect, 2.0, visuals.extreme_bg_color);
    painter.hline(rect.x_range(), y_of(TARGET_FRAME_MS), visuals.widgets.noninteractive.bg_stroke);
    let points = frame_times
        .iter()
        .enumerate()
        .map(|(age, &ms)| egui::pos2(rect.right() - frame_width * age as f32, y_of(ms)));
    painter.line(points.collect(), (1.0, visuals.hyperlink_color));
}

/// Shows a bar for each biome of an adaptive world, with the factor that its odds are multiplied by.
pub(super) fn show_adaptive_odds(ui: &mut Ui, world: &crate::World) {
    if world.adaptive_odds().is_journal_full() {
        ui.label("The journal is full, so new land no longer adapts.");
        return;
    }
    let recipe = world.recipe();
    // Bars are logarithmic, from 1 / limit to limit. A logarithm's base must not be 1.
    let limit = recipe.adaptive.limit.max(1.01);
    for (biome, factor) in recipe.biomes.iter().zip(world.adaptive_odds().current_multipliers()) {
        // Darkened, so that the text shows on it.
        let [red, green, blue] = biome.colour.0.map(|byte| byte / 2);
        let bar = egui::ProgressBar::new(0.5 + 0.5 * factor.log(limit))
            .desired_height(15.0)
            .fill(egui::Color32::from_rgb(red, green, blue));
        ui.add(bar.text(format!("{} × {factor:.2}", biome.name)));
    }
}
