//! The messages that tell an app when ground chunks are loaded and unloaded.

use bevy::{math::DVec2, prelude::*};

use super::GroundChunk;

/// Written when a chunk of ground has been made. Chunks of several sizes overlap, and the finest
/// that is ready is drawn.
#[derive(Message, Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ChunkLoaded {
    /// It stands at the chunk's north-west corner, at sea level. Its children show and go with it.
    pub entity: Entity,
    /// That corner, in world metres.
    pub north_west: DVec2,
    /// Its width: 32 m at full detail, and twice that at each coarser level.
    pub size: f64,
}

/// Written when a chunk of ground has been dropped.
#[derive(Message, Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ChunkUnloaded {
    /// The entity that it had.
    pub entity: Entity,
    /// Its north-west corner, in world metres.
    pub north_west: DVec2,
    /// Its width, in metres.
    pub size: f64,
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<ChunkLoaded>()
        .add_message::<ChunkUnloaded>()
        .add_observer(write_chunk_loaded)
        .add_observer(write_chunk_unloaded);
}

fn write_chunk_loaded(
    added: On<Add, GroundChunk>,
    chunks: Query<&GroundChunk>,
    mut messages: MessageWriter<ChunkLoaded>,
) {
    if let Ok(GroundChunk { key, .. }) = chunks.get(added.entity) {
        messages.write(ChunkLoaded {
            entity: added.entity,
            north_west: key.north_west(),
            size: key.size(),
        });
    }
}

fn write_chunk_unloaded(
    removed: On<Remove, GroundChunk>,
    chunks: Query<&GroundChunk>,
    mut messages: MessageWriter<ChunkUnloaded>,
) {
    if let Ok(GroundChunk { key, .. }) = chunks.get(removed.entity) {
        messages.write(ChunkUnloaded {
            entity: removed.entity,
            north_west: key.north_west(),
            size: key.size(),
        });
    }
}
