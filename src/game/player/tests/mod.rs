//! A scripted player, in the real systems. Frames run far faster than the land can be made.

mod ways_of_moving;

use std::collections::HashMap;

use avian3d::prelude::*;
use bevy::{ecs::system::RunSystemOnce, math::DVec3};

use super::*;
use crate::{
    Quality,
    game::{Setup, app::add_game, camera::arm::SpringArm},
    mesh::{ChunkKey, cave::CaveMesh, chunk::Chunk},
    noise::Seed,
    terrain::{
        Ground, Origin, Progress, SolidGround, TerrainLayer,
        tests::{headless_app, update_until, world},
    },
    world::scatter::HeightPrecision,
};

const CRAGS: &str = "(erosion: (enabled: false), biomes: [(relief: (multiplier: 110, height_offset: 200, layers: [(scale: 120)]))])";

/// The RON of level land at `height` metres, with the given scatter rules.
fn flat_recipe(height: f32, scatter: &str) -> String {
    format!(
        "(erosion: (enabled: false), biomes: [(relief: (multiplier: 0, height_offset: {height}), detail: (multiplier: 0), scatter: [{scatter}])])"
    )
}

/// The `earth` preset with a short view, as the far land plays no part.
fn earth(seed: u64) -> std::sync::Arc<crate::World> {
    world(&format!("(seed: {seed}, sky: (horizon: 500))"))
}

/// A headless game whose player is driven by intents.
struct ScriptedGame {
    app: App,
    /// Those of each chunk that has been checked against.
    triangles: HashMap<ChunkKey, Vec<[Vec3; 3]>>,
}

impl ScriptedGame {
    fn new(world: std::sync::Arc<crate::World>, at: DVec2) -> Self {
        let mut app = headless_app();
        add_game(&mut app, Setup { at: Some(at), ..Setup::new(world, Quality::Low) });
        spawn_at_start(&mut app);
        app.finish();
        let mut game = Self { app, triangles: HashMap::new() };
        game.wait_until_placed();
        game
    }

    fn wait_until_placed(&mut self) {
        let is_placed =
            |placed: Query<(), (With<Player>, Without<AwaitingGround>)>| !placed.is_empty();
        update_until(&mut self.app, |app| app.world_mut().run_system_once(is_placed).unwrap());
    }

    /// The player's state, and the position of the feet.
    fn player(&mut self) -> (Player, DVec3) {
        let world = self.app.world_mut();
        let (player, feet) = world.query::<(&Player, &WorldPosition)>().single(world).unwrap();
        (player.clone(), feet.0)
    }

    /// Runs a frame, and checks that neither the player nor the camera is in the ground.
    fn run_frame(&mut self, intent: Intent) -> DVec3 {
        let world = self.app.world_mut();
        *world.query::<&mut Intent>().single_mut(world).unwrap() = intent;
        self.app.update();
        let feet = self.player().1;
        let world = self.app.world_mut();
        let eye = world.query_filtered::<&WorldPosition, With<Camera3d>>().single(world).unwrap().0;
        let land = world.resource::<Terrain>().world.clone();
        for point in [feet + DVec3::Y * 0.15, eye] {
            assert!(!self.is_in_rock(&land, point), "feet at {feet}, eye at {eye}");
        }
        feet
    }

    /// Whether a point is inside the ground: the first surface over it, of the ground or a cave, faces up.
    fn is_in_rock(&mut self, land: &crate::World, point: DVec3) -> bool {
        let key = ChunkKey::containing(point.xz(), 0);
        let triangles = self.triangles.entry(key).or_insert_with(|| {
            let cave = land
                .cave_in(key.bounds())
                .map_or_else(CaveMesh::default, |cave| CaveMesh::new(&cave, key, false));
            let ground = Chunk::build(land, key, Quality::Low).ground.positions;
            let outside = cave
                .ground_triangles()
                .into_iter()
                .map(|corners| corners.map(|at| ground[usize::from(at)]));
            outside
                .chain(
                    cave.triangles
                        .iter()
                        .map(|corners| corners.map(|at| cave.positions[at as usize])),
                )
                .collect()
        });
        let place = (point.xz() - key.north_west()).as_vec2();
        let crossings = triangles.iter().filter_map(|corners| {
            let [a, b, c] = corners.map(|corner| corner.xz() - place);
            let areas = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
            let weights = areas / areas.element_sum();
            let height = weights.dot(corners.map(|corner| corner.y).into());
            (weights.min_element() >= 0.0 && height > point.y as f32)
                .then_some((height, areas.element_sum() < 0.0))
        });
        crossings.min_by(|a, b| a.0.total_cmp(&b.0)).is_some_and(|(_, faces_up)| faces_up)
    }

    /// Runs frames of 20 ms, each once the land around the player is there. Returns where the feet
    /// were after each.
    fn run_loaded_frames(&mut self, intent: Intent, frames: usize) -> Vec<DVec3> {
        let is_loaded = |solid: SolidGround,
                         ground: Ground,
                         player: Single<(&Player, &WorldPosition)>| {
            let (player, feet) = *player;
            let mut corners =
                [DVec2::ONE, DVec2::ONE.perp()].into_iter().flat_map(|way| [way, -way]);
            corners.all(|way| {
                // The camera trails some metres behind.
                let has_cave = ground.sample_full_detail(feet.0.xz() + 6.0 * way).is_some();
                solid.is_loaded_around(feet.0.xz() + 3.0 * way) && (has_cave || !player.is_in_cave)
            })
        };
        let frame = |_| {
            if !self.app.world_mut().run_system_once(is_loaded).unwrap() {
                self.app.world_mut().resource_mut::<Time<Virtual>>().pause();
                update_until(&mut self.app, |app| {
                    app.world_mut().run_system_once(is_loaded).unwrap()
                });
                self.app.world_mut().resource_mut::<Time<Virtual>>().unpause();
            }
            self.run_frame(intent)
        };
        (0..frames).map(frame).collect()
    }

    /// Sprints to within a metre of `goal`, or gives up after two seconds. Returns where the feet end.
    fn run_to(&mut self, goal: DVec3) -> DVec3 {
        let mut feet = self.player().1;
        for _ in 0..100 {
            if feet.xz().distance(goal.xz()) > 1.0 {
                let way = (goal - feet).with_y(0.0).normalize().as_vec3();
                feet = self.run_loaded_frames(Intent { is_sprinting: true, ..moving(way) }, 1)[0];
            }
        }
        feet
    }
}

fn moving(direction: Vec3) -> Intent {
    Intent { direction, ..default() }
}

#[test]
#[ignore = "slow"]
fn the_player_and_the_camera_stay_above_rough_ground_that_is_still_loading() {
    let mut game = ScriptedGame::new(world(CRAGS), DVec2::ZERO);
    for leg in 0..24 {
        let seed = Seed(7).with(leg);
        if leg % 6 == 5 {
            game.app.world_mut().trigger(Travel::to(seed.jitter().as_dvec2() * 1e9));
            game.wait_until_placed();
        }
        let way = seed.jitter().normalize();
        let intent = Intent {
            is_sprinting: true,
            climb: (leg % 2) as f32,
            ..moving(Vec3::new(way.x, 0.0, way.y))
        };
        let world = game.app.world_mut();
        *world.query::<&mut Look>().single_mut(world).unwrap() =
            Look { yaw: seed.between(0.0, 6.0), pitch: seed.with(0).between(-1.0, 1.4) };
        for _ in 0..100 {
            game.run_frame(intent);
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_runner_keeps_pace_and_stays_grounded_across_chunks_and_an_origin_shift() {
    let gentle = "(erosion: (enabled: false), biomes: [(relief: (multiplier: 20, height_offset: 50, layers: [(scale: 200, octaves: 2)]))])";
    let mut game = ScriptedGame::new(world(gentle), DVec2::new(980.0, 5.0));
    game.run_loaded_frames(Intent { is_sprinting: true, ..moving(Vec3::X) }, 50);
    let path = game.run_loaded_frames(Intent { is_sprinting: true, ..moving(Vec3::X) }, 500);
    assert_eq!(path.windows(2).find(|pair| !(0.12..0.19).contains(&(pair[1].x - pair[0].x))), None);
    assert!(path[499].x - path[0].x > 85.0);
    assert_eq!(game.player().0.gait, Gait::Grounded);
    assert_ne!(*game.app.world().resource::<Origin>(), Origin::default());
    let rest = game.run_loaded_frames(Intent::default(), 200);
    assert!(rest[100].distance(rest[199]) < 1e-3, "it slides while standing");
}

#[test]
#[ignore = "slow"]
fn a_jump_rises_a_metre_and_a_flight_ends_in_a_landing() {
    let mut game = ScriptedGame::new(world(&flat_recipe(10.0, "")), DVec2::ZERO);
    assert!(game.is_in_rock(&world(&flat_recipe(10.0, "")), DVec3::new(0.3, 9.9, 0.6)));
    game.run_loaded_frames(Intent::default(), 5);
    game.run_loaded_frames(Intent { climb: 1.0, ..default() }, 1);
    let top =
        game.run_loaded_frames(Intent::default(), 60).iter().map(|feet| feet.y).fold(0.0, f64::max);
    assert!((10.9..11.3).contains(&top), "{top}");

    game.run_frame(Intent { toggles_flight: true, ..default() });
    for _ in 0..400 {
        game.run_frame(Intent { climb: 1.0, ..moving(Vec3::X) });
    }
    assert!(game.run_frame(Intent { toggles_flight: true, ..default() }).y > 250.0);
    game.run_frame(Intent::default());
    update_until(&mut game.app, |app| {
        let world = app.world_mut();
        world.query::<&Player>().single(world).unwrap().gait == Gait::Grounded
    });
    assert!((game.player().1.y - 10.0).abs() < 0.1);
}

#[test]
#[ignore = "slow"]
fn a_swimmer_floats_dives_and_comes_back_up() {
    let mut game = ScriptedGame::new(world(&flat_recipe(-20.0, "")), DVec2::ZERO);
    let afloat = game.run_loaded_frames(moving(Vec3::Z), 100)[99];
    assert!(
        (afloat.y + 1.3).abs() < 0.05 && afloat.z > 3.0 && game.player().0.gait == Gait::Swimming
    );
    assert!(game.run_loaded_frames(Intent { climb: -1.0, ..default() }, 100)[99].y < -4.0);
    assert!((game.run_loaded_frames(Intent::default(), 500)[499].y + 1.3).abs() < 0.05);
}

#[test]
#[ignore = "slow"]
fn a_river_is_waded_into_swum_and_left() {
    let earth = earth(1);
    let rivers = earth.find(crate::world::SearchKind::River, DVec2::ZERO, 40);
    let depth = |at: DVec3| at.y as f32 - earth.probe(at.xz()).height;
    let reaches =
        rivers.iter().flat_map(|river| river.path.as_ref().unwrap().windows(2).step_by(9));
    let reach = reaches
        .filter(|reach| reach[0].y > 3.0 && reach[0].y - reach[1].y < 0.05)
        .find(|reach| (1.5..2.5).contains(&depth(reach[0])))
        .unwrap();
    let across = (reach[1] - reach[0]).cross(DVec3::Y).normalize();
    let mut game = ScriptedGame::new(earth.clone(), (reach[0] - across * 22.0).xz());
    let mut gaits: Vec<_> = (0..1300)
        .map(|_| (game.run_loaded_frames(moving(across.as_vec3()), 1), game.player().0.gait).1)
        .collect();
    gaits.retain(|&gait| gait != Gait::Airborne);
    gaits.dedup();
    assert_eq!(gaits, [Gait::Grounded, Gait::Swimming, Gait::Grounded]);
}

#[test]
fn trunks_and_boulders_block_the_way() {
    for (rule, girth) in [
        ("(density: 2, sizes: (20, 20), tilt: 0)", 0.7),
        ("(model: Rock, density: 2, sizes: (3, 3))", 1.5),
    ] {
        let land = world(&flat_recipe(10.0, rule));
        let foot = land.objects(DVec2::ZERO, 128.0, HeightPrecision::Exact, |_| true)[0].position;
        let mut game = ScriptedGame::new(land, foot.xz() - DVec2::X * 7.0);
        let path = game.run_loaded_frames(moving(Vec3::X), 200);
        let nearest = path.iter().map(|feet| feet.distance(foot)).fold(f64::MAX, f64::min);
        assert!((girth..5.0).contains(&nearest), "{nearest} m from {rule}");
    }
}

#[test]
fn the_camera_keeps_its_distance_when_the_player_walks_into_a_wall() {
    let mut game = ScriptedGame::new(world(&flat_recipe(10.0, "")), DVec2::ZERO);
    let layers = CollisionLayers::new(TerrainLayer::Buildings, LayerMask::ALL);
    let wall = (
        RigidBody::Static,
        Collider::cuboid(20.0, 8.0, 1.0),
        layers,
        Transform::from_xyz(0.0, 12.0, -3.0),
    );
    game.app.world_mut().spawn(wall);
    let feet = game.run_loaded_frames(moving(Vec3::NEG_Z), 150)[149];
    assert!((feet.z + 2.2).abs() < 0.05, "it is at {feet}");
    let world = game.app.world_mut();
    let arm = world.query::<&SpringArm>().single(world).unwrap();
    assert!(arm.current_length > 0.99 * arm.length, "the arm is {} m long", arm.current_length);
}

#[test]
fn after_a_rebuild_the_player_stands_on_the_new_ground() {
    let mut game = ScriptedGame::new(world(&flat_recipe(300.0, "")), DVec2::ZERO);
    game.app.world_mut().resource_mut::<Terrain>().world = world(&flat_recipe(20.0, ""));
    update_until(&mut game.app, |app| app.world().resource::<Progress>().generation == 2);
    game.wait_until_placed();
    assert!((game.run_loaded_frames(Intent::default(), 10)[9].y - 20.0).abs() < 0.1);
}

impl ScriptedGame {
    /// Gives the running world other edits, waits until they show, and lets the player settle.
    fn set_edits(&mut self, ron: &str) -> DVec3 {
        let mut terrain = self.app.world_mut().resource_mut::<Terrain>();
        terrain.world = crate::world::tests::with_edits(&terrain.world, ron).into();
        self.triangles.clear();
        let depth = |player: Single<&WorldPosition, With<Player>>, ground: Ground| {
            ground
                .sample_below(player.0 + DVec3::Y)
                .map_or(0.0, |below| f64::from(below.height) - player.0.y)
        };
        let mut was_under = false;
        update_until(&mut self.app, |app| {
            // New ground is shown at the end of a frame, and the player moves in the next.
            let is_under = app.world_mut().run_system_once(depth).unwrap() > 0.05;
            assert!(!(is_under && was_under), "the player is left under the ground");
            was_under = is_under;
            app.world().resource::<Progress>().is_whole
        });
        self.run_loaded_frames(Intent::default(), 250)[249]
    }
}

#[test]
fn no_edit_leaves_the_player_under_the_ground() {
    let flat = flat_recipe(100.0, "").replace("biomes", "sky: (horizon: 500), biomes");
    let mut game = ScriptedGame::new(world(&flat), DVec2::ZERO);
    for (edits, height) in [
        ("Raise(at: (0, 0), radius: 200, height: 70)", 170.0),
        ("Flatten(at: (0, 0), radius: 20, level: 60)", 60.0),
        ("", 100.0),
    ] {
        assert!((game.set_edits(edits).y - height).abs() < 0.2, "after {edits}");
    }
    game.set_edits("Tunnel(through: [(0, -2), (0, -120)])");
    let deep = game.run_loaded_frames(moving(Vec3::NEG_Z), 900)[899];
    assert!(game.player().0.is_in_cave && deep.y < 95.0 && deep.z < -45.0, "it is at {deep}");
    let out = game.run_loaded_frames(moving(Vec3::NEG_Z), 1400)[1399];
    assert!((out.y - 100.0).abs() < 0.2 && out.z < -122.0, "it is at {out}");
    game.run_loaded_frames(moving(Vec3::Z), 1200);
    assert!(game.player().0.is_in_cave);
    assert!((game.set_edits("").y - 100.0).abs() < 0.2, "the tunnel was undone over the player");
    assert_eq!(game.app.world().resource::<Progress>().generation, 1);
}

#[test]
#[ignore = "slow"]
fn a_walker_goes_deep_into_a_cave_and_back_and_is_never_in_rock() {
    for_each_on_a_thread(1..=10, |seed| {
        let earth = earth(seed);
        let cave = earth.find(crate::world::SearchKind::Cave, earth.start().position, 1).remove(0);
        walk_there_and_back(earth, &cave.path.unwrap());
    });
}

#[test]
#[ignore = "slow"]
fn a_walker_reaches_the_deepest_chamber_of_twenty_cave_systems_and_comes_back() {
    for_each_on_a_thread(1..=4, |seed| {
        let terra = world(&format!(r#"(base: "terra", seed: {seed}, sky: (horizon: 500))"#));
        let caves = terra.find(crate::world::SearchKind::Cave, DVec2::ZERO, 5);
        assert_eq!(caves.len(), 5);
        for cave in caves {
            walk_there_and_back(terra.clone(), &cave.path.unwrap());
        }
    });
}

/// Runs a game for each seed at once. Rayon's threads would not do: a game waits for jobs, which may
/// be queued behind one that needs them.
fn for_each_on_a_thread(seeds: std::ops::RangeInclusive<u64>, play: impl Fn(u64) + Sync) {
    let play = &play;
    std::thread::scope(|scope| {
        for seed in seeds {
            scope.spawn(move || play(seed));
        }
    });
}

/// Walks a cave's path from outside its mouth to its end, and out again.
fn walk_there_and_back(land: std::sync::Arc<crate::World>, path: &[DVec3]) {
    let seed = land.recipe().seed;
    let mut game = ScriptedGame::new(land, (path[0] + (path[0] - path[1]).normalize() * 3.0).xz());
    assert!(path.len() > 30);
    for &goal in path.iter().chain(path.iter().rev()) {
        let feet = game.run_to(goal);
        assert!(feet.distance(goal) < 2.0, "seed {seed}: stuck at {feet}, short of {goal}");
    }
}

#[test]
#[ignore = "slow"]
fn a_walker_goes_from_one_village_to_the_next_over_a_bridge() {
    use crate::{game::discovery::Discoveries, noise::Bounds, world::locations::ROAD_STAGE};
    let earth = earth(1);
    let is_bridged = |&point: &DVec3| earth.probe(point.xz()).water.is_some();
    let roads =
        earth.find(crate::world::SearchKind::Location(ROAD_STAGE), earth.start().position, 12);
    let roads =
        roads.into_iter().flat_map(|found| found.path).filter(|road| road.iter().any(is_bridged));
    let road = roads.min_by_key(Vec::len).unwrap();
    let mut game = ScriptedGame::new(earth.clone(), road[0].xz());
    update_until(&mut game.app, |app| app.world().resource::<Progress>().is_whole);
    for &goal in &road {
        let feet = game.run_to(goal);
        assert!(feet.distance(goal) < 1.3, "stuck at {feet}, short of {goal}");
        assert_ne!(game.player().0.gait, Gait::Swimming);
    }
    // The village may load late, and a runner would be past it by then.
    game.run_frame(Intent::default());
    update_until(&mut game.app, |app| app.world().resource::<Discoveries>().0.len() == 2);

    let (_, village) =
        earth.locations(Bounds::around(road[road.len() - 1].xz(), 0.0)).next().unwrap();
    let house = village.structures[0];
    let feet = (0..3).map(|_| game.run_to(house.position)).last().unwrap();
    assert!(feet.distance(house.position) > 2.5, "the house did not block the way");

    let over_water = road.iter().copied().find(is_bridged).unwrap();
    game.app.world_mut().trigger(Travel::to(over_water.xz()));
    game.wait_until_placed();
    assert!(game.run_loaded_frames(Intent::default(), 30)[29].distance(over_water) < 0.3);
}
