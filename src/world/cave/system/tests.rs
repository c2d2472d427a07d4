//! Tests of the size and the variety of `terra`'s cave systems.

use glam::DVec2;

use super::*;
use crate::{
    Recipe,
    world::{SearchKind, cave::CavePlacement},
};

/// The caves within 2.5 km of the nearest hills on one seed of `terra`.
fn hill_caves(seed: u64) -> (World, Vec<CavePlacement>) {
    let world = World::new(Recipe { seed: Seed(seed), ..Recipe::open("terra").unwrap() }).unwrap();
    let hills = world.recipe().biome_index("hills").unwrap();
    let middle = world.find(SearchKind::Biome(hills), DVec2::ZERO, 1)[0].ground_position();
    let mut caves = world.cave_placements(Bounds::around(middle, 2500.0));
    caves.retain(|cave| cave.biome == hills);
    (world, caves)
}

#[test]
#[ignore = "slow"]
fn among_five_neighbours_one_runs_300_m_and_one_goes_40_m_down() {
    let length =
        |cave: &CavePlacement| cave.path.windows(2).map(|at| at[0].distance(at[1])).sum::<f64>();
    let depth = |cave: &CavePlacement| cave.path[0].y - cave.path[cave.path.len() - 1].y;
    let mut all = Vec::new();
    for (_, caves) in (1..=4).map(hill_caves) {
        assert!(caves.len() >= 5, "only {} caves", caves.len());
        for cave in &caves {
            let mut near: Vec<_> = caves.iter().collect();
            near.sort_by_key(|other| other.mouth().distance(cave.mouth()) as u64);
            assert!(near[..5].iter().any(|cave| length(cave) > 300.0), "at {}", cave.mouth());
            assert!(near[..5].iter().any(|cave| depth(cave) > 40.0), "at {}", cave.mouth());
        }
        all.extend(caves);
    }
    let systems: Vec<_> = all.iter().flat_map(CavePlacement::system).collect();
    for kind in [EntranceKind::Cliff, EntranceKind::Sinkhole, EntranceKind::StreamSink] {
        assert!(systems.iter().any(|system| system.entrance.kind == kind), "no {kind:?}");
    }
    assert!(systems.iter().any(|system| !system.shafts.is_empty()));
    assert!(
        systems.iter().any(|system| system.openings.len() > 1 + system.shafts.len()),
        "no exit"
    );
    for system in systems {
        assert!(system.stream.windows(2).all(|ends| ends[1].y <= ends[0].y), "a stream climbs");
        let deepest = system.halls[system.main_count - 1];
        assert!(
            deepest.crystals > 0.0
                && system.halls.iter().all(|hall| hall.centre.y >= deepest.centre.y)
        );
    }
}

#[test]
#[ignore = "slow"]
fn every_passage_has_room_to_stand() {
    let (world, caves) = hill_caves(1);
    for system in caves.iter().take(6).flat_map(CavePlacement::system) {
        let stations = system.passages.iter().flatten().filter(|station| station.to_open_air > 1.0);
        for point in stations.map(|station| station.position) {
            let floor = world.cave_floor(point.xz());
            assert!(
                floor.is_some_and(|floor| (floor - point.y as f32).abs() < 1.2),
                "{floor:?} at {point}"
            );
        }
    }
}
