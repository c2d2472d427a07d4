//! The player's components and events. Input sets an [`Intent`], and `motion` moves the player by it.

pub(super) mod discover;
mod gear;
mod horse;
pub(super) mod lantern;
mod motion;
mod placement;
#[cfg(test)]
mod tests;
pub(super) mod traveller;

use bevy::{math::DVec2, prelude::*};

pub(super) use motion::NearbyRoads;
pub(super) use placement::Arrival;

use super::{GameSystems, Look};
use crate::terrain::{Ground, Life, Terrain, WorldPosition};

/// The player's state of motion. The entity's [`WorldPosition`] is that of the feet.
#[derive(Component, Clone, Debug)]
#[require(Intent, WorldPosition, Visibility, AwaitingGround)]
pub(super) struct Player {
    /// In metres a second.
    pub velocity: Vec3,
    /// Radians clockwise from north.
    pub heading: f32,
    pub gait: Gait,
    pub is_in_cave: bool,
    /// In metres a second.
    pub flight_speed: f32,
    /// That of what they last stood on.
    pub floor_normal: Vec3,
    /// Whether they are on the horse, and whether it chooses its own way.
    pub is_mounted: bool,
    pub follows_road: bool,
    /// Whether their boat is sailed, and not rowed.
    pub is_under_sail: bool,
}

impl Default for Player {
    fn default() -> Self {
        Self {
            velocity: Vec3::ZERO,
            heading: 0.0,
            gait: Gait::Grounded,
            is_in_cave: false,
            flight_speed: 40.0,
            floor_normal: Vec3::Y,
            is_mounted: false,
            follows_road: false,
            is_under_sail: false,
        }
    }
}

/// How the player is moving.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Gait {
    Grounded,
    Airborne,
    Swimming,
    Flying,
    Vaulting(motion::Vault),
    Climbing,
    Sliding,
    Gliding,
    Boating,
}

/// What the player covers ground with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Gear {
    Glider,
    Horse,
    Boat,
}

/// What the player is asked to do.
#[derive(Component, Clone, Copy, Default)]
pub(super) struct Intent {
    /// The way to move, in world space. Its length is at most one.
    pub direction: Vec3,
    /// The heading to take, in radians clockwise from north, if not the way of travel.
    pub facing: Option<f32>,
    /// 1 jumps or rises, and −1 slides, dives or sinks.
    pub climb: f32,
    pub is_sprinting: bool,
    pub toggles_flight: bool,
    /// What to take out, or to put away.
    pub toggles_gear: Option<Gear>,
    /// Whether to give the horse its head, or to take it back.
    pub toggles_road: bool,
}

/// On a player who cannot move until the ground under them has loaded and they are placed on it.
#[derive(Component, Default)]
pub(super) struct AwaitingGround {
    /// Whether to place them on the floor of a cave, where there is one.
    underground: bool,
}

/// Triggered once the player exists, for the camera to take its place behind them.
#[derive(Event, Clone, Copy)]
pub(super) struct PlayerSpawned {
    pub position: WorldPosition,
    pub look: Look,
}

/// Trigger it to teleport the player.
#[derive(Event, Clone, Copy)]
pub(super) struct Travel {
    /// X and Z, in world metres.
    pub to: DVec2,
    /// The way to face on arrival, if there is something to see.
    pub facing: Option<Vec2>,
}

/// Trigger it to lift the player into the air to look down on the land, or to set them down again.
#[derive(Event, Clone, Copy, PartialEq)]
pub(super) enum Overview {
    Begin,
    End,
}

impl Travel {
    /// A journey that keeps the player's heading.
    pub fn to(to: DVec2) -> Self {
        Self { to, facing: None }
    }
}

/// Has the app spawn a player once the spawn point is found. An app with a free camera leaves this out.
pub(super) fn spawn_at_start(app: &mut App) {
    app.add_observer(placement::spawn_player);
}

pub(super) fn plugin(app: &mut App) {
    let systems = (
        placement::await_ground_after_rebuild,
        placement::finish_arrival,
        placement::place_on_ground,
        gear::switch_glider_or_boat,
        horse::call_or_dismount,
        horse::survey_roads,
        motion::move_player,
        horse::move_horse,
        record_time_in_biome,
        draw_attention,
    );
    app.init_resource::<NearbyRoads>();
    app.add_observer(placement::teleport).add_observer(placement::switch_overview);
    app.add_systems(Update, systems.chain().in_set(GameSystems::Move));
}

/// Has animals flee from the player, and people look at them, rather than at the camera.
fn draw_attention(player: Single<&WorldPosition, With<Player>>, mut life: ResMut<Life>) {
    life.visitor = Some(player.0);
}

/// Tells an adaptive world where the player spends time.
fn record_time_in_biome(
    player: Single<&WorldPosition, With<Player>>,
    ground: Ground,
    terrain: Res<Terrain>,
    time: Res<Time>,
) {
    if let Some(below) = ground.sample(player.0.xz()) {
        terrain.world.adaptive_odds().record_time_in(below.biome, time.delta_secs());
    }
}

impl Player {
    /// The unit vector along X and Z of the heading.
    pub fn forward(&self) -> Vec2 {
        Look { yaw: self.heading, pitch: 0.0 }.along_ground()
    }

    /// What they are using, if anything.
    pub fn gear(&self) -> Option<Gear> {
        match self.gait {
            Gait::Gliding => Some(Gear::Glider),
            Gait::Boating => Some(Gear::Boat),
            _ => self.is_mounted.then_some(Gear::Horse),
        }
    }

    pub fn is_on_ground(&self) -> bool {
        matches!(self.gait, Gait::Grounded | Gait::Sliding)
    }

    /// Whether they are on foot, on a slope of over 26° in the open.
    pub fn can_slide(&self) -> bool {
        self.is_on_ground() && self.floor_normal.y < 0.9 && !self.is_mounted && !self.is_in_cave
    }

    /// The rotation about Y that faces the heading.
    pub fn rotation(&self) -> Quat {
        Look { yaw: self.heading, pitch: 0.0 }.rotation()
    }
}
