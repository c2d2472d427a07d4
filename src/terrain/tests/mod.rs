//! Tests of the streaming systems, in an app that draws nothing.

mod edits;
mod physics;
mod weather;

use std::time::Duration;

use bevy::{ecs::system::RunSystemOnce, math::DVec3, time::TimeUpdateStrategy};

use super::*;
use crate::{
    Recipe,
    mesh::{KeySet, lod_selection::covers_exactly_once},
};

/// Quick to make, with a few things standing on it.
const HILLS: &str =
    "(erosion: (enabled: false), biomes: [(scatter: [(model: Rock, density: 3, sizes: (1, 5))])])";

/// Builds a world from the text of a recipe.
pub(crate) fn world(ron: &str) -> Arc<World> {
    World::new(Recipe::from_ron(ron).unwrap()).unwrap().into()
}

/// An app without a renderer, whose clock advances 20 ms a frame.
pub(crate) fn headless_app() -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, TransformPlugin, AssetPlugin::default()));
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(20)));
    app
}

/// Runs frames until `is_done`, and fails rather than hang.
#[track_caller]
pub(crate) fn update_until(app: &mut App, mut is_done: impl FnMut(&mut App) -> bool) {
    for _ in 0..100_000 {
        app.update();
        if is_done(app) {
            return;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    panic!("it never happened");
}

fn run_frames(app: &mut App, frames: usize) {
    for _ in 0..frames {
        app.update();
    }
}

fn progress(app: &App) -> Progress {
    *app.world().resource::<Progress>()
}

/// An app that streams [`HILLS`] at low quality, and its viewer.
fn app_with_viewer_at(position: DVec3) -> (App, Entity) {
    let mut app = headless_app();
    app.add_plugins(TerrainPlugin::new(world(HILLS)).with_quality(Quality::Low));
    let viewer = app.world_mut().spawn((Viewer, WorldPosition(position))).id();
    (app, viewer)
}

fn move_viewer(app: &mut App, viewer: Entity, position: DVec3) {
    app.world_mut().entity_mut(viewer).insert(WorldPosition(position));
}

fn drawn_chunks(app: &mut App) -> KeySet {
    app.world_mut().run_system_once(|coverage: Coverage| coverage.drawn_chunks()).unwrap()
}

fn mesh_count(app: &App) -> usize {
    app.world().resource::<Assets<Mesh>>().len()
}

#[test]
#[ignore = "slow"]
fn in_fast_flight_ground_is_covered_once_and_memory_levels_off() {
    let mut position = DVec3::new(-1500.0, 60.0, 900.0);
    let (mut app, viewer) = app_with_viewer_at(position);
    let mut counts = Vec::new();
    for _ in 0..4 {
        update_until(&mut app, |app| progress(app).is_whole);
        run_frames(&mut app, 3);
        counts.push([
            mesh_count(&app),
            app.world().resource::<Assets<Image>>().len(),
            app.world().entity_count() as usize,
        ]);
        for _ in 0..100 {
            position += DVec3::new(30.0, 0.0, -17.0);
            move_viewer(&mut app, viewer, position);
            app.update();
            assert!(
                covers_exactly_once(&drawn_chunks(&mut app), position.xz(), 5000.0),
                "at {position}"
            );
        }
    }
    assert!(
        counts[3].iter().zip(counts[1]).all(|(&last, early)| last * 5 < early * 6),
        "{counts:?}"
    );
}

#[test]
fn after_ten_teleports_the_ground_underfoot_comes_first() {
    let (mut app, viewer) = app_with_viewer_at(DVec3::ZERO);
    update_until(&mut app, |app| progress(app).has_ground);
    let last = DVec3::new(1e9, 40.0, -1e9);
    for hop in 1..=10 {
        move_viewer(&mut app, viewer, last * f64::from(hop) / 10.0);
        app.update();
        let (waiting, running) = app.world().resource::<JobQueue>().waiting_and_running();
        assert!(waiting < 1000, "stale jobs were kept");
        assert!(running <= bevy::tasks::AsyncComputeTaskPool::get().thread_num());
    }
    update_until(&mut app, |app| progress(app).has_ground);
    assert!(drawn_chunks(&mut app).iter().all(|key| key.level <= 1), "far ground came before near");
    update_until(&mut app, |app| progress(app).is_whole);
    assert!(drawn_chunks(&mut app).iter().all(|key| key.distance_to(last.xz()) < 15_000.0));
}

#[test]
fn workers_pause_for_a_backlog_and_a_frame_spawns_only_some_of_it() {
    let (mut app, _) = app_with_viewer_at(DVec3::ZERO);
    app.update();
    while app.world().resource::<JobQueue>().waiting_and_running().1 > 0 {
        std::thread::sleep(Duration::from_millis(5));
    }
    assert!(
        app.world().resource::<JobQueue>().waiting_and_running().0 > 100,
        "they made everything"
    );
    let before = mesh_count(&app);
    app.update();
    assert!((1..40).contains(&(mesh_count(&app) - before)));
}

#[test]
fn frames_go_on_while_generation_is_stuck() {
    let gate = Arc::new(std::sync::RwLock::new(()));
    let (write_lock, job_gate) = (gate.write().unwrap(), gate.clone());
    let ron = r#"(erosion: (enabled: false), biomes: [(relief: (layers: [(source: Custom, custom: "slow")]))])"#;
    let slow = World::builder(Recipe::from_ron(ron).unwrap()).source("slow", move |_| {
        drop(job_gate.read());
        noise::Constant::new(0.5)
    });
    let mut app = headless_app();
    app.add_plugins(TerrainPlugin::new(slow.build().unwrap()).with_quality(Quality::Low));
    app.world_mut().spawn(Viewer);
    run_frames(&mut app, 10);
    assert!(
        app.world().resource::<JobQueue>().waiting_and_running().0 > 100
            && drawn_chunks(&mut app).is_empty()
    );
    drop(write_lock);
    update_until(&mut app, |app| progress(app).has_ground);
}

#[test]
fn the_origin_follows_the_viewer_and_carries_other_entities() {
    let start = DVec3::new(-1e9, 50.0, 1e9);
    let (mut app, viewer) = app_with_viewer_at(start);
    app.update();
    let marker = app.world_mut().spawn(Transform::from_xyz(1.25, 2.0, 3.5)).id();
    let place = |app: &App, entity| {
        let rendered = app.world().get::<Transform>(entity).unwrap().translation;
        (rendered, app.world().resource::<Origin>().to_world(rendered))
    };
    let (_, marked) = place(&app, marker);
    for step in 0..60 {
        let position = start + DVec3::X * 100.125 * f64::from(step);
        move_viewer(&mut app, viewer, position);
        app.update();
        let (rendered, exact) = place(&app, viewer);
        assert!(rendered.length() < 1500.0);
        assert_eq!((exact, place(&app, marker).1), (position, marked));
    }
}

#[test]
fn the_old_land_stays_until_the_new_is_whole() {
    let (mut app, _) = app_with_viewer_at(DVec3::Y * 50.0);
    update_until(&mut app, |app| progress(app).is_whole);
    let level = "(erosion: (enabled: false), biomes: [(name: \"flat\", relief: (multiplier: 0, height_offset: 7), detail: (multiplier: 0))])";
    app.world_mut().resource_mut::<Terrain>().set_recipe(Recipe::from_ron(level).unwrap()).unwrap();
    update_until(&mut app, |app| {
        assert!(covers_exactly_once(&drawn_chunks(app), default(), 9000.0));
        progress(app).generation == 2
    });
    let height = app
        .world_mut()
        .run_system_once(|ground: Ground| ground.sample_full_detail(default()))
        .unwrap();
    assert_eq!(height.map(|below| below.height), Some(7.0));
    assert_eq!(
        app.world().resource::<BiomeLayout>().biome_at(bevy::math::DVec2::splat(1e7)),
        "flat"
    );
}

#[test]
fn a_change_of_colour_makes_no_geometry() {
    let (mut app, _) = app_with_viewer_at(DVec3::Y * 50.0);
    update_until(&mut app, |app| progress(app).is_whole);
    let paints = |app: &App| {
        let buffers = app.world().resource::<Assets<bevy::render::storage::ShaderBuffer>>();
        let bindings = app.world().resource::<SharedBindings>();
        [&bindings.paints, &bindings.tints].map(|handle| buffers.get(handle).unwrap().data.clone())
    };
    let before = paints(&app);
    let mut terrain = app.world_mut().resource_mut::<Terrain>();
    let mut recipe = terrain.world.recipe().clone();
    recipe.biomes[0].ground[0].tint_strength = 1.0;
    recipe.biomes[0].scatter[0].tint_strength = 1.0;
    terrain.world = terrain.world.edited(recipe).unwrap().into();
    for _ in 0..5 {
        app.update();
        assert!(progress(&app).is_whole && progress(&app).generation == 1);
    }
    assert!(paints(&app).iter().zip(before).all(|(after, before)| *after != before));
}

#[test]
fn the_loaded_ground_answers_as_the_generator_does() {
    let (mut app, _) = app_with_viewer_at(DVec3::new(5e6, 60.0, 0.0));
    update_until(&mut app, |app| progress(app).is_whole);
    let compare = |ground: Ground, terrain: Res<Terrain>, origin: Res<Origin>| {
        let eye = origin.to_rendered(DVec3::new(5e6 + 3.0, 120.0, -7.0));
        let (loaded, exact) =
            (ground.surface(eye).unwrap(), terrain.surface(origin.to_world(eye).xz()));
        assert_eq!((loaded.height, loaded.biome, loaded.water), (exact.height, "land", None));
        assert!(
            loaded.normal.dot(exact.normal) > 0.99 && ground.surface(eye + Vec3::X * 1e5).is_none()
        );
        let ray = Ray3d::new(eye, Dir3::from_xyz(1.0, -2.0, 0.0).unwrap());
        let hit = terrain.world().cast_ray(origin.to_world(eye), *ray.direction, 500.0).unwrap();
        assert!(ground.cast_ray(ray, 500.0).unwrap().distance(origin.to_rendered(hit)) < 0.1);
    };
    app.world_mut().run_system_once(compare).unwrap();
}

#[test]
fn messages_report_every_chunk_and_every_origin_shift() {
    #[derive(Resource, Default)]
    struct Heard {
        chunks: std::collections::HashSet<Entity>,
        total_shift: Vec3,
    }
    let listen = |mut heard: ResMut<Heard>,
                  mut loaded: MessageReader<ChunkLoaded>,
                  mut unloaded: MessageReader<ChunkUnloaded>,
                  mut shifts: MessageReader<OriginShifted>| {
        for chunk in loaded.read() {
            assert!(heard.chunks.insert(chunk.entity));
        }
        for chunk in unloaded.read() {
            assert!(heard.chunks.remove(&chunk.entity));
        }
        heard.total_shift += shifts.read().map(|shift| shift.by).sum::<Vec3>();
    };
    let (mut app, viewer) = app_with_viewer_at(DVec3::ZERO);
    app.init_resource::<Heard>().add_systems(PostUpdate, listen.after(TerrainSystems::Last));
    update_until(&mut app, |app| progress(app).has_ground);
    move_viewer(&mut app, viewer, DVec3::X * 40_960.0);
    update_until(&mut app, |app| progress(app).is_whole);
    let mut chunks =
        app.world_mut().query_filtered::<Entity, With<streaming::ground::GroundChunk>>();
    let heard = app.world().resource::<Heard>();
    assert_eq!(heard.chunks, chunks.iter(app.world()).collect());
    assert_eq!(heard.total_shift, Vec3::X * -40_960.0);
}

#[test]
#[ignore = "slow"]
fn fast_flight_does_not_put_off_a_new_world_for_ever() {
    let mut position = DVec3::Y * 60.0;
    let (mut app, viewer) = app_with_viewer_at(position);
    app.world_mut().resource_mut::<Terrain>().view_distance = Some(1500.0);
    update_until(&mut app, |app| progress(app).is_whole);
    app.world_mut().resource_mut::<Terrain>().set_world(world(HILLS));
    update_until(&mut app, |app| {
        // As fast as coarse ground allows, so that the fine never catches up.
        if progress(app).covers_view {
            position.x += 40.0;
            move_viewer(app, viewer, position);
        }
        assert!(position.x < 20_000.0, "the old world is still shown");
        progress(app).generation == 2
    });
}

#[test]
fn chunks_share_a_few_materials_however_far_the_view_reaches() {
    let (mut app, _) = app_with_viewer_at(DVec3::Y * 60.0);
    let [near, far] = [1000.0, 8000.0].map(|distance| {
        app.world_mut().resource_mut::<Terrain>().view_distance = Some(distance);
        run_frames(&mut app, 2);
        update_until(&mut app, |app| progress(app).is_whole);
        run_frames(&mut app, 3);
        let materials = app.world_mut().run_system_once(|count: MaterialCount| count.get());
        (drawn_chunks(&mut app).len(), materials.unwrap())
    });
    assert!(far.0 > near.0 + 100 && far.1 <= near.1 + 2 && far.1 < 12, "{near:?} and {far:?}");
}
