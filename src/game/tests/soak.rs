//! Everything that a player can do, at random, and often before the last thing has finished.

use bevy::ecs::system::RunSystemOnce;

use super::*;
use crate::{
    game::{
        app::Output,
        player::{AwaitingGround, Travel},
    },
    noise::Seed,
    recipe::file::to_pretty_ron,
    terrain::{Progress, Terrain, TriangleCount},
    world::SearchKind,
};

/// With a short view, so that many things happen in a short time.
const EARTH: &str = "(sky: (horizon: 700))";
const FORWARD: (KeyCode, &str) = (KeyCode::KeyW, "w");

impl TestGame {
    fn terrain(&mut self) -> Mut<'_, Terrain> {
        self.app.world_mut().resource_mut()
    }

    fn travel(&mut self, to: DVec2) {
        self.app.world_mut().trigger(Travel::to(to));
    }

    /// Waits for the land, and for the player to stand on it.
    fn wait_until_loaded(&mut self) {
        // Long enough for a change to show in the progress.
        self.run_frames(3);
        let is_at_rest = |progress: Res<Progress>, waiting: Query<&AwaitingGround>| {
            progress.is_whole && waiting.is_empty()
        };
        update_until(&mut self.app, |app| app.world_mut().run_system_once(is_at_rest).unwrap());
    }

    /// Makes one change to the watched recipe, chosen by `seed`, and waits for the game to take it up.
    fn edit_at_random(&mut self, seed: Seed) {
        let mut recipe = self.terrain().world.recipe().clone();
        let biome = &mut recipe.biomes[seed.with(0).0 as usize % 10];
        match seed.with(1).0 % 5 {
            0 => biome.ground[0].tint_strength = seed.unit(),
            1 => biome.relief.multiplier *= seed.between(0.9, 1.1),
            2 => drop(biome.scatter.pop()),
            3 => recipe.roads.width = seed.between(3.0, 6.0),
            _ => recipe.seed = seed,
        }
        self.reload(&recipe);
    }

    /// Saves the watched file, and waits for the game to take it up.
    fn reload(&mut self, recipe: &Recipe) {
        std::fs::write(self.source(), to_pretty_ron(recipe)).unwrap();
        update_until(&mut self.app, |app| {
            app.world().resource::<Terrain>().world.recipe() == recipe
        });
    }

    /// Travels to the nearest cave, and walks into it.
    fn enter_a_cave(&mut self) {
        let world = self.terrain().world.clone();
        let here = self.feet().xz();
        let caves =
            [here, DVec2::ZERO].into_iter().flat_map(|from| world.find(SearchKind::Cave, from, 1));
        let path = caves.flat_map(|cave| cave.path).next().unwrap();
        self.travel(path[0].xz());
        self.wait_until_loaded();
        for goal in &path[1..16] {
            let way = (*goal - self.feet()).xz().as_vec2();
            self.single::<Look>().yaw = way.x.atan2(-way.y);
            self.hold_key(FORWARD, (7.0 * way.length()) as usize);
        }
        assert!(self.single::<Player>().is_in_cave, "it stopped at {}", self.feet());
    }

    /// Returns to `home` in the first world, and counts the entities, meshes and images.
    fn count_allocations_at(&mut self, home: DVec2) -> [usize; 3] {
        self.reload(&Recipe::from_ron(EARTH).unwrap());
        self.terrain().quality = Quality::Low;
        // Squares are kept a little past their reach, so the camera must come to the same spot in the
        // same way: facing north, and from far off.
        *self.single::<Look>() = default();
        for place in [home + 1e5, home] {
            self.travel(place);
            self.wait_until_loaded();
        }
        self.run_frames(30);
        let world = self.app.world_mut();
        assert!(
            world.query::<&TriangleCount>().iter(world).all(|mesh| mesh.0 > 0),
            "an empty mesh was spawned"
        );
        [
            world.entity_count() as usize,
            world.resource::<Assets<Mesh>>().len(),
            world.resource::<Assets<Image>>().len(),
        ]
    }
}

/// `LANDLOOM_SOAK=1000` takes that many steps.
#[test]
#[ignore = "slow"]
fn a_soak_ends_with_no_error_and_no_growth() {
    let _guard = ERROR_LOG.lock();
    let steps = std::env::var("LANDLOOM_SOAK").map_or(36, |steps| steps.parse().unwrap());
    let mut game = TestGame::new(EARTH, |setup| app::build(setup, Output::Headless));
    let home = game.feet().xz();
    // egui has already logged that there is no renderer.
    let errors_before = error_count::total();
    let before = game.count_allocations_at(home);
    for seed in (0..steps).map(|step| Seed(10).with(step)) {
        match seed.with(2).0 % 12 {
            0..=2 => game.travel(seed.jitter().as_dvec2() * [3e3, 1e5, 1e9][seed.0 as usize % 3]),
            3..=5 => game.edit_at_random(seed),
            6 | 7 => {
                game.terrain().quality =
                    [Quality::Low, Quality::Medium, Quality::High][seed.0 as usize % 3]
            }
            8 => game.enter_a_cave(),
            // It saves whenever it becomes ready.
            9 | 10 => game.app.world_mut().resource_mut::<LoadingState>().set_changed(),
            _ => game.hold_key((KeyCode::KeyE, "e"), 1),
        }
        game.hold_key(FORWARD, seed.with(3).between(1.0, 40.0) as usize);
        if seed.with(4).unit() < 0.3 {
            game.wait_until_loaded();
        }
    }
    let after = game.count_allocations_at(home);
    assert!(
        after.iter().zip(before).all(|(&after, before)| after * 50 <= before * 51),
        "{before:?} became {after:?}"
    );

    game.app.world_mut().write_message(AppExit::Success);
    game.run_frames(1);
    let last = game.final_saves.try_recv().unwrap();
    let resumed =
        SaveManager::new(SaveFolder(game.folder.path().into())).resume(&last.path.unwrap());
    assert!(resumed.unwrap() == Some(last.save));
    assert_eq!(error_count::total(), errors_before);
}

/// A kind of location whose planning panics near the origin.
struct PanickingKind;

impl crate::LocationKind for PanickingKind {
    fn name(&self) -> &str {
        "broken"
    }

    fn spacing(&self) -> f64 {
        128.0
    }

    fn plan(&self, square: &crate::Square) -> Option<crate::Location> {
        assert!(square.centre().length() > 200.0, "a fault in an app's own code");
        None
    }
}

#[test]
fn a_job_that_panics_is_an_error_and_neither_loading_nor_the_next_world_waits_for_it() {
    let _guard = ERROR_LOG.lock();
    let builder = || World::builder(Recipe::from_ron(FLAT_WORLD).unwrap());
    let world = builder().location(PanickingKind).build().unwrap();
    let mut app = app::build(
        Setup { at: Some(DVec2::ZERO), ..Setup::new(world.into(), Quality::Low) },
        Output::Headless,
    );
    player::spawn_at_start(&mut app);
    app.finish();
    let errors_before = error_count::total();
    update_until(&mut app, |app| *app.world().resource::<LoadingState>() == LoadingState::Ready);
    let failed = app.world().resource::<Progress>().failed_jobs as usize;
    assert!(failed > 0 && error_count::total() >= errors_before + failed);

    app.world_mut().resource_mut::<Terrain>().set_world(builder().build().unwrap());
    update_until(&mut app, |app| {
        matches!(app.world().resource(), Progress { generation: 2, is_whole: true, .. })
    });
    assert_eq!(app.world().resource::<Progress>().failed_jobs, 0);
}
