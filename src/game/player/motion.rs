//! One short step of walking, falling, swimming or flying. Speeds are in metres a second.

use std::time::Duration;

use avian3d::prelude::*;
use bevy::{math::DVec3, prelude::*};

use super::{Gait, Intent, Player, Unsettled};
use crate::{
    game::look::turned_toward,
    mesh::chunk::GroundSample,
    noise::curve::smoothstep,
    terrain::{Ground, Origin, SolidGround, TerrainLayer, WorldPosition},
};

const RADIUS: f32 = 0.28;
const HEIGHT: f32 = 1.75;
const WALK: f32 = 3.2;
const SPRINT: f32 = 9.0;
const SWIM: f32 = 2.2;
const JUMP: f32 = 6.2;
/// Stronger than Earth's, which feels floaty in a game.
const GRAVITY: f32 = 17.0;
const FASTEST_FALL: f32 = 60.0;
/// The least upward part of the normal of ground that can be stood on: about 55°.
const FOOTHOLD: f32 = 0.57;
/// How far the feet reach down to keep hold of the ground, in metres.
const STEP_DOWN: f32 = 0.4;
/// How far under the surface a swimmer's feet hang, in metres.
pub(super) const FLOATING_DEPTH: f32 = 1.3;

/// The highest that the player flies, in metres.
const CEILING: f64 = 20_000.0;

struct Surroundings<'a, 'w, 's> {
    pub slider: &'a MoveAndSlide<'w, 's>,
    pub ground: &'a Ground<'w, 's>,
    pub solid: &'a SolidGround<'w, 's>,
    pub origin: Origin,
}

pub(super) fn advance(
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
        Surroundings { slider: &slider, ground: &ground, solid: &solid, origin: *origin };
    let steps = (time.delta_secs() / LONGEST_STEP).ceil();
    for _ in 0..steps as u32 {
        step(&mut player, &mut position.0, intent, &surroundings, time.delta_secs() / steps);
    }
    position.0 = position.0.clamp(
        DVec3::new(-crate::world::EXTENT, -1e5, -crate::world::EXTENT),
        DVec3::new(crate::world::EXTENT, CEILING, crate::world::EXTENT),
    );
}

fn step(
    player: &mut Player,
    feet: &mut DVec3,
    intent: &Intent,
    around: &Surroundings,
    seconds: f32,
) {
    let way = intent.direction.xz();
    player.heading = match intent.facing {
        Some(facing) => facing,
        None if way.length() > 0.01 => {
            turned_toward(player.heading, way.x.atan2(-way.y), 11.0 * seconds)
        }
        None => player.heading,
    };
    if player.gait == Gait::Flying {
        let wish = (intent.direction + Vec3::Y * intent.climb)
            * player.flight_speed
            * if intent.sprints { 4.0 } else { 1.0 };
        player.velocity.smooth_nudge(&wish, 4.0, seconds);
        *feet += (player.velocity * seconds).as_dvec3();
    } else if let Some(below) = around.ground.under(middle(*feet)) {
        let ahead = feet.xz() + (player.velocity.xz() * seconds).as_dvec2();
        if around.solid.is_near(ahead) {
            accelerate(player, feet.y as f32, intent, below, seconds);
            slide(player, feet, around, seconds);
        } else if feet.y - f64::from(below.surface()) > 10.0 {
            // High in the air there are no colliders, and nothing to hit.
            accelerate(player, feet.y as f32, intent, below, seconds);
            *feet += (player.velocity * seconds).as_dvec3();
        } else {
            // It waits for ground that has not loaded.
            player.velocity = Vec3::ZERO;
        }
    }
    // Whatever the colliders made of it, the feet end above the ground.
    if let Some(below) = around.ground.under(middle(*feet)) {
        (feet.y, player.is_in_cave) = (feet.y.max(below.height.into()), below.is_in_cave);
    }
}

fn middle(feet: DVec3) -> DVec3 {
    feet + DVec3::Y * 0.5 * f64::from(HEIGHT)
}

fn accelerate(player: &mut Player, feet: f32, intent: &Intent, below: GroundSample, seconds: f32) {
    let immersion = below.water.map_or(0.0, |level| (level - feet).max(0.0));
    let is_deep = below.water.is_some_and(|level| level - below.height > FLOATING_DEPTH);
    if is_deep && immersion > FLOATING_DEPTH - 0.3 {
        player.gait = Gait::Swimming;
        let buoyancy =
            (2.5 * (immersion - FLOATING_DEPTH)).min(if intent.climb > 0.0 { SWIM } else { 0.7 });
        let stroke = intent.direction * SWIM * if intent.sprints { 1.7 } else { 1.0 };
        let drift = Vec3::new(below.current.x, 0.0, below.current.y).clamp_length_max(0.7 * SWIM);
        let wish = stroke + drift + Vec3::Y * if intent.climb < 0.0 { -SWIM } else { buoyancy };
        return player.velocity.smooth_nudge(&wish, 4.5, seconds);
    }
    let is_grounded = player.gait == Gait::Grounded;
    let speed =
        if intent.sprints { SPRINT } else { WALK } * (1.0 - 0.55 * smoothstep(0.1, 1.1, immersion));
    let mut level = player.velocity.xz();
    level.smooth_nudge(
        &(intent.direction.xz() * speed),
        if is_grounded { 9.0 } else { 1.5 },
        seconds,
    );
    let (rise, gait) = match is_grounded {
        true if intent.climb > 0.0 => (JUMP, Gait::Airborne),
        true => (0.0, Gait::Grounded),
        false => ((player.velocity.y - GRAVITY * seconds).max(-FASTEST_FALL), Gait::Airborne),
    };
    (player.velocity, player.gait) = (Vec3::new(level.x, rise, level.y), gait);
}

fn slide(player: &mut Player, feet: &mut DVec3, around: &Surroundings, seconds: f32) {
    let (body, filter, config) = (
        Collider::capsule(RADIUS, HEIGHT - 2.0 * RADIUS),
        SpatialQueryFilter::from_mask(!LayerMask::from(TerrainLayer::Scenery)),
        MoveAndSlideConfig::default(),
    );
    let start = around.origin.to_rendered(*feet) + Vec3::Y * 0.5 * HEIGHT;
    let (is_grounded, mut met_wall) = (player.gait == Gait::Grounded, false);
    let moved = around.slider.move_and_slide(
        &body,
        start,
        Quat::IDENTITY,
        player.velocity,
        Duration::from_secs_f32(seconds),
        &config,
        &filter,
        |hit| {
            // What is too steep to climb is a wall to a walker, not a ramp.
            if is_grounded
                && hit.normal.y < FOOTHOLD
                && let Ok(wall) = Dir3::new(hit.normal.with_y(0.0))
            {
                (*hit.normal, met_wall) = (wall, true);
            }
            MoveAndSlideHitResponse::Accept
        },
    );
    let mut end = moved.position;
    let is_falling = player.gait == Gait::Airborne && player.velocity.y <= 0.0;
    if !is_grounded || met_wall {
        player.velocity = moved.projected_velocity;
    }
    if is_grounded || is_falling {
        let reach = if is_grounded { STEP_DOWN } else { 0.05 };
        let foothold = around.slider.cast_move(
            &body,
            end,
            Quat::IDENTITY,
            Vec3::NEG_Y * reach,
            config.skin_width,
            &filter,
        );
        // Wedged between two steep faces, it counts as standing, so that it can jump out.
        let is_wedged = is_falling && start.y - end.y < 0.05 * GRAVITY * seconds * seconds;
        let foothold = foothold.filter(|hit| hit.normal1.y >= FOOTHOLD || is_wedged);
        end.y -= foothold.as_ref().map_or(0.0, |hit| hit.distance);
        player.gait = if foothold.is_some() { Gait::Grounded } else { Gait::Airborne };
    }
    *feet += (end - start).as_dvec3();
}
