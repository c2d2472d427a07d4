//! Shows a new landscape in place of the old one, once it is whole.

use bevy::{math::DVec2, prelude::*};

use super::{
    ground::{self, Quadtree},
    landscape::{Landscape, Shown, Swap},
    landscape_props::LandscapeProps,
    stream::Stream,
};
use crate::terrain::{
    BiomeLayout, Daylight, Progress, SolidGround, Terrain, TerrainSystems,
    render::ground_textures::GroundTextureAssets, viewpoint::Viewpoint,
};

/// A viewer in fast flight never lets a landscape become whole. So one that covers the view is shown
/// as it is, once the viewer has gone this many metres more.
const LONGEST_CHASE: f64 = 256.0;

/// Marks a landscape that is fit to be shown.
#[derive(Component)]
struct Finished;

/// Where the viewer was when a landscape first covered the view.
#[derive(Component)]
struct CoveredFrom(DVec2);

pub(super) fn plugin(app: &mut App) {
    let world = app.world().resource::<Terrain>().world.clone();
    app.insert_resource(BiomeLayout(world)).init_resource::<Progress>();
    // Before the app's own systems, so that they can set things on the new ground before it is drawn.
    app.add_systems(PreUpdate, take_over);
    app.add_systems(
        PostUpdate,
        (measure, finish).chain().in_set(TerrainSystems::Show).after(ground::show),
    );
}

/// Updates [`Progress`], for the landscape that is being built or else the one that is shown.
fn measure(
    mut progress: ResMut<Progress>,
    landscapes: Query<(&Children, Has<LandscapeProps>, Has<Shown>), With<Landscape>>,
    streams: Query<(&Stream, Option<&Quadtree>)>,
    surfaces: Res<GroundTextureAssets>,
    daylight: Res<Daylight>,
) {
    let Some((children, is_planted, is_shown)) =
        landscapes.iter().min_by_key(|&(.., is_shown)| is_shown)
    else {
        return;
    };
    let (mut wanted, mut lacking, mut failed) = (0, 0, 0);
    let (mut has_ground, mut covers_view) = (false, false);
    for (stream, tree) in streams.iter_many(children) {
        let tally = stream.tally.unwrap_or((1, 1));
        wanted += tally.0;
        lacking += tally.1;
        failed += stream.failed.len() as u32;
        if let Some(tree) = tree.filter(|_| surfaces.means.is_some()) {
            has_ground = tree.is_finest_underfoot() || tally.1 == 0;
            covers_view = tree.covers_view(stream);
        }
    }
    let is_lit = daylight.has_horizon || failed > 0;
    *progress = Progress {
        share: 1.0 - lacking as f32 / wanted.max(1) as f32,
        has_ground,
        is_whole: has_ground && lacking == 0 && is_planted && is_shown && is_lit,
        generation: progress.generation,
        failed_jobs: failed,
        covers_view,
    };
}

/// Marks the landscape that is being built as fit to be shown.
fn finish(
    mut commands: Commands,
    next: Single<
        (Entity, Has<LandscapeProps>, Option<&CoveredFrom>),
        (With<Landscape>, Without<Shown>),
    >,
    progress: Res<Progress>,
    viewpoint: If<Res<Viewpoint>>,
    solid: SolidGround,
) {
    let (next, is_planted, covered_from) = *next;
    let here = viewpoint.position.xz();
    if !is_planted || !progress.covers_view {
        return;
    }
    let is_complete = progress.has_ground && progress.share == 1.0;
    let is_outrun = covered_from.is_some_and(|from| from.0.distance(here) > LONGEST_CHASE);
    commands.entity(next).insert_if_new(CoveredFrom(here));
    if is_complete || is_outrun && solid.survives_swap(here) {
        commands.entity(next).insert(Finished);
    }
}

fn take_over(
    mut commands: Commands,
    mut progress: ResMut<Progress>,
    next: Single<(Entity, &Landscape, Has<Finished>), Without<Shown>>,
    shown: Option<Single<Entity, With<Shown>>>,
) {
    let (next, landscape, is_finished) = *next;
    if shown.is_none() || is_finished {
        let old = shown.map(|old| *old);
        commands.trigger(Swap { old, new: next });
        if let Some(old) = old {
            commands.entity(old).despawn();
        }
        commands.entity(next).insert((Shown, Visibility::Inherited));
        commands.insert_resource(BiomeLayout(landscape.world.clone()));
        progress.generation += 1;
    }
}
