//! The player: an intent comes in, and a position comes out.

pub(super) mod discover;
pub(crate) mod lantern;
mod motion;
mod placement;
#[cfg(test)]
mod tests;
pub(crate) mod traveller;

use bevy::{math::DVec2, prelude::*};

use super::{GameSystems, Look};
use crate::terrain::{Ground, Terrain, WorldPosition};

/// Its position is that of its feet.
#[derive(Component, Clone, Debug)]
#[require(Intent, WorldPosition, Visibility, Unsettled)]
pub(super) struct Player {
    pub velocity: Vec3,
    /// Radians clockwise from north.
    pub heading: f32,
    pub gait: Gait,
    pub is_in_cave: bool,
    /// In metres a second.
    pub flight_speed: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gait {
    Grounded,
    Airborne,
    Swimming,
    Flying,
}

/// What the player is asked to do.
#[derive(Component, Clone, Copy, Default)]
pub(super) struct Intent {
    /// Of length one or zero.
    pub direction: Vec3,
    /// The way to face, if not the way of travel.
    pub facing: Option<f32>,
    /// 1 jumps or rises, and −1 dives or sinks.
    pub climb: f32,
    pub sprints: bool,
    pub toggles_flight: bool,
}

/// On a player who waits to be set on ground that is not yet made.
#[derive(Component, Default)]
pub(super) struct Unsettled {
    /// Whether that is the floor of a cave, where there is one.
    underground: bool,
}

/// Triggered once the player exists, for the camera to take its place behind them.
#[derive(Event, Clone, Copy)]
pub(super) struct PlayerSpawned {
    pub position: WorldPosition,
    pub look: Look,
}

/// Sends the player to a place.
#[derive(Event, Clone, Copy)]
pub(super) struct Travel {
    pub to: DVec2,
    /// The way to face on arrival, if there is something to see.
    pub facing: Option<Vec2>,
}

impl Travel {
    /// Keeps the player's heading.
    pub fn to(to: DVec2) -> Self {
        Self { to, facing: None }
    }
}

/// For an app in which a player arrives, rather than a free camera.
pub(super) fn welcome(app: &mut App) {
    app.add_observer(placement::arrive);
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(placement::travel).add_systems(
        Update,
        (placement::resettle, placement::settle, motion::advance, linger)
            .chain()
            .in_set(GameSystems::Move),
    );
}

/// Tells an adaptive world where the player spends time.
fn linger(
    player: Single<&WorldPosition, With<Player>>,
    ground: Ground,
    terrain: Res<Terrain>,
    time: Res<Time>,
) {
    if let Some(below) = ground.at(player.0.xz()) {
        terrain.world.adaptive_odds().spend(below.biome, time.delta_secs());
    }
}

impl Player {
    pub fn rotation(&self) -> Quat {
        Look { yaw: self.heading, pitch: 0.0 }.rotation()
    }
}
