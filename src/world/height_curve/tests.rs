//! Tests that each field of `adjust` does what it says, and leaves a place recognisable.

use glam::{DVec2, Vec3Swizzles};

use crate::{
    noise::{Bounds, Grid},
    recipe::{Adjust, Biome, PRESETS, Recipe},
    world::{SearchKind, World, locations::VILLAGE_STAGE, tests::preset_worlds},
};

fn adjusted(world: &World, adjust: Adjust) -> World {
    world.edited(Recipe { adjust, ..world.recipe().clone() }).unwrap()
}

fn preset(name: &str) -> &'static World {
    &preset_worlds()[PRESETS.iter().position(|preset| preset.name == name).unwrap()]
}

fn mean(values: impl ExactSizeIterator<Item = f32>) -> f32 {
    let count = values.len() as f32;
    values.sum::<f32>() / count
}

#[test]
#[ignore = "slow"]
fn in_every_preset_mountains_and_the_sea_rise_and_ridges_keep_their_places() {
    for (preset, world) in PRESETS.iter().zip(preset_worlds()) {
        let grid = Grid::square(world.start().position - 3000.0, 200.0, 31).with_detail(200.0);
        let heights = |world: &World| world.sample(&grid).heights;
        let before = heights(world);
        let summit = (0..grid.len()).max_by(|&a, &b| before[a].total_cmp(&before[b])).unwrap();
        let taller = heights(&adjusted(world, Adjust { mountains: 2.0, ..Adjust::default() }));
        assert!(
            taller[summit] > 1.3 * before[summit],
            "{}: {} from {}",
            preset.name,
            taller[summit],
            before[summit]
        );
        let sea_level = (0.5 * before[summit]).min(1000.0);
        let flooded = heights(&adjusted(world, Adjust { sea_level, ..Adjust::default() }));
        let error =
            mean(flooded.iter().zip(&before).map(|(now, before)| (before - sea_level - now).abs()));
        assert!(error < 0.1 * sea_level + 2.0, "{}: {error} m off at {sea_level}", preset.name);
    }
}

#[test]
#[ignore = "slow"]
fn rivers_still_run_downhill_under_taller_mountains_and_a_higher_sea() {
    for name in ["earth", "terra"] {
        let world =
            adjusted(preset(name), Adjust { mountains: 2.0, sea_level: 30.0, ..Adjust::default() });
        let path =
            world.find(SearchKind::River, preset(name).start().position, 1).remove(0).path.unwrap();
        assert!(path.windows(2).all(|pair| pair[1].y <= pair[0].y + 1e-3), "{name}");
        let wet = path.iter().take(40).filter(|point| {
            world
                .probe(point.xz())
                .water
                .is_some_and(|level| (f64::from(level) - point.y).abs() < 3.0)
        });
        assert!(wet.count() * 10 >= 8 * path.len().min(40), "{name}");
    }
}

#[test]
#[ignore = "slow"]
fn climate_forest_ruggedness_and_villages_change_as_they_say() {
    for name in ["earth", "terra"] {
        let world = preset(name);
        let centre = world.start().position;
        let wide = Grid::square(centre - 30_000.0, 1000.0, 61).with_detail(1000.0);
        let near = Grid::square(centre - 400.0, 8.0, 101).with_detail(8.0);
        let climate = |world: &World, field: fn(&Biome) -> f32| {
            let weights = world.biome_weights(&wide);
            mean(weights.mix(|biome| field(&world.recipe().biomes[biome])).into_iter())
        };
        let assert_rises = |what: &str,
                            set: fn(&mut Adjust) -> &mut f32,
                            ends: [f32; 2],
                            measure: &dyn Fn(&World) -> f32| {
            let [low, high] = ends.map(|end| {
                let mut adjust = Adjust::default();
                *set(&mut adjust) = end;
                measure(&adjusted(world, adjust))
            });
            let usual = measure(world);
            assert!(low < usual && usual < high, "{what} in {name}: {low}, {usual}, {high}");
        };
        assert_rises("warmth", |adjust| &mut adjust.warmth, [-0.6, 0.6], &|world| {
            climate(world, |biome| biome.climate.warmth.0 + biome.climate.warmth.1)
        });
        assert_rises("rain", |adjust| &mut adjust.rain, [-0.6, 0.6], &|world| {
            climate(world, |biome| biome.climate.wetness.0 + biome.climate.wetness.1)
        });
        assert_rises("forest", |adjust| &mut adjust.forest, [0.3, 1.7], &|world| {
            mean(world.canopy(&world.sample_area(&wide)).into_iter().map(|canopy| canopy.cover))
        });
        assert_rises("ruggedness", |adjust| &mut adjust.ruggedness, [0.3, 1.7], &|world| {
            mean(
                world
                    .sample(&near)
                    .heights
                    .windows(3)
                    .map(|run| (run[0] + run[2] - 2.0 * run[1]).abs().min(9.0)),
            )
        });
        assert_rises("villages", |adjust| &mut adjust.villages, [0.0, 3.0], &|world| {
            let squares = world.location_squares(VILLAGE_STAGE, Bounds::around(centre, 5000.0));
            squares
                .filter(|&(cell, _)| world.location_in_square(VILLAGE_STAGE, cell).is_some())
                .count() as f32
        });
    }
}

#[test]
#[ignore = "slow"]
fn a_new_biome_in_terra_keeps_to_its_climate_and_moves_no_coast() {
    let terra = preset("terra");
    let mut recipe = terra.recipe().clone();
    let climate =
        ron::from_str("(continent: (-0.11, 1), warmth: (-0.1, 0.1), wetness: (0, 0.2))").unwrap();
    recipe.biomes.push(Biome { climate, ..Biome::default() });
    let world = World::new(recipe).unwrap();
    let grid = Grid::square(DVec2::splat(-150_000.0), 1500.0, 201).with_detail(1500.0);
    let (before, after) = (terra.sample(&grid), world.sample(&grid));
    let climates = world.continents().unwrap().sample(&grid).climates;
    let new: Vec<_> = (0..grid.len())
        .filter(|&at| after.weights.strongest(at) == terra.recipe().biomes.len())
        .collect();
    assert!(new.len() > 20);
    for at in new {
        let [_, _, warmth, wetness] = climates[at];
        assert!(warmth.abs() < 0.2 && (wetness - 0.1).abs() < 0.2, "{warmth} and {wetness}");
    }
    assert!(
        before
            .heights
            .iter()
            .zip(&after.heights)
            .all(|(before, after)| (*before > 0.0) == (*after > 0.0))
    );
}
