//! Tests that random recipes which pass validation give meshes without NaN or infinity.

use glam::{DVec2, Vec3Swizzles};
use rayon::prelude::*;

use super::{ChunkKey, Quality, chunk::Chunk};
use crate::{
    World,
    noise::{Bounds, Seed},
    recipe::{
        PRESETS, Recipe,
        field::{Field, Setting, Value},
    },
    world::cave::CavePlacement,
};

/// Steps a seed on, and returns it as the next random draw.
fn draw(rng: &mut Seed) -> Seed {
    *rng = rng.with(0);
    *rng
}

/// Changes about one value in eight, as often to an end of its range as to somewhere inside.
fn scramble(value: Value, field: &Field, rng: &mut Seed) {
    let (low, high) = field.range.clone().map_or((0.0, 1.0), std::ops::RangeInclusive::into_inner);
    let [first, second] =
        [(); 2].map(|()| (low + (high - low) * draw(rng).between(-0.5, 1.5)).clamp(low, high));
    let changes = draw(rng).between(0.0, 8.0) < 1.0;
    let pick = draw(rng).between(0.0, 0.999);
    match value {
        Value::Section(section) => {
            for (field, value) in section.fields {
                scramble(value, &field, rng);
            }
        }
        Value::List(list) => {
            for item in list.items() {
                scramble(item, field, rng);
            }
        }
        _ if !changes || matches!(field.name, "density" | "from" | "height" | "rounds") => {}
        Value::Number(number) => *number = first,
        Value::Count(count) => *count = first as u32,
        Value::Pair(pair) => *pair = (first, second),
        Value::Span(span) => (span.0, span.1) = (first.min(second), first.max(second)),
        Value::Switch(switch) => *switch ^= true,
        Value::Choice(choice) => choice.choose((pick * choice.options().len() as f32) as usize),
        Value::Text(_) | Value::Seed(_) | Value::Colour(_) | Value::Record => {}
    }
}

/// A preset with some values changed, and a place in it, unless the changes fail the check.
fn scrambled_world(case: usize) -> Option<(World, DVec2)> {
    let mut recipe = Recipe::open(PRESETS[case % PRESETS.len()].name).unwrap();
    let mut rng = Seed(case as u64);
    scramble(recipe.value(), &Field { name: "", help: "", unit: "", range: None }, &mut rng);
    // Most presets have no caves of their own.
    for biome in &mut recipe.biomes {
        biome.caves.chance = 1.0;
    }
    let at = draw(&mut rng).jitter().as_dvec2() * [1e3, 1e12][case % 2];
    Some((World::new(recipe).ok()?, at))
}

fn assert_finite_ground(world: &World, at: DVec2, case: usize) {
    let chunk = Chunk::build(world, ChunkKey::containing(at, 2), Quality::Low);
    assert!(chunk.ground.positions.iter().all(|at| at.is_finite()), "case {case}");
    let tufts = world.tufts((at / 4.0).floor() * 4.0, 4.0);
    assert!(tufts.iter().all(|tuft| tuft.position.is_finite()), "case {case}");
    assert!(world.probe(at + DVec2::ONE).height.is_finite(), "case {case}");
}

/// Checks the finest chunks, which alone hold caves, at the end of a cave's path and in its mouth.
fn assert_finite_cave(world: &World, cave_placement: &CavePlacement, case: usize) {
    // The mouth itself may lie on a chunk's edge, with all of the cave in the next chunk.
    const INSIDE_MOUTH: usize = 5;
    let path = &cave_placement.path;
    for at in [path[path.len() - 1].xz(), path[INSIDE_MOUTH].xz()] {
        let chunk = Chunk::build(world, ChunkKey::containing(at, 0), Quality::Low);
        let cave = chunk.cave.unwrap_or_else(|| panic!("case {case} has no cave at {at}"));
        let vectors = [&cave.mesh.positions, &cave.mesh.normals, &cave.targets];
        assert!(vectors.into_iter().flatten().all(|vector| vector.is_finite()), "case {case}");
        assert!(cave.shelter.as_flattened().iter().all(|share| share.is_finite()), "case {case}");
    }
}

#[test]
#[ignore = "slow"]
fn any_recipe_that_passes_its_check_gives_finite_land_and_caves() {
    let worlds = (0..92).into_par_iter().filter_map(|case| Some((case, scrambled_world(case)?)));
    let had_cave: Vec<bool> = worlds
        .map(|(case, (world, at))| {
            assert_finite_ground(&world, at, case);
            let cave_placement = world.cave_placements(Bounds::around(at, 0.0)).pop();
            if let Some(cave_placement) = &cave_placement {
                assert_finite_cave(&world, cave_placement, case);
            }
            cave_placement.is_some()
        })
        .collect();
    let caves = had_cave.iter().filter(|&&had_cave| had_cave).count();
    assert!(had_cave.len() >= 30 && caves >= 15, "{} worlds, {caves} caves", had_cave.len());
}
