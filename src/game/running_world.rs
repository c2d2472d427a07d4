//! What the workbench and the menus tell the rest of the game about the world that is running.

use std::path::PathBuf;

use bevy::prelude::*;

/// The recipe file of the running world, if it has one.
#[derive(Resource)]
pub(super) struct RecipeFile(pub Option<PathBuf>);

/// Triggered just before the running world is replaced by another. An edit does not trigger it.
#[derive(Event)]
pub(super) struct LeavingWorld;

/// Triggered once another game has taken the running one's place, with the recipe file that it watches.
#[derive(Event)]
pub(super) struct GameOpened(pub Option<PathBuf>);
