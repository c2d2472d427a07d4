//! Golden tests: hashes of the generated land, so that no change reshapes a world that someone has
//! saved, on any machine.
//!
//! If one of these fails, do not rewrite its hash: put the change behind a new field of the recipe,
//! whose default for older files leaves their land as it was.

mod cases;
mod digest;
mod stages;

use glam::{DVec2, Vec3Swizzles};
use rayon::prelude::*;

use super::{World, scatter::HeightPrecision, tests::preset_worlds};
use crate::{
    noise::{Bounds, Grid, Seed},
    recipe::{PRESETS, Recipe, tests::assert_round_trips},
};

/// One hash of a recipe's land: the ground, water, plants, buildings and caves around the village
/// nearest to the origin, and the ground far away.
pub(crate) fn land_hash(world: &World) -> String {
    let villages = world.find(world.search_kind_named("village").unwrap().1, DVec2::ZERO, 1);
    let centre = villages.first().map_or(DVec2::ZERO, |village| village.ground_position().round());
    let mut numbers = Vec::<f64>::new();

    let overview = (centre - 2000.0, 41.0);
    let close_up = (centre - 150.0, 3.0);
    let far_away = (DVec2::splat(-1e9), 7.0);
    for (corner, spacing) in [overview, close_up, far_away] {
        let land = world.sample(&Grid::square(corner, spacing, 100));
        for probe in (0..land.heights.len()).map(|at| land.probe(at)) {
            let values =
                [probe.height, probe.water.unwrap_or(-1.0), probe.biome as f32, probe.wetness];
            numbers.extend(values.map(f64::from));
        }
    }

    // Objects are placed in squares whose corners are multiples of 4 m.
    let corner = (centre / 4.0).floor() * 4.0;
    for object in world.objects(corner, 256.0, HeightPrecision::Rough, |_| true) {
        numbers.extend(object.position.to_array().into_iter().chain([object.size.into()]));
    }

    let around = Bounds::around(centre, 1500.0);
    for (_, location) in world.locations(around) {
        numbers.extend(location.structures.iter().flat_map(|built| built.position.to_array()));
    }
    if let Some(cave_placement) = world.cave_placements(around).first() {
        let cave = world.cave_in(Bounds::around(cave_placement.path[0].xz(), 0.0)).unwrap();
        let level = cave.levels.start + 3;
        numbers.extend(
            cave.surface_heights
                .range
                .iter()
                .map(|column| f64::from(cave.signed_distance(column, level))),
        );
    }
    let hash = numbers.iter().fold(Seed(0), |hash, number| hash.with(number.to_bits() as i64));
    format!("{:016x}", hash.0)
}

#[test]
fn each_preset_keeps_its_land() {
    let hashes: String = PRESETS
        .par_iter()
        .zip(preset_worlds())
        // Its land may still change.
        .filter(|(preset, _)| preset.name != "terra")
        .map(|(preset, world)| format!("{} {}\n", land_hash(world), preset.name))
        .collect();
    let pinned = include_str!("../../../tests/fixtures/preset-hashes.txt");
    assert!(hashes.lines().eq(pinned.lines()), "they are now:\n{hashes}");
}

#[test]
fn the_format_1_fixture_round_trips_and_keeps_its_land() {
    let ron = include_str!("../../../tests/fixtures/format-1/recipe.ron");
    let recipe = Recipe::from_ron(ron).unwrap();
    assert_round_trips(ron, &recipe);
    assert_eq!(land_hash(&World::new(recipe).unwrap()), "9d6aac0f7e347ea6");
}
