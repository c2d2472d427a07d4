//! The game: a player, a camera and a day cycle on top of the terrain plugin.
//!
//! It runs in three ways: `play` in a window, `shot` for one picture, and `tour` as a benchmark.
//! Each has `app` assemble a Bevy app from a [`Setup`].

mod app;
mod camera;
mod discovery;
mod display;
mod draw_order;
pub(crate) mod driver_check;
mod error;
mod error_count;
mod input;
mod journey;
mod loading;
mod look;
mod panels;
pub(crate) mod play;
mod player;
mod running_world;
pub(crate) mod save;
mod screenshot;
mod settings;
mod setup;
pub(crate) mod shot;
mod sound;
mod spawn_point;
#[cfg(test)]
mod tests;
pub(crate) mod tour;
mod ui;

use bevy::prelude::*;
use error::GameError;
pub(crate) use journey::record::Journey;
pub(crate) use look::Look;
use player::{discover, lantern, traveller};
pub(crate) use setup::Setup;

/// The game's work in `Update`, in this order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum GameSystems {
    /// Keys and the mouse become the player's `Intent`.
    Input,
    /// Panels open and shut, and settings and edits take effect.
    Apply,
    /// The player moves.
    Move,
    /// The camera and the traveller's model follow the player.
    Follow,
    /// What the player has seen and done is noted.
    Record,
}

/// Adds the parts of the game that need no renderer and no window.
fn plugin(app: &mut App) {
    app.configure_sets(
        Update,
        (
            GameSystems::Input,
            GameSystems::Apply,
            GameSystems::Move,
            GameSystems::Follow,
            GameSystems::Record,
        )
            .chain(),
    );
    app.add_plugins((
        settings::plugin,
        spawn_point::plugin,
        player::plugin,
        camera::plugin,
        traveller::plugin,
        lantern::plugin,
        discover::plugin,
    ));
}
