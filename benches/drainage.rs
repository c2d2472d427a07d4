//! How well `earth`'s mountains drain. It prints measures of their shape, and times nothing.

use std::{cmp::Reverse, collections::BinaryHeap};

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

fn main() {
    println!("| Seed | Trapped in hollows | Lowest to highest | Median slope |");
    println!("|---|---|---|---|");
    for seed in SEEDS {
        let mut recipe = Recipe::default();
        recipe.seed = Seed(seed);
        let world = World::new(recipe).expect("the default recipe is valid");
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
