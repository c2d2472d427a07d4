//! Puts the player on the ground: at the start, after travelling, and when the land is rebuilt.

use avian3d::prelude::*;
use bevy::{math::DVec3, prelude::*};

use super::{Gait, Player, PlayerSpawned, Travel, Unsettled, motion};
use crate::{
    game::{Look, Setup, spawn_point::Arrival},
    terrain::{Ground, Origin, Progress, SolidGround, TerrainLayer, WorldPosition},
};

pub(super) fn arrive(arrival: On<Arrival>, mut commands: Commands, setup: Res<Setup>) {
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

pub(super) fn travel(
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
pub(super) fn resettle(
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

pub(super) fn settle(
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
