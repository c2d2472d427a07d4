//! An infinite, eroded world: a Bevy plugin, and the generator behind it.
//!
//! The generator needs no engine. With `default-features = false`, this is all there is:
//!
//! ```
//! use landloom::{Recipe, World, glam::DVec2};
//!
//! let world = World::new(Recipe::open("earth")?)?;
//! let here = world.probe(DVec2::new(1200.0, -300.0));
//! println!("{} at {} m", world.recipe().biomes[here.biome].name, here.height);
//! # Ok::<(), landloom::RecipeError>(())
//! ```
//!
//! The `terrain` feature adds the module of that name, which holds the plugin. The `game` feature,
//! which is the default, adds that and the game.

// Each module uses only those before it.
pub mod noise;

mod io;

pub mod recipe;

mod world;

mod mesh;

mod art;

mod export;

#[cfg(feature = "terrain")]
pub mod terrain;

#[cfg(feature = "game")]
mod game;

#[doc(hidden)]
pub mod cli;

#[doc(hidden)]
pub mod bench;

pub use glam;
pub use mesh::Quality;
pub use recipe::{Recipe, RecipeError};
pub use world::{
    Probe, Start, World, WorldBuilder,
    locations::{Form, Location, LocationKind, Place, Square, Strip, Structure},
    weather::{Conditions, Season, Weather},
};

/// [`World`] under a name that does not collide with `bevy::prelude::World`.
pub type TerrainWorld = World;
