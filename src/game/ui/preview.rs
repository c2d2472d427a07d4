//! The workbench's preview: a small map of the draft recipe, around the player.

use std::sync::Arc;

use bevy::math::DVec2;
use bevy_egui::egui::{self, ComboBox, Ui};
use image::RgbImage;

use super::{async_texture::AsyncTexture, map_view};
use crate::{
    Recipe, World,
    export::{
        RasterArea,
        map::{self, MapLayer},
    },
};

/// The width of the picture, in pixels and in points.
const SIDE: usize = 288;

/// What the preview shows.
#[derive(Clone, Copy, PartialEq)]
enum PreviewMode {
    /// The noise of one layer of one biome's relief.
    ReliefLayer {
        biome: usize,
        layer: usize,
    },
    Map(MapLayer),
}

pub(super) struct Preview {
    mode: PreviewMode,
    /// The width of the land shown, in metres.
    span: f64,
    texture: AsyncTexture<(PreviewMode, RasterArea, Recipe)>,
}

impl Default for Preview {
    fn default() -> Self {
        let mode = PreviewMode::Map(MapLayer::Relief);
        Self { mode, span: 8000.0, texture: AsyncTexture::default() }
    }
}

impl Preview {
    /// Draws the preview's controls and, if `draft` is valid, a picture of it around `player`.
    pub fn show(&mut self, ui: &mut Ui, draft: &Recipe, world: &Arc<World>, player: DVec2) {
        ui.horizontal(|ui| self.show_mode_buttons(ui));
        if let PreviewMode::ReliefLayer { biome, layer } = &mut self.mode {
            ui.horizontal(|ui| show_layer_picker(ui, draft, biome, layer));
        }
        let slider = egui::Slider::new(&mut self.span, 200.0..=map_view::max_span(draft));
        ui.add(slider.logarithmic(true).integer().suffix(" m").text("across"));
        if draft.check().is_err() {
            return;
        }

        // The centre is snapped, so that a small move needs no new picture.
        let step = self.span / 8.0;
        let area =
            RasterArea { centre: (player / step).round() * step, span: self.span, side: SIDE };
        let key = (self.mode, area, draft.clone());
        let painted = self.texture.request(ui.ctx(), key, |key| {
            let (mode, area, draft) = key.clone();
            let world = world.clone();
            move || (paint_preview(&world, draft, mode, area), ())
        });
        if let Some(painted) = painted {
            let screen = ui.image((painted.texture.id(), egui::Vec2::splat(SIDE as f32))).rect;
            let (_, RasterArea { centre, span, .. }, _) = painted.key;
            let view = map_view::MapView { screen, centre, metres_per_point: span / SIDE as f64 };
            let outline = (1.5, egui::Color32::BLACK);
            ui.painter_at(screen).circle(
                view.to_screen(player),
                4.0,
                egui::Color32::WHITE,
                outline,
            );
        }
        if self.mode == PreviewMode::Map(MapLayer::Biomes) {
            ui.horizontal_wrapped(|ui| map_view::show_biome_legend(ui, draft));
        }
    }

    fn show_mode_buttons(&mut self, ui: &mut Ui) {
        let is_relief_layer = matches!(self.mode, PreviewMode::ReliefLayer { .. });
        if ui.selectable_label(is_relief_layer, "Layer").clicked() {
            self.mode = PreviewMode::ReliefLayer { biome: 0, layer: 0 };
        }
        for (layer, name) in [
            (MapLayer::Heights, "Height"),
            (MapLayer::Relief, "Colour"),
            (MapLayer::Biomes, "Biomes"),
        ] {
            ui.selectable_value(&mut self.mode, PreviewMode::Map(layer), name);
        }
        if self.texture.is_painting() {
            ui.spinner();
        }
    }
}

/// Drop-down lists that choose the index of a biome, and of one of the layers of its relief.
fn show_layer_picker(ui: &mut Ui, draft: &Recipe, biome: &mut usize, layer: &mut usize) {
    let biomes = &draft.biomes;
    // The chosen biome may have been removed.
    *biome = (*biome).min(biomes.len() - 1);
    ComboBox::from_id_salt("biome")
        .show_index(ui, biome, biomes.len(), |index| &biomes[index].name);

    let layers = &biomes[*biome].relief.layers;
    let layer_name = |index: usize| match layers.get(index) {
        Some(layer) => format!("{} {:?}", index + 1, layer.source),
        None => "none".into(),
    };
    ComboBox::from_id_salt("layer").show_index(ui, layer, layers.len(), layer_name);
}

/// Draws `world` as it would be with the recipe `draft`, or one black pixel if that cannot be built.
fn paint_preview(
    world: &Arc<World>,
    draft: Recipe,
    mode: PreviewMode,
    area: RasterArea,
) -> RgbImage {
    let Ok(world) = world.for_previews().edited(draft) else { return RgbImage::new(1, 1) };
    match mode {
        PreviewMode::ReliefLayer { biome, layer } => {
            map::draw_relief_layer(&world, area, biome, layer)
        }
        PreviewMode::Map(layer) => map::draw(&world, area, layer, &|_| ()),
    }
}
