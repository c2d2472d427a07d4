//! Streams the heights from which the shadows of far mountains are worked out.

use std::sync::Arc;

use bevy::prelude::*;

use crate::{
    mesh::horizon_map::Horizon,
    terrain::{
        Daylight,
        streaming::{
            job_queue::JobOutput,
            landscape::{Landscape, Shown, SpawnStreams},
            stream::{Stream, StreamRadius},
        },
    },
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, spawn_streams.in_set(SpawnStreams));
}

fn spawn_streams(
    mut commands: Commands,
    mut daylight: ResMut<Daylight>,
    landscapes: Query<(Entity, &Landscape), Added<Shown>>,
) {
    for (entity, landscape) in &landscapes {
        (daylight.has_horizon, daylight.heights) = (false, None);
        let (world, reach) = (landscape.world.clone(), landscape.reach());
        let stream = Stream::new(move |key| {
            let centre = (key.centre() / Horizon::spacing(reach)).round() * Horizon::spacing(reach);
            let heights = Arc::new(Horizon::survey(&world, centre, reach));
            JobOutput::new(0, |world, _| {
                let mut daylight = world.resource_mut::<Daylight>();
                (daylight.has_horizon, daylight.heights) = (false, Some((heights, true)));
            })
        });
        // It is surveyed again whenever the viewer has crossed about an eighth of it.
        commands.spawn((
            stream,
            StreamRadius {
                level: ((reach / 8.0 / 32.0) as u32).max(1).ilog2() as u8,
                reach: 0.0,
                urgency: (9.0, 9.0),
            },
            ChildOf(entity),
        ));
    }
}
