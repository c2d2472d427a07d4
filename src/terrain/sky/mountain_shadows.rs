//! Streams a wide map of heights around the viewer. `daylight.rs` turns it into the horizon map, which
//! holds the shadows of mountains beyond the range of shadow maps.

use std::sync::Arc;

use bevy::prelude::*;

use crate::{
    mesh::{ChunkKey, horizon_map::HorizonHeights},
    terrain::{
        Daylight,
        streaming::{
            job_queue::JobOutput,
            landscape::{Landscape, Shown, SpawnStreams},
            stream::{Stream, StreamRadius},
        },
    },
};

/// The heights are sampled again about this many times while the viewer goes one view distance.
const UPDATES_PER_VIEW_DISTANCE: f64 = 8.0;
/// After every other kind of job.
const PRIORITY: f32 = 9.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, spawn_horizon_stream.in_set(SpawnStreams));
}

/// Gives a newly shown landscape a stream of just the square under the viewer, whose job samples the
/// heights out to the view distance.
fn spawn_horizon_stream(
    mut commands: Commands,
    mut daylight: ResMut<Daylight>,
    landscapes: Query<(Entity, &Landscape), Added<Shown>>,
) {
    for (entity, landscape) in &landscapes {
        daylight.set_heights(None);
        let world = landscape.world.clone();
        let view_distance = landscape.effective_view_distance();
        let finest_squares = view_distance / UPDATES_PER_VIEW_DISTANCE / ChunkKey::size_at_level(0);
        let level = (finest_squares as u32).max(1).ilog2() as u8;
        commands.spawn((
            Stream::new(move |key| sample_heights(&world, key, view_distance)),
            StreamRadius { level, radius: 0.0, priorities: (PRIORITY, PRIORITY) },
            ChildOf(entity),
        ));
    }
}

/// Samples the heights within `view_distance` metres of a square. The output gives them to [`Daylight`].
fn sample_heights(world: &crate::World, key: ChunkKey, view_distance: f64) -> JobOutput {
    let spacing = HorizonHeights::spacing(view_distance);
    let centre = (key.centre() / spacing).round() * spacing;
    let heights = Arc::new(HorizonHeights::sample(world, centre, view_distance));
    JobOutput::new(0, |world, _| world.resource_mut::<Daylight>().set_heights(Some(heights)))
}
