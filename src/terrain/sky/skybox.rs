//! Draws the sky, and shines its sun or moon on the land, unless the app has a light of its own.

use bevy::{
    camera::{
        Exposure,
        visibility::{NoAutoAabb, NoFrustumCulling},
    },
    light::{CascadeShadowConfigBuilder, DirectionalLightShadowMap},
    prelude::*,
};

use super::{
    materials::{AirMaterial, SkyMaterial},
    sun::Sunlight,
};
use crate::{
    Quality,
    art::textures::billows,
    terrain::{
        BackgroundTasks, Daylight, IgnoresOrigin, Sun, Terrain, TerrainSystems, add_material,
        render::{
            assets,
            shared_bindings::{DrawOrder, add_ordered_material},
        },
    },
};

/// The solid noise of the clouds.
#[derive(Resource)]
struct Billows(Handle<Image>);

/// Marks the two full-screen triangles on which the air before the land is drawn.
#[derive(Component)]
struct AirMesh;

/// Marks the full-screen triangle that the sky is drawn on.
#[derive(Component)]
struct SkyMesh;

pub(super) fn plugin(app: &mut App) {
    let billows = Billows(app.world().resource::<Assets<Image>>().reserve_handle());
    app.insert_resource(billows);
    app.add_systems(Startup, (spawn_sky_and_sunlight, generate_billows)).add_systems(
        PostUpdate,
        (
            apply_quality.run_if(crate::terrain::quality_changed),
            defer_to_app_light,
            update_sunlight,
        )
            .chain()
            .in_set(TerrainSystems::Place),
    );
}

fn spawn_sky_and_sunlight(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>) {
    // Each triangle covers the screen, and its Z is its number.
    let mut screen_mesh = |count: u32| {
        let corners = [Vec2::NEG_ONE, Vec2::new(3.0, -1.0), Vec2::new(-1.0, 3.0)];
        let corners = (0..count).flat_map(|number| corners.map(|at| at.extend(number as f32)));
        let mesh = assets::triangle_mesh(bevy::mesh::Indices::U32((0..3 * count).collect()))
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners.collect::<Vec<_>>());
        (Mesh3d(meshes.add(mesh)), NoFrustumCulling, NoAutoAabb, IgnoresOrigin)
    };
    commands.spawn((SkyMesh, screen_mesh(1)));
    commands.spawn((AirMesh, screen_mesh(2)));
    let light = DirectionalLight {
        shadow_maps_enabled: true,
        shadow_depth_bias: 0.03,
        shadow_normal_bias: 1.6,
        ..default()
    };
    commands.spawn((Sunlight, light));
}

fn generate_billows(noise: Res<Billows>, mut tasks: ResMut<BackgroundTasks>) {
    let handle = noise.0.clone();
    tasks.spawn(move || {
        let image = assets::repeating_volume(billows::billows(), billows::SIDE as u32);
        move |world: &mut World| assets::set_image(world, &handle, image)
    });
}

/// Sets the shadow cascades, the shadow map's size and the sky's materials for the terrain's quality.
fn apply_quality(
    mut commands: Commands,
    terrain: Res<Terrain>,
    (sky, air): (Single<Entity, With<SkyMesh>>, Single<Entity, With<AirMesh>>),
    sun: Single<Entity, With<Sunlight>>,
) {
    let quality = terrain.quality;
    let (sky, air) = (*sky, *air);
    let (num_cascades, first_cascade_far_bound, maximum_distance) =
        quality.pick([(1, 40.0, 55.0), (3, 16.0, 280.0), (4, 14.0, 520.0)]);
    commands.entity(*sun).insert(
        CascadeShadowConfigBuilder {
            num_cascades,
            first_cascade_far_bound,
            maximum_distance,
            overlap_proportion: 0.0,
            ..default()
        }
        .build(),
    );
    commands.insert_resource(DirectionalLightShadowMap { size: quality.pick([1024, 2048, 4096]) });
    commands.queue(move |world: &mut World| {
        let billows = world.resource::<Billows>().0.clone();
        let material = add_material(world, quality, SkyMaterial { billows: billows.clone() });
        world.entity_mut(sky).insert(material);
        let material =
            add_ordered_material(world, quality, DrawOrder::First, AirMaterial { billows });
        let is_shown = quality > Quality::Low;
        let visibility = if is_shown { Visibility::Inherited } else { Visibility::Hidden };
        world.entity_mut(air).insert((material, visibility));
    });
}

/// If the app has a directional light of its own, hides ours and points [`Sun`] along the app's, as
/// the land is lit by only one.
fn defer_to_app_light(
    mut our_light: Single<&mut Visibility, With<Sunlight>>,
    app_lights: Query<&GlobalTransform, (With<DirectionalLight>, Without<Sunlight>)>,
    mut sun: ResMut<Sun>,
) {
    our_light.set_if_neq(if app_lights.is_empty() {
        Visibility::Inherited
    } else {
        Visibility::Hidden
    });
    if let Some(light) = app_lights.iter().next() {
        sun.0 = light.back();
    }
}

/// Aims and colours our directional light from [`Daylight`], and leaves the ambient light to the sky. It
/// does nothing while the app has a light of its own.
fn update_sunlight(
    sun: Res<Sun>,
    daylight: Res<Daylight>,
    sunlight: Single<(&mut DirectionalLight, &mut Transform, &Visibility), With<Sunlight>>,
    mut ambient: ResMut<GlobalAmbientLight>,
) {
    let (mut light, mut transform, visibility) = sunlight.into_inner();
    if visibility == Visibility::Hidden {
        return;
    }
    // The colours are already exposed, so this undoes the camera's exposure.
    light.illuminance = Exposure::default().exposure().recip();
    light.color = LinearRgba::from_vec3(daylight.light.direct).into();
    ambient.brightness = 0.0;
    transform.look_to(-sun.to_light(), Vec3::Y);
}
