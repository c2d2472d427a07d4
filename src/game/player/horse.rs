//! The player's horse: it comes when called, carries them, and grazes where they leave it.

use std::f32::consts::{PI, TAU};

use avian3d::prelude::*;
use bevy::{math::DVec3, prelude::*};

use super::{AwaitingGround, Gear, Intent, NearbyRoads, Player, motion};
use crate::{
    game::{Look, look::turned_toward, ui::Notice},
    noise::{Bounds, Seed},
    recipe::Animal,
    terrain::{BackgroundTasks, Companion, Ground, Origin, Terrain, WorldPosition},
    world::life::{Activity, Actor, Body},
};

/// It chooses the horse's coat.
const SEED: Seed = Seed(3);
/// How far off a called horse appears, in metres: the first that there is a clear run from.
const RUN_UPS: [f32; 4] = [20.0, 11.0, 5.0, 2.0];
/// In metres a second: faster than a sprint.
const CALLED_SPEED: f32 = 11.0;
/// The player mounts within this many metres. Beyond the other, the horse is gone until it is called.
const MOUNTING_DISTANCE: f32 = 0.7;
const STRAYING_DISTANCE: f64 = 150.0;

#[derive(Component)]
pub(super) struct Horse {
    is_called: bool,
}

type Rider<'w, 's> = Single<
    'w,
    's,
    (&'static mut Player, &'static mut WorldPosition, &'static Intent),
    Without<AwaitingGround>,
>;

/// Has a rider get down, or calls the horse to anyone else.
pub(super) fn call_or_dismount(
    mut commands: Commands,
    player: Rider,
    horse: Option<Single<(&mut Horse, &mut Companion)>>,
    look: Single<&Look>,
    (slider, ground, origin): (MoveAndSlide, Ground, Res<Origin>),
) {
    let (mut player, mut feet, intent) = player.into_inner();
    if intent.toggles_gear != Some(Gear::Horse) {
        return;
    }
    let is_clear = |from: DVec3, to: DVec3| {
        motion::sweep(&slider, origin.to_rendered(from) + Vec3::Y * 0.7, (to - from).as_vec3())
            .is_none()
    };
    if player.is_mounted {
        player.is_mounted = false;
        player.velocity = Vec3::ZERO;
        let beside = feet.0 + (player.rotation() * Vec3::NEG_X * 0.9).as_dvec3();
        if is_clear(feet.0, beside) {
            feet.0 = beside + DVec3::Y * 0.3;
        }
        return;
    }
    if !player.is_on_ground() || player.is_in_cave {
        return commands.trigger(Notice::info("The horse cannot reach you here."));
    }

    // From behind the camera if it can, so that it is not seen to appear.
    let behind = -look.along_ground();
    let turns = [0.08, -0.08, 0.2, -0.2, 0.35, -0.35, 0.5];
    let offsets = RUN_UPS
        .iter()
        .flat_map(|&run| turns.map(|turn| Vec2::from_angle(TAU * turn).rotate(behind) * run));
    let fresh_starts = offsets.filter_map(|offset| {
        let position = feet.0.xz() + offset.as_dvec2();
        let below = ground.sample(position).filter(|below| below.water.is_none())?;
        let start = DVec3::new(position.x, below.height.into(), position.y);
        ((start.y - feet.0.y).abs() < f64::from(0.7 * offset.length())).then_some(start)
    });
    let where_it_is = horse.as_ref().map(|horse| horse.1.actor.position);
    let mut starts =
        where_it_is.filter(|at| at.distance(feet.0) < 40.0).into_iter().chain(fresh_starts);
    let Some(start) = starts.find(|&start| start == feet.0 || is_clear(feet.0, start)) else {
        return commands.trigger(Notice::info("The horse cannot reach you here."));
    };
    match horse {
        Some(mut horse) => {
            horse.0.is_called = true;
            horse.1.actor.position = start;
        }
        None => {
            let actor = Actor::new(Body::Animal(Animal::Horse, None), SEED, 1.0, start);
            commands.spawn((Horse { is_called: true }, Companion::new(actor)));
        }
    }
}

/// Keeps the roads around a rider known, and lets the horse follow one when it is asked to.
pub(super) fn survey_roads(
    mut commands: Commands,
    player: Rider,
    mut roads: ResMut<NearbyRoads>,
    (terrain, mut tasks): (Res<Terrain>, ResMut<BackgroundTasks>),
) {
    /// In metres: how far roads are gathered, and how far the rider goes before they are gathered again.
    const REACH: f64 = 320.0;
    const STEP: f64 = 100.0;
    let (mut player, feet, intent) = player.into_inner();
    if !player.is_mounted {
        roads.centre = None;
        return;
    }
    if intent.toggles_road {
        let has_road = roads.onward(feet.0, player.forward()).is_some();
        player.follows_road = has_road && !player.follows_road;
        if !has_road {
            commands.trigger(Notice::info("There is no road here to follow."));
        }
    }
    let here = feet.0.xz();
    if roads.centre.is_none_or(|centre| centre.distance(here) > STEP) {
        roads.centre = Some(here);
        let world = terrain.world.clone();
        tasks.spawn(move || {
            let bounds = Bounds::around(here, REACH);
            let mut points = Vec::new();
            for (_, location) in world.locations(bounds) {
                points.extend(
                    location
                        .centrelines
                        .iter()
                        .flatten()
                        .filter(|point| bounds.contains(point.xz())),
                );
            }
            move |game: &mut World| game.resource_mut::<NearbyRoads>().points = points
        });
    }
}

/// Puts the horse under its rider, or runs it to its caller, or lets it graze.
pub(super) fn move_horse(
    mut commands: Commands,
    horse: Single<(Entity, &mut Horse, &mut Companion)>,
    player: Single<(&mut Player, &WorldPosition)>,
    ground: Ground,
    time: Res<Time>,
) {
    let (entity, mut horse, mut companion) = horse.into_inner();
    let (mut player, feet) = player.into_inner();
    let actor = &mut companion.actor;
    let height_at = |position: DVec3| {
        ground.sample(position.xz()).map_or(position.y, |below| below.height.into())
    };
    actor.activity = Activity::Idle;
    if player.is_mounted {
        // An actor faces +Z, and turns the other way.
        actor.heading = PI - player.heading;
        actor.speed = player.velocity.xz().length();
        actor.is_on_deck = feet.0.y - height_at(feet.0) > 0.3;
        actor.position = if actor.is_on_deck { feet.0 } else { feet.0.with_y(height_at(feet.0)) };
    } else if actor.position.distance(feet.0) > STRAYING_DISTANCE {
        commands.entity(entity).despawn();
    } else if horse.is_called && !player.is_in_cave {
        let (way, distance) = (feet.0 - actor.position).xz().as_vec2().normalize_and_length();
        actor.speed = (player.velocity.length() + 1.5 + 1.6 * distance).min(CALLED_SPEED);
        let step = (actor.speed * time.delta_secs()).min(distance);
        actor.heading = turned_toward(actor.heading, way.x.atan2(way.y), 8.0 * time.delta_secs());
        actor.position += DVec3::new(way.x.into(), 0.0, way.y.into()) * f64::from(step);
        actor.position.y = height_at(actor.position);
        actor.is_on_deck = false;
        if distance - step < MOUNTING_DISTANCE {
            horse.is_called = false;
            player.is_mounted = player.is_on_ground();
        }
    } else {
        horse.is_called = false;
        actor.speed = 0.0;
        actor.activity = Activity::Working;
        if ground.sample(actor.position.xz()).is_some_and(|below| below.water.is_none())
            && !actor.is_on_deck
        {
            actor.position.y = height_at(actor.position);
        }
    }
}
