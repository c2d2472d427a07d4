//! The character controller: walking, falling, swimming and flying.
//!
//! Lengths are in metres and speeds in metres a second. A `_RATE` is that of an exponential approach,
//! per second.

use std::time::Duration;

use avian3d::prelude::*;
use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

use super::{AwaitingGround, Gait, Intent, Player};
use crate::{
    game::look::turned_toward,
    mesh::chunk::height_field::GroundSample,
    noise::curve::smoothstep,
    terrain::{Ground, Origin, SolidGround, TerrainLayer, WorldPosition},
    world::EXTENT,
};

const CAPSULE_RADIUS: f32 = 0.28;
const CAPSULE_HEIGHT: f32 = 1.75;

const WALK_SPEED: f32 = 3.2;
const SPRINT_SPEED: f32 = 9.0;
const SWIM_SPEED: f32 = 2.2;
const JUMP_SPEED: f32 = 6.2;
const MAX_FALL_SPEED: f32 = 60.0;
/// The most speed that is kept on starting or ending a flight.
const MAX_TOGGLE_SPEED: f32 = 10.0;
/// What sprinting multiplies the speeds of flying and swimming by.
const FLIGHT_SPRINT_FACTOR: f32 = 4.0;
const SWIM_SPRINT_FACTOR: f32 = 1.7;
/// Stronger than Earth's, which feels floaty in a game.
const GRAVITY: f32 = 17.0;

const TURN_RATE: f32 = 11.0;
/// How quickly the velocity approaches what is asked for, in each gait.
const GROUND_RATE: f32 = 9.0;
const AIR_RATE: f32 = 1.5;
const SWIM_RATE: f32 = 4.5;
const FLIGHT_RATE: f32 = 4.0;

/// The least Y of the normal of ground that can be stood on: a slope of about 55°.
const MIN_FLOOR_NORMAL_Y: f32 = 0.57;
/// How far down a walker snaps to the floor, and how near it a fall ends.
const STEP_DOWN: f32 = 0.4;
const LANDING_DISTANCE: f32 = 0.05;
/// How far under the surface a swimmer's feet hang.
pub(super) const FLOATING_DEPTH: f32 = 1.3;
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
    origin: Origin,
}

/// Moves the player by their [`Intent`] for one frame, in short steps, and keeps them within the world.
pub(super) fn move_player(
    player: Single<(&mut Player, &mut WorldPosition, &Intent), Without<AwaitingGround>>,
    slider: MoveAndSlide,
    ground: Ground,
    solid: SolidGround,
    origin: Res<Origin>,
    time: Res<Time>,
) {
    let (mut player, mut position, intent) = player.into_inner();
    if intent.toggles_flight {
        player.gait = if player.gait == Gait::Flying { Gait::Airborne } else { Gait::Flying };
        player.velocity = player.velocity.clamp_length_max(MAX_TOGGLE_SPEED);
    }
    let around = Surroundings { slider: &slider, ground: &ground, solid: &solid, origin: *origin };
    let steps = (time.delta_secs() / MAX_STEP_SECONDS).ceil();
    for _ in 0..steps as u32 {
        simulate_step(&mut player, &mut position.0, intent, &around, time.delta_secs() / steps);
    }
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
    update_heading(player, intent, seconds);
    if player.gait == Gait::Flying {
        accelerate_in_flight(player, intent, seconds);
        *feet += (player.velocity * seconds).as_dvec3();
    } else if let Some(below) = around.ground.sample_below(capsule_centre(*feet)) {
        let ahead = feet.xz() + (player.velocity.xz() * seconds).as_dvec2();
        if around.solid.is_loaded_around(ahead) && knows_the_ground(player, ahead, around.ground) {
            accelerate(player, feet.y as f32, intent, below, seconds);
            move_with_collisions(player, feet, around, seconds);
        } else if feet.y - f64::from(below.surface_height()) > OPEN_AIR_HEIGHT {
            // High in the air there are no colliders, and nothing to hit.
            accelerate(player, feet.y as f32, intent, below, seconds);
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

/// Whether the loaded chunks tell what is under a position. Only the finest know of caves, and a coarser
/// one would lift a player who is in one to the surface.
fn knows_the_ground(player: &Player, position: DVec2, ground: &Ground) -> bool {
    !player.is_in_cave || ground.sample_full_detail(position).is_some()
}

fn capsule_centre(feet: DVec3) -> DVec3 {
    feet + DVec3::Y * 0.5 * f64::from(CAPSULE_HEIGHT)
}

/// Faces the player as the intent says, or else turns them toward the way that they are going.
fn update_heading(player: &mut Player, intent: &Intent, seconds: f32) {
    let direction = intent.direction.xz();
    if let Some(facing) = intent.facing {
        player.heading = facing;
    } else if direction.length() > 0.01 {
        let target = direction.x.atan2(-direction.y);
        player.heading = turned_toward(player.heading, target, TURN_RATE * seconds);
    }
}

/// Eases a flying player's velocity toward what the intent asks for.
fn accelerate_in_flight(player: &mut Player, intent: &Intent, seconds: f32) {
    let boost = if intent.is_sprinting { FLIGHT_SPRINT_FACTOR } else { 1.0 };
    let target = (intent.direction + Vec3::Y * intent.climb) * player.flight_speed * boost;
    player.velocity.smooth_nudge(&target, FLIGHT_RATE, seconds);
}

/// Updates the velocity and gait of a player who is not flying. Deep enough in water, they swim.
fn accelerate(
    player: &mut Player,
    feet_height: f32,
    intent: &Intent,
    below: GroundSample,
    seconds: f32,
) {
    /// A swimmer may bob this far above their floating depth.
    const BOB: f32 = 0.3;
    let immersion = below.water.map_or(0.0, |level| (level - feet_height).max(0.0));
    let is_deep = below.water.is_some_and(|level| level - below.height > FLOATING_DEPTH);
    if is_deep && immersion > FLOATING_DEPTH - BOB {
        accelerate_in_water(player, intent, immersion, below.current, seconds);
    } else {
        accelerate_on_foot(player, intent, immersion, seconds);
    }
}

/// Makes the player swim: applies their stroke, the water's `current` and buoyancy to the velocity.
/// `immersion` is the depth of the feet.
fn accelerate_in_water(
    player: &mut Player,
    intent: &Intent,
    immersion: f32,
    current: Vec2,
    seconds: f32,
) {
    const BUOYANCY_RATE: f32 = 2.5;
    const IDLE_RISE_SPEED: f32 = 0.7;
    /// Less than a swimmer's speed, so that any river can be swum up.
    const MAX_DRIFT_SPEED: f32 = 0.7 * SWIM_SPEED;
    player.gait = Gait::Swimming;
    let max_rise = if intent.climb > 0.0 { SWIM_SPEED } else { IDLE_RISE_SPEED };
    let buoyancy = (BUOYANCY_RATE * (immersion - FLOATING_DEPTH)).min(max_rise);
    let rise = if intent.climb < 0.0 { -SWIM_SPEED } else { buoyancy };
    let boost = if intent.is_sprinting { SWIM_SPRINT_FACTOR } else { 1.0 };
    let stroke = intent.direction * SWIM_SPEED * boost;
    let drift = Vec3::new(current.x, 0.0, current.y).clamp_length_max(MAX_DRIFT_SPEED);
    player.velocity.smooth_nudge(&(stroke + drift + Vec3::Y * rise), SWIM_RATE, seconds);
}

/// Applies walking, jumping and gravity to the velocity. Wading `immersion` metres deep slows the player.
fn accelerate_on_foot(player: &mut Player, intent: &Intent, immersion: f32, seconds: f32) {
    let is_grounded = player.gait == Gait::Grounded;
    let wading_factor = 1.0 - 0.55 * smoothstep(0.1, 1.1, immersion);
    let speed = if intent.is_sprinting { SPRINT_SPEED } else { WALK_SPEED } * wading_factor;
    let rate = if is_grounded { GROUND_RATE } else { AIR_RATE };
    let mut horizontal = player.velocity.xz();
    horizontal.smooth_nudge(&(intent.direction.xz() * speed), rate, seconds);
    let (vertical, gait) = if !is_grounded {
        ((player.velocity.y - GRAVITY * seconds).max(-MAX_FALL_SPEED), Gait::Airborne)
    } else if intent.climb > 0.0 {
        (JUMP_SPEED, Gait::Airborne)
    } else {
        (0.0, Gait::Grounded)
    };
    player.velocity = Vec3::new(horizontal.x, vertical, horizontal.y);
    player.gait = gait;
}

/// Moves the capsule by the player's velocity, sliding along what it hits. Then snaps it down to any
/// floor within reach, which decides whether the player is grounded.
fn move_with_collisions(
    player: &mut Player,
    feet: &mut DVec3,
    around: &Surroundings,
    seconds: f32,
) {
    let capsule = Collider::capsule(CAPSULE_RADIUS, CAPSULE_HEIGHT - 2.0 * CAPSULE_RADIUS);
    let filter = SpatialQueryFilter::from_mask(!LayerMask::from(TerrainLayer::Scenery));
    let config = MoveAndSlideConfig::default();
    let start = around.origin.to_rendered(*feet) + Vec3::Y * 0.5 * CAPSULE_HEIGHT;
    let is_grounded = player.gait == Gait::Grounded;
    let is_falling = player.gait == Gait::Airborne && player.velocity.y <= 0.0;

    let mut has_hit_wall = false;
    let moved = around.slider.move_and_slide(
        &capsule,
        start,
        Quat::IDENTITY,
        player.velocity,
        Duration::from_secs_f32(seconds),
        &config,
        &filter,
        |hit| {
            // What is too steep to climb is a wall to a walker, not a ramp.
            if is_grounded
                && hit.normal.y < MIN_FLOOR_NORMAL_Y
                && let Ok(wall) = Dir3::new(hit.normal.with_y(0.0))
            {
                *hit.normal = wall;
                has_hit_wall = true;
            }
            MoveAndSlideHitResponse::Accept
        },
    );
    if !is_grounded || has_hit_wall {
        player.velocity = moved.projected_velocity;
    }

    let mut end = moved.position;
    if is_grounded || is_falling {
        let reach = if is_grounded { STEP_DOWN } else { LANDING_DISTANCE };
        let hit_below = around.slider.cast_move(
            &capsule,
            end,
            Quat::IDENTITY,
            Vec3::NEG_Y * reach,
            config.skin_width,
            &filter,
        );
        // A player who is wedged between two steep faces counts as standing, so as to be able to jump out.
        let is_wedged = is_falling && start.y - end.y < 0.05 * GRAVITY * seconds * seconds;
        let floor = hit_below.filter(|hit| hit.normal1.y >= MIN_FLOOR_NORMAL_Y || is_wedged);
        end.y -= floor.as_ref().map_or(0.0, |hit| hit.distance);
        player.gait = if floor.is_some() { Gait::Grounded } else { Gait::Airborne };
    }
    *feet += (end - start).as_dvec3();
}
