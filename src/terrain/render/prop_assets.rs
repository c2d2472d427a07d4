//! The meshes and pictures of the models that a world scatters.

use std::sync::Arc;

use bevy::{
    mesh::{Indices, MeshTag, VertexAttributeValues},
    prelude::*,
};

use super::{
    assets::{self, BoundedMesh, Triangles},
    constants::SWAY,
    materials::{COLOUR, SKIN},
};
use crate::{
    art::{ModelLibrary, ModelLod, ModelMesh, textures::encode},
    recipe::{Model, Recipe},
    terrain::{BackgroundTasks, Progress, Terrain, TerrainSystems},
    world::scatter::Object,
};

/// The models of the world that is wanted.
#[derive(Resource, Default)]
pub(crate) struct PropAssets {
    /// The models and files that it was last asked to hold.
    asked: Option<Vec<(Model, String)>>,
    pub(crate) props: Option<Arc<Props>>,
}

type PropMesh =
    (Mesh3d, bevy::camera::primitives::Aabb, bevy::camera::visibility::NoAutoAabb, Triangles);

pub(crate) struct Props {
    pub library: ModelLibrary,
    /// The fine and the coarse mesh of each of the kit's variants.
    pub meshes: Vec<[PropMesh; 2]>,
    pub sheets: Handle<Image>,
    pub impostor_colours: Handle<Image>,
    pub impostor_forms: Handle<Image>,
}

impl PropAssets {
    /// The pictures that models are drawn with, once they are ready.
    pub fn sheets(&self) -> Option<Handle<Image>> {
        self.props.as_ref().map(|props| props.sheets.clone())
    }

    pub(crate) fn props_for(&self, recipe: &Recipe) -> Option<&Arc<Props>> {
        self.props.as_ref().filter(|_| self.asked.as_ref() == Some(&models(recipe)))
    }
}

pub(crate) fn plugin(app: &mut App) {
    // The ground comes first. In fast flight, only coarse ground ever does.
    let has_ground = |progress: Res<Progress>| progress.has_ground || progress.covers_view;
    app.init_resource::<PropAssets>()
        .add_systems(PostUpdate, stock.run_if(has_ground).in_set(TerrainSystems::Plan));
}

fn models(recipe: &Recipe) -> Vec<(Model, String)> {
    recipe
        .biomes
        .iter()
        .flat_map(|biome| &biome.scatter)
        .map(|rule| (rule.model, rule.file.clone()))
        .collect()
}

pub(crate) fn stock(
    terrain: Res<Terrain>,
    mut prop_assets: ResMut<PropAssets>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    if !terrain.is_changed() {
        return;
    }
    let (source, asked) = (terrain.world.clone(), Some(models(terrain.world.recipe())));
    if prop_assets.asked == asked {
        return;
    }
    *prop_assets = PropAssets { asked: asked.clone(), props: None };
    tasks.spawn(move || {
        let (library, pictures) = ModelLibrary::new(source.recipe());
        pictures.errors.iter().for_each(|error| error!("{error}"));
        let meshes: Vec<_> = library
            .variants
            .iter()
            .map(|variant| [&variant.fine, &variant.coarse].map(bounded))
            .collect();
        let images = [pictures.sheets, pictures.impostors.colours, pictures.impostors.forms]
            .map(assets::repeating_image);
        move |world: &mut World| {
            if world.resource::<PropAssets>().asked == asked {
                let meshes =
                    meshes.into_iter().map(|pair| pair.map(|mesh| mesh.add_to(world))).collect();
                let [sheets, impostor_colours, impostor_forms] =
                    images.map(|image| world.add_asset(image));
                world.resource_mut::<PropAssets>().props = Some(Arc::new(Props {
                    library,
                    meshes,
                    sheets,
                    impostor_colours,
                    impostor_forms,
                }));
            }
        }
    });
}

/// The tag of a building, which is neither tinted nor swayed.
pub(crate) const BUILDING: MeshTag = MeshTag(1 << 27);

/// What `shaders/prop.wgsl` needs to know about one object.
pub(crate) fn tag(object: &Object, detail: ModelLod) -> MeshTag {
    let sways = !matches!(object.rule.model, Model::Rock | Model::Log | Model::Cactus);
    MeshTag(object.look() | (detail.pick(1, 2) | u32::from(sways) << 2) << 24)
}

pub(crate) fn prop_mesh(shape: &ModelMesh) -> Mesh {
    let vertices = || shape.vertices.iter();
    let colours = vertices().map(|vertex| encode(vertex.skin.colour, vertex.openness));
    let skins = vertices().map(|vertex| {
        [
            vertex.skin.sheet as u8,
            vertex.skin.is_tinted.into(),
            vertex.skin.is_leaf.into(),
            vertex.skin.is_lit.into(),
        ]
    });
    assets::mesh(
        vertices().map(|vertex| vertex.position).collect(),
        Indices::U32(shape.triangles.concat()),
    )
    .with_inserted_attribute(
        Mesh::ATTRIBUTE_NORMAL,
        vertices().map(|vertex| vertex.normal).collect::<Vec<_>>(),
    )
    .with_inserted_attribute(
        Mesh::ATTRIBUTE_UV_0,
        vertices().map(|vertex| vertex.uv).collect::<Vec<_>>(),
    )
    .with_inserted_attribute(COLOUR, VertexAttributeValues::Unorm8x4(colours.collect()))
    .with_inserted_attribute(SKIN, VertexAttributeValues::Uint8x4(skins.collect()))
}

/// The mesh of a model, with bounds that leave room for wind.
pub(crate) fn bounded(shape: &ModelMesh) -> BoundedMesh {
    let (min, max) = shape.bounds();
    BoundedMesh { mesh: prop_mesh(shape), bounds: (min - SWAY, max + SWAY) }
}
