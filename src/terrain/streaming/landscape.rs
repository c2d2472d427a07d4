//! One world at one quality, as entities. A new landscape is built out of sight, and takes the old
//! one's place when it is whole.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};

use super::{ground::Quadtree, plants::Planted, stream::Stream};
use crate::{
    Quality, Recipe, RecipeError,
    noise::Grid,
    terrain::{
        Daylight, TerrainSystems, physics::colliders::SolidGround,
        render::ground_textures::GroundTextureAssets, viewer::Viewpoint,
    },
};

/// A viewer in fast flight never lets a landscape become whole. So one that covers the view is shown
/// as it is, once the viewer has gone this many metres more.
const LONGEST_CHASE: f64 = 256.0;

/// The world that is wanted, and how finely. Change it, and the land follows: the old stays until the
/// new is whole, or until the viewer outruns them both.
#[derive(Resource, Clone)]
pub struct Terrain {
    pub(crate) world: Arc<crate::World>,
    /// How much is drawn.
    pub quality: Quality,
    /// In metres, from 500 to 32,000, in place of the quality's own.
    pub view_distance: Option<f64>,
}

impl Terrain {
    pub(crate) fn new(world: Arc<crate::World>, quality: Quality) -> Self {
        Self { world, quality, view_distance: None }
    }

    /// The generator, which answers for any position. Clone it to ask from another thread.
    pub fn world(&self) -> &Arc<crate::World> {
        &self.world
    }

    /// Swaps the world for another.
    pub fn set_world(&mut self, world: impl Into<Arc<crate::World>>) {
        self.world = world.into();
    }

    /// Swaps the recipe, and keeps any sources and locations of your own. Only what it changes is
    /// made again. If it is refused, the world stays as it was.
    ///
    /// It reads any heightmap file that is new. To spare the frame that, build a `World` on another
    /// thread, and use [`Self::set_world`].
    pub fn set_recipe(&mut self, recipe: Recipe) -> Result<(), RecipeError> {
        self.world = self.world.edited(recipe)?.into();
        Ok(())
    }

    /// How far land is drawn, in metres.
    pub(crate) fn reach(&self) -> f64 {
        self.world
            .view_distance(self.view_distance.unwrap_or(self.quality.view_distance()).max(500.0))
    }
}

/// Which biome lies where in the world that is shown. It extends as it is asked.
#[derive(Resource, Clone)]
pub(crate) struct BiomeLayout(Arc<crate::World>);

impl BiomeLayout {
    /// The name of the strongest biome at a position. Somewhere new, it takes about a millisecond.
    pub fn biome_at(&self, position: DVec2) -> &str {
        &self.0.recipe().biomes[self.0.biomes().surface(&Grid::point(position)).strongest(0)].name
    }
}

/// Its streams are its children.
#[derive(Component, Clone, Deref)]
#[require(Transform, Visibility::Hidden)]
pub(crate) struct Landscape(Terrain);

/// Marks the landscape that is drawn and walked on.
#[derive(Component)]
pub(crate) struct Shown;

/// Marks a landscape that is fit to be shown.
#[derive(Component)]
struct Finished;

/// Where the viewer was when a landscape first covered the view.
#[derive(Component)]
struct CoveredFrom(DVec2);

/// Triggered as a landscape is shown, while the one before it is still there.
#[derive(Event)]
pub(crate) struct Swap {
    pub old: Option<Entity>,
    pub new: Entity,
}

/// How near the wanted land is to being whole.
#[derive(Resource, Default, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// From 0 to 1.
    pub share: f32,
    /// Whether the ground under the viewer is drawn, textured, and as fine as it will get.
    pub has_ground: bool,
    /// Whether everything in view is.
    pub is_whole: bool,
    /// How many landscapes have been shown.
    pub generation: u32,
    /// How many jobs in view have panicked, as one may in a source or a location of your own. Each is
    /// logged as an error. What it would have made is left out, and the rest counts as whole.
    pub failed_jobs: u32,
    /// Whether there is textured ground, however coarse, over the nearer half of the view.
    pub(crate) covers_view: bool,
}

/// Starts the streams of new landscapes.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SpawnStreams;

pub(crate) fn plugin(app: &mut App) {
    let world = app.world().resource::<Terrain>().world.clone();
    app.insert_resource(BiomeLayout(world)).init_resource::<Progress>();
    app.configure_sets(PostUpdate, SpawnStreams.in_set(TerrainSystems::Follow).after(begin));
    // Before the app's own systems, so that they can set things on the new ground before it is drawn.
    app.add_systems(PreUpdate, take_over);
    app.add_systems(
        PostUpdate,
        (
            begin
                .run_if(resource_changed::<Terrain>)
                .in_set(TerrainSystems::Follow)
                .after(crate::terrain::viewer::locate),
            (measure, finish).chain().in_set(TerrainSystems::Show).after(super::ground::show),
        ),
    );
}

pub(crate) fn begin(
    mut commands: Commands,
    terrain: Res<Terrain>,
    mut landscapes: Query<(Entity, &mut Landscape, Has<Shown>)>,
) {
    // Colours are no part of any mesh, so a landscape that differs only in them will do.
    let will_do = |old: &Terrain| {
        (old.quality, old.reach()) == (terrain.quality, terrain.reach())
            && Arc::ptr_eq(&old.world.uplift, &terrain.world.uplift)
            && old.world.recipe().has_geometry_of(terrain.world.recipe())
    };
    let mut is_served = false;
    for (entity, mut landscape, is_shown) in &mut landscapes {
        if will_do(&landscape) {
            (landscape.0, is_served) = (terrain.clone(), true);
        } else if !is_shown {
            commands.entity(entity).despawn();
        }
    }
    if !is_served {
        commands.spawn((Name::new("Landscape"), Landscape(terrain.clone())));
    }
}

/// Updates [`Progress`], for the landscape that is being built or else the one that is shown.
fn measure(
    mut progress: ResMut<Progress>,
    landscapes: Query<(&Children, Has<Planted>, Has<Shown>), With<Landscape>>,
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
    next: Single<(Entity, Has<Planted>, Option<&CoveredFrom>), (With<Landscape>, Without<Shown>)>,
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
