//! Every model that a recipe scatters, with its pictures.

use std::collections::HashMap;

use glam::Vec4;

use super::{
    ModelLod, ModelMesh,
    imported_model::{self, ModelError},
    impostor::{Impostor, Impostors},
    plants::{broadleaf_tree, conifer, palm_and_cactus},
    rocks_and_logs,
    textures::{TextureArray, models},
};
use crate::{
    noise::{Seed, portable},
    recipe::{Model, Recipe, ScatterRule},
    world::scatter::Object,
};

/// The shapes that each generated model comes in.
const VARIANTS: usize = 4;
/// The most glTF files, whose impostors must fit in one texture with all the others.
const MOST_FILES: usize = 48;

pub(crate) struct Variant {
    pub fine: ModelMesh,
    pub coarse: ModelMesh,
    pub impostor: Impostor,
}

pub(crate) struct ModelLibrary {
    pub variants: Vec<Variant>,
    /// The indices of the variants of each generated model, and of each file.
    of_models: HashMap<Model, Vec<usize>>,
    of_files: HashMap<String, Vec<usize>>,
}

/// What a [`ModelLibrary`] is drawn with.
pub(crate) struct LibraryTextures {
    pub sheets: TextureArray,
    pub impostors: Impostors,
    /// Why each of the user's models that could not be read was left out.
    pub errors: Vec<ModelError>,
}

impl ModelLibrary {
    pub fn new(recipe: &Recipe) -> (Self, LibraryTextures) {
        let mut library =
            Self { variants: Vec::new(), of_models: HashMap::new(), of_files: HashMap::new() };
        let (mut sheets, mut impostors, mut errors) = (models::all(), Impostors::new(), Vec::new());
        // Models need a picture even in a recipe that scatters none.
        impostors.add(&rocks_and_logs::rock(Seed(0), ModelLod::Coarse), &sheets);
        for rule in recipe.biomes.iter().flat_map(|biome| &biome.scatter) {
            if rule.is_tuft() || library.variants_of(rule).is_some() {
                continue;
            }
            let shapes = shapes(rule, library.of_files.len(), &mut sheets)
                .map_err(|error| errors.push(error));
            let first = library.variants.len();
            library.variants.extend(shapes.into_iter().flatten().map(|[fine, coarse]| Variant {
                impostor: impostors.add(&fine, &sheets),
                fine,
                coarse,
            }));
            let indices = (first..library.variants.len()).collect();
            match rule.file.is_empty() {
                true => library.of_models.insert(rule.model, indices),
                false => library.of_files.insert(rule.file.clone(), indices),
            };
        }
        let mut stack = TextureArray::new(models::SIDE);
        sheets.into_iter().for_each(|sheet| stack.push_cutout(sheet));
        (library, LibraryTextures { sheets: stack, impostors, errors })
    }

    /// The index of an object's variant, unless its file could not be read.
    pub fn variant_of(&self, object: &Object) -> Option<usize> {
        let indices = self.variants_of(object.rule)?;
        indices.get(portable::index(variant_seed(object), VARIANTS)).or(indices.first()).copied()
    }

    fn variants_of(&self, rule: &ScatterRule) -> Option<&Vec<usize>> {
        if rule.file.is_empty() {
            self.of_models.get(&rule.model)
        } else {
            self.of_files.get(&rule.file)
        }
    }
}

/// What an object's shape is generated from.
pub(super) fn variant_seed(object: &Object) -> Seed {
    Seed(object.seed.0 % VARIANTS as u64)
}

fn shapes(
    rule: &ScatterRule,
    files_read: usize,
    sheets: &mut Vec<Vec<Vec4>>,
) -> Result<Vec<[ModelMesh; 2]>, ModelError> {
    if rule.file.is_empty() {
        let details = |variant| {
            [ModelLod::Fine, ModelLod::Coarse]
                .map(|detail| generate(rule.model, Seed(variant as u64), detail))
        };
        return Ok((0..VARIANTS).map(details).collect());
    }
    if files_read >= MOST_FILES {
        let cause = format!("a recipe can use {MOST_FILES} files at most").into();
        return Err(ModelError { path: rule.file.clone().into(), cause });
    }
    imported_model::open(rule.file.as_ref(), sheets).map(|shape| vec![[shape.clone(), shape]])
}

fn generate(model: Model, seed: Seed, detail: ModelLod) -> ModelMesh {
    match model {
        Model::Conifer => conifer::grow(seed, detail),
        Model::Broadleaf => broadleaf_tree::grow(&broadleaf_tree::OAK, seed, detail),
        Model::Birch => broadleaf_tree::grow(&broadleaf_tree::BIRCH, seed, detail),
        Model::Bush | Model::Grass | Model::Flowers => {
            broadleaf_tree::grow(&broadleaf_tree::BUSH, seed, detail)
        }
        Model::Palm => palm_and_cactus::palm(seed, detail),
        Model::Cactus => palm_and_cactus::cactus(seed, detail),
        Model::Rock => rocks_and_logs::rock(seed, detail),
        Model::Log => rocks_and_logs::log(seed, detail),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_model_is_sound_and_reaches_into_the_ground() {
        for (&model, variant) in
            Model::ALL.iter().flat_map(|model| (0..VARIANTS).map(move |variant| (model, variant)))
        {
            let [fine, coarse] = [ModelLod::Fine, ModelLod::Coarse]
                .map(|detail| generate(model, Seed(variant as u64), detail));
            assert!(
                coarse.triangles.len() < fine.triangles.len() && fine.triangles.len() < 2000,
                "{model:?}"
            );
            assert!((fine.top() - coarse.top()).abs() < 0.25, "{model:?}");
            for shape in [fine, coarse] {
                assert!(
                    shape
                        .vertices
                        .iter()
                        .all(|vertex| vertex.position.is_finite() && vertex.normal.is_normalized()),
                    "{model:?}"
                );
                assert!(shape.vertices.iter().any(|vertex| vertex.position.y < -0.01), "{model:?}");
            }
        }
    }
}
