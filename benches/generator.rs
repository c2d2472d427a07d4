//! The speed of each stage of the generator, on one thread.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use landloom::{Recipe, World, bench};
use noise::{MultiFractal, NoiseFn};
use quick_noise::simd::dispatch_simd;

/// As in the game.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const SIDE: usize = 256;
const OCTAVES: usize = 8;
const WAVELENGTH: f64 = 512.0;

/// With the widest vectors that this processor has.
#[dispatch_simd(A)]
fn quick_noise_grid() -> Vec<f32> {
    let grid = quick_noise::Grid::<2, A>::new(SIDE, SIDE);
    grid.builder::<quick_noise::Fbm, quick_noise::Perlin>()
        .octaves(OCTAVES)
        .frequency(1.0 / WAVELENGTH as f32)
        .build()
}

fn grid_noise(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("grid noise");
    let ours = bench::grid_noise(SIDE, WAVELENGTH, OCTAVES as u32);
    group.bench_function("landloom", |bencher| bencher.iter(&ours));
    group.bench_function("quick-noise", |bencher| bencher.iter(quick_noise_grid));
    let plain =
        noise::Fbm::<noise::Perlin>::new(1).set_octaves(OCTAVES).set_frequency(1.0 / WAVELENGTH);
    let sample = |at: usize| plain.get([(at % SIDE) as f64, (at / SIDE) as f64]) as f32;
    group.bench_function("noise", |bencher| {
        bencher.iter(|| (0..SIDE * SIDE).map(sample).collect::<Vec<_>>())
    });
}

fn stages(criterion: &mut Criterion) {
    let world = World::new(Recipe::default()).expect("the default recipe is valid");
    let [mountains, forest] =
        ["mountains", "forest"].map(|name| bench::find(&world, name).expect("earth has one"));
    let mut group = criterion.benchmark_group("earth");
    group.sample_size(20);
    for level in [0, 3, 6] {
        group.bench_function(format!("mountain chunk of level {level}"), |bencher| {
            bencher.iter(|| bench::chunk(&world, mountains, level))
        });
    }
    group.bench_function("256 m of forest", |bencher| {
        bencher.iter(|| bench::objects(&world, forest))
    });
    group.bench_function("erosion tile", |bencher| {
        bencher.iter(|| bench::erosion_tile(&world, mountains))
    });
}

fn terra(criterion: &mut Criterion) {
    let recipe = Recipe::open("terra").expect("it is a preset");
    let fresh = || World::new(recipe.clone()).expect("a preset is valid");
    let world = fresh();
    let mountains = bench::find(&world, "mountains").expect("terra has some");
    let mut group = criterion.benchmark_group("terra");
    group.sample_size(10);
    group.bench_function("continent", |bencher| {
        bencher.iter(|| bench::continent(&world, mountains))
    });
    for cell in [1280.0, 160.0, 40.0] {
        group.bench_function(format!("tile with cells of {cell} m"), |bencher| {
            bencher.iter(|| bench::grown_tile(&world, mountains, cell))
        });
    }
    group.bench_function("biomes and water of 2.5 km", |bencher| {
        bencher.iter(|| bench::biomes_and_water(&world, mountains, 2560.0, 129))
    });
    group.bench_function("mountain chunk of level 0", |bencher| {
        bencher.iter(|| bench::chunk(&world, mountains, 0))
    });
    group.bench_function("first probe, through every level", |bencher| {
        bencher.iter(|| fresh().probe(mountains))
    });
}

criterion_group!(benches, grid_noise, stages, terra);
criterion_main!(benches);
