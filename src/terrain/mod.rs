//! The Bevy plugin that streams and draws a world around a viewer.
//!
//! ```no_run
#![doc = include_str!("../../examples/minimal.rs")]
//! ```
//!
//! Transforms are in *render space*, which is measured from a floating [`Origin`]. Everything else
//! in this crate is in world metres.

// A `landscape` is one world at one quality. Each kind of thing in it (`ground`, `colliders`,
// `plants`, `places`) is a `stream` of squares, which `jobs` make off the main thread.

mod air;
mod assets;
mod bodies;
mod chores;
mod colliders;
mod dome;
mod ground;
mod jobs;
mod landscape;
mod materials;
mod origin;
mod outdoors;
mod paints;
mod places;
mod plants;
mod props;
mod scattering;
mod shaders;
mod stream;
mod surfaces;
#[cfg(test)]
pub(crate) mod tests;
mod viewer;

use std::sync::Arc;

pub use air::Sun;
pub(crate) use air::{Daylight, DebugView, Lantern};
pub(crate) use assets::Triangles;
use bevy::{camera::visibility::VisibilitySystems, pbr::PbrPlugin, prelude::*};
pub(crate) use chores::Chores;
pub(crate) use colliders::Solid;
pub use colliders::TerrainLayer;
pub(crate) use ground::Coverage;
pub use ground::{ChunkLoaded, ChunkUnloaded, Ground, Surface};
pub(crate) use jobs::Jobs;
pub(crate) use landscape::BiomeLayout;
pub use landscape::{Progress, Terrain};
use materials::Outdoor;
pub(crate) use materials::PropMaterial;
pub use origin::{IgnoresOrigin, Origin, OriginShifted, WorldPosition};
pub(crate) use outdoors::Outdoors;
pub use places::NearbyPlace;
pub(crate) use props::{Wardrobe, prop_mesh};
use shaders::shader;
pub use viewer::Viewer;

use crate::{Quality, Recipe, World};

/// Streams a world around the entity marked [`Viewer`]. Add it after `DefaultPlugins`.
///
/// By default it is the `earth` preset at medium quality, under its own sky and sun. If the app has
/// avian's `PhysicsPlugins`, the ground gets colliders.
pub struct TerrainPlugin {
    world: Arc<World>,
    quality: Quality,
    has_sky: bool,
}

impl TerrainPlugin {
    /// For a world of your own.
    pub fn new(world: impl Into<Arc<World>>) -> Self {
        Self { world: world.into(), quality: Quality::default(), has_sky: true }
    }

    /// Sets how much is drawn.
    #[must_use]
    pub fn with_quality(self, quality: Quality) -> Self {
        Self { quality, ..self }
    }

    /// Leaves the sky and the light to the app, which should then keep [`Sun`] true to its light.
    #[must_use]
    pub fn without_sky(self) -> Self {
        Self { has_sky: false, ..self }
    }
}

impl Default for TerrainPlugin {
    fn default() -> Self {
        Self::new(World::new(Recipe::default()).expect("the earth preset is valid"))
    }
}

/// The terrain's work on the main thread, in `PostUpdate`, in this order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TerrainSystems {
    /// Empty, for systems that must come just before the rest.
    First,
    /// Finds the viewer, and moves the origin after it.
    Follow,
    /// Decides what is wanted, and drops what is not.
    Plan,
    /// Turns finished jobs into entities.
    Deliver,
    /// Decides what is drawn.
    Show,
    /// Tells transforms and shaders where everything is.
    Place,
    /// Empty, for systems that must come just after.
    Last,
}

impl Plugin for TerrainPlugin {
    fn build(&self, app: &mut App) {
        use TerrainSystems::*;
        assert!(
            app.is_plugin_added::<AssetPlugin>(),
            "add `TerrainPlugin` after `DefaultPlugins`; or, to draw nothing, after `MinimalPlugins`, `TransformPlugin` and `AssetPlugin`"
        );
        if self.has_sky && app.is_plugin_added::<PbrPlugin>() {
            app.add_plugins(dome::plugin);
        }
        app.insert_resource(Terrain::new(self.world.clone(), self.quality));
        app.configure_sets(
            PostUpdate,
            (First, Follow, Plan, Deliver, Show, Place, Last)
                .chain()
                .before(avian3d::prelude::PhysicsSystems::First)
                .before(bevy::asset::AssetEventSystems)
                .before(VisibilitySystems::CalculateBounds)
                .before(TransformSystems::Propagate),
        );
        app.add_plugins((
            (shaders::plugin, materials::plugin, chores::plugin, jobs::plugin, outdoors::plugin),
            (viewer::plugin, origin::plugin, landscape::plugin, stream::plugin),
            (
                surfaces::plugin,
                ground::plugin,
                colliders::plugin,
                bodies::plugin,
                props::plugin,
                plants::plugin,
                air::plugin,
            ),
        ));
    }
}
