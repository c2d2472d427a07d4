//! The eye's adaptation: the picture brightens under trees and in caves, and is briefly too bright after.

use bevy::{math::DVec2, prelude::*, render::view::ColorGrading};

use crate::{
    game::loading::LoadingState,
    terrain::{BackgroundTasks, Ground, Terrain, WorldPosition},
};

/// The exposure in the open, and what a closed canopy and a cave add to it, in stops.
pub(super) const EXPOSURE: f32 = 0.42;
const UNDER_TREES: f32 = 0.45;
const IN_CAVE: f32 = 0.5;
/// About how long it takes, in seconds.
const ADAPTATION_TIME: f32 = 2.0;
/// The tree cover is looked up again when the camera has gone this many metres.
const COVER_STEP: f64 = 12.0;
/// Above this many metres over the ground, the camera is out of the trees.
const CANOPY_HEIGHT: f32 = 15.0;

/// The share of the sky that crowns hide near the camera.
#[derive(Resource, Default)]
pub(super) struct TreeCover {
    share: f32,
    asked_at: Option<DVec2>,
    is_waiting: bool,
}

pub(super) fn adapt(
    camera: Single<(&WorldPosition, &mut ColorGrading)>,
    (mut cover, mut tasks): (ResMut<TreeCover>, ResMut<BackgroundTasks>),
    (ground, terrain): (Ground, Res<Terrain>),
    (time, loading): (Res<Time>, Option<Res<LoadingState>>),
) {
    let (position, mut grading) = camera.into_inner();
    let Some(below) = ground.sample_below(position.0) else { return };
    let is_low = position.0.y as f32 - below.height < CANOPY_HEIGHT;
    let place = position.0.xz();
    if is_low
        && !cover.is_waiting
        && cover.asked_at.is_none_or(|at| at.distance(place) > COVER_STEP)
    {
        (cover.is_waiting, cover.asked_at) = (true, Some(place));
        let world = terrain.world.clone();
        tasks.spawn(move || {
            let canopies =
                world.canopy(&world.sample_square(place - COVER_STEP, COVER_STEP, 2, COVER_STEP));
            let share =
                canopies.iter().map(|canopy| canopy.cover).sum::<f32>() / canopies.len() as f32;
            move |world: &mut World| {
                let mut cover = world.resource_mut::<TreeCover>();
                (cover.share, cover.is_waiting) = (share, false);
            }
        });
    }
    let for_trees = UNDER_TREES * cover.share * f32::from(is_low);
    let wanted = EXPOSURE + for_trees * below.daylight + IN_CAVE * (1.0 - below.daylight);
    let is_loading = loading.is_some_and(|state| *state != LoadingState::Ready);
    let share = if is_loading { 1.0 } else { (time.delta_secs() / ADAPTATION_TIME).min(1.0) };
    grading.global.exposure += share * (wanted - grading.global.exposure);
}
