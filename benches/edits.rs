//! The cost of edits in `terra`: remaking a stroke's chunks, and living with many edits.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use landloom::{Recipe, World, bench, glam::DVec2, recipe::Edit};

/// As in the game.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Strokes of eight points, 100 m apart, in a square that starts 2 km from `centre`.
fn many_strokes(centre: DVec2) -> Vec<Edit> {
    let stroke: Vec<_> = (1..8).map(|step| (6.5 * f64::from(step), 1.5)).collect();
    let edit = |index: u32| {
        let (x, z) =
            (centre + 2000.0 + 100.0 * DVec2::new((index % 100).into(), (index / 100).into()))
                .into();
        format!("Raise(at: ({x}, {z}), radius: 15, height: 3, stroke: {stroke:?})")
            .parse()
            .expect("it is an edit")
    };
    (0..10_000).map(edit).collect()
}

fn edits(criterion: &mut Criterion) {
    let recipe = Recipe::open("terra").expect("it is a preset");
    let plain = World::new(recipe.clone()).expect("a preset is valid");
    let at = bench::find(&plain, "hills").expect("terra has some");
    let mut crowded = recipe;
    crowded.edits = many_strokes(at);
    let save = format!("(recipe: {})", crowded.to_ron());
    let crowded = World::new(crowded).expect("the edits are sound");

    let mut group = criterion.benchmark_group("edits");
    group.sample_size(20);
    let (x, z) = at.into();
    for (name, ron) in [
        (
            "30 m wide stroke, 30 m long",
            format!("Raise(at: ({x}, {z}), radius: 15, height: 5, stroke: [(15, 2), (30, 0)])"),
        ),
        ("dab of radius 30 m", format!("Raise(at: ({x}, {z}), radius: 30, height: 5)")),
        ("erosion of radius 30 m", format!("Erode(at: ({x}, {z}), radius: 30)")),
    ] {
        let edit: Edit = ron.parse().expect("it is an edit");
        println!("{name}: {} chunks", bench::remake(&plain, at, edit.clone()));
        group.bench_function(name, |bencher| {
            bencher.iter(|| bench::remake(&plain, at, edit.clone()))
        });
    }
    for (name, world) in
        [("chunk with no edits", &plain), ("chunk with 10,000 elsewhere", &crowded)]
    {
        // The first one grows the land.
        bench::chunk(world, at, 0);
        group.bench_function(name, |bencher| bencher.iter(|| bench::chunk(world, at, 0)));
    }
    group.bench_function("opening a save with 10,000", |bencher| {
        bencher.iter(|| World::new(Recipe::from_ron(&save).expect("it was just written")))
    });
}

criterion_group!(benches, edits);
criterion_main!(benches);
