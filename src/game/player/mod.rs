//! The player: an intent comes in, and a position comes out.

pub(super) mod discover;
pub(crate) mod lantern;
mod motion;
#[cfg(test)]
mod tests;
pub(crate) mod traveller;

use std::f32::consts::{PI, TAU};

use avian3d::prelude::*;
use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

use super::{GameSystems, Look, Setup, spawn_point::Arrival};
use crate::terrain::{Ground, Origin, Progress, SolidGround, Terrain, TerrainLayer, WorldPosition};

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
    app.add_observer(arrive);
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(travel)
        .add_systems(Update, (resettle, settle, advance, linger).chain().in_set(GameSystems::Move));
}

fn arrive(arrival: On<Arrival>, mut commands: Commands, setup: Res<Setup>) {
    let position =
        WorldPosition(DVec3::new(arrival.at.x, setup.flying_at.unwrap_or_default(), arrival.at.y));
    let player = Player {
        velocity: Vec3::ZERO,
        heading: arrival.look.yaw,
        gait: Gait::Grounded,
        flight_speed: 40.0,
        is_in_cave: false,
    };
    if setup.flying_at.is_some() {
        commands.spawn((Player { gait: Gait::Flying, ..player }, position)).remove::<Unsettled>();
    } else {
        commands.spawn((player, position, Unsettled { underground: setup.underground }));
    }
    commands.trigger(PlayerSpawned { position, look: arrival.look });
}

fn travel(
    travel: On<Travel>,
    mut commands: Commands,
    player: Single<(Entity, &mut Player, &mut WorldPosition)>,
    mut look: Single<&mut Look>,
) {
    let (entity, mut player, mut position) = player.into_inner();
    position.0 = DVec3::new(travel.to.x, 0.0, travel.to.y);
    if let Some(facing) = travel.facing {
        **look = Look::toward(facing);
        player.heading = look.yaw;
    }
    commands.entity(entity).insert(Unsettled::default());
}

/// When the land is rebuilt, the player is set on the new ground.
fn resettle(
    mut commands: Commands,
    player: Single<(Entity, &Player)>,
    progress: Res<Progress>,
    mut generation: Local<u32>,
) {
    if std::mem::replace(&mut *generation, progress.generation) != progress.generation
        && player.1.gait != Gait::Flying
    {
        commands.entity(player.0).insert_if_new(Unsettled { underground: player.1.is_in_cave });
    }
}

fn settle(
    mut commands: Commands,
    player: Single<(Entity, &mut Player, &mut WorldPosition, &Unsettled)>,
    ground: Ground,
    (solid, spatial, origin): (SolidGround, SpatialQuery, Res<Origin>),
) {
    /// No building stands taller than this, in metres.
    const TALLEST: f32 = 130.0;
    let (entity, mut player, mut position, unsettled) = player.into_inner();
    // Even a rough height brings the viewer down to where fine ground is wanted.
    let Some(below) = ground.at(position.0.xz()) else { return };
    let afloat = below
        .water
        .map(|level| level - motion::FLOATING_DEPTH)
        .filter(|&afloat| afloat > below.height);
    let cave_floor = ground.cave_floor(position.0.xz()).filter(|_| unsettled.underground);
    position.0.y = cave_floor.map(|floor| floor + 0.05).or(afloat).unwrap_or(below.height).into();
    if ground.exactly_at(position.0.xz()).is_some() && solid.is_near(position.0.xz()) {
        // On a bridge or a roof, rather than under it.
        let above = origin.to_rendered(position.0) + Vec3::Y * TALLEST;
        let filter = SpatialQueryFilter::from_mask(TerrainLayer::Buildings);
        let top = spatial
            .cast_ray(above, Dir3::NEG_Y, TALLEST, true, &filter)
            .filter(|_| cave_floor.is_none());
        position.0.y += top.map_or(0.0, |top| f64::from(TALLEST - top.distance));
        player.velocity = Vec3::ZERO;
        if player.gait != Gait::Flying {
            player.gait =
                if afloat.is_some() && top.is_none() { Gait::Swimming } else { Gait::Grounded };
        }
        commands.entity(entity).remove::<Unsettled>();
    }
}

fn advance(
    player: Single<(&mut Player, &mut WorldPosition, &Intent), Without<Unsettled>>,
    (slider, ground, solid, origin): (MoveAndSlide, Ground, SolidGround, Res<Origin>),
    time: Res<Time>,
) {
    const LONGEST_STEP: f32 = 1.0 / 50.0;
    let (mut player, mut position, intent) = player.into_inner();
    if intent.toggles_flight {
        player.gait = if player.gait == Gait::Flying { Gait::Airborne } else { Gait::Flying };
        player.velocity = player.velocity.clamp_length_max(10.0);
    }
    let surroundings =
        motion::Surroundings { slider: &slider, ground: &ground, solid: &solid, origin: *origin };
    let steps = (time.delta_secs() / LONGEST_STEP).ceil();
    for _ in 0..steps as u32 {
        motion::step(
            &mut player,
            &mut position.0,
            intent,
            &surroundings,
            time.delta_secs() / steps,
        );
    }
    position.0 = position.0.clamp(
        DVec3::new(-crate::world::EXTENT, -1e5, -crate::world::EXTENT),
        DVec3::new(crate::world::EXTENT, CEILING, crate::world::EXTENT),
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

/// The highest that the player flies, in metres.
const CEILING: f64 = 20_000.0;

/// An angle moved toward another the short way round, faster the further it has to go.
pub(super) fn turned_toward(angle: f32, target: f32, rate: f32) -> f32 {
    angle + ((target - angle + PI).rem_euclid(TAU) - PI) * (1.0 - (-rate).exp())
}

impl Player {
    pub fn rotation(&self) -> Quat {
        Look { yaw: self.heading, pitch: 0.0 }.rotation()
    }
}
