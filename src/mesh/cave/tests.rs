//! Tests that caves and the ground make one closed surface, and that openings are kept clear.

use std::collections::HashMap;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::*;
use crate::{
    Quality, Recipe, World,
    mesh::chunk::Chunk,
    noise::{Bounds, Seed},
    recipe::{CaveShape, Model},
    world::{SearchKind, cave::CavePlacement, scatter::HeightPrecision, tests::earth},
};

/// A world of one biome with a cave wherever it can have one. `caves` is more of their fields, in RON.
fn cave_world(seed: u64, relief: f32, caves: &str) -> World {
    let ron = format!(
        "(seed: {seed}, erosion: (enabled: false), biomes: [(
            relief: (multiplier: {relief}, height_offset: 200), detail: (multiplier: {}),
            caves: (chance: 1, dripstones: 0, {caves}))])",
        relief / 60.0
    );
    World::new(Recipe::from_ron(&ron).unwrap()).unwrap()
}

fn nearest_placement(world: &World, from: DVec2) -> CavePlacement {
    let mouth = world.find(SearchKind::Cave, from, 1)[0].ground_position();
    world.cave_placements(Bounds::around(mouth, 0.0)).remove(0)
}

/// Every triangle of the ground and the cave in some chunks of level 0, in world metres.
fn world_triangles(world: &World, chunks: CellRange) -> Vec<[DVec3; 3]> {
    let triangles = chunks.iter().flat_map(|cell| {
        let key = ChunkKey { level: 0, cell };
        let chunk = Chunk::build(world, key, Quality::Low);
        let corner = key.north_west().extend(0.0).xzy();
        let ground = chunk
            .triangles
            .iter()
            .map(|corners| corners.map(|at| chunk.ground.positions[usize::from(at)]));
        let cave = chunk.cave.iter().flat_map(|cave| {
            // Formations stand in the rock, and are not part of it.
            (cave.mesh.triangles.iter())
                .filter(|corners| (corners[0] as usize) < cave.mesh.dripstones.start)
                .map(|corners| corners.map(|at| cave.mesh.positions[at as usize]))
        });
        ground
            .chain(cave)
            .map(|corners| corners.map(|at| corner + at.as_dvec3()))
            .collect::<Vec<_>>()
    });
    triangles.collect()
}

/// Welds the ground and the cave of each shape, and checks that only their rim is open.
fn assert_watertight(shapes: &[CaveShape]) {
    // Level ground at a whole height gives samples of exactly zero.
    let cases = shapes
        .iter()
        .flat_map(|shape| [(0.0, false), (130.0, false), (130.0, true)].map(|case| (shape, case)));
    for (seed, (shape, (relief, is_blocky))) in (0..).zip(cases) {
        let world = cave_world(seed, relief, &format!("shape: {shape:?}, blocky: {is_blocky}"));
        let cave_placement =
            nearest_placement(&world, Seed(seed).with(0).jitter().as_dvec2() * 1e9);
        let chunks = CellRange::touching(Bounds::around(cave_placement.mouth(), 170.0), 32.0);
        let deepest = assert_closed(&world, chunks, is_blocky);
        assert!(deepest < cave_placement.path[0].y - 18.0);
    }
}

#[test]
fn a_tunnel_and_a_cave_under_edited_ground_are_closed() {
    let world = cave_world(3, 130.0, "");
    let mouth = nearest_placement(&world, DVec2::splat(-1e9)).mouth();
    let [a, b, c] = [(-60.0, -50.0), (10.0, 20.0), (70.0, -10.0)]
        .map(|offset| <(f64, f64)>::from(mouth + DVec2::from(offset)));
    let edits = format!(
        "Raise(at: {b:?}, radius: 40, height: -9), Raise(at: {c:?}, radius: 30, height: 14), Tunnel(through: [{a:?}, {b:?}, {c:?}])"
    );
    let edited = crate::world::tests::with_edits(&world, &edits);
    assert!(edited.cave_floor(mouth + DVec2::new(-40.0, -29.0)).is_some());
    assert_closed(&edited, CellRange::touching(Bounds::around(mouth, 170.0), 32.0), false);
}

/// Checks that the ground and the caves of some chunks are open only at their rim. Returns their least height.
fn assert_closed(world: &World, chunks: CellRange, is_blocky: bool) -> f64 {
    let mut edges = HashMap::<_, [u32; 2]>::new();
    let triangles = world_triangles(world, chunks).into_iter();
    for (from, to) in triangles.flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]) {
        // Adding zero turns −0 into 0, so that equal points have equal bits.
        let [from, to] = [from, to].map(|at| (at + 0.0).to_array().map(f64::to_bits));
        edges.entry((from.min(to), from.max(to))).or_default()[usize::from(from < to)] += 1;
    }
    let rim = [chunks.min, chunks.max + 1].map(|corner| corner.as_dvec2() * 32.0);
    let mut deepest = f64::MAX;
    for ((from, _), [forward, back]) in edges {
        let from = DVec3::from(from.map(f64::from_bits));
        let is_on_rim = rim.iter().any(|corner| from.xz().cmpeq(*corner).any());
        // Cubes that touch along an edge give it four faces.
        assert!(
            is_on_rim || forward == back && (forward == 1 || is_blocky),
            "seed {}: {forward} and {back} faces at {from}",
            world.recipe().seed
        );
        deepest = deepest.min(from.y);
    }
    deepest
}

#[test]
#[ignore = "slow"]
fn welded_ground_and_cave_systems_have_no_open_edge_but_their_rim() {
    for (seed, relief) in (0..6).zip([0.0, 260.0].into_iter().cycle()) {
        let world =
            cave_world(seed, relief, "system: (enabled: true, length: 200, shafts: 1, exits: 1)");
        let cave = nearest_placement(&world, Seed(seed).with(0).jitter().as_dvec2() * 1e9);
        let deepest =
            assert_closed(&world, CellRange::touching(cave.bounds.grown(4.0), 32.0), false);
        assert!(deepest < cave.path[0].y - 18.0);
    }
}

#[test]
fn welded_ground_and_cave_have_no_open_edge_but_their_rim() {
    assert_watertight(&CaveShape::ALL[..1]);
}

#[test]
#[ignore = "slow"]
fn welded_ground_and_caves_of_every_shape_have_no_open_edge_but_their_rim() {
    assert_watertight(CaveShape::ALL);
}

#[test]
fn corridors_join_pockets_that_are_otherwise_left_as_rock() {
    let floor_area = |joins: bool| {
        let world = cave_world(1, 0.0, &format!("shape: Maze, maze: (fill: 0.58), joins: {joins}"));
        let cave = world
            .cave_in(Bounds::around(nearest_placement(&world, DVec2::ZERO).mouth(), 0.0))
            .unwrap();
        cave.surface_heights
            .range
            .iter()
            .filter(|column| cave.floor_at(column.as_dvec2()).is_some())
            .count()
    };
    assert!(
        floor_area(true) > floor_area(false) + 300,
        "{} against {}",
        floor_area(true),
        floor_area(false)
    );
}

/// Checks the mouth of the cave nearest to the start of each seed.
fn assert_clear_cave_near_start(seeds: std::ops::RangeInclusive<u64>) {
    for world in seeds.map(earth) {
        let start = world.start().position;
        let cave_placement = nearest_placement(&world, start);
        assert!(cave_placement.mouth().distance(start) < 2000.0);
        let cave = world.cave_in(Bounds::around(cave_placement.mouth(), 0.0)).unwrap();
        let mut holes = 0;
        for key in ChunkKey::within(cave_placement.mouth(), 170.0, 0) {
            let open: Vec<_> = CaveMesh::new(&cave, key, false)
                .holes
                .iter()
                .map(|cell| key.north_west() + cell.as_dvec2() + 0.5)
                .collect();
            if !open.is_empty() {
                let (boulders, plants): (Vec<_>, Vec<_>) = world
                    .objects(key.north_west(), 32.0, HeightPrecision::Exact, |_| true)
                    .into_iter()
                    .chain(world.tufts(key.north_west(), 32.0))
                    .partition(|object| object.rule.model == Model::Rock);
                assert!(plants.into_iter().all(|plant| {
                    open.iter().all(|&hole| (plant.position.xz() - hole).abs().max_element() > 0.5)
                }));
                // Those that frame the mouth stand at its rim, with rock under them.
                for foot in boulders.iter().map(|boulder| boulder.position) {
                    assert!(
                        cave.signed_distance_at(foot - DVec3::Y * 0.1) > 0.0,
                        "a boulder floats at {foot}"
                    );
                }
                assert!(open.iter().all(|&hole| world.probe(hole).water.is_none()));
            }
            holes += open.len();
        }
        assert!(holes > 10);
        assert_eq!(cave.daylight(cave_placement.path[cave_placement.path.len() - 1].xz()), 0.0);
    }
}

#[test]
fn a_cave_is_near_the_start_and_nothing_stands_or_flows_over_its_hole() {
    assert_clear_cave_near_start(1..=1);
}

#[test]
#[ignore = "slow"]
fn a_clear_cave_is_near_the_start_for_many_seeds() {
    assert_clear_cave_near_start(2..=10);
}
