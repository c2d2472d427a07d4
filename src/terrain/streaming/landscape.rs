//! The root entity of one world at one quality.
//!
//! When [`Terrain`] changes, a new landscape is built out of sight. `swap.rs` then shows it in place of
//! the old one. So there are at most two: one shown, and one being built.

use std::sync::Arc;

use bevy::prelude::*;

use super::job_source::JobSource;
use crate::terrain::{Terrain, TerrainSystems, viewpoint::UpdateViewpoint};

/// A landscape, with the settings that it was built for. Its streams are its children.
#[derive(Component, Clone, Deref)]
#[require(Transform, Visibility::Hidden)]
pub(crate) struct Landscape(Terrain);

/// Marks the landscape that is drawn and walked on.
#[derive(Component)]
pub(crate) struct Shown;

/// Triggered as a landscape is shown, before the one that it replaces is despawned.
#[derive(Event)]
pub(crate) struct LandscapeSwapped {
    pub old: Option<Entity>,
    pub new: Entity,
}

/// The systems that spawn the streams of new landscapes.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SpawnStreams;

pub(super) fn plugin(app: &mut App) {
    app.configure_sets(
        PostUpdate,
        SpawnStreams.in_set(TerrainSystems::Follow).after(sync_landscapes),
    );
    app.add_systems(
        PostUpdate,
        sync_landscapes
            .run_if(resource_changed::<Terrain>)
            .in_set(TerrainSystems::Follow)
            .after(UpdateViewpoint),
    );
}

/// Makes sure that a landscape matches [`Terrain`]: reuses one whose geometry fits, or else spawns one.
/// A hidden landscape that no longer fits is despawned.
pub(crate) fn sync_landscapes(
    mut commands: Commands,
    terrain: Res<Terrain>,
    mut landscapes: Query<(Entity, &mut Landscape, Has<Shown>)>,
) {
    let mut has_match = false;
    for (entity, mut landscape, is_shown) in &mut landscapes {
        if have_same_geometry(&landscape, &terrain) {
            landscape.0 = terrain.clone();
            has_match = true;
        } else if !is_shown {
            commands.entity(entity).despawn();
        }
    }
    if !has_match {
        let source = JobSource::new(terrain.world.clone());
        commands.spawn((Name::new("Landscape"), Landscape(terrain.clone()), source));
    }
}

/// Whether two settings give the same meshes. They may differ in colours, which are in no mesh, and
/// in edits, which `remake.rs` sees to.
fn have_same_geometry(old: &Terrain, new: &Terrain) -> bool {
    old.quality == new.quality
        && old.effective_view_distance() == new.effective_view_distance()
        && Arc::ptr_eq(&old.world.uplift, &new.world.uplift)
        && old.world.recipe().has_same_geometry(new.world.recipe())
}
