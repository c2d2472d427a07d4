//! A camera with no player, which hovers over the land. `shot` and `tour` use it.

use bevy::{math::DVec3, prelude::*};

use crate::{
    game::{GameSystems, spawn_point::SpawnPointFound},
    terrain::{Ground, Viewer, WorldPosition},
};

/// Keeps the camera this many metres over the ground or water.
#[derive(Component)]
struct Hover(pub f64);

/// Makes the camera the terrain's [`Viewer`] once the spawn point is known, `height` metres over the
/// ground or water.
pub(crate) fn add_free_camera(app: &mut App, height: f64) {
    let place_camera = move |spawn: On<SpawnPointFound>,
                             mut commands: Commands,
                             camera: Single<Entity, With<Camera3d>>| {
        let position = WorldPosition(DVec3::new(spawn.at.x, 0.0, spawn.at.y));
        let transform = Transform::from_rotation(spawn.look.rotation());
        commands.entity(*camera).insert((Viewer, Hover(height), spawn.look, position, transform));
    };
    app.add_observer(place_camera);
    app.add_systems(Update, keep_hover_height.in_set(GameSystems::Follow));
}

/// Sets the camera's height from the surface under it. A negative height may take it under water, but
/// never under the ground.
fn keep_hover_height(camera: Single<(&mut WorldPosition, &Hover)>, ground: Ground) {
    /// In metres.
    const MIN_CLEARANCE: f32 = 0.25;
    let (mut position, hover) = camera.into_inner();
    if let Some(below) = ground.sample(position.0.xz()) {
        let wanted = f64::from(below.surface_height()) + hover.0;
        position.0.y = wanted.max((below.height + MIN_CLEARANCE).into());
    }
}
