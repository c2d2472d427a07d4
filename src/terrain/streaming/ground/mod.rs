//! Streams the ground, as a quadtree of chunks.

pub(super) mod apply_lod;
mod chunk;
mod messages;

use bevy::{ecs::system::SystemParam, prelude::*};

pub(crate) use apply_lod::Quadtree;
pub use messages::{ChunkLoaded, ChunkUnloaded};

use super::{
    job_source::JobSource,
    landscape::{Landscape, Shown, SpawnStreams},
    stream::Stream,
};
use crate::mesh::{
    ChunkKey, KeySet,
    chunk::{Chunk, HeightField},
};

/// On a square of the ground's stream. Its water and its cave are its children.
#[derive(Component)]
pub(crate) struct GroundChunk {
    key: ChunkKey,
    /// Kept on the CPU for queries.
    pub height_field: HeightField,
}

/// Finds which chunks are drawn from their entities, so that a check for holes need not trust the
/// [`Quadtree`].
#[derive(SystemParam)]
pub(crate) struct Coverage<'w, 's> {
    shown: Query<'w, 's, &'static Children, With<Shown>>,
    quadtrees: Query<'w, 's, &'static Children, With<Quadtree>>,
    chunks: Query<'w, 's, (&'static GroundChunk, &'static Visibility)>,
}

impl Coverage<'_, '_> {
    /// The keys of the shown landscape's chunks that are not hidden.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn drawn_chunks(&self) -> KeySet {
        self.quadtrees
            .iter_many(self.shown.iter().flatten())
            .flat_map(|squares| self.chunks.iter_many(squares))
            .filter(|(_, visibility)| **visibility != Visibility::Hidden)
            .map(|(chunk, _)| chunk.key)
            .collect()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, spawn_ground_streams.in_set(SpawnStreams));
    app.add_plugins((messages::plugin, apply_lod::plugin));
}

/// Starts streaming the ground of each new landscape.
fn spawn_ground_streams(
    mut commands: Commands,
    landscapes: Query<(Entity, &Landscape, &JobSource), Added<Landscape>>,
) {
    for (entity, landscape, source) in &landscapes {
        let (source, quality) = (source.clone(), landscape.quality);
        commands.queue(move |world: &mut World| {
            let builder = chunk::ChunkBuilder::new(world, source.clone(), quality);
            let stream = Stream::new(move |key| builder.build(key))
                .touched_when(move |key, edited| {
                    Chunk::is_touched(&source.world(), key, quality, edited)
                })
                .replaced_together();
            world.spawn((stream, Quadtree::default(), ChildOf(entity)));
        });
    }
}
