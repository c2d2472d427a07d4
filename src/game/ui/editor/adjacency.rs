//! The editor of which biomes may touch which.

use bevy_egui::egui::{self, Ui};

use crate::Recipe;

/// Draws a triangular table with a checkbox for each pair of biomes.
pub(super) fn edit_adjacency(ui: &mut Ui, recipe: &mut Recipe) {
    let count = recipe.biomes.len();
    egui::ScrollArea::horizontal().show(ui, |ui| {
        egui::Grid::new("adjacency").min_col_width(14.0).spacing([2.0, 1.0]).show(ui, |ui| {
            for row in 0..count {
                ui.label(format!("{} {:.12}", row + 1, recipe.biomes[row].name));
                for column in 0..=row {
                    edit_pair(ui, recipe, row, column);
                }
                ui.end_row();
            }
            // The last row numbers the columns.
            ui.label("");
            for number in 1..=count {
                ui.weak(number.to_string());
            }
        });
    });
}

/// Draws the checkbox for whether the biomes of two indices may touch.
fn edit_pair(ui: &mut Ui, recipe: &mut Recipe, first: usize, second: usize) {
    let mut may_touch = recipe.may_touch(first, second);
    let tooltip = format!("{} may touch {}", recipe.biomes[first].name, recipe.biomes[second].name);
    if ui.add(egui::Checkbox::without_text(&mut may_touch)).on_hover_text(tooltip).changed() {
        recipe.set_may_touch(first, second, may_touch);
    }
}
