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

mod origin;
pub(crate) mod physics;
pub(crate) mod query;
pub(crate) mod render;
pub(crate) mod sky;
pub(crate) mod streaming;
#[cfg(test)]
pub(crate) mod tests;
mod viewer;

use std::sync::Arc;

use crate::{Quality, Recipe, World};
use bevy::{camera::visibility::VisibilitySystems, pbr::PbrPlugin, prelude::*};
pub use origin::{IgnoresOrigin, Origin, OriginShifted, WorldPosition};
pub(crate) use physics::colliders::SolidGround;
pub use physics::colliders::TerrainLayer;
use physics::{bodies, colliders};
pub(crate) use render::assets::Triangles;
pub use render::frame_uniforms::Sun;
pub(crate) use render::frame_uniforms::{Daylight, DebugView, Lantern};
pub(crate) use render::materials::PropMaterial;
pub(crate) use render::prop_assets::{PropAssets, prop_mesh};
pub(crate) use render::shared_bindings::SharedBindings;
use render::{
    frame_uniforms, ground_textures,
    materials::{self, TerrainMaterial},
    prop_assets,
    shaders::{self, shader},
    shared_bindings,
};
use sky::skybox;
pub(crate) use streaming::background_tasks::BackgroundTasks;
pub use streaming::buildings::NearbyPlace;
pub(crate) use streaming::ground::Coverage;
pub use streaming::ground::{ChunkLoaded, ChunkUnloaded, Ground, Surface};
pub(crate) use streaming::job_queue::JobQueue;
pub(crate) use streaming::landscape::BiomeLayout;
pub use streaming::landscape::{Progress, Terrain};
use streaming::{background_tasks, ground, job_queue, landscape, plants, stream};
pub use viewer::Viewer;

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
            app.add_plugins(skybox::plugin);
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
            (
                shaders::plugin,
                materials::plugin,
                background_tasks::plugin,
                job_queue::plugin,
                shared_bindings::plugin,
            ),
            (viewer::plugin, origin::plugin, landscape::plugin, stream::plugin),
            (
                ground_textures::plugin,
                ground::plugin,
                colliders::plugin,
                bodies::plugin,
                prop_assets::plugin,
                plants::plugin,
                frame_uniforms::plugin,
            ),
        ));
    }
}
