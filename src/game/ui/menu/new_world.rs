//! The page that starts a new world from a preset and a seed, with a map of where it begins.

use std::time::SystemTime;

use bevy_egui::egui::{self, RichText, Ui};

use super::{BACK, Choice};
use crate::{
    Recipe,
    game::{
        save::OpenGame,
        ui::{async_texture::AsyncTexture, preset_gallery, theme},
    },
    noise::Seed,
    recipe::PRESETS,
};

/// The width of the preview, in pixels.
const PREVIEW_SIDE: usize = 288;

pub(in crate::game::ui) struct NewWorldPage {
    /// An index into the presets.
    preset: usize,
    seed: String,
    is_free_roaming: bool,
    preview: AsyncTexture<(usize, String)>,
}

impl Default for NewWorldPage {
    fn default() -> Self {
        Self {
            preset: PRESETS.len() - 1,
            seed: random_seed(),
            is_free_roaming: false,
            preview: AsyncTexture::default(),
        }
    }
}

/// Short enough to note down.
fn random_seed() -> String {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    (Seed(now.as_nanos() as u64).with(0).0 % 100_000).to_string()
}

impl NewWorldPage {
    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Choice> {
        let mut choice = None;
        ui.columns_const(|[left, right]| {
            choice = self.show_controls(left);
            self.show_preview(right);
        });
        choice
    }

    fn recipe(&self) -> Recipe {
        let mut recipe = PRESETS[self.preset].recipe().clone();
        if !self.seed.trim().is_empty() {
            recipe.set_seed(self.seed.trim());
        }
        recipe
    }

    fn show_controls(&mut self, ui: &mut Ui) -> Option<Choice> {
        theme::heading(ui, "Kind of world");
        ui.horizontal_wrapped(|ui| {
            // The newest comes first.
            for index in (0..PRESETS.len()).map(|at| (at + PRESETS.len() - 1) % PRESETS.len()) {
                ui.selectable_value(&mut self.preset, index, PRESETS[index].name);
            }
        });
        ui.with_layout(egui::Layout::default(), |ui| ui.weak(PRESETS[self.preset].summary()));
        theme::heading(ui, "Seed: any number or word");
        ui.horizontal(|ui| {
            ui.add(egui::TextEdit::singleline(&mut self.seed).char_limit(64).desired_width(140.0));
            if ui.button("Another").clicked() {
                self.seed = random_seed();
            }
        });
        ui.checkbox(&mut self.is_free_roaming, "Roam freely, with the whole map and flight");
        ui.add_space(8.0);
        let row = ui.horizontal(|ui| {
            let start = theme::focused_first(ui.button(RichText::new("Start").size(18.0)));
            let back = ui.button(RichText::new("Back").size(18.0));
            let game = || OpenGame::New {
                recipe: self.recipe().into(),
                is_journey: !self.is_free_roaming,
            };
            start.clicked().then(|| Choice::OpenGame(game())).or(back.clicked().then_some(BACK))
        });
        ui.weak("The world that you leave stays in its save.");
        row.inner
    }

    fn show_preview(&mut self, ui: &mut Ui) {
        let key = (self.preset, self.seed.clone());
        let recipe = self.recipe();
        let size = egui::Vec2::splat(ui.available_width().min(ui.available_height() - 24.0));
        let paint = |_: &_| move || (preset_gallery::paint(&recipe, PREVIEW_SIDE), ());
        let painted = self.preview.request(ui.ctx(), key.clone(), paint);
        let is_current = painted.is_some_and(|painted| painted.key == key);
        let (rect, _) = ui.allocate_exact_size(size, egui::Sense::hover());
        ui.painter().rect_filled(rect, 6, ui.visuals().extreme_bg_color);
        if let Some(painted) = painted {
            let tint = egui::Color32::from_gray(if is_current { 255 } else { 90 });
            egui::Image::new((painted.texture.id(), size))
                .tint(tint)
                .corner_radius(6)
                .paint_at(ui, rect);
            ui.painter().circle(
                rect.center(),
                3.5,
                egui::Color32::WHITE,
                (1.0, egui::Color32::BLACK),
            );
        }
        ui.weak(if is_current { "You start at the dot." } else { "Drawing the map…" });
    }
}
