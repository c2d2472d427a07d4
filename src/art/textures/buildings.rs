//! Painters of the textures on buildings. Each covers about 2.4 m.

use glam::{I64Vec2, Vec2, Vec3, vec2, vec3};

use super::canvas::Canvas;
use crate::noise::{Seed, curve::smoothstep};

/// Where a point lies in a pattern of bricks, which may stand for stones, boards or tiles.
struct BrickSample {
    /// The same all over one brick.
    seed: Seed,
    /// Across and down the brick, from 0 to 1.
    uv: Vec2,
    /// The distances to its nearer side and to its top or bottom, as shares of the texture's width.
    to_edge: Vec2,
}

/// Samples a tiling pattern of staggered rows of bricks. Its joints stray across and down by up to
/// `unevenness` of a brick.
fn sample_bricks(position: Vec2, [columns, rows]: [i64; 2], unevenness: Vec2) -> BrickSample {
    let (row, v, to_bed) = find_interval(position.y * rows as f32, rows, unevenness.y, Seed(1));
    let stagger = 0.5 * row as f32 + unevenness.x * Seed(2).with(row).unit();
    let along_row = position.x * columns as f32 + stagger;
    let (column, u, to_side) = find_interval(along_row, columns, unevenness.x, Seed(3).with(row));
    BrickSample {
        seed: Seed(4).at(I64Vec2::new(column, row)),
        uv: vec2(u, v),
        to_edge: vec2(to_side, to_bed),
    }
}

/// Finds `x` on a line that is cut within `jitter` of each whole number, and repeats every `count`.
///
/// Returns the index of its interval, how far through that it is from 0 to 1, and its distance to the
/// nearer cut as a share of one repeat.
fn find_interval(x: f32, count: i64, jitter: f32, seed: Seed) -> (i64, f32, f32) {
    let cut =
        |index: i64| index as f32 + jitter * seed.with(index.rem_euclid(count)).between(-1.0, 1.0);
    let guess = x.floor() as i64;
    let index = guess - i64::from(x < cut(guess)) + i64::from(x >= cut(guess + 1));
    let (from, to) = (cut(index), cut(index + 1));
    let fraction = (x - from) / (to - from);
    let to_cut = (x - from).min(to - x) / count as f32;
    (index.rem_euclid(count), fraction, to_cut)
}

/// A relative colour for one brick: lighter or darker by up to `spread`, and a little warmer or cooler.
fn brick_colour(seed: Seed, spread: f32) -> Vec3 {
    let brightness = 1.0 + spread * seed.jitter().x;
    let warmth = 1.0 + 0.3 * spread * seed.jitter().y * vec3(1.0, 0.1, -1.0);
    brightness * warmth
}

pub(super) fn paint_plaster(canvas: &mut Canvas) {
    let stains = canvas.noise([3, 3], 6, 0.7);
    let streaks = canvas.noise([14, 2], 3, 0.6);
    canvas.fill(|index, _, _| {
        (0.0, 1.0 + 0.18 * streaks[index] + stains[index] * vec3(0.26, 0.3, 0.38))
    });
}

/// Paints rows of rough stones in dark mortar.
pub(super) fn paint_masonry(canvas: &mut Canvas) {
    const CORNER_RADIUS: f32 = 0.016;
    let grain = canvas.noise([16, 16], 4, 0.7);
    let lichen = canvas.noise([3, 3], 5, 0.7);
    canvas.fill(|index, position, _| {
        let BrickSample { seed, uv, to_edge } = sample_bricks(position, [5, 10], vec2(0.34, 0.24));
        let to_rounded_edge = CORNER_RADIUS - (CORNER_RADIUS - to_edge).max(Vec2::ZERO).length();
        let stone_share = smoothstep(0.0005, 0.007, to_rounded_edge + 0.005 * grain[index]);
        let stone = brick_colour(seed, 0.3) * (1.0 + 0.5 * grain[index]) * (1.1 - 0.25 * uv.y);
        let mortar = Vec3::splat(0.42);
        (0.0, mortar.lerp(stone, stone_share) * (1.0 + lichen[index] * vec3(0.35, 0.45, 0.2)))
    });
    canvas.warp(7, 0.018);
}

/// Paints level wooden boards with dark gaps between them.
pub(super) fn paint_boards(canvas: &mut Canvas) {
    let grain = canvas.noise([4, 64], 3, 0.6);
    let stains = canvas.noise([3, 3], 4, 0.7);
    canvas.fill(|index, position, _| {
        let BrickSample { seed, uv, to_edge } = sample_bricks(position, [1, 11], vec2(0.45, 0.1));
        let off_gap = smoothstep(0.0, 0.008, to_edge.y) * smoothstep(-0.003, 0.004, to_edge.x);
        let top_light = 1.15 - 0.4 * uv.y;
        let wear = 1.0 + 0.6 * grain[index] + 0.35 * stains[index];
        (0.0, brick_colour(seed, 0.22) * (0.25 + 0.75 * off_gap) * top_light * wear)
    });
}

pub(super) fn paint_roof_tiles(canvas: &mut Canvas) {
    let grain = canvas.noise([32, 32], 2, 0.6);
    let moss = canvas.noise([3, 3], 5, 0.7);
    canvas.fill(|index, position, _| {
        let BrickSample { seed, uv, to_edge } = sample_bricks(position, [11, 10], vec2(0.12, 0.04));
        // The top of each tile lies in the shadow of the row above.
        let light =
            smoothstep(-0.1, 0.3, uv.y - 0.12 * seed.unit()) * smoothstep(-0.004, 0.006, to_edge.x);
        let colour = brick_colour(seed, 0.26) * (0.3 + 0.7 * light) * (1.0 + 0.25 * grain[index]);
        (0.0, colour * (1.0 + moss[index] * vec3(0.3, 0.6, 0.35)))
    });
}

/// Paints four overlapping rows of straw with ragged ends.
pub(super) fn paint_thatch(canvas: &mut Canvas) {
    let straws = canvas.noise([48, 4], 3, 0.8);
    let damp = canvas.noise([3, 4], 4, 0.6);
    canvas.fill(|index, position, _| {
        let down_row = (position.y * 4.0 + 1.0 + 0.5 * straws[index]).fract();
        let variation = 1.0 + 0.8 * straws[index] + 0.4 * damp[index];
        (0.0, Vec3::splat((0.82 + 0.25 * down_row) * variation))
    });
}
