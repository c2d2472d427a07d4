//! The Bevy plugin that streams and draws a world around a viewer.
//!
//! ```no_run
#![doc = include_str!("../../examples/minimal.rs")]
//! ```
//!
//! Transforms are in *render space*, which is measured from a floating [`Origin`]. Everything else
//! in this crate is in world metres.

// Three words are used throughout:
//
// - A *landscape* is the tree of entities for one world at one quality.
// - A *stream* is a child of a landscape that loads one kind of thing (ground, colliders, plants,
//   buildings) around the viewer.
// - A *square* is the piece of a stream that one job builds. It is named by a `ChunkKey`.
//
// `streaming/` decides what to build and runs the jobs, `render/` holds the materials and what they
// read, `sky/` the sun and the atmosphere, `physics/` the colliders, and `life/` the animals and people.

mod biome_layout;
mod cameras;
mod life;
mod origin;
mod origin_shift;
mod physics;
mod progress;
mod query;
mod render;
mod settings;
mod sky;
mod streaming;
#[cfg(test)]
pub(crate) mod tests;
mod viewer;
mod viewpoint;

use std::sync::Arc;

use bevy::{camera::visibility::VisibilitySystems, pbr::PbrPlugin, prelude::*};

#[cfg(feature = "game")]
pub(crate) use self::life::{animation::NearbyActors, companion::Companion};
use self::render::{shaders::shader, shared_bindings::TerrainMaterial};
pub(crate) use self::{
    biome_layout::BiomeLayout,
    physics::colliders::SolidGround,
    render::{
        debug_view::DebugView,
        lantern::Lantern,
        materials::PropMaterial,
        prop_assets::PropAssets,
        shared_bindings::{SharedBindings, add_material},
    },
    settings::quality_changed,
    sky::daylight::Daylight,
    streaming::{background_tasks::BackgroundTasks, job_queue::JobQueue},
};
pub use self::{
    life::Life,
    origin::{IgnoresOrigin, Origin, OriginShifted, WorldPosition},
    physics::layers::TerrainLayer,
    progress::Progress,
    query::{Ground, Surface},
    settings::Terrain,
    sky::{calendar::Calendar, local_weather::LocalWeather, sun::Sun},
    streaming::{
        buildings::NearbyPlace,
        ground::{ChunkLoaded, ChunkUnloaded},
    },
    viewer::Viewer,
};
#[cfg(any(test, feature = "game"))]
pub(crate) use self::{
    render::{assets::TriangleCount, materials::MaterialCount, prop_assets::prop_mesh},
    streaming::ground::Coverage,
};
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

    /// Leaves the sky, the light and the haze on its own meshes to the app, which should then keep
    /// [`Sun`] true to its light.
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
            viewer::plugin,
            cameras::plugin,
            origin::plugin,
            origin_shift::plugin,
            streaming::plugin,
            render::plugin,
            sky::plugin,
            physics::plugin,
            life::plugin,
        ));
        if self.has_sky && app.is_plugin_added::<PbrPlugin>() {
            app.add_plugins(sky::optional_plugin);
        }
    }
}
