//! The meshes, impostors and textures of every model that a recipe scatters.

use std::collections::HashMap;

use glam::Vec4;

use super::{
    ModelLod, ModelMesh,
    imported_model::{self, ModelError},
    impostor::{Impostor, ImpostorTextures},
    plants::{broadleaf_tree, cactus, conifer_tree, palm_tree},
    rocks_and_logs,
    textures::{TextureArray, models},
};
use crate::{
    noise::{Seed, portable},
    recipe::{Model, Recipe, ScatterRule},
    world::scatter::ScatterObject,
};

/// The number of shapes that each generated model comes in.
const VARIANTS: usize = 4;
/// The most glTF files, whose impostors must fit in one texture with all the others.
const MAX_FILES: usize = 48;

/// One shape of a model, at each level of detail.
pub(crate) struct ModelVariant {
    pub fine: ModelMesh,
    pub coarse: ModelMesh,
    pub impostor: Impostor,
}

pub(crate) struct ModelLibrary {
    pub variants: Vec<ModelVariant>,
    /// The indices of the variants of each generated model.
    by_model: HashMap<Model, Vec<usize>>,
    /// The same for each of the user's files. One that could not be read has none.
    by_file: HashMap<String, Vec<usize>>,
}

/// The textures that a [`ModelLibrary`] is drawn with.
pub(crate) struct LibraryTextures {
    /// The layers that vertices' materials refer to.
    pub model_textures: TextureArray,
    pub impostors: ImpostorTextures,
    /// Why each of the user's models that could not be read was left out.
    pub errors: Vec<ModelError>,
}

impl ModelLibrary {
    /// Generates or reads each model that a recipe scatters, other than tufts, and draws its impostors.
    pub fn new(recipe: &Recipe) -> (Self, LibraryTextures) {
        let mut library =
            Self { variants: Vec::new(), by_model: HashMap::new(), by_file: HashMap::new() };
        let mut layers = models::paint_all();
        let mut impostors = ImpostorTextures::new();
        let mut errors = Vec::new();
        // A texture array needs a layer, even in a recipe that scatters no models.
        impostors.bake(&rocks_and_logs::rock_mesh(Seed(0), ModelLod::Coarse), &layers);

        for rule in recipe.biomes.iter().flat_map(|biome| &biome.scatter) {
            if rule.is_tuft() || library.variants_of(rule).is_some() {
                continue;
            }
            let first = library.variants.len();
            match variant_meshes(rule, library.by_file.len(), &mut layers) {
                Ok(meshes) => {
                    for [fine, coarse] in meshes {
                        let impostor = impostors.bake(&fine, &layers);
                        library.variants.push(ModelVariant { fine, coarse, impostor });
                    }
                }
                Err(error) => errors.push(error),
            }
            let indices = (first..library.variants.len()).collect();
            if rule.file.is_empty() {
                library.by_model.insert(rule.model, indices);
            } else {
                library.by_file.insert(rule.file.clone(), indices);
            }
        }

        let mut textures = TextureArray::new(models::SIDE);
        for layer in layers {
            textures.push_cutout(layer);
        }
        (library, LibraryTextures { model_textures: textures, impostors, errors })
    }

    /// The index in `variants` that an object is drawn with, unless its file could not be read.
    pub fn variant_of(&self, object: &ScatterObject) -> Option<usize> {
        let indices = self.variants_of(object.rule)?;
        indices.get(portable::index(variant_seed(object), VARIANTS)).or(indices.first()).copied()
    }

    /// The indices in `variants` of a rule's model, if it has been added.
    fn variants_of(&self, rule: &ScatterRule) -> Option<&Vec<usize>> {
        if rule.file.is_empty() {
            self.by_model.get(&rule.model)
        } else {
            self.by_file.get(&rule.file)
        }
    }
}

/// The seed that an object's variant is generated from.
pub(super) fn variant_seed(object: &ScatterObject) -> Seed {
    Seed(object.seed.0 % VARIANTS as u64)
}

/// The fine and coarse meshes of each variant of a rule's model. A file gives one variant, and its
/// textures are added to `layers`.
fn variant_meshes(
    rule: &ScatterRule,
    files_read: usize,
    layers: &mut Vec<Vec<Vec4>>,
) -> Result<Vec<[ModelMesh; 2]>, ModelError> {
    if rule.file.is_empty() {
        let both_lods = |variant| {
            [ModelLod::Fine, ModelLod::Coarse]
                .map(|lod| generate_mesh(rule.model, Seed(variant as u64), lod))
        };
        return Ok((0..VARIANTS).map(both_lods).collect());
    }
    if files_read >= MAX_FILES {
        let cause = format!("a recipe can use {MAX_FILES} files at most").into();
        return Err(ModelError { path: rule.file.clone().into(), cause });
    }
    imported_model::open(rule.file.as_ref(), layers).map(|mesh| vec![[mesh.clone(), mesh]])
}

/// The mesh of a built-in model. Grass and flowers are drawn as billboards, and give a bush here.
fn generate_mesh(model: Model, seed: Seed, lod: ModelLod) -> ModelMesh {
    match model {
        Model::Conifer => conifer_tree::generate_mesh(seed, lod),
        Model::Broadleaf => broadleaf_tree::generate_mesh(&broadleaf_tree::OAK, seed, lod),
        Model::Birch => broadleaf_tree::generate_mesh(&broadleaf_tree::BIRCH, seed, lod),
        Model::Bush | Model::Grass | Model::Flowers => {
            broadleaf_tree::generate_mesh(&broadleaf_tree::BUSH, seed, lod)
        }
        Model::Palm => palm_tree::generate_mesh(seed, lod),
        Model::Cactus => cactus::generate_mesh(seed, lod),
        Model::Rock => rocks_and_logs::rock_mesh(seed, lod),
        Model::Log => rocks_and_logs::log_mesh(seed, lod),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_model_has_valid_vertices_and_reaches_into_the_ground() {
        for (&model, variant) in
            Model::ALL.iter().flat_map(|model| (0..VARIANTS).map(move |variant| (model, variant)))
        {
            let [fine, coarse] = [ModelLod::Fine, ModelLod::Coarse]
                .map(|lod| generate_mesh(model, Seed(variant as u64), lod));
            assert!(
                coarse.triangles.len() < fine.triangles.len() && fine.triangles.len() < 2000,
                "{model:?}"
            );
            assert!((fine.top() - coarse.top()).abs() < 0.25, "{model:?}");
            for mesh in [fine, coarse] {
                assert!(
                    mesh.vertices
                        .iter()
                        .all(|vertex| vertex.position.is_finite() && vertex.normal.is_normalized()),
                    "{model:?}"
                );
                assert!(mesh.vertices.iter().any(|vertex| vertex.position.y < -0.01), "{model:?}");
            }
        }
    }
}
