//! Tests of `terra`: its tiles agree, its water runs down to the sea, and its climate and settings hold.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use glam::{DVec2, Vec3Swizzles};

use super::*;
use crate::{
    Recipe, World,
    recipe::PRESETS,
    world::{SearchKind, tests::preset_worlds},
};

fn terra() -> &'static Arc<World> {
    &preset_worlds()[PRESETS.iter().position(|preset| preset.name == "terra").unwrap()]
}

/// A fresh `terra`, with some `fields` of its own.
fn terra_with(fields: &str) -> World {
    World::new(Recipe::from_ron(&format!(r#"(base: "terra", {fields})"#)).unwrap()).unwrap()
}

fn continents(world: &World) -> &Continents {
    world.continents().unwrap()
}

fn streams(world: &World, level: u32, bounds: Bounds) -> Vec<Segment> {
    continents(world).streams_touching(level, bounds, Purpose::Streams)
}

fn nearest(world: &World, name: &str, from: DVec2) -> DVec2 {
    world.find(world.search_kind_named(name).unwrap().1, from, 1)[0].ground_position()
}

/// A square around the origin, as a map of it would be sampled.
fn overview(span: f64, side: usize) -> Grid {
    let spacing = span / side as f64;
    Grid::square(DVec2::splat(-0.5 * span), spacing, side).with_detail(spacing)
}

#[test]
fn at_every_level_streams_join_up_fall_and_are_short() {
    for level in 0..=FINEST_LEVEL {
        let size = cell_size(level);
        let inner = Bounds::around(DVec2::ZERO, 60.0 * size);
        let around = inner.grown(LONGEST_SEGMENT * size);
        let segments = continents(terra()).streams_touching(level, around, Purpose::Ground);
        let starts: HashSet<_> = segments.iter().map(|segment| segment.from.key()).collect();
        assert!(segments.len() > 100 && starts.len() == segments.len(), "level {level}");
        for segment in segments.iter().filter(|segment| inner.contains(segment.to.position)) {
            let (from, to) = (segment.from.levels.height, segment.to.levels.height);
            assert!(from >= to, "{segment:?} climbs");
            assert!(starts.contains(&segment.to.key()) || to < 0.0, "{segment:?} ends on land");
            let length = f64::from(segment.along().length());
            assert!(length <= LONGEST_SEGMENT * size, "{segment:?} at level {level}");
        }
    }
}

#[test]
fn no_valley_moves_from_one_level_to_the_next() {
    let bounds = Bounds::around(DVec2::ZERO, 12e3);
    let vertices = |level| {
        let vertices = streams(terra(), level, bounds).into_iter().map(|segment| segment.from);
        vertices.filter(|vertex| bounds.contains(vertex.position)).collect::<Vec<_>>()
    };
    let (coarse, fine) = (vertices(1), vertices(3));
    assert!(coarse.len() > 10 && coarse.iter().all(|vertex| fine.contains(vertex)));
}

#[test]
fn a_tile_has_the_same_streams_whatever_it_is_grown_for() {
    let [streams, ground] = [Purpose::Streams, Purpose::Ground]
        .map(|purpose| continents(terra()).grow_tile(4, I64Vec2::ZERO, purpose).streams);
    assert!(!streams.is_empty() && streams == ground);
}

#[test]
fn a_found_peak_is_the_highest_ground_around() {
    let peak = terra().find(SearchKind::Peak, DVec2::ZERO, 1).remove(0).position;
    let around = terra().sample(&Grid::square(peak.xz() - 500.0, 50.0, 21).with_detail(16.0));
    let (lowest, highest) = (around.heights.iter())
        .fold((f64::MAX, f64::MIN), |(low, high), &at| (low.min(at.into()), high.max(at.into())));
    assert!(highest < peak.y + 5.0 && lowest < peak.y - 100.0, "{lowest} to {highest} by {peak}");
}

#[test]
#[ignore = "slow"]
fn tiles_agree_to_the_bit_in_any_order_on_any_threads_and_far_out() {
    use rayon::prelude::*;
    for near in [DVec2::ZERO, DVec2::splat(1e9)] {
        let [first, second] = [(); 2].map(|()| terra_with("seed: 2"));
        let grid = Grid::square(nearest(&first, "hills", near) - 3000.0, 500.0, 13);
        let points: Vec<_> = grid.positions().collect();
        let forwards: Vec<_> = points.iter().map(|&at| first.probe(at)).collect();
        let threads = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
        let mut backwards: Vec<_> =
            threads.install(|| points.par_iter().rev().map(|&at| second.probe(at)).collect());
        backwards.reverse();
        assert_eq!(forwards, backwards);
        let land = first.sample(&grid);
        assert!((0..points.len()).all(|at| land.probe(at) == forwards[at]));
    }
}

#[test]
#[ignore = "slow"]
fn rivers_hold_water_and_never_climb_on_their_way_to_the_sea() {
    for seed in 1..=3 {
        let world = terra_with(&format!("seed: {seed}"));
        let path = world.find(SearchKind::River, DVec2::ZERO, 1).remove(0).path.unwrap();
        let reaches_sea = path[path.len() - 1].y == 0.0;
        assert!(path.is_sorted_by(|a, b| a.y >= b.y) && reaches_sea, "seed {seed}");
        for point in path.iter().step_by(5) {
            let level = world.sample_natural(&Grid::point(point.xz())).water[0].surface();
            let is_there = level.is_some_and(|level| (f64::from(level) - point.y).abs() < 0.5);
            assert!(is_there, "{level:?} at {point} of seed {seed}");
        }
    }
}

#[test]
#[ignore = "slow"]
fn some_rivers_run_over_150_km() {
    let rivers = streams(terra(), 0, Bounds::around(DVec2::ZERO, 500e3));
    let leaving: HashMap<_, _> =
        rivers.iter().map(|segment| (segment.from.key(), segment)).collect();
    let length = |first: &Segment| {
        let downstream =
            std::iter::successors(Some(first), |segment| leaving.get(&segment.to.key()).copied());
        downstream.map(|segment| segment.along().length()).sum::<f32>()
    };
    assert!(rivers.iter().any(|segment| length(segment) > 150e3));
}

#[test]
#[ignore = "slow"]
fn no_tundra_lies_by_a_desert_and_no_palm_by_a_spruce() {
    let grid = overview(900e3, 1400);
    let weights = terra().biome_weights(&grid);
    let names: Vec<_> = terra().recipe().biome_names().collect();
    let biomes: Vec<_> = (0..grid.len()).map(|at| names[weights.strongest(at)]).collect();
    let mut neighbours = HashSet::new();
    for step in [1, grid.width()] {
        let pairs = biomes.iter().zip(&biomes[step..]).enumerate();
        let inside = pairs.filter(|(at, _)| step > 1 || (at + 1) % grid.width() > 0);
        neighbours.extend(inside.flat_map(|(_, (&a, &b))| [(a, b), (b, a)]));
    }
    assert!(
        neighbours.contains(&("taiga", "tundra")) && neighbours.contains(&("islands", "jungle"))
    );
    for pair in [("tundra", "desert"), ("islands", "taiga"), ("islands", "alpine")] {
        assert!(!neighbours.contains(&pair), "{pair:?}");
    }
}

#[test]
#[ignore = "slow"]
fn the_share_of_sea_is_about_what_the_recipe_says() {
    for sea in [0.4, 0.55, 0.8] {
        let world = terra_with(&format!("geography: (sea: {sea})"));
        let shores = continents(&world).geology.shores(&overview(6000e3, 300).with_detail(0.0));
        let share = shores.iter().filter(|shore| shore.inland < 0.0).count() as f32 / 9e4;
        assert!((share - sea).abs() < 0.05, "{share} for {sea}");
    }
}

#[test]
#[ignore = "slow"]
fn height_warmth_and_rain_each_do_what_they_say() {
    let highest_and_climate = |geography: &str| {
        let world = terra_with(&format!("geography: ({geography})"));
        let land = continents(&world).sample(&overview(120e3, 120));
        let mean = |field: usize| land.climates.iter().map(|at| at[field]).sum::<f32>() / 14_400.0;
        [land.relief.heights.iter().copied().fold(0.0, f32::max), mean(2), mean(3)]
    };
    let [height, warmth, wetness] = highest_and_climate("");
    assert!(highest_and_climate("mountains: 6000")[0] > 1.5 * height);
    assert!(highest_and_climate("warmth: -0.5")[1] < warmth - 0.3);
    assert!(highest_and_climate("rain: 0.5")[2] > wetness + 0.3);
}
