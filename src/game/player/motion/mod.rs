//! The character controller. Each way of moving sets the velocity, and `collisions` moves the player by it.
//!
//! Lengths are in metres and speeds in metres a second. A `_RATE` is that of an exponential approach,
//! per second.

mod climbing;
mod collisions;
mod gliding;
mod riding;
mod sailing;
mod swimming;
mod vaulting;
mod walking;

use avian3d::prelude::*;
use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};
pub(super) use collisions::sweep;
pub(in crate::game) use riding::NearbyRoads;
pub(super) use sailing::BOAT_FLOOR;
pub(super) use swimming::FLOATING_DEPTH;
pub(super) use vaulting::Vault;

use super::{AwaitingGround, Gait, Intent, Player};
use crate::{
    game::look::{angle_between, turned_toward},
    mesh::chunk::height_field::GroundSample,
    terrain::{Ground, LocalWeather, Origin, SolidGround, WorldPosition},
    world::EXTENT,
};

const CAPSULE_HEIGHT: f32 = 1.75;
/// Stronger than Earth's, which feels floaty in a game.
const GRAVITY: f32 = 17.0;
/// The least Y of the normal of ground that can be stood on: a slope of about 55°.
const MIN_FLOOR_NORMAL_Y: f32 = 0.57;

/// The most speed that is kept on starting or ending a flight.
const MAX_TOGGLE_SPEED: f32 = 10.0;
/// What sprinting multiplies the speed of flight by.
const FLIGHT_SPRINT_FACTOR: f32 = 4.0;
const FLIGHT_RATE: f32 = 4.0;
const TURN_RATE: f32 = 11.0;
/// Higher than this above the surface, the player moves on without waiting for colliders.
const OPEN_AIR_HEIGHT: f64 = 10.0;
const MIN_ALTITUDE: f64 = -1e5;
const MAX_ALTITUDE: f64 = 20_000.0;
/// A longer frame is split into steps.
const MAX_STEP_SECONDS: f32 = 1.0 / 50.0;

/// What a step needs to know of the terrain and its colliders.
struct Surroundings<'a, 'w, 's> {
    slider: &'a MoveAndSlide<'w, 's>,
    ground: &'a Ground<'w, 's>,
    solid: &'a SolidGround<'w, 's>,
    roads: &'a NearbyRoads,
    origin: Origin,
    /// Its velocity along X and Z.
    wind: Vec2,
}

/// Moves the player by their [`Intent`] for one frame, in short steps, and keeps them within the world.
pub(super) fn move_player(
    player: Single<(&mut Player, &mut WorldPosition, &Intent), Without<AwaitingGround>>,
    slider: MoveAndSlide,
    ground: Ground,
    solid: SolidGround,
    (origin, roads, weather): (Res<Origin>, Res<NearbyRoads>, Res<LocalWeather>),
    time: Res<Time>,
) {
    let (mut player, mut position, intent) = player.into_inner();
    if intent.toggles_flight {
        player.gait = if player.gait == Gait::Flying { Gait::Airborne } else { Gait::Flying };
        player.velocity = player.velocity.clamp_length_max(MAX_TOGGLE_SPEED);
    }
    let around = Surroundings {
        slider: &slider,
        ground: &ground,
        solid: &solid,
        roads: &roads,
        origin: *origin,
        wind: weather.conditions().wind,
    };
    let steps = (time.delta_secs() / MAX_STEP_SECONDS).ceil();
    for _ in 0..steps as u32 {
        simulate_step(&mut player, &mut position.0, intent, &around, time.delta_secs() / steps);
    }
    let can_ride = matches!(player.gait, Gait::Grounded | Gait::Airborne | Gait::Vaulting(_));
    player.is_mounted &= can_ride && !player.is_in_cave;
    player.follows_road &= player.is_mounted;
    position.0 = position.0.clamp(
        DVec3::new(-EXTENT, MIN_ALTITUDE, -EXTENT),
        DVec3::new(EXTENT, MAX_ALTITUDE, EXTENT),
    );
}

/// Advances the player's heading, velocity and `feet`, which are in world space, by `seconds`.
fn simulate_step(
    player: &mut Player,
    feet: &mut DVec3,
    intent: &Intent,
    around: &Surroundings,
    seconds: f32,
) {
    if player.gait == Gait::Flying {
        fly(player, intent, seconds);
        *feet += (player.velocity * seconds).as_dvec3();
    } else if let Some(below) = around.ground.sample_below(capsule_centre(*feet)) {
        let ahead = feet.xz() + (player.velocity.xz() * seconds).as_dvec2();
        if around.solid.is_loaded_around(ahead) && knows_the_ground(player, ahead, around.ground) {
            accelerate(player, *feet, intent, below, around, seconds);
            let wanted = player.velocity;
            if let Some(wall) = collisions::move_and_land(player, feet, around, seconds) {
                meet_wall(player, *feet, intent, (wall, wanted), around);
            }
        } else if feet.y - f64::from(below.surface_height()) > OPEN_AIR_HEIGHT {
            // High in the air there are no colliders, and nothing to hit.
            accelerate(player, *feet, intent, below, around, seconds);
            *feet += (player.velocity * seconds).as_dvec3();
        } else {
            // What is ahead has not loaded, so wait for it.
            player.velocity = Vec3::ZERO;
        }
    }
    // Whatever the colliders did, the feet end above the ground.
    let below = around.ground.sample_below(capsule_centre(*feet));
    if let Some(below) = below.filter(|_| knows_the_ground(player, feet.xz(), around.ground)) {
        feet.y = feet.y.max(below.height.into());
        player.is_in_cave = below.is_in_cave;
    }
}

/// Updates the heading, the velocity and the gait of a player who is not flying.
fn accelerate(
    player: &mut Player,
    feet: DVec3,
    intent: &Intent,
    below: GroundSample,
    around: &Surroundings,
    seconds: f32,
) {
    let immersion = below.water.map_or(0.0, |level| (level - feet.y as f32).max(0.0));
    match player.gait {
        Gait::Boating => sailing::sail(player, feet, intent, below, around, seconds),
        Gait::Climbing => climbing::climb(player, feet, intent, around, seconds),
        Gait::Vaulting(vault) => vault.advance(player, feet, seconds),
        _ if swimming::is_afloat(below, immersion) => {
            swimming::swim(player, intent, immersion, below.current, seconds)
        }
        Gait::Gliding => gliding::glide(player, feet, intent, below, around, seconds),
        _ if player.is_mounted => riding::ride(player, feet, intent, immersion, around, seconds),
        _ => walking::walk(player, intent, immersion, seconds),
    }
}

/// Has a player who pushes against a `wall`, given by its normal, get over it or start up it. They
/// `wanted` to move at some velocity.
fn meet_wall(
    player: &mut Player,
    feet: DVec3,
    intent: &Intent,
    (wall, wanted): (Vec3, Vec3),
    around: &Surroundings,
) {
    /// The cosine of the most glancing approach that is not simply slid along.
    const HEAD_ON: f32 = 0.55;
    let way = if player.is_mounted { player.forward() } else { intent.direction.xz() };
    let is_driven = intent.direction != Vec3::ZERO || player.follows_road;
    let Some(way) = way.try_normalize().filter(|_| is_driven) else { return };
    if way.dot(-wall.xz().normalize_or_zero()) < HEAD_ON {
        return;
    }
    let vault = matches!(player.gait, Gait::Grounded | Gait::Swimming)
        .then(|| Vault::find(feet, way, wanted.xz().length(), around));
    if let Some(vault) = vault.flatten() {
        player.gait = Gait::Vaulting(vault);
    } else if intent.climb >= 0.0 {
        climbing::try_to_grip(player, feet, way, around);
    }
}

/// Whether the loaded chunks tell what is under a position. Only the finest know of caves, and a coarser
/// one would lift a player who is in one to the surface.
fn knows_the_ground(player: &Player, position: DVec2, ground: &Ground) -> bool {
    !player.is_in_cave || ground.sample_full_detail(position).is_some()
}

fn capsule_centre(feet: DVec3) -> DVec3 {
    feet + DVec3::Y * 0.5 * f64::from(CAPSULE_HEIGHT)
}

/// A vector along X and Z, as one in space.
fn level(vector: Vec2) -> Vec3 {
    Vec3::new(vector.x, 0.0, vector.y)
}

/// The heading of a direction along X and Z, in radians clockwise from north.
fn heading_of(direction: Vec2) -> f32 {
    direction.x.atan2(-direction.y)
}

/// Faces the player as the intent says, or else turns them toward the way that they are going.
fn face_the_way(player: &mut Player, intent: &Intent, seconds: f32) {
    let direction = intent.direction.xz();
    if let Some(facing) = intent.facing {
        player.heading = facing;
    } else if direction.length() > 0.01 {
        player.heading = turned_toward(player.heading, heading_of(direction), TURN_RATE * seconds);
    }
}

/// Turns a horse, a boat or a glider as the intent says, by at most `most` radians.
fn steer(player: &mut Player, intent: &Intent, most: f32) {
    let direction = intent.direction.xz().try_normalize();
    if let Some(target) = intent.facing.or(direction.map(heading_of)) {
        player.heading += angle_between(player.heading, target).clamp(-most, most);
    }
}

/// Eases a flying player's velocity toward what the intent asks for.
fn fly(player: &mut Player, intent: &Intent, seconds: f32) {
    face_the_way(player, intent, seconds);
    let boost = if intent.is_sprinting { FLIGHT_SPRINT_FACTOR } else { 1.0 };
    let target = (intent.direction + Vec3::Y * intent.climb) * player.flight_speed * boost;
    player.velocity.smooth_nudge(&target, FLIGHT_RATE, seconds);
}
