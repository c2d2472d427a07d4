//! Tests of where scattered objects stand.

use glam::{DVec2, Vec3, Vec3Swizzles};

use super::{HeightPrecision, ScatterObject};
use crate::{
    noise::Grid,
    recipe::{Model, Recipe},
    world::{SearchKind, World, tests::earth},
};

/// A world of one hilly biome that has these scatter rules, in RON.
fn world_with_rules(rules: &str) -> World {
    let ron = format!(
        "(erosion: (enabled: false), biomes: [(relief: (multiplier: 120, height_offset: 100, layers: [(scale: 300, octaves: 2)]), detail: (multiplier: 0), scatter: [{rules}])])"
    );
    World::new(Recipe::from_ron(&ron).unwrap()).unwrap()
}

fn all_objects(world: &World, north_west: DVec2, side: f64) -> Vec<ScatterObject<'_>> {
    world.objects(north_west, side, HeightPrecision::Exact, |_| true)
}

fn sorted_by_seed(mut objects: Vec<ScatterObject>) -> Vec<ScatterObject> {
    objects.sort_by_key(|object| object.seed.0);
    objects
}

/// The north-west corner of a square `side` metres wide around the nearest place of a kind.
fn square_around_nearest(world: &World, kind: SearchKind, side: f64) -> DVec2 {
    (world.find(kind, DVec2::ZERO, 1)[0].ground_position() / 4.0).round() * 4.0 - side / 2.0
}

#[test]
fn no_object_is_doubled_or_lost_at_a_border() {
    let world = earth(1);
    let forest = square_around_nearest(&world, world.search_kind_named("forest").unwrap().1, 256.0);
    for corner in [forest, DVec2::splat(-128.0)] {
        let parts =
            |side: f64| Grid::square(corner, side, 4).positions().collect::<Vec<_>>().into_iter();
        let objects = parts(64.0).flat_map(|part| all_objects(&world, part, 64.0));
        assert_eq!(
            sorted_by_seed(objects.collect()),
            sorted_by_seed(all_objects(&world, corner, 256.0))
        );
        let tufts = parts(8.0).flat_map(|part| world.tufts(part, 8.0));
        assert_eq!(sorted_by_seed(tufts.collect()), sorted_by_seed(world.tufts(corner, 32.0)));
    }
    assert!(all_objects(&world, forest, 256.0).len() > 100);
}

#[test]
fn arrangements_are_deterministic_and_do_not_repeat() {
    let arrangement = |x: f64| {
        let world = world_with_rules("(density: 200, slopes: (0, 90))");
        let corner = DVec2::new(x, 0.0);
        all_objects(&world, corner, 64.0)
            .iter()
            .map(|object| object.position.xz() - corner)
            .collect::<Vec<_>>()
    };
    assert_eq!(arrangement(1e9), arrangement(1e9));
    for other in [64.0, 8192.0, 1e9] {
        assert!(arrangement(0.0).iter().all(|place| !arrangement(other).contains(place)));
    }
}

#[test]
fn density_and_cover_are_met() {
    let per_hectare = |rule: &str| {
        world_with_rules(rule).objects(DVec2::ZERO, 2000.0, HeightPrecision::Rough, |_| true).len()
            as f32
            / 400.0
    };
    assert!((per_hectare("(density: 50, slopes: (0, 90))") - 50.0).abs() < 1.0);
    let clumped = per_hectare("(density: 50, slopes: (0, 90), cover: 0.3, clump_scale: 100)");
    assert!((clumped - 15.0).abs() < 3.0, "{clumped}");
}

#[test]
fn objects_keep_to_their_ranges() {
    let world = world_with_rules(
        "(density: 300, heights: (90, 120), slopes: (5, 20), sizes: (2, 3), tilt: 10, turn: 0)",
    );
    let objects = all_objects(&world, DVec2::ZERO, 800.0);
    assert!(objects.len() > 500);
    for object in objects {
        let around = world.sample_square(object.position.xz(), 4.0, 1, 4.0);
        assert!((88.0..122.0).contains(&object.position.y), "{object:?}");
        assert!((0.0..26.0).contains(&around.slope_degrees(0)), "{object:?}");
        assert!((2.0..=3.0).contains(&object.size));
        assert!((object.rotation * Vec3::Y).y > 0.9847, "more than 10° from upright");
        assert!((object.rotation * Vec3::X).x > 0.98, "turned");
    }
}

#[test]
fn nothing_floats_or_stands_in_water() {
    let world = earth(2);
    for kind in [SearchKind::River, SearchKind::Lake] {
        let wide = square_around_nearest(&world, kind, 1024.0);
        let narrow = square_around_nearest(&world, kind, 32.0);
        let objects: Vec<_> = all_objects(&world, wide, 1024.0)
            .into_iter()
            .chain(world.tufts(narrow, 32.0))
            .collect();
        assert!(objects.len() > 100);
        for object in objects {
            let here = world.probe(object.position.xz());
            assert_eq!(here.water, None, "{object:?}");
            assert!((object.position.y as f32 - here.height).abs() < 0.25, "{object:?}");
        }
    }
}

#[test]
#[ignore = "slow"]
fn objects_mix_by_biome_weight_across_a_border() {
    let ron = r#"(erosion: (enabled: false), biomes: [
        (name: "a", scatter: [(model: Palm, density: 40)]), (name: "b", scatter: [(density: 40)])])"#;
    let world = World::new(Recipe::from_ron(ron).unwrap()).unwrap();
    let objects = world.objects(DVec2::ZERO, 5000.0, HeightPrecision::Rough, |_| true);
    let weighed = objects.iter().map(|object| {
        let weights = world.biomes().surface_weights(&Grid::point(object.position.xz()));
        let of_palms =
            weights.at(0).find(|&(biome, _)| biome == 0).map_or(0.0, |(_, weight)| weight);
        (of_palms, f32::from(object.rule.model == Model::Palm))
    });
    let fringe: Vec<_> = weighed.filter(|(weight, _)| (0.05..0.45).contains(weight)).collect();
    let excess =
        fringe.iter().map(|(weight, is_palm)| is_palm - weight).sum::<f32>() / fringe.len() as f32;
    assert!(fringe.len() > 500 && excess.abs() < 0.04, "{excess} in {}", fringe.len());
}

#[test]
fn objects_stand_only_on_their_rules_textures() {
    let ron = "(erosion: (enabled: false), biomes: [(
        ground: [(texture: Sand), (texture: Rock, heights: (50, 10000), blend: 0.01)],
        scatter: [(on: [Rock])])])";
    let world = World::new(Recipe::from_ron(ron).unwrap()).unwrap();
    let objects = world.objects(DVec2::ZERO, 3000.0, HeightPrecision::Rough, |_| true);
    assert!(objects.len() > 1000 && objects.iter().all(|object| object.position.y > 49.0));
}
