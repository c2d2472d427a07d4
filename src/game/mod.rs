//! The game: a player, a camera and a passing day on the terrain, and the three ways of running them,
//! which are `play`, `shot` and `tour`.

mod app;
mod camera;
mod discovery;
mod draw_order;
pub(crate) mod driver_check;
mod error;
mod error_count;
mod input;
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
mod spawn_point;
#[cfg(test)]
mod tests;
mod time_of_day;
pub(crate) mod tour;
mod ui;

use bevy::prelude::*;
use error::GameError;
pub(crate) use look::Look;
pub(crate) use setup::Setup;

use player::{discover, lantern, traveller};

/// The game's work in `Update`, in this order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum GameSystems {
    /// Keys and the mouse become an intent.
    Listen,
    /// Panels open and shut, and settings and edits take effect.
    Apply,
    Move,
    /// The camera and the figure follow the player.
    Follow,
}

/// Everything that needs no renderer and no window.
fn plugin(app: &mut App) {
    app.configure_sets(
        Update,
        (GameSystems::Listen, GameSystems::Apply, GameSystems::Move, GameSystems::Follow).chain(),
    );
    app.add_plugins((
        settings::plugin,
        spawn_point::plugin,
        time_of_day::plugin,
        player::plugin,
        camera::plugin,
        traveller::plugin,
        lantern::plugin,
        discover::plugin,
    ));
}
