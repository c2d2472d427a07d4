//! The meshes and textures of props, which are the plants and rocks that a world scatters.

use std::sync::Arc;

use bevy::{
    mesh::{MeshTag, VertexAttributeValues},
    prelude::*,
};

use super::{
    assets::{self, BoundedMesh, MeshComponents},
    constants::MAX_SWAY,
    vertex_attributes::{COLOUR, NORMAL, TEXTURE_AND_FLAGS, pack_normal},
};
use crate::{
    art::{ModelLibrary, ModelLod, ModelMesh, ModelSource, textures::encode_colour},
    recipe::{Model, Recipe},
    terrain::{BackgroundTasks, Progress, Terrain, TerrainSystems},
    world::scatter::ScatterObject,
};

/// The flags of a prop's `MeshTag`, above the 24 bits of its tint. `shaders/props/model.wgsl` reads them.
const TAG_FINE: u32 = 1 << 24;
const TAG_COARSE: u32 = 1 << 25;
const TAG_SWAYS: u32 = 1 << 26;
/// The tag of a building or a creature, which is neither tinted nor swayed. It is not zero, as that is the traveller's.
pub(crate) const BUILDING_TAG: MeshTag = MeshTag(1 << 27);

/// The props of the world in [`Terrain`].
#[derive(Resource, Default)]
pub(crate) struct PropAssets {
    /// The models that `props` holds, or will once it is built.
    requested: Option<Vec<(u16, ModelSource)>>,
    props: Option<Arc<PropSet>>,
}

/// Everything that is needed to draw one recipe's props.
pub(crate) struct PropSet {
    pub library: ModelLibrary,
    /// The fine and the coarse mesh of each of the library's variants.
    pub meshes: Vec<[MeshComponents; 2]>,
    /// The texture array of all models.
    pub textures: Handle<Image>,
    pub impostor_colours: Handle<Image>,
    /// Normals, with ambient occlusion and the mask of what is tinted.
    pub impostor_normals: Handle<Image>,
}

impl PropAssets {
    /// The texture array that models are drawn with, once it is ready.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn model_textures(&self) -> Option<Handle<Image>> {
        self.props.as_ref().map(|props| props.textures.clone())
    }

    /// The props, if they are built and are those that `recipe` scatters.
    pub fn props_for(&self, recipe: &Recipe) -> Option<&Arc<PropSet>> {
        self.props
            .as_ref()
            .filter(|_| self.requested.as_ref() == Some(&ModelSource::of_each_rule(recipe)))
    }
}

pub(super) fn plugin(app: &mut App) {
    // Props wait for the ground, which is more urgent. In fast flight, only coarse ground ever loads.
    let has_ground = |progress: Res<Progress>| progress.has_ground || progress.covers_view;
    app.init_resource::<PropAssets>()
        .add_systems(PostUpdate, build_props.run_if(has_ground).in_set(TerrainSystems::Plan));
}

/// Starts a task that builds the props, at first and whenever the recipe scatters other models.
pub(crate) fn build_props(
    terrain: Res<Terrain>,
    mut prop_assets: ResMut<PropAssets>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    if !terrain.is_changed() {
        return;
    }
    let requested = Some(ModelSource::of_each_rule(terrain.world.recipe()));
    if prop_assets.requested == requested {
        return;
    }
    *prop_assets = PropAssets { requested: requested.clone(), props: None };
    let generator = terrain.world.clone();
    tasks.spawn(move || {
        let (library, pictures) = ModelLibrary::new(generator.recipe());
        for error in &pictures.errors {
            error!("{error}");
        }
        let meshes: Vec<_> = library
            .variants
            .iter()
            .map(|variant| [&variant.fine, &variant.coarse].map(bounded_prop_mesh))
            .collect();
        let images =
            [pictures.model_textures, pictures.impostors.colours, pictures.impostors.normals]
                .map(assets::repeating_image);
        move |world: &mut World| {
            let is_still_wanted = world.resource::<PropAssets>().requested == requested;
            if !is_still_wanted {
                return;
            }
            let meshes =
                meshes.into_iter().map(|lods| lods.map(|mesh| mesh.add_to(world))).collect();
            let [textures, impostor_colours, impostor_normals] =
                images.map(|image| assets::add_image(world, image));
            let props = PropSet { library, meshes, textures, impostor_colours, impostor_normals };
            world.resource_mut::<PropAssets>().props = Some(Arc::new(props));
        }
    });
}

/// Packs an object's tint, its level of detail, and whether wind sways it, for the shader.
pub(crate) fn mesh_tag(object: &ScatterObject, lod: ModelLod) -> MeshTag {
    let is_rigid =
        matches!(object.rule.model, Model::Rock | Model::Log | Model::Cactus | Model::Wall);
    let sway = if is_rigid { 0 } else { TAG_SWAYS };
    MeshTag(object.packed_tint() | lod.pick(TAG_FINE, TAG_COARSE) | sway)
}

/// Converts a model to a mesh with the attributes that `PropMaterial` reads.
pub(crate) fn prop_mesh(model: &ModelMesh) -> Mesh {
    let vertices = || model.vertices.iter();
    let positions: Vec<_> = vertices().map(|vertex| vertex.position).collect();
    let normals = vertices().map(|vertex| pack_normal(vertex.normal)).collect();
    let uvs: Vec<_> = vertices().map(|vertex| vertex.uv).collect();
    let colours =
        vertices().map(|vertex| encode_colour(vertex.material.colour, vertex.openness)).collect();
    let flags = vertices().map(|vertex| {
        let material = &vertex.material;
        [
            material.layer as u8,
            material.is_tinted.into(),
            material.is_leaf.into(),
            u8::from(material.is_emissive) + u8::from(material.is_aflame),
        ]
    });
    assets::triangle_mesh(assets::narrow_indices(&model.triangles))
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(NORMAL, VertexAttributeValues::Snorm8x4(normals))
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
        .with_inserted_attribute(COLOUR, VertexAttributeValues::Unorm8x4(colours))
        .with_inserted_attribute(TEXTURE_AND_FLAGS, VertexAttributeValues::Uint8x4(flags.collect()))
}

/// The mesh of a model, with bounds that leave room for wind.
pub(crate) fn bounded_prop_mesh(model: &ModelMesh) -> BoundedMesh {
    let (min, max) = model.bounds();
    BoundedMesh { mesh: prop_mesh(model), bounds: (min - MAX_SWAY, max + MAX_SWAY) }
}
