//! An app's own meshes and lights on the land, with SSAO and TAA, and a second camera.
//!
//! Space, or the argument `night`, brings the night, when a torch and a lamp light the land.

use std::f32::consts::PI;

use bevy::{
    anti_alias::taa::TemporalAntiAliasing,
    camera::{Hdr, Viewport},
    input::common_conditions::input_just_pressed,
    pbr::ScreenSpaceAmbientOcclusion,
    prelude::*,
};
use landloom::{
    Recipe, TerrainWorld,
    terrain::{Sun, Terrain, TerrainPlugin, Viewer},
};

/// A shore in `terra`, as X and Z, and the way to look from it.
const PLACE: Vec2 = Vec2::new(-2612.0, 1705.0);
const AHEAD: Vec2 = Vec2::new(0.0, -1.0);
const DAY_SUN: Vec3 = Vec3::new(0.7, 0.5, 0.5);

fn main() -> Result {
    let terra = TerrainWorld::new(Recipe::open("terra")?)?;
    let starts_at_night = || std::env::args().any(|argument| argument == "night");
    App::new()
        .add_plugins((DefaultPlugins, TerrainPlugin::new(terra)))
        .insert_resource(Sun(Dir3::new(DAY_SUN)?))
        .add_systems(Startup, (spawn_cameras, spawn_meshes, spawn_lights))
        .add_systems(Startup, swap_day_and_night.run_if(starts_at_night))
        .add_systems(Update, swap_day_and_night.run_if(input_just_pressed(KeyCode::Space)))
        .run();
    Ok(())
}

/// The point that is some metres ahead of `PLACE`, to its right, and above the ground there.
fn point(terrain: &Terrain, ahead: f32, right: f32, up: f32) -> Vec3 {
    let place = PLACE + AHEAD * ahead + AHEAD.perp() * right;
    let surface = terrain.surface(place.as_dvec2());
    Vec3::new(place.x, surface.water.unwrap_or(surface.height) + up, place.y)
}

fn spawn_cameras(mut commands: Commands, terrain: Res<Terrain>) {
    let eye = Transform::from_translation(point(&terrain, 0.0, 0.0, 2.0));
    commands.spawn((
        (Camera3d::default(), Viewer, Hdr),
        (Msaa::Off, ScreenSpaceAmbientOcclusion::default(), TemporalAntiAliasing::default()),
        eye.looking_to(Vec3::new(AHEAD.x, -0.03, AHEAD.y), Vec3::Y),
    ));

    // A picture in the picture, which looks back from above.
    let corner = Viewport {
        physical_position: UVec2::splat(16),
        physical_size: UVec2::new(320, 180),
        ..default()
    };
    commands.spawn((
        // Cameras that share a window must agree on these, as Bevy otherwise draws one over the other.
        (Camera3d::default(), Hdr, Msaa::Off),
        Camera { order: 1, viewport: Some(corner), ..default() },
        Transform::from_translation(point(&terrain, 20.0, -8.0, 5.0))
            .looking_at(point(&terrain, 8.0, 0.0, 0.0), Vec3::Y),
    ));
}

/// Plain `StandardMaterial` meshes: three nearby, and a tower 3 km away.
fn spawn_meshes(
    mut commands: Commands,
    terrain: Res<Terrain>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let wood = StandardMaterial::from(Color::srgb(0.55, 0.38, 0.22));
    let stone = StandardMaterial::from(Color::srgb(0.45, 0.44, 0.42));
    let steel = StandardMaterial { metallic: 1.0, perceptual_roughness: 0.3, ..default() };
    let things: [(Mesh, _, _); 4] = [
        (Cuboid::from_length(1.2).into(), wood, point(&terrain, 8.0, -2.0, 0.5)),
        (Sphere::new(0.6).into(), steel, point(&terrain, 7.0, 1.5, 0.55)),
        (Cylinder::new(0.3, 3.0).into(), stone.clone(), point(&terrain, 11.0, 3.5, 1.4)),
        (Cylinder::new(45.0, 500.0).into(), stone, point(&terrain, 3000.0, 500.0, 200.0)),
    ];
    for (mesh, material, position) in things {
        commands.spawn((
            Mesh3d(meshes.add(mesh)),
            MeshMaterial3d(materials.add(material)),
            Transform::from_translation(position),
        ));
    }
}

/// A torch in the viewer's hand, and a lamp. Both cast shadows.
fn spawn_lights(mut commands: Commands, terrain: Res<Terrain>) {
    commands.spawn((
        SpotLight {
            intensity: 3e6,
            range: 80.0,
            inner_angle: 0.05 * PI,
            outer_angle: 0.1 * PI,
            shadow_maps_enabled: true,
            ..default()
        },
        Transform::from_translation(point(&terrain, 0.5, 1.0, 1.5))
            .looking_at(point(&terrain, 10.0, -2.5, 0.3), Vec3::Y),
    ));
    commands.spawn((
        PointLight {
            color: Color::srgb(1.0, 0.7, 0.4),
            intensity: 4e5,
            range: 40.0,
            shadow_maps_enabled: true,
            ..default()
        },
        Transform::from_translation(point(&terrain, 13.0, 4.5, 2.0)),
    ));
}

fn swap_day_and_night(mut sun: ResMut<Sun>) {
    sun.0 = -sun.0;
}
