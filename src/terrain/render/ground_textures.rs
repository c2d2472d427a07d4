//! The ground's textures, the paints that say where each lies, and the tints of what stands on it.

use bevy::{
    image::ImageSampler,
    prelude::*,
    render::{renderer::RenderAdapterInfo, storage::ShaderBuffer},
};

use super::{assets, packed_paints};
use crate::{
    art::textures::ground::GroundTextures,
    recipe::TextureFile,
    terrain::{
        BackgroundTasks, SharedBindings, Terrain, TerrainSystems,
        streaming::landscape::{self, Landscape, Shown, SpawnStreams},
    },
    world::scatter::tints,
};

/// The textures of the world that is wanted.
#[derive(Resource, Default)]
pub(crate) struct GroundTextureAssets {
    files: Option<Vec<TextureFile>>,
    pub colours: Handle<Image>,
    pub normals: Handle<Image>,
    /// Each texture's mean colour, once they are drawn.
    pub means: Option<Vec<Vec3>>,
}

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<GroundTextureAssets>().add_systems(
        PostUpdate,
        (
            draw.run_if(resource_changed::<Terrain>)
                .in_set(TerrainSystems::Follow)
                .after(landscape::begin)
                .before(SpawnStreams),
            repaint.in_set(TerrainSystems::Place),
        ),
    );
}

fn draw(
    terrain: Res<Terrain>,
    mut surfaces: ResMut<GroundTextureAssets>,
    images: Res<Assets<Image>>,
    adapter: Option<Res<RenderAdapterInfo>>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    let files = terrain.world.recipe().textures.clone();
    if surfaces.files.as_ref() == Some(&files) {
        return;
    }
    let (colours, normals) = (images.reserve_handle(), images.reserve_handle());
    *surfaces = GroundTextureAssets {
        files: Some(files.clone()),
        colours: colours.clone(),
        normals: normals.clone(),
        means: None,
    };
    // Mesa's software driver is over ten times slower with it.
    let is_lavapipe = adapter.is_some_and(|adapter| adapter.name.starts_with("llvmpipe"));
    let anisotropy = if is_lavapipe { 1 } else { 8 };
    tasks.spawn(move || {
        let textures = GroundTextures::new(&files);
        textures.errors.iter().for_each(|error| error!("{error}"));
        let mut images = [textures.colours, textures.normals].map(assets::repeating_image);
        if let ImageSampler::Descriptor(sampler) = &mut images[0].sampler {
            sampler.anisotropy_clamp = anisotropy;
        }
        move |world: &mut World| {
            [&colours, &normals]
                .into_iter()
                .zip(images)
                .for_each(|(handle, image)| assets::set(world, handle, image));
            if world.resource::<GroundTextureAssets>().colours == colours {
                world.resource_mut::<GroundTextureAssets>().means = Some(textures.means);
            }
        }
    });
}

fn repaint(
    shown: Single<(Ref<Landscape>, Ref<Shown>)>,
    surfaces: Res<GroundTextureAssets>,
    bindings: Res<SharedBindings>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    let recipe = shown.0.world.recipe();
    if (shown.0.is_changed() || shown.1.is_added() || surfaces.is_changed())
        && surfaces.files.as_ref() == Some(&recipe.textures)
        && let Some(means) = &surfaces.means
    {
        for (handle, bytes) in [
            (&bindings.paints, packed_paints::packed(recipe, means)),
            (&bindings.tints, bytemuck::cast_slice(&tints(recipe)).to_vec()),
        ] {
            buffers
                .get_mut(handle)
                .into_iter()
                .for_each(|mut buffer| buffer.data = Some(bytes.clone()));
        }
    }
}
