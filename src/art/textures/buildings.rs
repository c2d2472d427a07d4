//! The pictures on buildings. Each is about 2.4 m wide.

use glam::{I64Vec2, Vec2, Vec3, vec2, vec3};

use super::canvas::Canvas;
use crate::noise::{Seed, curve::smoothstep};

/// One piece of a course of stones, boards or tiles.
struct Piece {
    seed: Seed,
    /// Across and down it, from 0 to 1.
    within: Vec2,
    /// To its nearest side and to its top or bottom, as shares of the picture.
    to_edge: Vec2,
}

/// Cuts the picture into rows, and each row at joints that stray by `unevenness` of a piece.
fn piece(position: Vec2, [columns, rows]: [i64; 2], unevenness: Vec2) -> Piece {
    let cut = |at: f32, count: i64, stray: f32, seed: Seed| {
        let joint = |index: i64| {
            index as f32 + stray * seed.with(index.rem_euclid(count)).between(-1.0, 1.0)
        };
        let guess = at.floor() as i64;
        let index = guess - i64::from(at < joint(guess)) + i64::from(at >= joint(guess + 1));
        let (from, to) = (joint(index), joint(index + 1));
        (
            index.rem_euclid(count),
            (at - from) / (to - from),
            (at - from).min(to - at) / count as f32,
        )
    };
    let (row, down, to_bed) = cut(position.y * rows as f32, rows, unevenness.y, Seed(1));
    let shift = 0.5 * row as f32 + unevenness.x * Seed(2).with(row).unit();
    let (column, across, to_side) =
        cut(position.x * columns as f32 + shift, columns, unevenness.x, Seed(3).with(row));
    Piece {
        seed: Seed(4).at(I64Vec2::new(column, row)),
        within: vec2(across, down),
        to_edge: vec2(to_side, to_bed),
    }
}

/// A shade that is sometimes warmer, relative to the mean.
fn shade(seed: Seed, spread: f32) -> Vec3 {
    (1.0 + spread * seed.jitter().x) * (1.0 + 0.3 * spread * seed.jitter().y * vec3(1.0, 0.1, -1.0))
}

pub(super) fn plaster(canvas: &mut Canvas) {
    let (stains, streaks) = (canvas.noise([3, 3], 6, 0.7), canvas.noise([14, 2], 3, 0.6));
    canvas.fill(|at, _, _| (0.0, 1.0 + 0.18 * streaks[at] + stains[at] * vec3(0.26, 0.3, 0.38)));
}

pub(super) fn masonry(canvas: &mut Canvas) {
    let (grain, lichen) = (canvas.noise([16, 16], 4, 0.7), canvas.noise([3, 3], 5, 0.7));
    canvas.fill(|at, position, _| {
        let Piece { seed, within, to_edge } = piece(position, [5, 10], vec2(0.34, 0.24));
        // Corners are worn round.
        let inside = 0.016 - (0.016 - to_edge).max(Vec2::ZERO).length() + 0.005 * grain[at];
        let face = shade(seed, 0.3) * (1.0 + 0.5 * grain[at]) * (1.1 - 0.25 * within.y);
        let colour = Vec3::splat(0.42).lerp(face, smoothstep(0.0005, 0.007, inside));
        (0.0, colour * (1.0 + lichen[at] * vec3(0.35, 0.45, 0.2)))
    });
    canvas.warp(7, 0.018);
}

pub(super) fn boards(canvas: &mut Canvas) {
    let (grain, stains) = (canvas.noise([4, 64], 3, 0.6), canvas.noise([3, 3], 4, 0.7));
    canvas.fill(|at, position, _| {
        let Piece { seed, within, to_edge } = piece(position, [1, 11], vec2(0.45, 0.1));
        let gap = smoothstep(0.0, 0.008, to_edge.y) * smoothstep(-0.003, 0.004, to_edge.x);
        let round = 1.15 - 0.4 * within.y;
        (
            0.0,
            shade(seed, 0.22)
                * (0.25 + 0.75 * gap)
                * round
                * (1.0 + 0.6 * grain[at] + 0.35 * stains[at]),
        )
    });
}

pub(super) fn tiles(canvas: &mut Canvas) {
    let (grain, moss) = (canvas.noise([32, 32], 2, 0.6), canvas.noise([3, 3], 5, 0.7));
    canvas.fill(|at, position, _| {
        let Piece { seed, within, to_edge } = piece(position, [11, 10], vec2(0.12, 0.04));
        // Each lies in the shade of the row above.
        let lap = smoothstep(-0.1, 0.3, within.y - 0.12 * seed.unit())
            * smoothstep(-0.004, 0.006, to_edge.x);
        let colour = shade(seed, 0.26) * (0.3 + 0.7 * lap) * (1.0 + 0.25 * grain[at]);
        (0.0, colour * (1.0 + moss[at] * vec3(0.3, 0.6, 0.35)))
    });
}

pub(super) fn thatch(canvas: &mut Canvas) {
    let (straws, damp) = (canvas.noise([48, 4], 3, 0.8), canvas.noise([3, 4], 4, 0.6));
    canvas.fill(|at, position, _| {
        let layer = (position.y * 4.0 + 1.0 + 0.5 * straws[at]).fract();
        (0.0, Vec3::splat((0.82 + 0.25 * layer) * (1.0 + 0.8 * straws[at] + 0.4 * damp[at])))
    });
}
