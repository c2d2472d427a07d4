//! Gives each landscape its models once they are built, which starts its plants and buildings.

use std::sync::Arc;

use bevy::prelude::*;

use super::landscape::{Landscape, SpawnStreams};
use crate::terrain::{
    PropAssets, PropMaterial, TerrainMaterial, add_material, render::prop_assets::PropSet,
};

/// On a landscape whose models are built. Adding it spawns the streams of plants and of buildings.
#[derive(Component, Clone)]
pub(super) struct LandscapeProps {
    pub props: Arc<PropSet>,
    /// Shared by scattered models and buildings, so that they can be batched.
    pub material: MeshMaterial3d<TerrainMaterial<PropMaterial>>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, attach_props.in_set(SpawnStreams));
}

/// Adds [`LandscapeProps`] to each landscape that lacks it, if its recipe's models are ready.
fn attach_props(
    mut commands: Commands,
    prop_assets: Res<PropAssets>,
    landscapes: Query<(Entity, &Landscape), Without<LandscapeProps>>,
) {
    for (entity, landscape) in &landscapes {
        let Some(props) = prop_assets.props_for(landscape.world.recipe()).cloned() else {
            continue;
        };
        let quality = landscape.quality;
        commands.queue(move |world: &mut World| {
            let material = PropMaterial { textures: props.textures.clone() };
            let material = add_material(world, quality, material);
            world.entity_mut(entity).insert(LandscapeProps { props, material });
        });
    }
}
