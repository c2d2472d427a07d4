//! The arm that holds the camera behind the player and out of the ground.

use avian3d::prelude::*;
use bevy::{math::DVec3, prelude::*};

use crate::{
    game::{
        Look,
        player::{Player, PlayerSpawned},
    },
    terrain::{Ground, Origin, TerrainLayer, Viewer, WorldPosition},
};

const EYE_HEIGHT: f32 = 1.66;
/// How far the camera keeps from the ground, in metres: more than its near plane reaches.
const CLEARANCE: f32 = 0.3;

/// On the camera, while it follows the player.
#[derive(Component)]
pub(crate) struct Arm {
    /// The length that the player has chosen, in metres.
    pub length: f32,
    pub is_first_person: bool,
    /// The length that it has, which the ground may shorten.
    pub extended: f32,
}

impl Default for Arm {
    fn default() -> Self {
        Self { length: 5.2, is_first_person: false, extended: f32::MAX }
    }
}

pub(super) fn attach_to_player(
    spawned: On<PlayerSpawned>,
    mut commands: Commands,
    camera: Single<Entity, With<Camera3d>>,
) {
    commands.entity(*camera).insert((Viewer, Arm::default(), spawned.look, spawned.position));
}

pub(crate) fn follow(
    camera: Single<(&mut WorldPosition, &mut Transform, &mut Arm, &Look), Without<Player>>,
    player: Single<&WorldPosition, With<Player>>,
    (spatial, ground, origin): (SpatialQuery, Ground, Res<Origin>),
    time: Res<Time>,
) {
    let (mut position, mut transform, mut arm, look) = camera.into_inner();
    transform.rotation = look.rotation();
    let head = player.0 + DVec3::Y * f64::from(EYE_HEIGHT);
    // Up and to the right, so that the traveller does not hide the view.
    let out = Dir3::new(transform.rotation * Vec3::new(0.09, 0.11, 1.0)).unwrap_or(Dir3::Y);
    let wanted = if arm.is_first_person { 0.0 } else { arm.length };
    let (ball, filter) = (
        Collider::sphere(CLEARANCE),
        SpatialQueryFilter::from_mask(TerrainLayer::mask(&[
            TerrainLayer::Ground,
            TerrainLayer::Scenery,
            TerrainLayer::Buildings,
        ])),
    );
    // The ball is wider than the player, so it may start in a wall that it is moving away from.
    let config = ShapeCastConfig {
        ignore_origin_penetration: true,
        ..ShapeCastConfig::from_max_distance(wanted)
    };
    let hit =
        spatial.cast_shape(&ball, origin.to_rendered(head), Quat::IDENTITY, out, &config, &filter);
    let room = hit.map_or(wanted, |hit| hit.distance);
    // It snaps in, and eases out.
    arm.extended =
        room.min(arm.extended.min(wanted).lerp(room, 1.0 - (-5.0 * time.delta_secs()).exp()));
    position.0 = head + (out * arm.extended).as_dvec3();
    if let Some(below) = ground.under(position.0) {
        let clear_of_water =
            below.water.filter(|level| (position.0.y as f32 - level).abs() < 0.5 * CLEARANCE);
        let floor = clear_of_water
            .map_or(below.height + CLEARANCE, |level| level.max(below.height) + CLEARANCE);
        position.0.y = position.0.y.max(floor.into());
    }
}
