//! Generates the ground's texture arrays.

use bevy::{image::ImageSampler, prelude::*, render::renderer::RenderAdapterInfo};

use super::assets;
use crate::{
    art::textures::ground::GroundTextures,
    recipe::TextureFile,
    terrain::{
        BackgroundTasks, Terrain, TerrainSystems,
        streaming::landscape::{self, SpawnStreams},
    },
};

/// The anisotropic filtering of the ground's colours.
const ANISOTROPY: u16 = 8;

/// The ground's texture arrays for the world in [`Terrain`].
#[derive(Resource, Default)]
pub(crate) struct GroundTextureAssets {
    /// The recipe's ground textures, which they are made from.
    pub files: Option<Vec<TextureFile>>,
    pub colours: Handle<Image>,
    pub normals: Handle<Image>,
    /// Each texture's mean colour; `None` until the textures are ready.
    pub mean_colours: Option<Vec<Vec3>>,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<GroundTextureAssets>().add_systems(
        PostUpdate,
        generate_ground_textures
            .run_if(resource_changed::<Terrain>)
            .in_set(TerrainSystems::Follow)
            .after(landscape::sync_landscapes)
            .before(SpawnStreams),
    );
}

/// Starts a task that generates the texture arrays, at first and when the recipe's files change. Their
/// handles are reserved at once, so that chunks need not wait.
fn generate_ground_textures(
    terrain: Res<Terrain>,
    mut texture_assets: ResMut<GroundTextureAssets>,
    images: Res<Assets<Image>>,
    adapter: Option<Res<RenderAdapterInfo>>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    let files = terrain.world.recipe().ground_textures();
    if texture_assets.files.as_ref() == Some(&files) {
        return;
    }
    let colours = images.reserve_handle();
    let normals = images.reserve_handle();
    *texture_assets = GroundTextureAssets {
        files: Some(files.clone()),
        colours: colours.clone(),
        normals: normals.clone(),
        mean_colours: None,
    };
    // Mesa's software driver is over ten times slower with anisotropic filtering.
    let is_lavapipe = adapter.is_some_and(|adapter| adapter.name.starts_with("llvmpipe"));
    let anisotropy = if is_lavapipe { 1 } else { ANISOTROPY };
    tasks.spawn(move || {
        let textures = GroundTextures::new(&files);
        for error in &textures.errors {
            error!("{error}");
        }
        let mut colour_image = assets::repeating_image(textures.colours);
        let normal_image = assets::repeating_image(textures.normals);
        if let ImageSampler::Descriptor(sampler) = &mut colour_image.sampler {
            sampler.anisotropy_clamp = anisotropy;
        }
        move |world: &mut World| {
            assets::set_image(world, &colours, colour_image);
            assets::set_image(world, &normals, normal_image);
            let is_still_wanted = world.resource::<GroundTextureAssets>().colours == colours;
            if is_still_wanted {
                world.resource_mut::<GroundTextureAssets>().mean_colours = Some(textures.means);
            }
        }
    });
}
