//! Brings a landscape up to date with edits, by making again only the squares that they touch.

use std::sync::Arc;

use bevy::prelude::*;

use super::{
    job_source::JobSource,
    landscape::{Landscape, SpawnStreams, sync_landscapes},
    stream::Stream,
};
use crate::terrain::{JobQueue, TerrainSystems};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        remake_edited_squares
            .in_set(TerrainSystems::Follow)
            .after(sync_landscapes)
            .before(SpawnStreams),
    );
}

/// Gives a landscape's jobs its latest world, and marks the squares that differ in it as stale.
///
/// It waits until the last edit shows. So the ground keeps up with a brush at whatever pace it can,
/// rather than start again at every move.
fn remake_edited_squares(
    landscapes: Query<(&Landscape, &JobSource, &Children)>,
    mut streams: Query<&mut Stream>,
    jobs: Res<JobQueue>,
) {
    for (landscape, source, children) in &landscapes {
        let built = source.world();
        if Arc::ptr_eq(&built, &landscape.world)
            || streams.iter_many(children).any(Stream::is_holding_back)
        {
            continue;
        }
        let edited = landscape.world.edits.differences_from(&built.edits);
        // First, so that every job which is not yet in flight reads the new world.
        source.replace(landscape.world.clone());
        for child in children.iter().filter(|_| !edited.is_empty()) {
            if let Ok(mut stream) = streams.get_mut(child) {
                stream.mark_stale(&edited, jobs.in_flight(child));
            }
        }
    }
}
