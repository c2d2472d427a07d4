//! Checks what the plugin draws beside an app's own meshes, lights and cameras.

use bevy::{
    camera::Hdr, core_pipeline::prepass::DepthPrepass, pbr::ScreenSpaceAmbientOcclusion, prelude::*,
};

use super::studio::Studio;
use crate::{Quality, terrain::Viewer};

/// Level grey ground at a height, under a clear sky, with anything else that its biome has.
fn level_world(height: f32, horizon: f32, more: &str) -> String {
    format!(
        "(erosion: (enabled: false), sky: (horizon: {horizon}, clouds: 0), biomes: [(
        relief: (multiplier: 0, height_offset: {height}), detail: (multiplier: 0),
        ground: [(texture: Plain, tint: \"#707070\", tint_strength: 1)], {more})])"
    )
}

fn matte(colour: Color) -> StandardMaterial {
    StandardMaterial {
        base_color: colour,
        perceptual_roughness: 1.0,
        reflectance: 0.0,
        ..default()
    }
}

fn looking(from: Vec3, at: Vec3) -> Transform {
    Transform::from_translation(from).looking_at(at, Vec3::Y)
}

#[test]
#[ignore = "needs a graphics driver"]
fn an_apps_mesh_has_the_lands_colour_nearby_and_3_km_off() {
    let eye = Vec3::new(0.0, 400.0, 0.0);
    // Low quality has a plainer diffuse term than Bevy's, which is brighter at grazing angles.
    let mut studio = Studio::new(&level_world(10.0, 8000.0, ""), Quality::Medium, eye);
    let grey = Color::srgb_u8(0x70, 0x70, 0x70);
    let zoomed = || Projection::from(PerspectiveProjection { fov: 0.2, ..default() });
    let views = [300.0, 3000.0].map(|distance| {
        let middle = Vec3::new(0.0, 12.0, -distance);
        let aside = Vec3::X * 0.04 * middle.distance(eye);
        let slab = Plane3d::new(Vec3::Y, Vec2::new(aside.x, 0.3 * distance));
        let slab = studio.spawn_mesh(slab, matte(grey), middle + aside);
        studio.app.world_mut().entity_mut(slab).insert(bevy::light::NotShadowCaster);
        (studio.spawn_camera((looking(eye, middle), zoomed())), middle, aside)
    });
    // The sun is high, and then low ahead.
    for to_sun in [Vec3::new(0.5, 0.7, 0.5), Vec3::new(0.3, 0.08, -1.0)] {
        studio.set_sun(to_sun);
        let lands = views.map(|(camera, middle, aside)| {
            let picture = studio.picture(camera);
            let [mesh, land] =
                [aside, -aside].map(|by| studio.colour_at(&picture, camera, middle + by));
            assert!(
                mesh.abs_diff_eq(land, 12.0),
                "at {middle}, the mesh is {mesh} and the land {land}"
            );
            land
        });
        assert!(!lands[0].abs_diff_eq(lands[1], 15.0), "the haze is too thin to test: {lands:?}");
    }
}

#[test]
#[ignore = "needs a graphics driver"]
fn spot_and_point_lights_light_the_ground_and_cast_shadows_on_it() {
    let eye = Vec3::new(0.0, 30.0, 0.1);
    let mut studio = Studio::new(&level_world(10.0, 500.0, ""), Quality::Low, eye);
    studio.set_sun(Vec3::NEG_Y);
    let camera = studio.spawn_camera(looking(eye, Vec3::ZERO));
    studio.spawn_mesh(Cuboid::new(0.2, 4.0, 2.0), matte(Color::WHITE), Vec3::new(-2.0, 12.0, -1.5));
    let brightness = |studio: &mut Studio| {
        let picture = studio.picture(camera);
        [3.0, -3.0].map(|z| studio.colour_at(&picture, camera, Vec3::new(2.0, 10.0, z)).x)
    };
    let [dark, _] = brightness(&mut studio);

    let place = looking(Vec3::new(-6.0, 14.0, 0.0), Vec3::new(2.0, 10.0, 0.0));
    for is_spot in [true, false] {
        let mut light = studio.app.world_mut().spawn(place);
        if is_spot {
            light.insert(SpotLight { intensity: 8e6, shadow_maps_enabled: true, ..default() });
        } else {
            light.insert(PointLight { intensity: 8e6, shadow_maps_enabled: true, ..default() });
        }
        let light = light.id();
        let [lit, shaded] = brightness(&mut studio);
        assert!(lit > dark + 40.0 && shaded < dark + 5.0, "{lit} and {shaded}, against {dark}");
        studio.app.world_mut().despawn(light);
    }
}

#[test]
#[ignore = "needs a graphics driver"]
fn the_ground_darkens_beside_a_box_with_a_depth_prepass_and_with_ssao() {
    let eye = Vec3::new(3.0, 12.5, 0.0);
    let foot = Vec3::new(0.65, 10.0, 0.0);
    let mut studio = Studio::new(&level_world(10.0, 500.0, ""), Quality::Medium, eye);
    studio.spawn_mesh(Cuboid::new(1.0, 2.0, 3.0), matte(Color::WHITE), Vec3::Y * 11.0);
    let view = (looking(eye, foot), Hdr);
    let cameras = [
        studio.spawn_camera(view),
        studio.spawn_camera((view, DepthPrepass)),
        studio.spawn_camera((view, Msaa::Off, ScreenSpaceAmbientOcclusion::default())),
    ];
    let [plain, tapped, ssao] = cameras.map(|camera| {
        let picture = studio.picture(camera);
        [foot, foot + Vec3::X * 1.3].map(|point| studio.colour_at(&picture, camera, point).y)
    });
    for [beside, clear] in [tapped, ssao] {
        let darkening = [plain[0] - beside, plain[1] - clear];
        assert!(darkening[0] > darkening[1] + 5.0, "beside the box and clear of it: {darkening:?}");
    }
}

#[test]
#[ignore = "needs a graphics driver"]
fn water_mirrors_what_stands_in_it_near_and_far() {
    let eye = Vec3::Y * 30.0;
    let mut studio = Studio::new(&level_world(-0.7, 2000.0, ""), Quality::Medium, eye);
    let red =
        StandardMaterial { unlit: true, ..StandardMaterial::from(Color::srgb(1.0, 0.0, 0.0)) };
    // Meshed water, and painted water.
    for ahead in [Vec3::X * 120.0, Vec3::NEG_X * 900.0] {
        let size = 0.25 * ahead.length();
        studio.spawn_mesh(Cuboid::new(1.0, 2.0 * size, size), red.clone(), ahead);
        let camera = studio.spawn_camera((looking(eye, ahead), Hdr, DepthPrepass));
        let picture = studio.picture(camera);
        let [mirrored, beside] = [0.0, size].map(|aside| {
            let colour =
                studio.colour_at(&picture, camera, ahead + Vec3::new(0.0, -0.2 * size, aside));
            colour.x - colour.z
        });
        assert!(
            mirrored > beside + 30.0,
            "at {ahead}, its redness is {mirrored}, against {beside}"
        );
    }
}

#[test]
#[ignore = "needs a graphics driver"]
fn a_second_camera_sees_the_same_wherever_the_viewer_is_nearby() {
    let trees = level_world(10.0, 500.0, "scatter: [(density: 150)]");
    let eye = Vec3::new(0.0, 40.0, 0.0);
    let mut studio = Studio::new(&trees, Quality::Low, eye);
    let camera = studio.spawn_camera(looking(eye, Vec3::new(20.0, 10.0, 0.0)));
    let greenness = |studio: &mut Studio| {
        let picture = studio.picture(camera);
        picture.pixels().filter(|pixel| pixel[1] > pixel[2].saturating_add(8)).count()
    };
    let from_viewer = greenness(&mut studio);

    // From here, those trees are impostors.
    let world = studio.app.world_mut();
    let mut viewer = world.query_filtered::<&mut Transform, With<Viewer>>();
    viewer.single_mut(world).unwrap().translation.x -= 50.0;
    let from_elsewhere = greenness(&mut studio);
    assert!(from_viewer > 1000, "only {from_viewer} pixels are of trees");
    assert!(
        from_elsewhere.abs_diff(from_viewer) < from_viewer / 4,
        "{from_elsewhere} of {from_viewer}"
    );
}

#[test]
#[ignore = "needs a graphics driver"]
fn only_the_camera_that_is_under_water_sees_murk() {
    let eye = Vec3::new(0.0, -3.0, 0.0);
    let mut studio = Studio::new(&level_world(-9.0, 500.0, ""), Quality::Low, eye);
    let [under, over] = [eye, -eye].map(|from| {
        let sky = from + Vec3::new(10.0, 1.0, 0.0);
        let camera = studio.spawn_camera(looking(from, sky));
        let picture = studio.picture(camera);
        studio.colour_at(&picture, camera, sky)
    });
    assert!(over.x > 110.0 && under.x < 70.0, "it is {over} over the water, and {under} under it");
}
