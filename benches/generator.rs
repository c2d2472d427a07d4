//! The speed of each stage of the generator, on one thread.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use landloom::{Recipe, World, bench, glam::Vec3};
use noise::{MultiFractal, NoiseFn};
use quick_noise::simd::dispatch_simd;

/// As in the game.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const SIDE: usize = 256;
const OCTAVES: usize = 8;
const WAVELENGTH: f64 = 512.0;
/// The cells along a side of the classic job's chunk, and the world that it is part of.
const CHUNK: usize = 240;
const ONE_STACK: &str = "(layout: (method: Single), erosion: (enabled: false), biomes: [(
    relief: (multiplier: 100, layers: [(scale: 2048, octaves: 10)]), detail: (multiplier: 0))])";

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

/// A chunk as tutorials make it: noise point by point, then a mesh whose faces give its normals.
fn plain_chunk(noise: &impl NoiseFn<f64, 2>, mesh: &mut bench::Buffers) {
    let side = CHUNK as u32 + 1;
    mesh.clear();
    mesh.positions.extend((0..side * side).map(|at| {
        let (x, z) = (at % side, at / side);
        Vec3::new(x as f32, 100.0 * noise.get([x.into(), z.into()]) as f32, z as f32)
    }));
    mesh.triangulate(side);
    mesh.normals.resize(mesh.positions.len(), Vec3::ZERO);
    for corners in &mesh.triangles {
        let [a, b, c] = corners.map(|at| mesh.positions[at as usize]);
        corners.iter().for_each(|&at| mesh.normals[at as usize] += (b - a).cross(c - a));
    }
    mesh.normals.iter_mut().for_each(|normal| *normal = normal.normalize());
}

fn classic_job(criterion: &mut Criterion) {
    let recipe = Recipe::from_ron(ONE_STACK).expect("it is valid");
    let world = World::new(recipe).expect("it is valid");
    let plain = noise::Fbm::<noise::Perlin>::new(1).set_octaves(10).set_frequency(1.0 / 2048.0);
    let (mut group, mut mesh) =
        (criterion.benchmark_group("classic job"), bench::Buffers::default());
    group.bench_function("landloom", |bencher| {
        bencher.iter(|| bench::ground_mesh(&world, CHUNK, black_box(&mut mesh)))
    });
    group.bench_function("noise", |bencher| {
        bencher.iter(|| plain_chunk(&plain, black_box(&mut mesh)))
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

criterion_group!(benches, grid_noise, classic_job, stages);
criterion_main!(benches);
