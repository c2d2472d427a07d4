//! Checks that the pictures and models which a recipe names can be read.

use std::{collections::BTreeSet, error::Error};

use super::imported_model;
use crate::recipe::{Recipe, Texture};

/// Reads the pictures and models that a recipe names, and says what is wrong with the first bad one.
pub(crate) fn check_files(recipe: &Recipe) -> Result<(), Box<dyn Error>> {
    let textures = recipe.ground_textures();
    for picture in recipe
        .textures
        .iter()
        .chain(&textures[Texture::ALL.len()..])
        .filter(|picture| !picture.file.is_empty())
    {
        crate::io::picture::open_opaque(picture.file.as_ref(), 1)?;
    }
    let rules = recipe.biomes.iter().flat_map(|biome| &biome.scatter);
    let animals = recipe.wildlife.iter().map(|rule| &rule.file);
    let models: BTreeSet<_> = rules.map(|rule| &rule.file).chain(animals).collect();
    for model in models.into_iter().filter(|file| !file.is_empty()) {
        imported_model::open(model.as_ref(), &mut Vec::new())?;
    }
    Ok(())
}
