//! Any recipe that passes its check makes a sound world.

use glam::DVec2;

use super::{ChunkKey, Quality, chunk::Chunk, texture::Dice};
use crate::{
    World,
    noise::Seed,
    recipe::{
        PRESETS, Recipe,
        field::{Field, Setting, Value},
    },
};

/// Changes about one value in eight, as often to an end of its range as to somewhere inside.
fn scramble(value: Value, field: &Field, dice: &mut Dice) {
    let (low, high) = field.range.clone().map_or((0.0, 1.0), std::ops::RangeInclusive::into_inner);
    let [first, second] =
        [(); 2].map(|()| (low + (high - low) * dice.between(-0.5, 1.5)).clamp(low, high));
    let (changes, chance) = (dice.between(0.0, 8.0) < 1.0, dice.between(0.0, 0.999));
    match value {
        Value::Section(section) => {
            section.fields.into_iter().for_each(|(field, value)| scramble(value, &field, dice))
        }
        Value::List(list) => list.items().into_iter().for_each(|item| scramble(item, field, dice)),
        _ if !changes || matches!(field.name, "density" | "from" | "height" | "rounds") => {}
        Value::Number(number) => *number = first,
        Value::Count(count) => *count = first as u32,
        Value::Pair(pair) => *pair = (first, second),
        Value::Span(span) => (span.0, span.1) = (first.min(second), first.max(second)),
        Value::Switch(switch) => *switch ^= true,
        Value::Choice(choice) => choice.choose((chance * choice.options().len() as f32) as usize),
        Value::Text(_) | Value::Seed(_) | Value::Colour(_) | Value::Record => {}
    }
}

#[test]
fn any_recipe_that_passes_its_check_gives_finite_land() {
    use rayon::prelude::*;
    let tried = (0..60).into_par_iter().filter(|&case| {
        let (mut recipe, mut dice) =
            (Recipe::open(PRESETS[case % PRESETS.len()].name).unwrap(), Dice(Seed(case as u64)));
        scramble(recipe.value(), &Field { name: "", help: "", unit: "", range: None }, &mut dice);
        let Ok(world) = World::new(recipe) else { return false };
        let at = dice.seed().jitter().as_dvec2() * [1e3, 1e12][case % 2];
        let chunk = Chunk::build(&world, ChunkKey::holding(at, 2), Quality::Low);
        let tufts = world.tufts((at / 4.0).floor() * 4.0, 4.0);
        let is_finite = chunk.ground.positions.iter().all(|at| at.is_finite())
            && tufts.iter().all(|tuft| tuft.position.is_finite());
        assert!(is_finite && world.probe(at + DVec2::ONE).height.is_finite(), "case {case}");
        true
    });
    assert!(tried.count() >= 30);
}
