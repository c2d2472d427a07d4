//! Lights an app's own meshes as the sky lights the land, through an environment map on each camera.

use bevy::{
    prelude::*,
    render::render_resource::{TextureViewDescriptor, TextureViewDimension},
};

use super::atmosphere::Lighting;
use crate::{
    noise::curve::smoothstep,
    terrain::{
        Daylight, TerrainSystems,
        cameras::{CameraDefaults, CameraPlaces, FollowCameras},
        render::assets,
    },
};

/// The texels along a side of a face. The maps have no mipmaps, so they are blurred enough for a rough
/// surface.
const FACE_SIDE: usize = 8;
/// The albedo of the land around, as in `shaders/common/lighting.wgsl`.
const GROUND_BOUNCE_ALBEDO: Vec3 = Vec3::new(0.2, 0.21, 0.12);

/// The two cube maps of an `EnvironmentMapLight`. Like all light here, they are already exposed.
#[derive(Resource)]
struct SkyLightMaps {
    diffuse: Handle<Image>,
    specular: Handle<Image>,
}

pub(super) fn plugin(app: &mut App) {
    let images = app.world().resource::<Assets<Image>>();
    let maps = SkyLightMaps { diffuse: images.reserve_handle(), specular: images.reserve_handle() };
    app.insert_resource(maps).add_systems(
        PostUpdate,
        (
            paint_maps.run_if(resource_changed::<Daylight>).in_set(TerrainSystems::Place),
            light_cameras.in_set(FollowCameras),
        ),
    );
}

fn paint_maps(mut commands: Commands, daylight: Res<Daylight>, maps: Res<SkyLightMaps>) {
    let light = &daylight.light;
    let diffuse = cube_map(|normal| bounce_light(light).lerp(light.sky, 0.55 + 0.45 * normal.y));
    let specular = cube_map(|direction| {
        let sky = daylight.sky_table.colour(direction);
        bounce_light(light).lerp(sky, smoothstep(-0.2, 0.1, direction.y))
    });
    for (handle, image) in [(maps.diffuse.clone(), diffuse), (maps.specular.clone(), specular)] {
        commands.queue(move |world: &mut World| assets::set_image(world, &handle, image));
    }
}

/// The light that the sunlit land sends up.
fn bounce_light(light: &Lighting) -> Vec3 {
    GROUND_BOUNCE_ALBEDO * light.on_ground()
}

/// A cube map of a colour for each unit direction in render space.
fn cube_map(colour: impl Fn(Vec3) -> Vec3) -> Image {
    let texels = (0..6 * FACE_SIDE * FACE_SIDE).map(|index| {
        let [u, v] = [index % FACE_SIDE, index / FACE_SIDE % FACE_SIDE]
            .map(|step| (2 * step + 1) as f32 / FACE_SIDE as f32 - 1.0);
        // A cube map is left-handed, so its Z is the world's −Z.
        let faces = [
            [1.0, -v, u],
            [-1.0, -v, -u],
            [u, 1.0, -v],
            [u, -1.0, v],
            [u, -v, -1.0],
            [-u, -v, 1.0],
        ];
        colour(Vec3::from(faces[index / (FACE_SIDE * FACE_SIDE)]).normalize())
    });
    let view = TextureViewDescriptor { dimension: Some(TextureViewDimension::Cube), ..default() };
    Image { texture_view_descriptor: Some(view), ..assets::float_image(texels, 6) }
}

/// Gives the maps to each camera that has none of its own, and dims them in a cave.
fn light_cameras(
    cameras: Res<CameraPlaces>,
    maps: Res<SkyLightMaps>,
    mut lights: CameraDefaults<EnvironmentMapLight>,
    generating: Query<(), With<GeneratedEnvironmentMapLight>>,
) {
    for camera in cameras.iter().filter(|camera| !generating.contains(camera.entity)) {
        let light = EnvironmentMapLight {
            diffuse_map: maps.diffuse.clone(),
            specular_map: maps.specular.clone(),
            intensity: camera.daylight / camera.exposure,
            ..default()
        };
        lights.set(camera.entity, light);
    }
}
