//! Generates the ground's texture arrays, and uploads the recipe's ground layers and plant tints.

use bevy::{
    image::ImageSampler,
    prelude::*,
    render::{renderer::RenderAdapterInfo, storage::ShaderBuffer},
};

use super::{assets, packed_paints, seasons::Phenology};
use crate::{
    art::textures::ground::GroundTextures,
    recipe::TextureFile,
    terrain::{
        BackgroundTasks, Calendar, LocalWeather, SharedBindings, Terrain, TerrainSystems,
        streaming::landscape::{self, Landscape, Shown, SpawnStreams},
    },
};

/// The anisotropic filtering of the ground's colours.
const ANISOTROPY: u16 = 8;

/// The ground's texture arrays for the world in [`Terrain`].
#[derive(Resource, Default)]
pub(crate) struct GroundTextureAssets {
    /// The recipe's ground textures, which they are made from.
    files: Option<Vec<TextureFile>>,
    pub colours: Handle<Image>,
    pub normals: Handle<Image>,
    /// Each texture's mean colour; `None` until the textures are ready.
    pub mean_colours: Option<Vec<Vec3>>,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<GroundTextureAssets>().add_systems(
        PostUpdate,
        (
            generate_ground_textures
                .run_if(resource_changed::<Terrain>)
                .in_set(TerrainSystems::Follow)
                .after(landscape::sync_landscapes)
                .before(SpawnStreams),
            upload_paints_and_tints.in_set(TerrainSystems::Place),
        ),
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

/// Rewrites the buffers of ground layers and of plant tints when the shown landscape, its textures or
/// the season change. This is how a change of colour shows without any mesh being rebuilt.
fn upload_paints_and_tints(
    shown: Single<(Ref<Landscape>, Ref<Shown>)>,
    textures: Res<GroundTextureAssets>,
    bindings: Res<SharedBindings>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    (calendar, weather): (Res<Calendar>, Res<LocalWeather>),
    mut last_season: Local<Phenology>,
) {
    let (landscape, shown) = &*shown;
    let recipe = landscape.world.recipe();
    let season = Phenology::new(calendar.year_share(), weather.climate.seasonality());
    let is_stale = std::mem::replace(&mut *last_season, season) != season
        || landscape.is_changed()
        || shown.is_added()
        || textures.is_changed();
    if is_stale
        && textures.files.as_ref() == Some(&recipe.ground_textures())
        && let Some(mean_colours) = &textures.mean_colours
    {
        for (handle, bytes) in [
            (
                &bindings.paints,
                packed_paints::pack_paints(&season.with_grass(recipe), mean_colours),
            ),
            (&bindings.tints, bytemuck::cast_slice(&season.tints(recipe)).to_vec()),
        ] {
            if let Some(mut buffer) = buffers.get_mut(handle) {
                buffer.data = Some(bytes);
            }
        }
    }
}
