//! What the workbench tells the rest of the game about the world that is running.

use std::path::PathBuf;

use bevy::prelude::*;

/// The recipe file of the running world, if it has one.
#[derive(Resource)]
pub(super) struct RecipeFile(pub Option<PathBuf>);

/// Triggered just before the running world is replaced by another. An edit does not trigger it.
#[derive(Event)]
pub(super) struct LeavingWorld;
