//! A camera with no player, which hovers over the land. `shot` and `tour` use it.

use bevy::{math::DVec3, prelude::*};

use crate::{
    game::{GameSystems, spawn_point::Arrival},
    terrain::{Ground, Viewer, WorldPosition},
};

/// Keeps the camera this many metres over the ground or water.
#[derive(Component)]
struct Hover(pub f64);

pub(crate) fn free_camera(app: &mut App, height: f64) {
    app.add_observer(
        move |arrival: On<Arrival>,
              mut commands: Commands,
              camera: Single<Entity, With<Camera3d>>| {
            let place = (
                WorldPosition(DVec3::new(arrival.at.x, 0.0, arrival.at.y)),
                Transform::from_rotation(arrival.look.rotation()),
            );
            commands.entity(*camera).insert((Viewer, Hover(height), arrival.look, place));
        },
    );
    app.add_systems(Update, hover.in_set(GameSystems::Follow));
}

fn hover(mut camera: Single<(&mut WorldPosition, &Hover)>, ground: Ground) {
    const LEAST_CLEARANCE: f32 = 0.25;
    if let Some(below) = ground.at(camera.0.0.xz()) {
        camera.0.0.y =
            (f64::from(below.surface()) + camera.1.0).max((below.height + LEAST_CLEARANCE).into());
    }
}
