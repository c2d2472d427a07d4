//! Generated assets, as plain arrays: textures, and models of plants, rocks, buildings and the traveller.
//!
//! A scattered model is one unit tall, or long, with its foot at the origin.

pub(crate) mod billboards;
pub(crate) mod buildings;
pub(crate) mod collision_shapes;
pub(crate) mod imported_model;
pub(crate) mod impostor;
mod model_library;
mod model_mesh;
pub(crate) mod plants;
mod rocks_and_logs;
pub(crate) mod textures;
pub(crate) mod traveller;

pub(crate) use model_library::ModelLibrary;
pub(crate) use model_mesh::{ModelMesh, Vertex};

/// How finely a model is made. Both have the same outline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ModelLod {
    Fine,
    Coarse,
}

impl ModelLod {
    pub fn pick<T>(self, fine: T, coarse: T) -> T {
        if self == Self::Fine { fine } else { coarse }
    }
}

/// Reads the pictures and models that a recipe names, and says what is wrong with the first bad one.
pub(crate) fn check_files(recipe: &crate::Recipe) -> Result<(), Box<dyn std::error::Error>> {
    for picture in recipe.textures.iter().filter(|picture| !picture.file.is_empty()) {
        crate::io::picture::open(picture.file.as_ref(), 1)?;
    }
    let rules = recipe.biomes.iter().flat_map(|biome| &biome.scatter);
    let models: std::collections::BTreeSet<_> = rules.map(|rule| &rule.file).collect();
    for model in models.into_iter().filter(|file| !file.is_empty()) {
        imported_model::open(model.as_ref(), &mut Vec::new())?;
    }
    Ok(())
}
