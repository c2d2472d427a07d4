//! Measures how much of a landscape is loaded, and swaps it for the old one when it is ready.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};

use super::{
    ground::{Quadtree, apply_lod},
    job_source::JobSource,
    landscape::{Landscape, LandscapeSwapped, Shown},
    landscape_props::LandscapeProps,
    stream::{SquareCounts, Stream},
};
use crate::terrain::{
    BiomeLayout, Daylight, Progress, SolidGround, Terrain, TerrainSystems,
    render::ground_textures::GroundTextureAssets, viewpoint::Viewpoint,
};

/// A viewer in fast flight never lets a landscape finish loading. So one that covers the view is shown
/// as it is, once the viewer has gone this many metres more.
const MAX_TRAVEL_BEFORE_SWAP: f64 = 256.0;

/// Marks a hidden landscape that will be shown in the next frame.
#[derive(Component)]
struct ReadyToShow;

/// On a hidden landscape: where the viewer was when it first covered the view, in world metres.
#[derive(Component)]
struct CoveredFrom(DVec2);

pub(super) fn plugin(app: &mut App) {
    let world = app.world().resource::<Terrain>().world.clone();
    app.insert_resource(BiomeLayout(world)).init_resource::<Progress>();
    // Before the app's own systems, so that they can set things on the new ground before it is drawn.
    app.add_systems(PreUpdate, swap_landscapes);
    app.add_systems(
        PostUpdate,
        (update_progress, mark_ready_to_show)
            .chain()
            .in_set(TerrainSystems::Show)
            .after(apply_lod::show_selected_chunks),
    );
}

/// Updates [`Progress`], for the landscape that is being built or else the one that is shown.
fn update_progress(
    mut progress: ResMut<Progress>,
    landscapes: Query<(&Landscape, &JobSource, &Children, Has<LandscapeProps>, Has<Shown>)>,
    streams: Query<(&Stream, Option<&Quadtree>)>,
    textures: Res<GroundTextureAssets>,
    daylight: Res<Daylight>,
) {
    let newest = landscapes.iter().min_by_key(|&(.., is_shown)| is_shown);
    let Some((landscape, source, children, has_props, is_shown)) = newest else { return };
    let has_every_edit = Arc::ptr_eq(&source.world(), &landscape.world);
    let has_textures = textures.mean_colours.is_some();
    let (mut wanted, mut missing, mut failed) = (0, 0, 0);
    let mut has_ground = false;
    let mut covers_view = false;
    for (stream, quadtree) in streams.iter_many(children) {
        // A stream that has not planned yet must not count as complete.
        let counts = stream.counts.unwrap_or(SquareCounts { wanted: 1, missing: 1 });
        wanted += counts.wanted;
        missing += counts.missing;
        failed += stream.failed.len() as u32;
        if has_textures && let Some(quadtree) = quadtree {
            has_ground = quadtree.is_finest_underfoot() || counts.missing == 0;
            covers_view = quadtree.covers_view(stream);
        }
    }
    // If a job has failed, it may be the one for the mountains' shadows, which would then never come.
    let is_lit = daylight.has_mountain_shadows || failed > 0;
    *progress = Progress {
        share: 1.0 - missing as f32 / wanted.max(1) as f32,
        has_ground,
        is_whole: has_ground && missing == 0 && has_props && is_shown && is_lit && has_every_edit,
        generation: progress.generation,
        failed_jobs: failed,
        covers_view,
    };
}

/// Marks the hidden landscape as [`ReadyToShow`] once it is loaded, or once the viewer has outrun it.
fn mark_ready_to_show(
    mut commands: Commands,
    next: Single<
        (Entity, Has<LandscapeProps>, Option<&CoveredFrom>),
        (With<Landscape>, Without<Shown>),
    >,
    progress: Res<Progress>,
    viewpoint: If<Res<Viewpoint>>,
    solid: SolidGround,
) {
    let (next, has_props, covered_from) = *next;
    let here = viewpoint.position.xz();
    if !has_props || !progress.covers_view {
        return;
    }
    let is_complete = progress.has_ground && progress.share == 1.0;
    let is_outrun = covered_from.is_some_and(|from| from.0.distance(here) > MAX_TRAVEL_BEFORE_SWAP);
    commands.entity(next).insert_if_new(CoveredFrom(here));
    if is_complete || (is_outrun && solid.survives_swap(here)) {
        commands.entity(next).insert(ReadyToShow);
    }
}

/// Shows the hidden landscape when it is ready, and despawns the old one. The first is shown at once.
fn swap_landscapes(
    mut commands: Commands,
    mut progress: ResMut<Progress>,
    next: Single<(Entity, &Landscape, Has<ReadyToShow>), Without<Shown>>,
    shown: Option<Single<Entity, With<Shown>>>,
) {
    let (next, landscape, is_ready) = *next;
    if shown.is_none() || is_ready {
        let old = shown.map(|old| *old);
        commands.trigger(LandscapeSwapped { old, new: next });
        if let Some(old) = old {
            commands.entity(old).despawn();
        }
        commands.entity(next).insert((Shown, Visibility::Inherited));
        commands.insert_resource(BiomeLayout(landscape.world.clone()));
        progress.generation += 1;
    }
}
