//! Tests of villages and roads over many seeds, and of a user's own kind of location.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::*;
use crate::{
    recipe::Texture,
    world::{
        SearchKind,
        scatter::HeightPrecision,
        tests::{earth, fresh_earth},
    },
};

/// The centrelines of the `count` roads nearest to `from`.
fn nearest_roads(world: &World, from: DVec2, count: usize) -> Vec<Vec<DVec3>> {
    world
        .find(SearchKind::Location(ROAD_STAGE), from, count)
        .into_iter()
        .flat_map(|found| found.path)
        .collect()
}

/// The height that a walker has at a point of a road, and whether that is on a bridge.
fn walking_height(world: &World, point: DVec3) -> (f64, bool) {
    let near = world.locations(Bounds::around(point.xz(), 0.0));
    let is_bridged = near.into_iter().any(|(_, location)| {
        let mut decks = location.bridges.iter().flat_map(|bridge| bridge.deck.windows(2));
        decks.any(|ends| Strip::line(ends[0], ends[1], 0.1).signed_distance(point.xz()) < 0.0)
    });
    (if is_bridged { point.y } else { world.probe(point.xz()).height.into() }, is_bridged)
}

/// Checks that roads run unbroken from village to village, dry, paved and never steeper than a fifth.
/// Returns how many of their points are on bridges.
fn assert_sound_roads(world: &World, roads: Vec<Vec<DVec3>>) -> usize {
    let seed = world.recipe().seed;
    let mut bridged = 0;
    for road in roads {
        for end in [road[0], road[road.len() - 1]] {
            assert_eq!(
                world.find(SearchKind::Location(VILLAGE_STAGE), end.xz(), 1)[0].position,
                end
            );
        }
        let points: Vec<_> =
            road.windows(2).flat_map(|ends| [ends[0], ends[0].midpoint(ends[1])]).collect();
        let surfaces: Vec<_> = points.iter().map(|&point| walking_height(world, point)).collect();
        for (pair, surfaces) in points.windows(2).zip(surfaces.windows(2)) {
            let at = pair[0];
            let run = pair[0].xz().distance(pair[1].xz());
            let (height, is_bridged) = surfaces[0];
            let land = world.sample(&Grid::point(at.xz()));
            assert!(
                (1.0..2.1).contains(&run) && (height - at.y).abs() < 0.3,
                "seed {seed} at {at}: {height}"
            );
            assert!((surfaces[1].0 - height).abs() <= 0.2 * run, "seed {seed} is steep at {at}");
            assert!(
                land.water[0].surface().is_none_or(|level| height > f64::from(level) + 1.0),
                "seed {seed} at {at}"
            );
            assert!(is_bridged || land.marks[0].to_paving < -1.5, "seed {seed} is unpaved at {at}");
            bridged += usize::from(is_bridged);
        }
        let caves = world.cave_placements(Bounds::enclosing(road.iter().map(|point| point.xz())));
        assert!(
            caves.iter().all(|cave| road.iter().all(|at| at.xz().distance(cave.mouth()) > 25.0))
        );
    }
    bridged
}

#[test]
fn the_road_nearest_the_start_is_sound() {
    let world = earth(1);
    let roads = nearest_roads(&world, world.start().position, 1);
    assert_eq!(roads.len(), 1);
    assert_sound_roads(&world, roads);
}

#[test]
#[ignore = "slow"]
fn roads_in_the_hills_and_far_away_are_sound_for_many_seeds() {
    let bridged = (1..=12).into_par_iter().map(|seed| {
        let world = earth(seed);
        let hills = world.find(world.search_kind_named("hills").unwrap().1, DVec2::ZERO, 1)[0]
            .ground_position();
        let roads = [nearest_roads(&world, hills, 4), nearest_roads(&world, DVec2::splat(-1e9), 2)]
            .concat();
        assert!(roads.len() >= 4, "seed {seed}");
        assert_sound_roads(&world, roads)
    });
    assert!(bridged.sum::<usize>() > 50);
}

#[test]
#[ignore = "slow"]
fn locations_are_the_same_in_any_order() {
    for seed in 1..=3 {
        let (first, second) = (fresh_earth(seed), fresh_earth(seed));
        let around = Bounds::around(earth(seed).start().position, 2500.0);
        let squares: Vec<_> = (0..5)
            .flat_map(|stage| {
                first.location_squares(stage, around).map(move |(cell, _)| (stage, cell))
            })
            .collect();
        let forwards: Vec<_> =
            squares.iter().map(|&(stage, cell)| first.location_in_square(stage, cell)).collect();
        let mut backwards: Vec<_> = squares
            .par_iter()
            .rev()
            .map(|&(stage, cell)| second.location_in_square(stage, cell))
            .collect();
        backwards.reverse();
        assert!(forwards == backwards && forwards.iter().flatten().count() > 3);
    }
}

#[test]
#[ignore = "slow"]
fn where_there_is_no_route_there_is_no_road() {
    let ron = |relief: &str| {
        format!(
            "(erosion: (enabled: false), places: (village_spacing: 1000), biomes: [({relief}, villages: (chance: 1))])"
        )
    };
    let islands = "relief: (multiplier: 30, height_offset: -20, normalise: Off, curve: [(from: 0.5, to: 0), (from: 0.55, to: 1)], layers: [(source: Hills, scale: 500, octaves: 1, level: 0.3)])";
    let mesas =
        islands.replace("multiplier: 30, height_offset: -20", "multiplier: 300, height_offset: 20");
    let locations_of = |relief: &str, stage| {
        let world = World::new(Recipe::from_ron(&ron(relief)).unwrap()).unwrap();
        let located = world
            .locations(Bounds::around(DVec2::ZERO, 3000.0))
            .filter(|located| located.0 == stage);
        located.map(|(_, location)| location).collect::<Vec<_>>()
    };
    assert!(locations_of(islands, VILLAGE_STAGE).len() > 5);
    assert!(
        locations_of(islands, ROAD_STAGE)
            .iter()
            .flat_map(|roads| roads.centrelines.concat())
            .all(|at| at.y > 1.0)
    );
    assert!(
        locations_of(islands, ROAD_STAGE).len() < locations_of(islands, VILLAGE_STAGE).len() / 2
    );
    // Some join villages on one level, and none climbs a cliff to the other.
    for road in locations_of(&mesas, ROAD_STAGE).iter().flat_map(|roads| &roads.centrelines) {
        assert!((road[0].y - road[road.len() - 1].y).abs() < 60.0);
    }
}

/// Checks the ground under the houses of the village at the start of each seed.
fn assert_sound_houses(seeds: std::ops::RangeInclusive<u64>) {
    seeds.into_par_iter().for_each(|seed| {
        let world = earth(seed);
        let start = world.start().position;
        let middle = world.find(SearchKind::Location(VILLAGE_STAGE), start, 1)[0].ground_position();
        assert!(middle.distance(start) < 400.0, "seed {seed}");
        let (_, village) = world.locations(Bounds::around(middle, 0.0)).next().unwrap();
        let objects = world.objects(
            (middle / 4.0).floor() * 4.0 - 160.0,
            320.0,
            HeightPrecision::Rough,
            |_| true,
        );
        for house in village.structures.iter().filter(|structure| structure.form == Form::House) {
            for (across, deep) in [(0.0, 0.0), (-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)] {
                let offset = house.facing.perp() * across * house.size.x
                    + house.facing * deep * house.size.z;
                let corner = world.probe(house.position.xz() + offset.as_dvec2());
                assert!(
                    corner.water.is_none()
                        && (f64::from(corner.height) - house.position.y).abs() < 0.45,
                    "seed {seed}"
                );
            }
            assert!(
                objects
                    .iter()
                    .all(|object| object.position.xz().distance(house.position.xz()) > 7.0)
            );
        }
    });
}

#[test]
fn houses_stand_on_level_dry_clear_ground_near_the_start() {
    assert_sound_houses(1..=2);
}

#[test]
#[ignore = "slow"]
fn houses_stand_on_level_dry_clear_ground_for_many_seeds() {
    assert_sound_houses(3..=10);
}

struct Quarries;

impl LocationKind for Quarries {
    fn name(&self) -> &str {
        "quarry"
    }

    fn spacing(&self) -> f64 {
        500.0
    }

    fn plan(&self, square: &Square) -> Option<Location> {
        let floor = at_height(square.centre(), square.probe(square.centre()).height - 4.0);
        let mut quarry = Location::new("The Pit", floor);
        quarry.lay(Strip::disc(floor, 40.0).levelled().paved(Texture::Gravel).cleared(5.0));
        quarry.build(Structure::new(Form::Stone, floor, Vec3::ONE));
        // These must be left out: one reaches too far out of the square, and one is not a number.
        quarry.lay(Strip::disc(floor + DVec3::Y * 9.0, 400.0).levelled());
        quarry.lay(Strip::disc(floor * f64::NAN, f32::NAN).levelled());
        Some(quarry)
    }
}

#[test]
fn a_custom_kind_levels_paves_clears_and_is_found() {
    let recipe =
        Recipe::from_ron("(erosion: (enabled: false), biomes: [(scatter: [(density: 300)])])")
            .unwrap();
    let natural = World::new(recipe.clone()).unwrap();
    let world = World::builder(recipe).location(Quarries).build().unwrap();
    let found = world
        .find(world.search_kind_named("Quarry").unwrap().1, DVec2::new(-200.0, 300.0), 1)
        .remove(0);
    let middle = DVec2::new(-250.0, 250.0);
    assert_eq!((found.ground_position(), found.name.as_deref()), (middle, Some("The Pit")));
    assert!((world.probe(middle + 25.0).height - natural.probe(middle).height + 4.0).abs() < 1e-3);
    assert_eq!(world.probe(middle + 60.0), natural.probe(middle + 60.0));
    let objects_near = |world: &World| {
        let objects =
            world.objects(DVec2::new(-320.0, 192.0), 128.0, HeightPrecision::Rough, |_| true);
        objects.iter().filter(|object| object.position.xz().distance(middle) < 44.0).count()
    };
    assert!(objects_near(&natural) > 50 && objects_near(&world) == 0);
    let mut textures = Vec::new();
    world.palette.for_each_paint_at(
        &world.sample_square(middle, 1.0, 1, 0.0),
        0,
        0.0,
        |_, paint, share| textures.push((paint.texture, share)),
    );
    assert_eq!(textures, [(Texture::Gravel, 1.0)]);
}

#[test]
fn places_near_the_start_are_sorted_by_distance_and_include_a_village() {
    let world = earth(1);
    let start = world.start().position;
    let places = world.places_near(start, 2500.0);
    let distances: Vec<_> =
        places.iter().map(|place| place.position.xz().distance(start)).collect();
    assert!(
        distances.len() > 1 && distances.is_sorted() && distances[distances.len() - 1] <= 2500.0
    );
    assert!(world.places_near(start, 400.0).iter().any(|place| place.kind == "village"));
    assert_eq!(world.places_near(start, -1.0), []);
}
