//! Pictures of the draft recipe, around the player.

use std::sync::Arc;

use bevy::math::DVec2;
use bevy_egui::egui::{self, Ui};

use super::{async_texture::AsyncTexture, map_view};
use crate::{
    Recipe, World,
    export::{
        Area,
        map::{self, Layer},
    },
};

const SIDE: usize = 288;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A biome, and one layer of its relief.
    Noise(usize, usize),
    Map(Layer),
}

pub(super) struct Preview {
    kind: Kind,
    span: f64,
    easel: AsyncTexture<(Kind, Area, Recipe)>,
}

impl Default for Preview {
    fn default() -> Self {
        Self { kind: Kind::Map(Layer::Relief), span: 8000.0, easel: AsyncTexture::default() }
    }
}

impl Preview {
    pub fn show(&mut self, ui: &mut Ui, draft: &Recipe, world: &Arc<World>, around: DVec2) {
        ui.horizontal(|ui| {
            if ui.selectable_label(matches!(self.kind, Kind::Noise(..)), "Layer").clicked() {
                self.kind = Kind::Noise(0, 0);
            }
            for (layer, name) in
                [(Layer::Heights, "Height"), (Layer::Relief, "Colour"), (Layer::Biomes, "Biomes")]
            {
                ui.selectable_value(&mut self.kind, Kind::Map(layer), name);
            }
            self.easel.is_painting().then(|| ui.spinner());
        });
        if let Kind::Noise(biome, layer) = &mut self.kind {
            ui.horizontal(|ui| {
                *biome = (*biome).min(draft.biomes.len() - 1);
                egui::ComboBox::from_id_salt("biome").show_index(
                    ui,
                    biome,
                    draft.biomes.len(),
                    |at| &draft.biomes[at].name,
                );
                let layers = &draft.biomes[*biome].relief.layers;
                let name = |at: usize| {
                    layers
                        .get(at)
                        .map_or("none".into(), |layer| format!("{} {:?}", at + 1, layer.source))
                };
                egui::ComboBox::from_id_salt("layer").show_index(ui, layer, layers.len(), name);
            });
        }
        let widest = map_view::widest_span(draft);
        ui.add(
            egui::Slider::new(&mut self.span, 200.0..=widest)
                .logarithmic(true)
                .integer()
                .suffix(" m")
                .text("across"),
        );
        if draft.check().is_err() {
            return;
        }
        let step = self.span / 8.0;
        let area = Area { centre: (around / step).round() * step, span: self.span, side: SIDE };
        let picture = self.easel.picture(
            ui.ctx(),
            (self.kind, area, draft.clone()),
            |(kind, area, draft)| {
                let (kind, area, draft, world) = (*kind, *area, draft.clone(), world.clone());
                let paint = move || match (world.for_sketches().edited(draft), kind) {
                    (Ok(world), Kind::Noise(biome, layer)) => {
                        map::draw_pattern(&world, area, biome, layer)
                    }
                    (Ok(world), Kind::Map(layer)) => map::draw(&world, area, layer, &|_| ()),
                    (Err(_), _) => image::RgbImage::new(1, 1),
                };
                move || (paint(), ())
            },
        );
        picture.map(|(_, texture, ())| ui.image((texture.id(), egui::Vec2::splat(SIDE as f32))));
        if self.kind == Kind::Map(Layer::Biomes) {
            ui.horizontal_wrapped(|ui| map_view::legend(ui, draft));
        }
    }
}
