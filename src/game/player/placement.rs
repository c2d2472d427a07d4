//! Puts the player on the ground: at the start, after travelling, and when the land is rebuilt.

use avian3d::prelude::*;
use bevy::{math::DVec3, prelude::*};

use super::{AwaitingGround, Gait, Overview, Player, PlayerSpawned, Travel, motion};
use crate::{
    game::{Look, Setup, spawn_point::SpawnPointFound},
    terrain::{Ground, Origin, Progress, SolidGround, TerrainLayer, WorldPosition},
};

/// No building stands taller than this, in metres.
const MAX_BUILDING_HEIGHT: f32 = 130.0;
/// How far above a cave's floor the feet are placed, in metres.
const CAVE_FLOOR_GAP: f32 = 0.05;

/// How the player is to be placed in a game that has just been opened, once its land is whole.
#[derive(Resource)]
pub(in crate::game) struct Arrival {
    flying_at: Option<f64>,
    underground: bool,
    /// The progress is still that of the last game's land for this many frames.
    stale_frames: u8,
}

impl Arrival {
    pub fn new(setup: &Setup) -> Self {
        Self { flying_at: setup.flying_at, underground: setup.underground, stale_frames: 3 }
    }
}

pub(super) fn finish_arrival(
    mut commands: Commands,
    mut arrival: If<ResMut<Arrival>>,
    player: Single<(Entity, &mut Player, &mut WorldPosition)>,
    progress: Res<Progress>,
) {
    arrival.stale_frames = arrival.stale_frames.saturating_sub(1);
    if arrival.stale_frames > 0 || !progress.is_whole {
        return;
    }
    let (entity, mut player, mut position) = player.into_inner();
    *player = Player { heading: player.heading, ..default() };
    if let Some(height) = arrival.flying_at {
        player.gait = Gait::Flying;
        position.0.y = height;
        commands.entity(entity).remove::<AwaitingGround>();
    } else {
        commands.entity(entity).insert(AwaitingGround { underground: arrival.underground });
    }
    commands.remove_resource::<Arrival>();
}

/// Spawns the player at the spawn point: in flight if the game was saved so, or else awaiting ground.
pub(super) fn spawn_player(spawn: On<SpawnPointFound>, mut commands: Commands, setup: Res<Setup>) {
    let height = setup.flying_at.unwrap_or_default();
    let position = WorldPosition(DVec3::new(spawn.at.x, height, spawn.at.y));
    let player = Player { heading: spawn.look.yaw, ..default() };
    if setup.flying_at.is_some() {
        commands
            .spawn((Player { gait: Gait::Flying, ..player }, position))
            .remove::<AwaitingGround>();
    } else {
        commands.spawn((player, position, AwaitingGround { underground: setup.underground }));
    }
    commands.trigger(PlayerSpawned { position, look: spawn.look });
}

/// Moves the player to a [`Travel`]'s destination, to await the ground there.
pub(super) fn teleport(
    travel: On<Travel>,
    mut commands: Commands,
    player: Single<(Entity, &mut Player, &mut WorldPosition)>,
    mut look: Single<&mut Look>,
) {
    let (entity, mut player, mut position) = player.into_inner();
    position.0 = DVec3::new(travel.to.x, 0.0, travel.to.y);
    player.is_mounted = false;
    if let Some(facing) = travel.facing {
        **look = Look::toward(facing);
        player.heading = look.yaw;
    }
    commands.entity(entity).insert(AwaitingGround::default());
}

/// Has the player fly well above the ground and look down at it, or stand on it again.
pub(super) fn switch_overview(
    overview: On<Overview>,
    mut commands: Commands,
    player: Single<(Entity, &mut Player, &mut WorldPosition)>,
    mut look: Single<&mut Look>,
    ground: Ground,
) {
    /// In metres, and in radians.
    const ALTITUDE: f32 = 160.0;
    const PITCH: f32 = -0.65;
    let (entity, mut player, mut position) = player.into_inner();
    player.velocity = Vec3::ZERO;
    if *overview == Overview::End {
        player.gait = Gait::Grounded;
        look.pitch = 0.0;
        commands.entity(entity).insert(AwaitingGround::default());
    } else if let Some(below) = ground.sample(position.0.xz()) {
        position.0.y = (below.surface_height() + ALTITUDE).into();
        player.gait = Gait::Flying;
        look.pitch = PITCH;
    }
}

/// When rebuilt land is shown, has the player placed on the new ground. One who is flying keeps their
/// height above it.
pub(super) fn await_ground_after_rebuild(
    mut commands: Commands,
    player: Single<(Entity, &Player, &mut WorldPosition)>,
    (progress, ground): (Res<Progress>, Ground),
    (mut last_generation, mut last_surface): (Local<u32>, Local<Option<f32>>),
) {
    let (entity, player, mut position) = player.into_inner();
    let surface = ground.sample(position.0.xz()).map(|below| below.surface_height());
    let last_surface = std::mem::replace(&mut *last_surface, surface);
    if std::mem::replace(&mut *last_generation, progress.generation) == progress.generation {
        return;
    }
    if player.gait != Gait::Flying {
        commands.entity(entity).insert_if_new(AwaitingGround { underground: player.is_in_cave });
    } else if let (Some(old), Some(new)) = (last_surface, surface) {
        position.0.y += f64::from(new - old);
    }
}

/// Holds a waiting player on the best ground known so far, or afloat, and lets them move once the finest
/// ground and its colliders have loaded.
pub(super) fn place_on_ground(
    mut commands: Commands,
    player: Single<(Entity, &mut Player, &mut WorldPosition, &AwaitingGround)>,
    ground: Ground,
    solid: SolidGround,
    spatial: SpatialQuery,
    origin: Res<Origin>,
) {
    let (entity, mut player, mut position, awaiting) = player.into_inner();
    let spot = position.0.xz();
    // Even a rough height brings the viewer down to where fine ground is wanted.
    let Some(below) = ground.sample(spot) else { return };
    let floating_height = below
        .water
        .map(|level| level - motion::FLOATING_DEPTH)
        .filter(|&height| height > below.height);
    let cave_floor = ground.cave_floor(spot).filter(|_| awaiting.underground);
    let height_in_cave = cave_floor.map(|floor| floor + CAVE_FLOOR_GAP);
    position.0.y = height_in_cave.or(floating_height).unwrap_or(below.height).into();
    if ground.sample_full_detail(spot).is_none() || !solid.is_loaded_around(spot) {
        return;
    }

    // On a bridge, a roof or a crag, rather than under it.
    let roof = roof_height_above(&spatial, origin.to_rendered(position.0))
        .filter(|_| cave_floor.is_none());
    position.0.y += roof.map_or(0.0, f64::from);
    player.velocity = Vec3::ZERO;
    if player.gait != Gait::Flying {
        let is_afloat = floating_height.is_some() && roof.is_none();
        player.gait = if is_afloat { Gait::Swimming } else { Gait::Grounded };
    }
    commands.entity(entity).remove::<AwaitingGround>();
}

/// How many metres above `feet`, in render space, the top of a building, a bridge or a crag is, if there is one.
fn roof_height_above(spatial: &SpatialQuery, feet: Vec3) -> Option<f32> {
    let start = feet + Vec3::Y * MAX_BUILDING_HEIGHT;
    let filter = SpatialQueryFilter::from_mask([TerrainLayer::Buildings, TerrainLayer::Ground]);
    let hit = spatial.cast_ray(start, Dir3::NEG_Y, MAX_BUILDING_HEIGHT, true, &filter)?;
    Some(MAX_BUILDING_HEIGHT - hit.distance)
}
