//! Tests of what each edit does, and of what it must leave alone.

use glam::{DVec2, Vec3Swizzles};

use crate::{
    noise::{Bounds, Grid},
    recipe::{Edit, Recipe},
    world::{
        SearchKind, World,
        locations::{Form, ROAD_STAGE, VILLAGE_STAGE},
        scatter::HeightPrecision,
        tests::{earth, with_edits},
    },
};

/// Wooded hills, far above the sea, which are quick to make.
const HILLS: &str = "(erosion: (enabled: false), biomes: [(
    relief: (multiplier: 60, height_offset: 200, layers: [(scale: 500)]),
    scatter: [(model: Conifer, density: 60), (model: Birch, density: 0), (model: Grass, density: 900)])])";

/// One of every kind that needs no file, each within 340 m of 0,0, and most over the last.
pub(crate) const EVERY_KIND: &str = r#"
    Mountain(at: (-150, -150), radius: 150, height: 90),
    Raise(at: (0, 0), radius: 40, height: 12, stroke: [(30, 5), (60, 40)]),
    Flatten(at: (50, -30), radius: 30, level: 190),
    Roughen(at: (-40, 30), radius: 25, height: 2),
    Smooth(at: (20, 0), radius: 25, stroke: [(-50, 20)]),
    Erode(at: (-90, -100), radius: 50),
    Village(at: (60, 90)),
    Lake(at: (-60, 100), radius: 30),
    River(through: [(-140, -120), (-120, 20), (-60, 100)]),
    Road(through: [(-200, 0), (-60, 20), (60, 60)]),
    Landmark(at: (150, -100), kind: Ruin),
    Tunnel(through: [(-10, -60), (20, 50)]),
    Paint(at: (0, -40), radius: 20, texture: Snow),
    Clear(at: (100, -40), radius: 30),
    Plant(at: (110, -40), radius: 30, plant: "birch"),
    Restore(at: (70, 20), radius: 15),"#;

fn hills() -> World {
    World::new(Recipe::from_ron(HILLS).unwrap()).unwrap()
}

/// Every bit that can be known of each sample of a grid.
fn bits(world: &World, grid: &Grid) -> Vec<String> {
    let land = world.sample(grid);
    (0..grid.len())
        .map(|at| format!("{:?} {:?} {:?}", land.probe(at), land.water[at], land.marks_at(at)))
        .collect()
}

fn count_objects(world: &World, centre: DVec2, radius: f64, plant: &str) -> usize {
    let objects = world
        .objects(centre - 64.0, 128.0, HeightPrecision::Rough, |rule| rule.plant_name() == plant);
    objects.iter().filter(|object| object.position.xz().distance(centre) < radius).count()
}

#[test]
fn a_raise_adds_its_height_at_its_middle_and_nothing_from_its_rim_on() {
    for centre in [DVec2::new(700.0, -90.0), DVec2::new(-1e9, 1e9)] {
        let before = earth(1);
        let after = before.with_edits(vec![Edit::raise(centre, 50.0, 30.0)]).unwrap();
        assert!((after.probe(centre).height - before.probe(centre).height - 30.0).abs() < 1e-3);
        let grid = Grid::square(centre - 80.0, 5.0, 33);
        let samples = grid.positions().zip(bits(&before, &grid)).zip(bits(&after, &grid));
        for ((position, before), after) in samples {
            assert_eq!(before == after, position.distance(centre) >= 50.0, "at {position}");
        }
    }
}

#[test]
fn edits_apply_in_order() {
    let height = |edits: &str| with_edits(&hills(), edits).probe(DVec2::ZERO).height;
    let (raise, flatten) =
        ("Raise(at: (0, 0), radius: 9, height: 5),", "Flatten(at: (0, 0), radius: 9, level: 77),");
    assert_eq!(
        [height(&format!("{raise}{flatten}")), height(&format!("{flatten}{raise}"))],
        [77.0, 82.0]
    );
}

#[test]
fn no_edit_changes_a_bit_beyond_the_area_that_is_made_again() {
    let all = with_edits(&hills(), EVERY_KIND).recipe().edits.clone();
    let grid = Grid::square(DVec2::splat(-400.0), 8.0, 101);
    let whole = hills().with_edits(all.clone()).unwrap();
    let whole_bits = bits(&whole, &grid);
    for index in 0..all.len() {
        let mut fewer = all.clone();
        let removed = fewer.remove(index);
        // One shares the plans that still hold, and the other makes them all.
        let shared = whole.with_edits(fewer.clone()).unwrap();
        let fresh = bits(&hills().with_edits(fewer).unwrap(), &grid);
        assert!(bits(&shared, &grid) == fresh, "a stale plan was kept without {removed:?}");
        let area = shared.edits.differences_from(&whole.edits);
        for (at, position) in grid.positions().enumerate() {
            let is_inside = area.touches(Bounds::around(position, 0.0), 0.0);
            assert!(is_inside || fresh[at] == whole_bits[at], "{removed:?} reaches {position}");
        }
        assert!(!area.touches(Bounds::around(DVec2::splat(-400.0), 0.0), 0.0));
    }
}

#[test]
fn a_sample_is_the_same_on_any_grid_and_in_a_recipe_that_is_read_again() {
    let world = with_edits(&hills(), EVERY_KIND);
    let again = World::new(Recipe::from_ron(&world.recipe().to_ron()).unwrap()).unwrap();
    let grid = Grid::square(DVec2::splat(-210.0), 11.0, 40);
    for (position, whole) in
        grid.positions().zip(bits(&world, &grid)).collect::<Vec<_>>().into_iter().rev()
    {
        assert_eq!(bits(&again, &Grid::point(position))[0], whole, "at {position}");
    }
}

#[test]
fn undoing_or_restoring_brings_back_every_bit() {
    let before = hills();
    let edited = with_edits(&before, EVERY_KIND);
    let grid = Grid::square(DVec2::splat(-300.0), 6.0, 101);
    let objects = |world: &World| {
        let objects = world.objects(DVec2::splat(-128.0), 256.0, HeightPrecision::Exact, |_| true);
        let structures =
            world.locations(grid.bounds()).map(|(_, own)| own.structures.len() + own.bridges.len());
        (format!("{objects:?}"), structures.sum::<usize>())
    };
    assert!(bits(&edited, &grid) != bits(&before, &grid) && objects(&edited).1 > 0);
    let undone = edited.with_edits(Vec::new()).unwrap();
    let restored = with_edits(&before, &format!("{EVERY_KIND} Restore(at: (0, 0), radius: 1000)"));
    for world in [undone, restored] {
        assert!(bits(&world, &grid) == bits(&before, &grid));
        assert!(objects(&world) == objects(&before));
        let cave = world.cave_in(Bounds::around(DVec2::new(5.0, -5.0), 0.0));
        assert!(cave.is_none_or(|cave| cave.floor_at(DVec2::new(5.0, -5.0)).is_none()));
    }
}

#[test]
fn a_lake_is_level_and_held_in_on_any_slope_even_when_its_bank_is_dug() {
    for step in 0..12 {
        let centre = DVec2::new(313.0 * f64::from(step), 40.0);
        let (x, z) = centre.into();
        let edits = format!(
            "Lake(at: ({x}, {z}), radius: 50), Raise(at: ({}, {z}), radius: 30, height: -25)",
            x + 50.0
        );
        let world = with_edits(&hills(), &edits);
        let level = world.probe(centre).water.expect("it is wet in the middle");
        let grid = Grid::square(centre - 90.0, 1.0, 181);
        let land = world.sample(&grid);
        for at in (0..grid.len()).filter(|&at| land.water[at].depth > 0.0) {
            assert_eq!(land.water[at].level, level);
            for beside in [at - 1, at + 1, at - grid.width(), at + grid.width()] {
                let is_held = land.water[beside].depth > 0.0 || land.heights[beside] > level - 0.01;
                assert!(is_held, "it spills at {}", grid.position(beside));
            }
        }
    }
}

#[test]
fn a_river_runs_downhill_whichever_way_it_is_drawn() {
    for through in
        ["(0, 0), (300, 100), (500, -200), (900, 0)", "(900, 0), (500, -200), (300, 100), (0, 0)"]
    {
        let world = with_edits(&hills(), &format!("River(through: [{through}])"));
        let path = world.find(SearchKind::River, DVec2::ZERO, 1).remove(0).path.unwrap();
        let levels: Vec<_> =
            path.iter().map(|point| world.probe(point.xz()).water.expect("it is wet")).collect();
        assert!(levels.windows(2).all(|pair| pair[1] <= pair[0] + 0.01), "{levels:?}");
        assert!(levels.len() > 250 && levels[0] > levels[levels.len() - 1] + 1.0);
    }
}

#[test]
fn a_road_has_a_bed_bridges_a_river_and_stops_at_a_lake() {
    let edits = "River(through: [(200, -200), (200, 200)]), Lake(at: (500, 0), radius: 40), Road(through: [(0, 0), (500, 0)])";
    let world = with_edits(&hills(), edits);
    let (stage, road) = world.locations(Bounds::around(DVec2::ZERO, 10.0)).next().unwrap();
    assert_eq!((stage, road.bridges.len()), (ROAD_STAGE, 1));
    let deck = &road.bridges[0].deck;
    let line = &road.centrelines[0];
    assert!(line[0].x == 0.0 && (440.0..490.0).contains(&line[line.len() - 1].x));
    for point in line {
        let here = world.sample(&Grid::point(point.xz()));
        if deck.contains(point) {
            assert!(
                here.water[0].surface().is_none_or(|level| f64::from(level) < point.y - 0.5),
                "at {point}"
            );
        } else {
            assert!(
                (f64::from(here.heights[0]) - point.y).abs() < 0.3 && here.marks[0].to_paving < 0.0,
                "at {point}"
            );
        }
    }
}

#[test]
fn a_village_is_founded_on_a_mountainside_and_in_a_lake() {
    for site in [
        "Mountain(at: (300, 0), radius: 700, height: 500)",
        "Lake(at: (0, 0), radius: 400)",
        "Clear(at: (0, 0), radius: 1)",
    ] {
        let world = with_edits(&hills(), &format!(r#"{site}, Village(at: (0, 0), name: "Here")"#));
        let (stage, village) = world.locations(Bounds::around(DVec2::ZERO, 1.0)).next().unwrap();
        let houses: Vec<_> =
            village.structures.iter().filter(|structure| structure.form == Form::House).collect();
        assert!(
            stage == VILLAGE_STAGE && houses.len() >= 3,
            "{} houses after {site}",
            houses.len()
        );
        for house in houses {
            let ground = world.probe(house.position.xz());
            assert!(
                ground.water.is_none() && (f64::from(ground.height) - house.position.y).abs() < 0.5
            );
        }
        assert_eq!(world.places_near(DVec2::ZERO, 50.0)[0].name, "Here");
    }
}

#[test]
fn the_houses_of_a_worlds_own_village_rise_with_their_ground_and_drown_in_a_lake() {
    let before = earth(1);
    let centre =
        before.find(SearchKind::Location(VILLAGE_STAGE), DVec2::ZERO, 1)[0].ground_position();
    let feet = |world: &World| -> Vec<f64> {
        let (_, village) = world.locations(Bounds::around(centre, 0.0)).next().unwrap();
        village.structures.iter().map(|structure| structure.position.y).collect()
    };
    let raised = before.with_edits(vec![Edit::raise(centre, 5000.0, 40.0)]).unwrap();
    assert_eq!(feet(&raised).len(), feet(&before).len());
    assert!(
        feet(&raised)
            .iter()
            .zip(feet(&before))
            .all(|(now, before)| (now - before - 40.0).abs() < 0.3)
    );
    let drowned =
        with_edits(&before, &format!("Lake(at: ({}, {}), radius: 400)", centre.x, centre.y));
    assert!(feet(&drowned).is_empty());
}

#[test]
fn clearing_and_planting_take_turns() {
    let (clear, plant) =
        ("Clear(at: (0, 0), radius: 50),", r#"Plant(at: (0, 0), radius: 50, plant: "Birch"),"#);
    let counts = |edits: &str| {
        let world = with_edits(&hills(), edits);
        ["spruce", "birch"].map(|plant| count_objects(&world, DVec2::ZERO, 40.0, plant) > 15)
    };
    assert_eq!(counts(""), [true, false]);
    assert_eq!(counts(plant), [true, true]);
    assert_eq!(counts(&format!("{clear}{plant}")), [false, true]);
    assert_eq!(counts(&format!("{plant}{clear}")), [false, false]);
    assert_eq!(counts("Paint(at: (0, 0), radius: 50, texture: Snow)"), [true, false]);
}

#[test]
fn smoothing_evens_out_what_roughening_and_erosion_cut() {
    let roughness = |edits: &str| {
        let heights =
            with_edits(&hills(), edits).sample(&Grid::square(DVec2::splat(-20.0), 2.0, 21)).heights;
        heights
            .chunks(21)
            .flat_map(|row| row.windows(3))
            .map(|run| (run[0] + run[2] - 2.0 * run[1]).abs())
            .sum::<f32>()
    };
    let slope = "Raise(at: (-150, 0), radius: 300, height: 120),";
    for brush in ["Roughen(at: (0, 0), radius: 60, height: 6),", "Erode(at: (0, 0), radius: 60),"] {
        let rough = roughness(&format!("{slope}{brush}"));
        assert!(rough > 1.2 * roughness(slope), "{brush}");
        assert!(
            roughness(&format!("{slope}{brush} Smooth(at: (0, 0), radius: 60)")) < 0.3 * rough,
            "{brush}"
        );
    }
}

#[test]
fn a_long_chain_of_strokes_that_each_read_the_last_needs_no_deep_stack() {
    let strokes: String =
        (0..3000).map(|step| format!("Smooth(at: ({}, 0), radius: 6),", 8 * step)).collect();
    assert!(with_edits(&hills(), &strokes).probe(DVec2::new(8.0 * 2999.0, 0.0)).height.is_finite());
}

#[test]
fn a_heightmap_is_stamped_at_its_size_and_a_missing_one_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let recipe = folder.path().join("world.ron");
    let stamp =
        r#"edits: [Heightmap(at: (500, 0), file: "peak.asc", radius: 100, height: 50)], biomes"#;
    std::fs::write(&recipe, HILLS.replace("biomes", stamp)).unwrap();
    assert!(
        Recipe::open(&recipe).unwrap_err().to_string().contains("edits[0].file: there is no file")
    );
    std::fs::write(folder.path().join("peak.asc"), "ncols 3 nrows 3 cellsize 1 1 1 1 1 9 1 1 1 1")
        .unwrap();
    let world = World::new(Recipe::open(&recipe).unwrap()).unwrap();
    let rise =
        |x: f64| world.probe(DVec2::new(x, 0.0)).height - hills().probe(DVec2::new(x, 0.0)).height;
    assert!((rise(500.0) - 50.0).abs() < 0.01 && rise(550.0) > 10.0 && rise(600.0) == 0.0);
    assert_eq!(world.fingerprints().len(), 1);
}

#[test]
fn the_limits_of_height_hold_edited_ground() {
    let edits = "Raise(at: (0, 0), radius: 99, height: 900), Mountain(at: (0, 0), radius: 99, height: 900), Flatten(at: (300, 0), radius: 9, level: -700)";
    let world = with_edits(&hills(), edits);
    let limits = world.height_limits();
    let heights = world.sample(&Grid::square(DVec2::splat(-100.0), 4.0, 110)).heights;
    assert!(
        heights.iter().all(|&height| limits.distance_outside(height) == 0.0) && limits.1 < 2500.0
    );
    assert!(heights.iter().any(|&height| height > 1900.0));
}
