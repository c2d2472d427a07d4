//! A grid of which biomes may touch which.

use bevy_egui::egui::{self, Ui};

use crate::Recipe;

pub(super) fn edit(ui: &mut Ui, recipe: &mut Recipe) {
    let count = recipe.biomes.len();
    egui::ScrollArea::horizontal().show(ui, |ui| {
        egui::Grid::new("adjacency").min_col_width(14.0).spacing([2.0, 1.0]).show(ui, |ui| {
            for row in 0..count {
                ui.label(format!("{} {:.12}", row + 1, recipe.biomes[row].name));
                for column in 0..=row {
                    let mut may = recipe.may_touch(row, column);
                    let help = format!(
                        "{} may touch {}",
                        recipe.biomes[row].name, recipe.biomes[column].name
                    );
                    if ui.add(egui::Checkbox::without_text(&mut may)).on_hover_text(help).changed()
                    {
                        recipe.set_may_touch(row, column, may);
                    }
                }
                ui.end_row();
            }
            ui.label("");
            (1..=count).for_each(|number| _ = ui.weak(number.to_string()));
        });
    });
}
