//! The presets as thumbnails: a map of the land around where each one starts.

use bevy_egui::egui::{self, Ui, vec2};
use image::RgbImage;

use super::async_texture::AsyncTexture;
use crate::{
    Recipe, World,
    export::{
        RasterArea,
        map::{self, MapLayer},
    },
    recipe::PRESETS,
};

/// The width of a thumbnail in pixels, and in points.
const SIDE: usize = 128;
const SHOWN_SIDE: f32 = 104.0;
const COLUMNS: usize = 4;

/// Thumbnails are painted when they are first shown, one at a time, and then kept.
pub(super) struct PresetGallery {
    pub is_open: bool,
    thumbnails: Vec<AsyncTexture<()>>,
}

impl Default for PresetGallery {
    fn default() -> Self {
        Self {
            is_open: false,
            thumbnails: PRESETS.iter().map(|_| AsyncTexture::default()).collect(),
        }
    }
}

impl PresetGallery {
    /// Draws its window, if that is open, and returns the preset that was clicked.
    pub fn show(&mut self, context: &egui::Context) -> Option<Recipe> {
        let mut chosen = None;
        let mut is_open = self.is_open;
        let window = egui::Window::new("Presets").default_pos([410.0, 10.0]).resizable(false);
        window.collapsible(false).fade_in(false).open(&mut is_open).show(context, |ui| {
            ui.weak("Each starts a new world. This one stays in its save.");
            egui::Grid::new("presets").show(ui, |ui| chosen = self.show_thumbnails(ui));
        });
        self.is_open = is_open && chosen.is_none();
        chosen
    }

    fn show_thumbnails(&mut self, ui: &mut Ui) -> Option<Recipe> {
        let mut chosen = None;
        let mut is_waiting = false;
        // The newest comes first.
        let mut presets: Vec<_> = PRESETS.iter().zip(&mut self.thumbnails).collect();
        presets.rotate_right(1);
        for (index, (preset, thumbnail)) in presets.into_iter().enumerate() {
            let recipe = preset.recipe();
            let painted = match is_waiting {
                true => None,
                false => thumbnail.request(ui.ctx(), (), |()| move || (paint(recipe, SIDE), ())),
            };
            is_waiting |= painted.is_none();
            let size = vec2(SHOWN_SIDE, SHOWN_SIDE);
            ui.vertical(|ui| {
                ui.spacing_mut().button_padding = vec2(2.0, 2.0);
                let button = match painted {
                    Some(painted) => egui::Button::image((painted.texture.id(), size)),
                    None => egui::Button::new("…").min_size(size + vec2(4.0, 4.0)),
                };
                let picture = ui.add(button);
                let name = ui.add(egui::Button::new(preset.name).frame(false));
                if (picture | name).on_hover_text(preset.summary()).clicked() {
                    chosen = Some(recipe.clone());
                }
            });
            if (index + 1) % COLUMNS == 0 {
                ui.end_row();
            }
        }
        chosen
    }
}

/// A map, `side` pixels wide, of the land around where a preset starts.
pub(super) fn paint(recipe: &Recipe, side: usize) -> RgbImage {
    /// How many cells of its layout a thumbnail spans.
    const CELLS: f32 = 14.0;
    let world = World::new(recipe.clone()).expect("every preset is sound");
    let span = f64::from(CELLS * recipe.layout.cell * recipe.scale);
    let area = RasterArea { centre: world.start().position, span, side };
    map::draw(&world, area, MapLayer::Relief, &|_| ())
}
