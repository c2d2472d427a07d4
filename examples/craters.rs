//! Blasts a crater every few seconds, among boulders that then roll into it.

use std::{f32::consts::TAU, time::Duration};

use avian3d::prelude::*;
use bevy::{prelude::*, time::common_conditions::on_timer};
use landloom::{
    recipe::Edit,
    terrain::{Ground, Origin, Progress, Terrain, TerrainPlugin, Viewer},
};

const CRATER_RADIUS: f32 = 11.0;

fn main() {
    let has_ground = |progress: Res<Progress>| progress.has_ground;
    App::new()
        .add_plugins((DefaultPlugins, PhysicsPlugins::default(), TerrainPlugin::default()))
        .add_systems(Startup, look)
        .add_systems(Update, hover)
        .add_systems(Update, blast.run_if(has_ground.and_then(on_timer(Duration::from_secs(4)))))
        .run();
}

/// Levels a field at the world's start, and looks down on it.
fn look(mut commands: Commands, mut terrain: ResMut<Terrain>) -> Result {
    let start = terrain.world().start().position;
    let level = terrain.surface(start).height;
    terrain.edit(Edit::flatten(start, 160.0, level))?;
    let eye = Transform::from_xyz(start.x as f32, level, start.y as f32 + 20.0);
    commands.spawn((
        Camera3d::default(),
        Viewer,
        eye.looking_to(Vec3::new(0.0, -0.55, -1.0), Vec3::Y),
    ));
    Ok(())
}

fn hover(mut camera: Single<&mut Transform, With<Viewer>>, ground: Ground) {
    if let Some(below) = ground.surface(camera.translation) {
        camera.translation.y = below.height + 24.0;
    }
}

fn blast(
    mut commands: Commands,
    mut terrain: ResMut<Terrain>,
    (camera, ground, origin): (Single<&Transform, With<Viewer>>, Ground, Res<Origin>),
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<StandardMaterial>>),
    mut blasts: Local<f32>,
) -> Result {
    *blasts += 1.0;
    let aim = Quat::from_rotation_y(0.5 * (2.4 * *blasts).sin()) * camera.forward();
    let Some(target) = ground.cast_ray(Ray3d::new(camera.translation, aim), 200.0) else {
        return Ok(());
    };

    // Edits are in world metres. The ground, its plants and its colliders all follow.
    let at = origin.to_world(target).xz();
    terrain.edit(Edit::raise(at, 1.5 * CRATER_RADIUS, 2.0))?;
    terrain.edit(Edit::raise(at, CRATER_RADIUS, -7.0))?;
    terrain.edit(format!("Paint(at: ({}, {}), radius: 14, texture: Dirt)", at.x, at.y).parse()?)?;

    for turn in [0.0, 0.2, 0.4, 0.6, 0.8] {
        let aside = Quat::from_rotation_y(TAU * turn) * Vec3::X * 0.7 * CRATER_RADIUS;
        commands.spawn((
            (RigidBody::Dynamic, Collider::sphere(0.8), AngularDamping(0.6)),
            Transform::from_translation(target + aside + Vec3::Y * 4.0),
            Mesh3d(meshes.add(Sphere::new(0.8))),
            MeshMaterial3d(materials.add(Color::srgb(0.75, 0.3, 0.15))),
        ));
    }
    Ok(())
}
