//! One world at one quality, as entities. A new landscape is built out of sight, and takes the old
//! one's place when it is whole.

use std::sync::Arc;

use bevy::prelude::*;

use super::cave_meshes::CaveMeshCache;
use crate::terrain::{Terrain, TerrainSystems, viewpoint::UpdateViewpoint};

/// Its streams are its children.
#[derive(Component, Clone, Deref)]
#[require(Transform, Visibility::Hidden, CaveMeshCache)]
pub(crate) struct Landscape(Terrain);

/// Marks the landscape that is drawn and walked on.
#[derive(Component)]
pub(crate) struct Shown;

/// Triggered as a landscape is shown, while the one before it is still there.
#[derive(Event)]
pub(crate) struct Swap {
    pub old: Option<Entity>,
    pub new: Entity,
}

/// Starts the streams of new landscapes.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SpawnStreams;

pub(super) fn plugin(app: &mut App) {
    app.configure_sets(PostUpdate, SpawnStreams.in_set(TerrainSystems::Follow).after(begin));
    app.add_systems(
        PostUpdate,
        begin
            .run_if(resource_changed::<Terrain>)
            .in_set(TerrainSystems::Follow)
            .after(UpdateViewpoint),
    );
}

pub(crate) fn begin(
    mut commands: Commands,
    terrain: Res<Terrain>,
    mut landscapes: Query<(Entity, &mut Landscape, Has<Shown>)>,
) {
    // Colours are no part of any mesh, so a landscape that differs only in them will do.
    let will_do = |old: &Terrain| {
        (old.quality, old.reach()) == (terrain.quality, terrain.reach())
            && Arc::ptr_eq(&old.world.uplift, &terrain.world.uplift)
            && old.world.recipe().has_geometry_of(terrain.world.recipe())
    };
    let mut is_served = false;
    for (entity, mut landscape, is_shown) in &mut landscapes {
        if will_do(&landscape) {
            (landscape.0, is_served) = (terrain.clone(), true);
        } else if !is_shown {
            commands.entity(entity).despawn();
        }
    }
    if !is_served {
        commands.spawn((Name::new("Landscape"), Landscape(terrain.clone())));
    }
}
