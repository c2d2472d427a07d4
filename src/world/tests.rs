//! Tests of the world as a whole.

use std::sync::{Arc, LazyLock};

use glam::DVec2;
use proptest::prelude::*;

use super::{Probe, SearchKind, World};
use crate::{
    noise::{Grid, Seed},
    recipe::{PRESETS, Recipe},
};

/// The default world with another seed. Tests share seeds 1 and 2, so that they erode each tile once.
pub(crate) fn earth(seed: u64) -> Arc<World> {
    static SHARED: LazyLock<[Arc<World>; 2]> =
        LazyLock::new(|| [1, 2].map(|seed| fresh_earth(seed).into()));
    let shared = SHARED.iter().find(|world| world.recipe().seed == Seed(seed));
    shared.cloned().unwrap_or_else(|| fresh_earth(seed).into())
}

/// The same with nothing in its caches, for a test of whether order matters.
pub(crate) fn fresh_earth(seed: u64) -> World {
    World::new(Recipe { seed: Seed(seed), ..Recipe::default() }).unwrap()
}

/// A world with the edits that `ron` lists in place of its own.
pub(crate) fn with_edits(world: &World, ron: &str) -> World {
    world.with_edits(ron::from_str(&format!("[{ron}]")).unwrap()).unwrap()
}

/// Each preset's world, in the order of [`PRESETS`]. Tests share these too.
pub(crate) fn preset_worlds() -> &'static [Arc<World>] {
    static WORLDS: LazyLock<Vec<Arc<World>>> = LazyLock::new(|| {
        let open = |name| match Recipe::open(name).unwrap() {
            recipe if recipe == Recipe::default() => earth(recipe.seed.0),
            recipe => World::new(recipe).unwrap().into(),
        };
        PRESETS.iter().map(|preset| open(preset.name)).collect()
    });
    &WORLDS
}

/// Where `find` puts the biome or feature of this name that is nearest to the origin.
fn nearest(world: &World, name: &str) -> DVec2 {
    world.find(world.search_kind_named(name).unwrap().1, DVec2::ZERO, 1)[0].ground_position()
}

/// Probes a square of points `spacing` metres apart in one order, and in another world in the reverse.
fn assert_order_changes_no_bit(spacing: f64) {
    let points: Vec<_> =
        Grid::square(DVec2::new(-9000.5, -7000.0), spacing, 10).positions().collect();
    let first = fresh_earth(3);
    let second = fresh_earth(3);
    let forwards: Vec<Probe> = points.iter().map(|&at| first.probe(at)).collect();
    let mut backwards: Vec<Probe> = points.iter().rev().map(|&at| second.probe(at)).collect();
    backwards.reverse();
    assert_eq!(forwards, backwards);
}

#[test]
fn visiting_order_changes_no_bit() {
    assert_order_changes_no_bit(300.0);
}

#[test]
#[ignore = "slow"]
fn visiting_order_changes_no_bit_across_many_tiles() {
    assert_order_changes_no_bit(1700.0);
}

#[test]
fn a_sample_does_not_depend_on_its_grid() {
    let world = earth(1);
    let kinds = world
        .search_kinds()
        .filter(|&(_, kind)| world.can_occur(kind) && !matches!(kind, SearchKind::Animal(_)));
    let places: Vec<_> = kinds.map(|(name, _)| nearest(&world, name)).collect();
    proptest!(ProptestConfig::with_cases(48), |(place in prop::sample::select(places), spacing in 0.1..90.0)| {
        let grid = Grid::square(place - 12.0 * spacing, spacing, 24);
        let land = world.sample(&grid);
        for index in (0..grid.len()).step_by(7) {
            prop_assert_eq!(land.probe(index), world.probe(grid.position(index)));
        }
    });
}

#[test]
#[ignore = "slow"]
fn a_waterfall_drops_as_far_as_it_says_whatever_the_grid() {
    let world = World::new(Recipe::open("terra").unwrap()).unwrap();
    let falls = world.find(SearchKind::Waterfall, DVec2::ZERO, 12);
    assert_eq!(falls.len(), 12);
    for fall in falls {
        let [pool, _, lip] = fall.path.unwrap()[..] else {
            panic!("a fall's path has three points")
        };
        let level = |point: glam::DVec3| world.probe(DVec2::new(point.x, point.z)).water.unwrap();
        let drop = fall.drop.unwrap();
        assert!(drop >= 3.5 && (level(lip) - level(pool) - drop).abs() < 0.5, "{drop} m at {lip}");
        let grid = Grid::square(DVec2::new(lip.x, lip.z) - 190.0, 9.5, 40);
        let land = world.sample(&grid);
        assert!(
            (0..grid.len()).step_by(3).all(|at| land.probe(at) == world.probe(grid.position(at)))
        );
    }
}

/// Samples 15 km in steps of 0.1 m, from the first biome of each pair toward the second.
fn assert_continuous(pairs: &[(&str, &str)]) {
    let world = earth(2);
    for &(from, to) in pairs {
        let (from, to) = (nearest(&world, from), nearest(&world, to));
        let mut biomes = Vec::new();
        let line = |start: f64| (0..150_000).map(|step| start + 0.1 * f64::from(step)).collect();
        let start = if to.x > from.x { from.x } else { from.x - 15_000.0 };
        let land = world.sample(&Grid { xs: line(start), zs: vec![from.y], detail: 0.0 });
        for (at, pair) in land.heights.windows(2).enumerate() {
            assert!((pair[0] - pair[1]).abs() < 1.5, "{pair:?} at step {at} from {from}");
            assert!(
                (land.weights.at(at).map(|(_, weight)| weight).sum::<f32>() - 1.0).abs() < 1e-5
            );
            biomes.push(land.weights.strongest(at));
        }
        biomes.dedup();
        assert!(biomes.len() > 1, "no border was crossed");
    }
}

#[test]
fn heights_are_continuous_and_weights_sum_to_one_across_borders() {
    assert_continuous(&[("mountains", "ocean")]);
}

#[test]
#[ignore = "slow"]
fn heights_are_continuous_across_the_borders_of_more_biomes() {
    assert_continuous(&[("desert", "canyon"), ("tundra", "forest")]);
}

#[test]
fn detail_is_as_fine_a_billion_metres_out() {
    let world = World::new(Recipe::from_ron("(biomes: [()])").unwrap()).unwrap();
    for centre in [0.0, 1e9, -1e9] {
        let heights = world.sample(&Grid::square(DVec2::splat(centre), 0.05, 200)).heights;
        let second_differences = heights
            .chunks(200)
            .flat_map(|row| row.windows(3))
            .map(|at| (at[0] - 2.0 * at[1] + at[2]).abs());
        assert!(second_differences.filter(|&difference| difference > 1e-3).count() < 400);
        assert!(heights.windows(2).filter(|pair| pair[0] == pair[1]).count() < 400);
    }
}

#[test]
fn every_biome_of_earth_is_found_well_inside_itself() {
    let world = earth(1);
    for biome in 0..world.recipe().biomes.len() {
        let found = world.find(SearchKind::Biome(biome), DVec2::ZERO, 1);
        assert_eq!(world.probe(found[0].ground_position()).weights, [(biome, 1.0)]);
    }
}

#[test]
#[ignore = "slow"]
fn mountain_ranges_rise_a_thousand_metres_above_their_valleys() {
    let world = earth(1);
    let corner = nearest(&world, "mountains") - 6144.0;
    let heights = world.sample(&Grid::square(corner, 96.0, 129)).heights;
    let (low, high) =
        heights.iter().fold((f32::MAX, f32::MIN), |(low, high), &at| (low.min(at), high.max(at)));
    assert!(high - low.max(0.0) > 1000.0, "{low} to {high}");
}

#[test]
fn with_erosion_off_the_land_is_its_noise() {
    let ron = "(erosion: (enabled: false), biomes: [(relief: (multiplier: 0, height_offset: 7), detail: (multiplier: 0))])";
    let world = World::new(Recipe::from_ron(ron).unwrap()).unwrap();
    assert!(
        world
            .sample(&Grid::square(DVec2::ZERO, 90.0, 100))
            .heights
            .iter()
            .all(|&height| height == 7.0)
    );
    assert!(world.find(SearchKind::River, DVec2::ZERO, 1).is_empty());
}

/// Checks the ground at the start of each seed.
fn assert_dry_gentle_starts(seeds: std::ops::RangeInclusive<u64>) {
    for world in seeds.map(earth) {
        let start = world.start().position;
        let here = world.probe(start);
        assert_eq!(here.water, None);
        assert!((world.probe(start + 1.0).height - here.height).abs() < 1.0);
    }
}

#[test]
fn the_start_is_on_dry_gentle_ground() {
    assert_dry_gentle_starts(1..=2);
}

#[test]
#[ignore = "slow"]
fn the_start_is_on_dry_gentle_ground_for_many_seeds() {
    assert_dry_gentle_starts(10..=15);
}

#[test]
fn a_uniform_scale_multiplies_widths_and_heights() {
    let [plain, doubled] = [1, 2].map(|scale| {
        let ron = format!("(scale: {scale}, erosion: (enabled: false), biomes: [(relief: (multiplier: 90, height_offset: 200, layers: [(warp: (strength: 99))]))])");
        let world = World::new(Recipe::from_ron(&ron).unwrap()).unwrap();
        world.sample(&Grid::square(DVec2::ZERO, 70.0 * f64::from(scale), 20)).heights
    });
    assert!(plain.iter().zip(doubled).all(|(plain, doubled)| (2.0 * plain - doubled).abs() < 1e-3));
}

#[test]
fn a_falloff_leaves_one_island_in_an_endless_sea() {
    let world =
        World::new(Recipe::from_ron("(falloff: (radius: 3000), biomes: [()])").unwrap()).unwrap();
    let grid = Grid::square(DVec2::splat(-7000.0), 100.0, 141);
    let heights = world.sample(&grid).heights;
    assert!(
        grid.positions().zip(heights).all(|(at, height)| at.length() < 3000.0 || height < -50.0)
    );
    assert!(
        world.probe(world.start().position).height > 0.0
            && world.probe(DVec2::splat(1e9)).height < -50.0
    );
}

#[test]
fn every_preset_has_a_summary_and_starts_on_dry_land() {
    for (preset, world) in PRESETS.iter().zip(preset_worlds()) {
        assert!(preset.summary().ends_with('.'), "{}", preset.name);
        assert_eq!(world.probe(world.start().position).water, None, "{}", preset.name);
    }
}

#[test]
#[ignore = "slow"]
fn the_letter_case_of_a_biome_changes_no_land() {
    let [lower, upper] = ["forest", "FOREST"].map(|name| {
        let ron = PRESETS[0].ron.replace("name: \"forest\"", &format!("name: \"{name}\""));
        let world = World::new(Recipe::from_ron(&ron).unwrap()).unwrap();
        world.find(world.search_kind_named("Forest").unwrap().1, DVec2::ZERO, 1)[0].position
    });
    assert_eq!(lower, upper);
}

#[test]
fn any_noise_fn_is_a_source_even_one_that_is_not_send() {
    let ron = r#"(erosion: (enabled: false), biomes: [(detail: (multiplier: 0),
        relief: (multiplier: 8, layers: [(source: Custom, custom: "Mine", scale: 100, octaves: 1)]))])"#;
    let recipe = Recipe::from_ron(ron).unwrap();
    let error = World::new(recipe.clone()).err().unwrap().to_string();
    assert!(error.starts_with("biomes[0].relief.layers[0].custom: there is no source"), "{error}");

    let checkerboard = World::builder(recipe.clone())
        .source("mine", |_| noise::Checkerboard::new(0))
        .build()
        .unwrap();
    let [here, next] = [50.0, 150.0].map(|x| checkerboard.probe(DVec2::new(x, 50.0)).height);
    assert_eq!((here.abs(), here + next), (8.0, 0.0));
    let worley = World::builder(recipe).source("mine", noise::Worley::new).build().unwrap();
    let edited = worley.edited(Recipe { seed: Seed(9), ..worley.recipe().clone() }).unwrap();
    assert_ne!(worley.probe(DVec2::ZERO).height, edited.probe(DVec2::ZERO).height);
}

#[test]
#[ignore = "slow"]
fn every_preset_stays_within_its_height_limits() {
    for (preset, world) in PRESETS.iter().zip(preset_worlds()) {
        let limits = world.height_limits();
        let grid = Grid::square(world.start().position - 8000.0, 80.0, 200);
        let heights = world.sample(&grid.with_detail(20.0)).heights;
        assert!(
            heights.iter().all(|&height| limits.distance_outside(height) == 0.0),
            "{}",
            preset.name
        );
    }
}
