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
            job_source::JobSource,
            landscape::{Landscape, Shown, SpawnStreams},
            stream::{Stream, StreamRadius},
        },
    },
};

/// One layer of the map covers a view of up to this many metres.
const MAX_SINGLE_RADIUS: f64 = 24_000.0;
/// A longer view gets a near layer too, of this radius, so that shadows close by stay sharp.
const NEAR_RADIUS: f64 = 16_000.0;
/// The heights are sampled again about this many times while the viewer goes the near layer's radius.
const UPDATES_PER_RADIUS: f64 = 8.0;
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
    landscapes: Query<(Entity, &Landscape, &JobSource), Added<Shown>>,
) {
    for (entity, landscape, source) in &landscapes {
        daylight.set_heights(None);
        let source = source.clone();
        let view_distance = landscape.effective_view_distance();
        let finest_squares =
            near_radius(view_distance) / UPDATES_PER_RADIUS / ChunkKey::size_at_level(0);
        let level = (finest_squares as u32).max(1).ilog2() as u8;
        let spacing = HorizonHeights::spacing(near_radius(view_distance));
        commands.spawn((
            Stream::new(move |key| sample_heights(&source.world(), key, view_distance))
                .touched_when(move |key, edited| {
                    edited.touches(key.bounds().grown(view_distance), spacing)
                }),
            StreamRadius { level, radius: 0.0, priorities: (PRIORITY, PRIORITY) },
            ChildOf(entity),
        ));
    }
}

/// Samples the heights within `view_distance` metres of a square. The output gives them to [`Daylight`].
fn sample_heights(world: &crate::World, key: ChunkKey, view_distance: f64) -> JobOutput {
    let sample = |radius: f64| {
        let spacing = HorizonHeights::spacing(radius);
        Arc::new(HorizonHeights::sample(world, (key.centre() / spacing).round() * spacing, radius))
    };
    let near = sample(near_radius(view_distance));
    let far = if view_distance > MAX_SINGLE_RADIUS { sample(view_distance) } else { near.clone() };
    let heights = [near, far];
    JobOutput::new(0, |world, _| world.resource_mut::<Daylight>().set_heights(Some(heights)))
}

/// The radius of the map's near layer, in metres.
fn near_radius(view_distance: f64) -> f64 {
    if view_distance > MAX_SINGLE_RADIUS { NEAR_RADIUS } else { view_distance }
}
