//! How well `earth` and `terra` drain, and how varied `terra` is. It prints measures of their shape, and
//! times nothing.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, BinaryHeap},
};

use glam::{DVec2, Vec3Swizzles};
use landloom::{Recipe, World, bench, noise::Seed};

const SEEDS: [u64; 7] = [1, 2, 3, 4, 5, 42, 777];
/// The width of the square in metres, and the samples along its side.
const SPAN: f64 = 12_288.0;
const SIDE: usize = 257;
const SPACING: f32 = SPAN as f32 / (SIDE - 1) as f32;
/// Land is trapped if a pool would stand deeper than this on it, in metres.
const TRAPPED_DEPTH: f32 = 2.0;
/// Samples within this many steps of the sea or the edge are not measured, as they always drain.
const MARGIN: usize = 3;

/// Those of the eight samples around one that lie in the square.
fn neighbours(at: usize) -> impl Iterator<Item = usize> {
    let around = |line: usize| line.saturating_sub(1)..=(line + 1).min(SIDE - 1);
    around(at / SIDE)
        .flat_map(move |row| around(at % SIDE).map(move |column| row * SIDE + column))
        .filter(move |&other| other != at)
}

fn is_on_edge(at: usize) -> bool {
    [at / SIDE, at % SIDE].iter().any(|&line| line == 0 || line == SIDE - 1)
}

/// The heights with every hollow filled to its spill level, by priority flood (Barnes et al. 2014).
fn filled(heights: &[f32]) -> Vec<f32> {
    // Positive floats sort as their bits do, and nothing drains to below the sea.
    let lowest_first = |level: f32, at: usize| Reverse((level.max(0.0).abs().to_bits(), at));
    let mut levels = heights.to_vec();
    let mut is_reached: Vec<_> =
        (0..heights.len()).map(|at| heights[at] <= 0.0 || is_on_edge(at)).collect();
    let outlets = (0..heights.len()).filter(|&at| is_reached[at]);
    let mut shore: BinaryHeap<_> = outlets.map(|at| lowest_first(heights[at], at)).collect();
    while let Some(Reverse((_, at))) = shore.pop() {
        for next in neighbours(at) {
            if !is_reached[next] {
                is_reached[next] = true;
                levels[next] = levels[next].max(levels[at]);
                shore.push(lowest_first(levels[next], next));
            }
        }
    }
    levels
}

/// The samples that are further than [`MARGIN`] from the sea and the edge.
fn inland(heights: &[f32]) -> Vec<usize> {
    let mut is_inland: Vec<_> = heights.iter().map(|&height| height > 0.0).collect();
    for _ in 0..MARGIN {
        let stays = |at: usize| {
            !is_on_edge(at)
                && [at, at - 1, at + 1, at - SIDE, at + SIDE].iter().all(|&near| is_inland[near])
        };
        is_inland = (0..heights.len()).map(stays).collect();
    }
    (0..heights.len()).filter(|&at| is_inland[at]).collect()
}

/// By central differences.
fn slope_degrees(heights: &[f32], at: usize) -> f32 {
    let rise = |step: usize| heights[at + step] - heights[at - step];
    (rise(1).hypot(rise(SIDE)) / (2.0 * SPACING)).atan().to_degrees()
}

fn sorted(values: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f32::total_cmp);
    values
}

fn world(preset: &str, seed: u64) -> World {
    let mut recipe = Recipe::open(preset).expect("it is a preset");
    recipe.seed = Seed(seed);
    World::new(recipe).expect("a preset is valid")
}

/// Prints every table, or only those that an argument names.
fn main() {
    let names: Vec<_> = std::env::args().skip(1).filter(|name| !name.starts_with('-')).collect();
    let tables: [(&str, fn()); 3] = [
        ("hollows", terra_hollows),
        ("rivers", terra_from_random_land),
        ("earth", earth_mountains),
    ];
    for (name, print) in tables {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            print();
        }
    }
}

/// The share of each biome that is trapped in hollows, water aside, in a square around where it is found.
fn terra_hollows() {
    let worlds = [1, 2].map(|seed| world("terra", seed));
    println!("| Biome of terra | Trapped in hollows, on seeds 1 and 2 |\n|---|---|");
    for (index, biome) in worlds[0].recipe().biomes.iter().enumerate().skip(1) {
        let shares = worlds.each_ref().map(|world| {
            let Some(centre) = bench::find(world, &biome.name) else { return "none near".into() };
            let heights = bench::heights(world, centre, SPAN, SIDE);
            let cover = bench::biomes_and_water(world, centre, SPAN, SIDE);
            let mut land = inland(&heights);
            land.retain(|&at| cover[at] == (index, false));
            let levels = filled(&heights);
            let trapped = land.iter().filter(|&&at| levels[at] - heights[at] > TRAPPED_DEPTH);
            format!("{:.3}", trapped.count() as f32 / land.len().max(1) as f32)
        });
        println!("| {} | {} |", biome.name, shares.join(", "));
    }
}

/// Where the nearest river goes from random spots on land, and how many land biomes lie within 20 km.
fn terra_from_random_land() {
    const SPOTS: usize = 30;
    const RADIUS: f64 = 20e3;
    const SAMPLES: usize = 257;
    let world = world("terra", 1);
    // The R2 sequence (Roberts 2018) scatters them evenly over 4,000 km.
    let step = DVec2::new(0.754_877_666, 0.569_840_291);
    let spots = (1..).map(|index| 4e6 * ((step * f64::from(index)).fract() - 0.5));
    let is_land = |&spot: &DVec2| !bench::biomes_and_water(&world, spot, 2000.0, 2)[0].1;
    let (mut reach_sea, mut climb) = (0, 0);
    let (mut lengths, mut biome_counts) = (Vec::new(), Vec::new());
    for spot in spots.filter(is_land).take(SPOTS) {
        let path = bench::river(&world, spot).expect("terra has rivers everywhere");
        reach_sea += usize::from(path[path.len() - 1].y == 0.0);
        climb += usize::from(!path.is_sorted_by(|a, b| a.y >= b.y));
        let steps = path.windows(2).map(|ends| ends[0].xz().distance(ends[1].xz()));
        lengths.push(steps.sum::<f64>() as f32 / 1000.0);

        let cover = bench::biomes_and_water(&world, spot, 2.0 * RADIUS, SAMPLES);
        let from_middle =
            |at: usize| [at % SAMPLES, at / SAMPLES].map(|line| line.abs_diff(SAMPLES / 2));
        let is_near = |&at: &usize| {
            from_middle(at).map(|steps| steps * steps).iter().sum::<usize>() * 4 < SAMPLES * SAMPLES
        };
        let near: Vec<_> = (0..cover.len()).filter(is_near).filter(|&at| !cover[at].1).collect();
        // A biome counts if it has a hundredth of that land.
        let biomes: BTreeSet<_> = near.iter().map(|&at| cover[at].0).collect();
        let area_of = |biome: usize| near.iter().filter(|&&at| cover[at].0 == biome).count();
        let common = biomes.into_iter().filter(|&biome| 100 * area_of(biome) >= near.len());
        biome_counts.push(common.count() as f32);
    }
    let [lengths, biome_counts] = [lengths, biome_counts].map(|values| sorted(values.into_iter()));
    println!("\nOf {SPOTS} rivers, {reach_sea} reach the sea and {climb} climb.");
    println!(
        "The median runs {:.0} km, and the longest {:.0} km.",
        lengths[SPOTS / 2],
        lengths[SPOTS - 1]
    );
    println!("The median spot has {} land biomes within 20 km.\n", biome_counts[SPOTS / 2]);
}

fn earth_mountains() {
    println!("| Seed | Trapped in hollows | Lowest to highest | Median slope |");
    println!("|---|---|---|---|");
    for seed in SEEDS {
        let world = world("earth", seed);
        let centre = bench::find(&world, "mountains").expect("earth has mountains");
        let heights = bench::heights(&world, centre, SPAN, SIDE);

        let land = inland(&heights);
        let levels = filled(&heights);
        let trapped = land.iter().filter(|&&at| levels[at] - heights[at] > TRAPPED_DEPTH).count();
        let trapped_share = trapped as f32 / land.len() as f32;
        let land_heights = sorted(land.iter().map(|&at| heights[at]));
        let relief = land_heights[land.len() - 1] - land_heights[0];
        let slopes = sorted(land.iter().map(|&at| slope_degrees(&heights, at)));
        let median_slope = slopes[land.len() / 2];
        println!("| {seed} | {trapped_share:.3} | {relief:.0} m | {median_slope:.1}° |");
    }
}
