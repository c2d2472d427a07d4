//! The calendar and the weather, as an app reads and sets them.

use avian3d::prelude::*;

use super::{physics::physics_app, *};
use crate::{
    Season, Weather,
    terrain::{render::constants::SHELTER_SIDE, sky::shelter::Shelter},
};

#[test]
fn the_sun_is_the_apps_until_it_sets_the_calendar() {
    let (mut app, _) = app_with_viewer_at(DVec3::Y * 200.0);
    app.insert_resource(Sun(Dir3::X));
    run_frames(&mut app, 3);
    assert_eq!(app.world().resource::<Sun>().0, Dir3::X);
    app.world_mut().resource_mut::<Calendar>().set_hour(0.0);
    run_frames(&mut app, 1);
    assert!(app.world().resource::<Sun>().0.y < -0.5);
}

#[test]
fn a_day_takes_as_long_as_the_recipe_says() {
    let mut app = headless_app();
    app.add_plugins(TerrainPlugin::new(world("(sky: (day: 1))")));
    app.world_mut().resource_mut::<Calendar>().is_running = true;
    run_frames(&mut app, 1);
    let before = app.world().resource::<Calendar>().hour();
    run_frames(&mut app, 125);
    assert!((app.world().resource::<Calendar>().hour() - before - 1.0).abs() < 0.01);
}

#[test]
fn rain_stops_on_a_roof_and_no_season_makes_the_land_again() {
    let mut app = physics_app();
    app.world_mut().spawn((Viewer, WorldPosition(DVec3::new(8.0, 22.0, 8.0))));
    update_until(&mut app, |app| progress(app).is_whole);
    app.world_mut().spawn((
        RigidBody::Static,
        Collider::cuboid(3.0, 1.0, 3.0),
        CollisionLayers::new(TerrainLayer::Buildings, LayerMask::ALL),
        Transform::from_xyz(8.0, 24.5, 8.0),
    ));
    app.world_mut().resource_mut::<LocalWeather>().held = Some(Weather::Rain);
    app.world_mut().resource_mut::<Calendar>().set_season(Season::Autumn);
    for _ in 0..40 {
        app.update();
        assert!(progress(&app).is_whole);
    }
    assert_eq!(app.world().resource::<LocalWeather>().conditions().kind(), Weather::Rain);
    assert_eq!(app.world().resource::<Calendar>().season(), Season::Autumn);
    let heights = app.world().resource::<Shelter>().heights;
    let [under_roof, in_open] = [8, 14].map(|x| heights[8 * SHELTER_SIDE + x].round());
    assert_eq!([under_roof, in_open], [25.0, 20.0]);
}
