//! Uploads the recipe's ground layers and plant tints, as the season colours them.

use bevy::{prelude::*, render::storage::ShaderBuffer};

use super::{ground_textures::GroundTextureAssets, packed_paints, seasons::Phenology};
use crate::terrain::{
    Calendar, LocalWeather, SharedBindings, TerrainSystems,
    streaming::landscape::{Landscape, Shown},
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, upload_paints_and_tints.in_set(TerrainSystems::Place));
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
