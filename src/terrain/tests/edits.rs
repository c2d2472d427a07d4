//! Edits at run time: what they make again, and what follows them.

use avian3d::prelude::*;
use bevy::math::DVec2;

use super::{physics::physics_app, *};
use crate::recipe::Edit;

fn edit(app: &mut App, edit: Edit) {
    app.world_mut().resource_mut::<Terrain>().edit(edit).unwrap();
}

/// The loaded ground's heights along a line through the origin that crosses several chunks.
fn profile(app: &mut App) -> Vec<f32> {
    let sample = |ground: Ground| -> Vec<f32> {
        (-40..=40).map(|x| ground.sample(DVec2::new(x.into(), 1.0)).unwrap().height).collect()
    };
    app.world_mut().run_system_once(sample).unwrap()
}

#[test]
fn an_edit_replaces_only_the_chunks_that_it_touches_and_all_in_one_frame() {
    let mut app = physics_app();
    app.world_mut().spawn((Viewer, WorldPosition(DVec3::Y * 30.0)));
    update_until(&mut app, |app| progress(app).is_whole);
    let (drawn, meshes) = (drawn_chunks(&mut app), mesh_count(&app));
    let mut loaded = app.world().resource::<Messages<ChunkLoaded>>().get_cursor_current();
    let mut remade = Vec::new();
    // As under a brush, edits come faster than chunks are made.
    let mut edits_left = 6;
    update_until(&mut app, |app| {
        remade.extend(loaded.read(app.world().resource::<Messages<ChunkLoaded>>()).copied());
        let heights = profile(app);
        assert!(
            heights.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.45),
            "a step in {heights:?}"
        );
        assert_eq!(drawn_chunks(app), drawn);
        if edits_left > 0 {
            edits_left -= 1;
            edit(app, Edit::raise(DVec2::ZERO, 45.0, 2.0));
            return false;
        }
        progress(app).is_whole
    });
    assert!((profile(&mut app)[40] - 32.0).abs() < 0.05);
    let distance = |chunk: &ChunkLoaded| {
        DVec2::ZERO.clamp(chunk.north_west, chunk.north_west + chunk.size).abs().max_element()
    };
    assert!(
        remade.len() >= 16
            && remade.iter().all(|chunk| distance(chunk) < 45.0 + 0.1 * chunk.size + 16.0)
    );
    run_frames(&mut app, 5);
    assert_eq!((progress(&app).generation, mesh_count(&app)), (1, meshes));
}

#[test]
fn a_sleeping_ball_rolls_into_a_crater_and_is_lifted_by_a_hill() {
    let mut app = physics_app();
    app.world_mut().spawn((Viewer, WorldPosition(DVec3::Y * 30.0)));
    let ball = (
        RigidBody::Dynamic,
        Collider::sphere(0.5),
        AngularDamping(1.5),
        Transform::from_xyz(6.0, 21.0, 0.3),
    );
    let ball = app.world_mut().spawn(ball).id();
    let settle = |app: &mut App| {
        update_until(app, |app| progress(app).is_whole);
        run_frames(app, 900);
        app.world().get::<Transform>(ball).unwrap().translation
    };
    assert!(settle(&mut app).distance(Vec3::new(6.0, 20.5, 0.3)) < 0.2);
    edit(&mut app, Edit::raise(DVec2::ZERO, 10.0, -5.0));
    let rest = settle(&mut app);
    assert!(rest.distance(Vec3::Y * 15.5) < 1.0, "it is at {rest}");
    edit(&mut app, Edit::flatten(DVec2::ZERO, 40.0, 35.0));
    assert!((settle(&mut app).y - 35.5).abs() < 0.2);
}

#[test]
fn an_edit_that_is_refused_leaves_the_world_as_it_was() {
    let mut terrain = Terrain::new(world(HILLS), Quality::Low);
    terrain.edit(Edit::raise(DVec2::ZERO, 9.0, 1.0)).unwrap();
    let refusal = terrain.edit(Edit::raise(DVec2::NAN, 9.0, 1.0)).unwrap_err();
    assert!(refusal.to_string().starts_with("edits[1].at: "), "{refusal}");
    assert_eq!(terrain.world().recipe().edits.len(), 1);
}
