//! Tests of rivers and lakes, as they appear in the finished world.

use glam::{DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use crate::{
    noise::{Bounds, Grid},
    recipe::Recipe,
    world::{SearchKind, World, lattice::patch::cell_of, tests::earth},
};

/// The paths of the `count` rivers nearest to the origin.
fn river_paths(world: &World, count: usize) -> Vec<Vec<DVec3>> {
    world
        .find(SearchKind::River, DVec2::ZERO, count)
        .into_iter()
        .filter_map(|found| found.path)
        .collect()
}

fn length(path: &[DVec3]) -> f64 {
    path.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// Checks that there is water at each point of a path and midway between them, and that it never rises.
/// Returns its last level.
fn assert_flows_downhill(world: &World, path: &[DVec3]) -> f32 {
    let mut previous = f32::MAX;
    for pair in path.windows(2) {
        assert!(pair[1].y <= pair[0].y, "the plan climbs at {}", pair[0]);
        for at in [pair[0], pair[0].midpoint(pair[1])].map(|at| at.xz()) {
            let level = world.probe(at).water.unwrap_or_else(|| panic!("dry at {at}"));
            assert!(level <= previous + 0.002, "climbs from {previous} to {level} at {at}");
            previous = level;
        }
    }
    previous
}

/// Checks that wherever water ends, the ground there has come up to meet it.
fn assert_no_spills(world: &World, centre: DVec2, reach: f64, spacing: f64) {
    let grid = Grid::square(centre - reach, spacing, (2.0 * reach / spacing) as usize);
    let land = world.sample(&grid);
    for at in (0..grid.len() - grid.width()).filter(|at| (at + 1) % grid.width() != 0) {
        for (wet, dry) in
            [(at, at + 1), (at + 1, at), (at, at + grid.width()), (at + grid.width(), at)]
        {
            if let (Some(level), None) = (land.water[wet].surface(), land.water[dry].surface()) {
                // A torrent's surface falls a little from one sample to the next.
                let slack =
                    0.05 + 0.6 * spacing as f32 * (land.water[wet].current.length() / 5.0).min(1.0);
                assert!(land.heights[dry] > level - slack, "spills at {}", grid.position(dry));
            }
        }
    }
}

#[test]
#[ignore = "slow"]
fn rivers_never_climb_run_dry_or_spill_and_end_in_sea_or_lake() {
    (1..=4).into_par_iter().map(earth).for_each(|world| {
        let mut rivers = river_paths(&world, 200);
        let lakes = world.find(SearchKind::Lake, DVec2::ZERO, 1000);
        // The nearest may all be short streams on a coast, so the two longest join them.
        rivers[14..].sort_by(|a, b| length(b).total_cmp(&length(a)));
        rivers.truncate(16);
        let mut tiles_crossed = 0;
        for path in &rivers {
            let level = assert_flows_downhill(&world, path);
            let end = path[path.len() - 1].xz();
            let is_its_lake =
                |lake: DVec3| lake.y as f32 == level && lake.xz().distance(end) < 2000.0;
            assert!(
                level < 0.01 || lakes.iter().any(|lake| is_its_lake(lake.position)),
                "ends at {end}"
            );
            for at in path.iter().step_by(25) {
                assert_no_spills(&world, at.xz(), 30.0, 0.75);
            }
            let tile = |at: DVec3| cell_of(at.xz(), World::block_span(0.0));
            tiles_crossed += path.windows(2).filter(|pair| tile(pair[0]) != tile(pair[1])).count();
        }
        assert!(tiles_crossed > 4);
        assert!(rivers.iter().any(|path| length(path) > 10_000.0));
    });
}

#[test]
fn the_nearest_rivers_never_climb_run_dry_or_spill() {
    let world = earth(1);
    for path in river_paths(&world, 2) {
        let upper_course = &path[..path.len().min(150)];
        assert_flows_downhill(&world, upper_course);
        assert_no_spills(&world, upper_course[upper_course.len() / 2].xz(), 30.0, 0.75);
    }
}

#[test]
fn rivers_join_and_widen_downstream() {
    let world = earth(1);
    let crate::world::Landforms::BiomesFirst { drainage, .. } = &world.landforms else {
        panic!("earth has basins")
    };
    let basins = drainage.basins(&world.recipe, &world.uplift, Bounds::around(DVec2::ZERO, 20e3));
    let rivers = || basins.iter().flat_map(|basin| &basin.rivers);
    assert!(
        rivers().all(|river| river.points.is_sorted_by(|a, b| a.half_width <= b.half_width + 1e-3))
    );
    assert!(
        rivers()
            .filter(
                |river| river.confluence.is_some() && river.points.last().unwrap().half_width > 0.0
            )
            .count()
            > 20
    );
    assert!(rivers().any(|river| river.points.last().unwrap().half_width > 12.0));
}

/// Checks the `count` lakes nearest to the origin.
fn assert_level_lakes(count: usize) {
    let world = earth(2);
    let lakes = world.find(SearchKind::Lake, DVec2::ZERO, count);
    assert_eq!(lakes.len(), count);
    for lake in lakes {
        let centre = lake.ground_position();
        assert!(lake.position.y > 0.0);
        let land = world.sample(&Grid::square(centre - 150.0, 5.0, 61));
        let levels: Vec<_> = land.water.iter().filter_map(|water| water.surface()).collect();
        assert!(
            levels.len() > 300 && levels.iter().all(|&level| level == lake.position.y as f32),
            "{centre}"
        );
        assert_no_spills(&world, centre, 700.0, 3.0);
    }
}

#[test]
fn a_lake_has_one_level_above_the_sea() {
    assert_level_lakes(2);
}

#[test]
#[ignore = "slow"]
fn many_lakes_have_one_level_above_the_sea() {
    assert_level_lakes(8);
}

#[test]
#[ignore = "slow"]
fn a_world_with_no_ocean_drains_to_lakes() {
    let world = World::new(Recipe::from_ron("(biomes: [(relief: (height_offset: 300))])").unwrap())
        .unwrap();
    let rivers = river_paths(&world, 4);
    assert_eq!(rivers.len(), 4);
    for path in rivers {
        assert!(assert_flows_downhill(&world, &path) > 0.0);
        let end = world.probe(path[path.len() - 1].xz());
        assert!(end.water.unwrap() - end.height > 3.0, "a river is not this deep");
    }
}

#[test]
fn a_world_that_is_all_ocean_has_only_sea() {
    let world =
        World::new(Recipe::from_ron("(biomes: [(relief: (height_offset: -300))])").unwrap())
            .unwrap();
    assert!(river_paths(&world, 1).is_empty());
    assert_eq!(world.probe(world.start().position).water, Some(0.0));
}
