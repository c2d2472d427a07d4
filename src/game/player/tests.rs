//! A scripted player, in the real systems. Frames run far faster than the land can be made.

use bevy::ecs::system::RunSystemOnce;

use super::*;
use crate::{
    Quality,
    game::{Setup, app::add_game},
    noise::Seed,
    terrain::tests::{headless, until, world},
    world::scatter::Footing,
};

const CRAGS: &str = "(erosion: (enabled: false), biomes: [(relief: (multiplier: 110, height_offset: 200, layers: [(scale: 120)]))])";

fn level(height: f32, scatter: &str) -> String {
    format!(
        "(erosion: (enabled: false), biomes: [(relief: (multiplier: 0, height_offset: {height}), detail: (multiplier: 0), scatter: [{scatter}])])"
    )
}

struct Game(App);

impl Game {
    fn new(world: std::sync::Arc<crate::World>, at: DVec2) -> Self {
        let mut app = headless();
        add_game(
            &mut app,
            Setup {
                world,
                quality: Quality::Low,
                at: Some(at),
                look: None,
                hour: None,
                threads: None,
                flying_at: None,
            },
        );
        welcome(&mut app);
        app.finish();
        let mut game = Self(app);
        game.settle();
        game
    }

    fn settle(&mut self) {
        let is_settled =
            |settled: Query<(), (With<Player>, Without<Unsettled>)>| !settled.is_empty();
        until(&mut self.0, |app| app.world_mut().run_system_once(is_settled).unwrap());
    }

    fn player(&mut self) -> (Player, DVec3) {
        let world = self.0.world_mut();
        let (player, feet) = world.query::<(&Player, &WorldPosition)>().single(world).unwrap();
        (player.clone(), feet.0)
    }

    /// Runs a frame, and checks that neither the player nor the camera is in the ground.
    fn frame(&mut self, intent: Intent) -> DVec3 {
        let world = self.0.world_mut();
        *world.query::<&mut Intent>().single_mut(world).unwrap() = intent;
        self.0.update();
        let (feet, world) = (self.player().1, self.0.world_mut());
        let eye = world.query_filtered::<&WorldPosition, With<Camera3d>>().single(world).unwrap().0;
        let above_ground =
            |at: DVec3| at.y as f32 - world.resource::<Terrain>().world.probe(at.xz()).height;
        assert!(
            above_ground(feet) > -0.3 && above_ground(eye) > 0.0,
            "feet at {feet}, eye at {eye}"
        );
        feet
    }

    /// Runs frames of 20 ms, each once the colliders around the player are there.
    fn act(&mut self, intent: Intent, frames: usize) -> Vec<DVec3> {
        let is_loaded = |solid: Solid, feet: Single<&WorldPosition, With<Player>>| {
            [-3.0, 3.0].into_iter().all(|x| {
                [-3.0, 3.0].into_iter().all(|z| solid.is_near(feet.0.xz() + DVec2::new(x, z)))
            })
        };
        let frame = |_| {
            if !self.0.world_mut().run_system_once(is_loaded).unwrap() {
                self.0.world_mut().resource_mut::<Time<Virtual>>().pause();
                until(&mut self.0, |app| app.world_mut().run_system_once(is_loaded).unwrap());
                self.0.world_mut().resource_mut::<Time<Virtual>>().unpause();
            }
            self.frame(intent)
        };
        (0..frames).map(frame).collect()
    }
}

fn going(direction: Vec3) -> Intent {
    Intent { direction, ..default() }
}

#[test]
fn the_player_and_the_camera_stay_above_rough_ground_that_is_still_loading() {
    let mut game = Game::new(world(CRAGS), DVec2::ZERO);
    for leg in 0..24 {
        let seed = Seed(7).with(leg);
        if leg % 6 == 5 {
            game.0.world_mut().trigger(Travel(seed.jitter().as_dvec2() * 1e9));
            game.settle();
        }
        let way = seed.jitter().normalize();
        let intent = Intent {
            sprints: true,
            climb: (leg % 2) as f32,
            ..going(Vec3::new(way.x, 0.0, way.y))
        };
        let world = game.0.world_mut();
        *world.query::<&mut Look>().single_mut(world).unwrap() =
            Look { yaw: seed.between(0.0, 6.0), pitch: seed.with(0).between(-1.0, 1.4) };
        (0..100).for_each(|_| _ = game.frame(intent));
    }
}

#[test]
fn a_runner_keeps_pace_and_footing_across_chunks_and_an_origin_shift() {
    let gentle = "(erosion: (enabled: false), biomes: [(relief: (multiplier: 20, layers: [(scale: 200, octaves: 2)]))])";
    let mut game = Game::new(world(gentle), DVec2::new(980.0, 5.0));
    game.act(Intent { sprints: true, ..going(Vec3::X) }, 50);
    let path = game.act(Intent { sprints: true, ..going(Vec3::X) }, 500);
    assert_eq!(path.windows(2).find(|pair| !(0.15..0.19).contains(&(pair[1].x - pair[0].x))), None);
    assert_eq!(game.player().0.gait, Gait::Grounded);
    assert_ne!(*game.0.world().resource::<Origin>(), Origin::default());
    let rest = game.act(Intent::default(), 200);
    assert!(rest[100].distance(rest[199]) < 1e-3, "it slides while standing");
}

#[test]
fn a_jump_rises_a_metre_and_a_flight_ends_in_a_landing() {
    let mut game = Game::new(world(&level(10.0, "")), DVec2::ZERO);
    game.act(Intent::default(), 5);
    game.act(Intent { climb: 1.0, ..default() }, 1);
    let top = game.act(Intent::default(), 60).iter().map(|feet| feet.y).fold(0.0, f64::max);
    assert!((10.9..11.3).contains(&top), "{top}");

    game.frame(Intent { toggles_flight: true, ..default() });
    (0..400).for_each(|_| _ = game.frame(Intent { climb: 1.0, ..going(Vec3::X) }));
    assert!(game.frame(Intent { toggles_flight: true, ..default() }).y > 250.0);
    game.frame(Intent::default());
    until(&mut game.0, |app| {
        let world = app.world_mut();
        world.query::<&Player>().single(world).unwrap().gait == Gait::Grounded
    });
    assert!((game.player().1.y - 10.0).abs() < 0.1);
}

#[test]
fn a_swimmer_floats_dives_and_comes_back_up() {
    let mut game = Game::new(world(&level(-20.0, "")), DVec2::ZERO);
    let afloat = game.act(going(Vec3::Z), 100)[99];
    assert!(
        (afloat.y + 1.3).abs() < 0.05 && afloat.z > 3.0 && game.player().0.gait == Gait::Swimming
    );
    assert!(game.act(Intent { climb: -1.0, ..default() }, 100)[99].y < -4.0);
    assert!((game.act(Intent::default(), 500)[499].y + 1.3).abs() < 0.05);
}

#[test]
fn a_river_is_waded_into_swum_and_left() {
    let earth = std::sync::Arc::new(crate::world::tests::earth(1));
    let rivers = earth.find(crate::world::Sought::River, DVec2::ZERO, 8);
    let depth = |at: DVec3| at.y as f32 - earth.probe(at.xz()).height;
    let reaches =
        rivers.iter().flat_map(|river| river.path.as_ref().unwrap().windows(2).step_by(9));
    let reach = reaches
        .filter(|reach| reach[0].y > 3.0 && reach[0].y - reach[1].y < 0.05)
        .find(|reach| (1.5..2.5).contains(&depth(reach[0])))
        .unwrap();
    let across = (reach[1] - reach[0]).cross(DVec3::Y).normalize();
    let mut game = Game::new(earth.clone(), (reach[0] - across * 22.0).xz());
    let mut gaits: Vec<_> =
        (0..1300).map(|_| (game.act(going(across.as_vec3()), 1), game.player().0.gait).1).collect();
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
        let land = world(&level(10.0, rule));
        let foot = land.objects(DVec2::ZERO, 128.0, Footing::Exact, |_| true)[0].position;
        let mut game = Game::new(land, foot.xz() - DVec2::X * 7.0);
        let path = game.act(going(Vec3::X), 200);
        let nearest = path.iter().map(|feet| feet.distance(foot)).fold(f64::MAX, f64::min);
        assert!((girth..5.0).contains(&nearest), "{nearest} m from {rule}");
    }
}

#[test]
fn after_a_rebuild_the_player_stands_on_the_new_ground() {
    let mut game = Game::new(world(&level(300.0, "")), DVec2::ZERO);
    game.0.world_mut().resource_mut::<Terrain>().world = world(&level(20.0, ""));
    until(&mut game.0, |app| app.world().resource::<Progress>().generation == 2);
    game.settle();
    assert!((game.act(Intent::default(), 10)[9].y - 20.0).abs() < 0.1);
}
