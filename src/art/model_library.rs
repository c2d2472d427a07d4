//! The meshes, impostors and textures of every model that a recipe scatters.

use std::{collections::HashMap, ops::Range};

use glam::Vec4;

use super::{
    ModelLod, ModelMesh,
    imported_model::{self, ModelError},
    impostor::{Impostor, ImpostorTextures},
    plants::{self, Form, cactus},
    rocks_and_logs,
    textures::{TextureArray, models},
};
use crate::{
    noise::{Seed, portable},
    recipe::{Model, Recipe, ScatterRule, Species},
    world::scatter::{ScatterObject, rule_id},
};

/// The number of shapes that a cactus, a rock and a log each come in.
pub(super) const VARIANTS: usize = 4;
/// The form of each variant of a species. The last is made only for a species of which some are dead.
const FORMS: [Form; 5] = [Form::Young, Form::Mature, Form::Mature, Form::Old, Form::Dead];
/// The ages at which a tree is no longer young, and becomes old.
const YOUNG_UNTIL: f32 = 0.08;
const OLD_FROM: f32 = 0.55;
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
    /// What each rule is drawn with, by the rule's id. A file that could not be read has no variants.
    by_rule: HashMap<u16, (Range<usize>, Source)>,
}

/// What a rule's model is made from.
#[derive(Clone, PartialEq)]
pub(crate) enum Source {
    File(String),
    /// A species, and whether any of its trees are dead.
    Tree(Species, bool),
    Cactus,
    Rock,
    Log,
    Wall,
}

impl Source {
    /// That of each rule of a recipe, other than tufts, with the rule's id.
    pub fn of_each_rule(recipe: &Recipe) -> Vec<(u16, Self)> {
        let rules = || recipe.biomes.iter().flat_map(|biome| &biome.scatter);
        let of_rule = |rule: &ScatterRule| match (recipe.drawn_species(rule), rule.model) {
            _ if !rule.file.is_empty() => Self::File(rule.file.clone()),
            (Some(species), _) => {
                let has_dead = rules()
                    .any(|rule| rule.dead > 0.0 && recipe.drawn_species(rule) == Some(species));
                Self::Tree(species.without_colours(), has_dead)
            }
            (None, Model::Cactus) => Self::Cactus,
            (None, Model::Log) => Self::Log,
            (None, Model::Wall) => Self::Wall,
            (None, _) => Self::Rock,
        };
        let mut sources = Vec::new();
        for (index, biome) in recipe.biomes.iter().enumerate() {
            let models = biome.scatter.iter().enumerate().filter(|(_, rule)| !rule.is_tuft());
            sources.extend(models.map(|(number, rule)| (rule_id(index, number), of_rule(rule))));
        }
        sources
    }

    /// The fine and coarse meshes of each of its variants. A file gives one variant, and its textures
    /// are added to `layers`.
    fn meshes(&self, layers: &mut Vec<Vec<Vec4>>) -> Result<Vec<[ModelMesh; 2]>, ModelError> {
        let variants = |count: usize, mesh: &dyn Fn(Seed, ModelLod) -> ModelMesh| {
            let both = |index| [ModelLod::Fine, ModelLod::Coarse].map(|lod| mesh(Seed(index), lod));
            Ok((0..count as u64).map(both).collect())
        };
        match self {
            Self::File(file) => {
                imported_model::open(file.as_ref(), layers).map(|mesh| vec![[mesh.clone(), mesh]])
            }
            Self::Tree(species, has_dead) => {
                variants(FORMS.len() - usize::from(!has_dead), &|seed, lod| {
                    plants::tree_mesh(species, FORMS[portable::index(seed, FORMS.len())], seed, lod)
                })
            }
            Self::Cactus => variants(VARIANTS, &cactus::generate_mesh),
            Self::Rock => variants(VARIANTS, &rocks_and_logs::rock_mesh),
            Self::Log => variants(VARIANTS, &rocks_and_logs::log_mesh),
            Self::Wall => variants(VARIANTS, &rocks_and_logs::wall_mesh),
        }
    }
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
        let mut library = Self { variants: Vec::new(), by_rule: HashMap::new() };
        let mut layers = models::paint_all();
        let mut impostors = ImpostorTextures::new();
        let mut errors = Vec::new();
        // A texture array needs a layer, even in a recipe that scatters no models.
        impostors.bake(&rocks_and_logs::rock_mesh(Seed(0), ModelLod::Coarse), &layers);

        let mut files = 0;
        for (id, source) in Source::of_each_rule(recipe) {
            if let Some(known) = library.by_rule.values().find(|(_, known)| *known == source) {
                library.by_rule.insert(id, known.clone());
                continue;
            }
            let first = library.variants.len();
            files += usize::from(matches!(source, Source::File(_)));
            let meshes = match &source {
                Source::File(file) if files > MAX_FILES => {
                    let cause = format!("a recipe can use {MAX_FILES} files at most").into();
                    Err(ModelError { path: file.into(), cause })
                }
                _ => source.meshes(&mut layers),
            };
            match meshes {
                Ok(meshes) => {
                    for [fine, coarse] in meshes {
                        let impostor = impostors.bake(&coarse, &layers);
                        library.variants.push(ModelVariant { fine, coarse, impostor });
                    }
                }
                Err(error) => errors.push(error),
            }
            library.by_rule.insert(id, (first..library.variants.len(), source));
        }

        let mut textures = TextureArray::new(models::SIDE);
        for layer in layers {
            textures.push_cutout(layer);
        }
        (library, LibraryTextures { model_textures: textures, impostors, errors })
    }

    /// The index in `variants` that an object is drawn with, unless its file could not be read.
    pub fn variant_of(&self, object: &ScatterObject) -> Option<usize> {
        let (variants, source) = self.by_rule.get(&object.rule_id)?;
        let index = match source {
            Source::File(_) => 0,
            Source::Tree(..) if object.is_dead() => 4,
            Source::Tree(..) if object.age() < YOUNG_UNTIL => 0,
            Source::Tree(..) if object.age() >= OLD_FROM => 3,
            Source::Tree(..) => 1 + portable::index(object.seed, 2),
            _ => variant_index(object),
        };
        variants.clone().nth(index)
    }
}

/// Which of the [`VARIANTS`] of a cactus, a rock or a log an object is.
pub(super) fn variant_index(object: &ScatterObject) -> usize {
    portable::index(object.seed, VARIANTS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_model_has_valid_vertices_and_reaches_into_the_ground() {
        let terra = Recipe::open("terra").unwrap();
        let mut sources: Vec<Source> = Vec::new();
        for (_, source) in Source::of_each_rule(&terra) {
            sources.extend((!sources.contains(&source)).then_some(source));
        }
        assert!(sources.iter().filter(|source| matches!(source, Source::Tree(..))).count() >= 12);
        for (index, source) in sources.iter().enumerate() {
            for [fine, coarse] in source.meshes(&mut Vec::new()).unwrap() {
                let triangles = [&coarse, &fine].map(|mesh| mesh.triangles.len());
                assert!(
                    triangles[0] < triangles[1] && triangles[1] < 3000,
                    "{index}: {triangles:?}"
                );
                assert!((fine.top() - coarse.top()).abs() < 0.25, "source {index}");
                for mesh in [fine, coarse] {
                    let mut vertices = mesh.vertices.iter();
                    assert!(
                        vertices.clone().any(|vertex| vertex.position.y < -0.01),
                        "source {index}"
                    );
                    assert!(
                        vertices.all(|at| at.position.is_finite() && at.normal.is_normalized())
                    );
                }
            }
        }
    }
}
