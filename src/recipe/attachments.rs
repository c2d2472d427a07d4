//! Resolves the paths of the pictures, models and heightmaps that a recipe names.

use std::path::{self, Path};

use super::{Recipe, RecipeError, edits::EditKind};

impl Recipe {
    /// Makes the paths of the recipe's files absolute, so that they still work wherever it is saved
    /// next. They start out relative to `recipe_file`. Fails if a file does not exist.
    pub(super) fn resolve_file_paths(&mut self, recipe_file: &Path) -> Result<(), RecipeError> {
        let recipe_file = path::absolute(recipe_file)?;
        let folder = recipe_file.parent().unwrap_or(&recipe_file);
        for (section, name) in self.file_fields() {
            if name.is_empty() {
                continue;
            }
            let file = folder.join(&name);
            if !file.is_file() {
                let problem = format!("there is no file {}", file.display());
                return Err(RecipeError::invalid(section + ".file", problem));
            }
            *name = file.to_string_lossy().into();
        }
        Ok(())
    }

    /// Every `file` field, with the path of the section that has it, such as `textures[0]`.
    fn file_fields(&mut self) -> Vec<(String, &mut String)> {
        let mut fields = Vec::new();
        for (index, texture) in self.textures.iter_mut().enumerate() {
            fields.push((format!("textures[{index}]"), &mut texture.file));
        }
        for (biome_index, biome) in self.biomes.iter_mut().enumerate() {
            for (index, layer) in biome.ground.iter_mut().enumerate() {
                fields.push((format!("biomes[{biome_index}].ground[{index}]"), &mut layer.file));
            }
            for (index, rule) in biome.scatter.iter_mut().enumerate() {
                fields.push((format!("biomes[{biome_index}].scatter[{index}]"), &mut rule.file));
            }
            for (name, relief) in [("relief", &mut biome.relief), ("detail", &mut biome.detail)] {
                for (index, layer) in relief.layers.iter_mut().enumerate() {
                    let section = format!("biomes[{biome_index}].{name}.layers[{index}].heightmap");
                    for (index, tile) in layer.heightmap.reading.tiles.iter_mut().enumerate() {
                        fields.push((format!("{section}.reading.tiles[{index}]"), &mut tile.file));
                    }
                    fields.push((section, &mut layer.heightmap.file));
                }
            }
        }
        for (index, rule) in self.wildlife.iter_mut().enumerate() {
            fields.push((format!("wildlife[{index}]"), &mut rule.file));
        }
        for (index, edit) in self.edits.iter_mut().enumerate() {
            if let EditKind::Heightmap { file, .. } = edit.kind_mut() {
                fields.push((format!("edits[{index}]"), file));
            }
        }
        fields
    }
}
