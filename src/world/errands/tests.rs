//! Tests that what villagers say is true, and that what they ask can be done.

use rayon::prelude::*;

use super::*;
use crate::{
    noise::{Grid, Seed},
    recipe::Recipe,
    world::{SearchKind, locations::VILLAGE_STAGE},
};

const TASKS: [Task; 4] = [Task::Letter, Task::Crystal, Task::Spring, Task::Summit];

/// A world of `terra`, and the village nearest to its origin.
fn village(seed: u64) -> (World, Spot) {
    let world = World::new(Recipe { seed: Seed(seed), ..Recipe::open("terra").unwrap() }).unwrap();
    let found = world.find(SearchKind::Location(VILLAGE_STAGE), DVec2::ZERO, 1).remove(0);
    (world, Spot { at: found.ground_position().into(), name: found.name.unwrap() })
}

/// Checks an errand's goal by another search than the one that chose it, and its way against the finest land.
fn assert_real_and_reachable(world: &World, errand: &Errand) {
    let goal = errand.goal.position();
    let is_named = |name: &Option<String>| name.as_ref() == Some(&errand.goal.name);
    let is_real = match errand.task {
        Task::Letter => {
            world.places_near(goal, 1.0).iter().any(|place| place.name == errand.goal.name)
        }
        Task::Crystal => {
            let chamber = DVec3::from(errand.chamber.unwrap());
            is_named(&world.find(SearchKind::Cave, goal, 1)[0].name)
                && world
                    .cave_floor(chamber.xz())
                    .is_some_and(|floor| (f64::from(floor) - chamber.y).abs() < 2.0)
        }
        Task::Spring => world
            .sample(&Grid::square(goal - 24.0, 1.0, 49))
            .water
            .iter()
            .any(|water| water.depth > 0.0),
        Task::Summit => {
            let around = world.sample(&Grid::square(goal - 150.0, 10.0, 31)).heights;
            around.iter().all(|&height| height < world.probe(goal).height + 12.0)
        }
    };
    assert!(is_real, "seed {}: {errand:?}", world.recipe().seed);

    // No swim on the way is longer than 150 m.
    let way = world.footway(errand.giver.position(), goal).unwrap();
    let mut swum = 0.0;
    for ends in way.windows(2) {
        let is_deep = |position| {
            let probe = world.probe(position);
            probe.water.is_some_and(|level| level - probe.height > 1.3)
        };
        let is_swum = is_deep(ends[0].xz()) && is_deep(ends[0].midpoint(ends[1]).xz());
        swum = if is_swum { swum + ends[0].distance(ends[1]) } else { 0.0 };
        assert!(swum < 150.0, "seed {}: {errand:?}", world.recipe().seed);
    }
}

#[test]
fn directions_have_north_along_negative_z() {
    let toward = |x, z| wording::directions(DVec2::ONE, DVec2::new(x, z) + 1.0);
    assert_eq!(toward(0.0, -352.0), "350 m north");
    assert_eq!(toward(-900.0, 900.0), "1.3 km south-west");
    assert_eq!(toward(996.0, -20.0), "1.0 km east");
}

#[test]
#[ignore = "slow"]
fn each_errand_leads_further_out_than_the_last() {
    let (world, giver) = village(1);
    let mut done = Vec::new();
    for _ in 0..5 {
        let errand = world.errand(&giver, &done).unwrap();
        assert_real_and_reachable(&world, &errand);
        done.push(errand);
    }
    assert!(
        done.windows(2)
            .all(|pair| pair[1].length() > pair[0].length() && pair[1].task != pair[0].task)
    );
    let rumours = world.rumours(giver.position());
    assert!(
        rumours.len() > 1 && rumours.iter().all(|sight| sight.name != giver.name),
        "{rumours:?}"
    );
}

#[test]
#[ignore = "slow"]
fn errands_on_fifty_seeds_name_real_places_that_can_be_reached() {
    // Two at a time, so that few worlds are in memory at once.
    let tasks: Vec<_> = (1..=50_u64)
        .collect::<Vec<_>>()
        .chunks(2)
        .flat_map(|seeds| {
            let tasks = seeds.par_iter().map(|&seed| {
                let (world, giver) = village(seed);
                let mut tasks = TASKS;
                tasks.rotate_left(seed as usize % 4);
                let errand = world.errand_of(&tasks, &giver, MIN_LENGTH, &[]).expect("an errand");
                assert_real_and_reachable(&world, &errand);
                errand.task
            });
            tasks.collect::<Vec<_>>()
        })
        .collect();
    let counts = TASKS.map(|task| tasks.iter().filter(|&&own| own == task).count());
    println!("{counts:?} of {TASKS:?}");
    assert!(counts.iter().all(|&count| count > 3));
}
