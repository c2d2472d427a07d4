//! The plugin with avian as an app would add it, stepping at a fixed rate of its own.

use avian3d::prelude::*;

use super::*;

/// A world whose ground is everywhere `height` metres above the sea.
fn flat_world(height: f32) -> Arc<World> {
    world(&format!(
        "(erosion: (enabled: false), sky: (horizon: 500), biomes: [(relief: (multiplier: 0, height_offset: {height}), detail: (multiplier: 0))])"
    ))
}

/// An app with physics, on level ground 20 m high.
pub(super) fn physics_app() -> App {
    let mut app = headless_app();
    app.add_plugins((PhysicsPlugins::default(), TerrainPlugin::new(flat_world(20.0)))).finish();
    app
}

#[test]
fn a_step_of_physics_does_not_wait_for_the_pool_that_makes_land() {
    let mut app = physics_app();
    app.update();
    assert!(
        !app.world().resource::<avian3d::collider_tree::ColliderTreeOptimization>().use_async_tasks
    );
}

/// Sets how far the clock advances in a frame. Frames of a few milliseconds mostly have no physics step.
fn set_frame_time(app: &mut App, milliseconds: u64) {
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(milliseconds)));
}

/// An entity's translation in world metres.
fn world_position(app: &App, entity: Entity) -> DVec3 {
    app.world()
        .resource::<Origin>()
        .to_world(app.world().get::<Transform>(entity).unwrap().translation)
}

/// The height of the collider under a position, as a ray finds it.
fn collider_height_at(app: &mut App, position: DVec3) -> Option<f32> {
    let cast = move |spatial: SpatialQuery, origin: Res<Origin>| {
        let filter = SpatialQueryFilter::from_mask(TerrainLayer::Ground);
        let from = origin.to_rendered(position).with_y(100.0);
        spatial
            .cast_ray(from, Dir3::NEG_Y, 200.0, true, &filter)
            .map(|hit| (100.0 - hit.distance).round())
    };
    app.world_mut().run_system_once(cast).unwrap()
}

#[test]
#[ignore = "slow"]
fn bodies_rest_on_the_ground_far_from_the_viewer_through_shifts_and_a_new_recipe() {
    let mut app = physics_app();
    let viewer = app.world_mut().spawn((Viewer, WorldPosition(DVec3::Y * 30.0))).id();
    // One is dropped, and one is spawned under the ground.
    let starts = [Vec3::new(5.5, 24.0, 5.5), Vec3::new(-700.0, 0.0, 300.0)];
    let crates = starts.map(|at| {
        app.world_mut()
            .spawn((
                RigidBody::Dynamic,
                Collider::cuboid(1.0, 1.0, 1.0),
                Transform::from_translation(at),
            ))
            .id()
    });
    let assert_resting = |app: &mut App, height: f32| {
        run_frames(app, 3);
        update_until(app, |app| progress(app).is_whole);
        run_frames(app, 200);
        for (body, start) in crates.into_iter().zip(starts) {
            let place = world_position(app, body);
            let off = (place.as_vec3() - start.with_y(height + 0.5)).abs();
            assert!(off.y < 0.05 && off.length() < 0.6, "it is at {place}");
            assert_eq!(app.world().get::<LockedAxes>(body).unwrap().to_bits(), 0);
        }
    };
    assert_resting(&mut app, 20.0);
    move_viewer(&mut app, viewer, DVec3::new(3000.0, 30.0, -2000.0));
    assert_resting(&mut app, 20.0);
    assert_ne!(*app.world().resource::<Origin>(), Origin::default());
    app.world_mut().resource_mut::<Terrain>().set_world(flat_world(45.0));
    assert_resting(&mut app, 45.0);
    app.world_mut().resource_mut::<Terrain>().set_world(flat_world(40.0));
    assert_resting(&mut app, 40.0);
}

#[test]
fn a_body_that_carries_the_viewer_goes_where_its_transform_is_set() {
    let mut app = physics_app();
    set_frame_time(&mut app, 3);
    let body =
        (RigidBody::Kinematic, Collider::sphere(0.5), Transform::from_xyz(0.0, 30.0, 0.0), Viewer);
    let body = app.world_mut().spawn(body).id();
    run_frames(&mut app, 20);
    // The second jump comes after the origin has moved, and often before physics has stepped.
    for hop in 1..=6 {
        for step in [Vec3::X * 5000.0, Vec3::Z * 10.0] {
            app.world_mut().get_mut::<Transform>(body).unwrap().translation += step;
            app.update();
        }
        run_frames(&mut app, 12);
        assert_eq!(
            world_position(&app, body),
            DVec3::new(5000.0 * f64::from(hop), 30.0, 10.0 * f64::from(hop))
        );
    }
}

#[test]
fn colliders_and_eased_bodies_move_in_the_same_frame_as_the_origin() {
    let mut app = physics_app();
    let edge = DVec3::new(1020.5, 30.0, 0.5);
    let viewer = app.world_mut().spawn((Viewer, WorldPosition(edge))).id();
    update_until(&mut app, |app| progress(app).is_whole);
    let motion = (RigidBody::Kinematic, LinearVelocity(Vec3::X * 100.0), TransformInterpolation);
    let body = app.world_mut().spawn((motion, Transform::from_xyz(900.0, 50.0, 0.0))).id();
    set_frame_time(&mut app, 2);
    run_frames(&mut app, 40);
    for frame in 0..30 {
        if frame == 5 {
            move_viewer(&mut app, viewer, edge + DVec3::X * 8.0);
        }
        let before = world_position(&app, body);
        app.update();
        let step = world_position(&app, body).x - before.x;
        assert!((step - 0.2).abs() < 0.01, "it moved {step} m in frame {frame}");
        assert_eq!(collider_height_at(&mut app, edge), Some(20.0), "in frame {frame}");
    }
    assert_ne!(*app.world().resource::<Origin>(), Origin::default());
}

#[test]
#[ignore = "slow"]
fn there_is_ground_in_every_frame_of_a_swap_and_a_character_stays_on_it() {
    let mut app = physics_app();
    let here = DVec3::new(70.5, 21.0, -40.5);
    app.world_mut().spawn((Viewer, WorldPosition(here)));
    let character =
        (RigidBody::Kinematic, Collider::sphere(1.0), Transform::from_translation(here.as_vec3()));
    let character = app.world_mut().spawn(character).id();
    update_until(&mut app, |app| progress(app).is_whole);
    set_frame_time(&mut app, 3);
    let swaps: [(fn(&mut Terrain), f32, f32); 2] = [
        (|terrain| terrain.quality = Quality::Low, 20.0, 20.0),
        (|terrain| terrain.set_world(flat_world(45.0)), 20.0, 45.0),
    ];
    for (swap, old, new) in swaps {
        let generation = progress(&app).generation;
        swap(&mut app.world_mut().resource_mut());
        update_until(&mut app, |app| {
            let has_swapped = progress(app).generation > generation;
            assert_eq!(collider_height_at(app, here), Some(if has_swapped { new } else { old }));
            has_swapped && progress(app).is_whole
        });
        assert_eq!(world_position(&app, character).y.round() as f32, new + 1.0);
    }
}

#[test]
#[ignore = "slow"]
fn balls_roll_true_16_km_from_the_viewer_in_every_direction() {
    let mut app = physics_app();
    app.world_mut().spawn((Viewer, WorldPosition(DVec3::Y * 30.0)));
    let starts =
        [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z].map(|way| way * 16_000.0 + Vec3::Y * 21.0);
    let balls = starts.map(|at| {
        let ball = (RigidBody::Dynamic, Collider::sphere(0.5), Transform::from_translation(at));
        app.world_mut().spawn(ball).id()
    });
    run_frames(&mut app, 3);
    update_until(&mut app, |app| progress(app).is_whole);
    run_frames(&mut app, 50);
    let velocity = Vec3::new(3.0, 0.0, 4.0);
    for _ in 0..500 {
        for ball in balls {
            app.world_mut().get_mut::<LinearVelocity>(ball).unwrap().0 += velocity * 0.002;
        }
        update_until(&mut app, |app| progress(app).is_whole);
        for ball in balls {
            let height = world_position(&app, ball).y;
            assert!((height - 20.5).abs() < 0.05, "a ball is at a height of {height}");
        }
    }
    for (ball, start) in balls.into_iter().zip(starts) {
        let way = (world_position(&app, ball).as_vec3() - start).with_y(0.0);
        assert!(way.length() > 10.0 && way.angle_between(velocity) < 0.05, "it has gone {way}");
    }
}
