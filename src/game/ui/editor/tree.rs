//! The page with every field of the recipe: as a tree, as the results of a search, or for one biome.

use bevy_egui::egui::{self, Ui};

use super::{
    adjacency,
    fields::{self, Compared},
    search, titles,
};
use crate::{
    Recipe,
    recipe::{Biome, Climate, Span, field::Setting},
};

pub(super) struct Tree {
    /// The preset that fields are compared with, and its name.
    base: Recipe,
    base_name: &'static str,
    query: String,
    /// The index of the one biome that is shown, if the rest of the recipe is not.
    focus: Option<usize>,
}

impl Tree {
    pub fn new(recipe: &Recipe) -> Self {
        let (base_name, base) = recipe.nearest_preset();
        Self { base: base.clone(), base_name, query: String::new(), focus: None }
    }

    /// Draws what narrows the tree down. `underfoot` is the index of the biome that the player stands in.
    pub fn show_filters(&mut self, ui: &mut Ui, recipe: &Recipe, underfoot: Option<usize>) {
        ui.horizontal(|ui| {
            let label = ui.label("Search");
            let query = egui::TextEdit::singleline(&mut self.query)
                .hint_text("such as: forest oak density");
            ui.add(query.desired_width(ui.available_width() - 38.0)).labelled_by(label.id);
            if !self.query.is_empty() && ui.small_button("🗙").on_hover_text("Clear").clicked() {
                self.query.clear();
            }
        });
        self.focus.take_if(|&mut biome| biome >= recipe.biomes.len());
        ui.horizontal(|ui| match self.focus {
            Some(biome) => {
                if ui.button("⏴ The whole recipe").clicked() {
                    self.focus = None;
                }
                titles::show_swatch(ui, recipe.biomes[biome].colour);
                ui.label(&recipe.biomes[biome].name);
            }
            None => {
                if ui
                    .add_enabled(
                        underfoot.is_some(),
                        egui::Button::new("Edit the biome I stand in"),
                    )
                    .clicked()
                {
                    self.focus = underfoot;
                    self.query.clear();
                }
                ui.weak(format!("Gold differs from {}.", self.base_name));
            }
        });
    }

    pub fn show(&mut self, ui: &mut Ui, recipe: &mut Recipe, underfoot: Option<usize>) {
        let old_names: Vec<_> = recipe.biome_names().map(Into::into).collect();
        let root = match self.focus.filter(|&biome| biome < recipe.biomes.len()) {
            Some(biome) => {
                let biome = &mut recipe.biomes[biome];
                let base =
                    self.base.biome_index(&biome.name).map(|base| self.base.biomes[base].value());
                Compared { value: biome.value(), base }
            }
            None => Compared { value: recipe.value(), base: Some(self.base.value()) },
        };
        if !self.query.trim().is_empty() {
            search::show_matches(ui, &self.query, root);
        } else {
            fields::edit_section(ui, root);
            if self.focus.is_none() {
                ui.collapsing("which biomes touch", |ui| adjacency::edit_adjacency(ui, recipe));
            }
        }
        let has_new_biome = recipe.biomes.len() == old_names.len() + 1
            && recipe.biomes.last() == Some(&Biome::default());
        if has_new_biome && recipe.geography.enabled {
            let here = underfoot.and_then(|biome| recipe.biomes.get(biome));
            recipe.biomes[old_names.len()].climate =
                niche_within(&here.map(|biome| biome.climate.clone()).unwrap_or_default());
        }
        recipe.update_biome_names(&old_names);
    }
}

/// The middle of a climate, on land. A new biome starts with it, rather than fit everywhere.
fn niche_within(climate: &Climate) -> Climate {
    /// The `continent` at the back of the shore.
    const INLAND: f32 = -0.11;
    const HALF_WIDTH: f32 = 0.06;
    let middle = |Span(low, high): Span| {
        let middle = (50.0 * (low.max(-0.7) + high.min(0.7))).round() / 100.0;
        Span((middle - HALF_WIDTH).max(-1.0), (middle + HALF_WIDTH).min(1.0))
    };
    Climate {
        continent: Span(INLAND, 1.0),
        warmth: middle(climate.warmth),
        wetness: middle(climate.wetness),
        ..climate.clone()
    }
}
