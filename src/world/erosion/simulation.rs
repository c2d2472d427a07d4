//! Wears a square of cells down: rivers cut, steep rock falls, and soil creeps.

use std::f32::consts::FRAC_1_SQRT_2;

use super::flow_routing::{Board, Flow};
use crate::noise::curve::{lerp, square};

/// `K` in the stream power law, per round at a strength of 1.
const CUTTING: f32 = 0.16;
/// The share of its height by which land rises each round, at a strength of 1.
const UPLIFT: f32 = 0.012;
/// The steepest slopes that the softest and the hardest rock hold.
const REPOSE: (f32, f32) = (0.3, 1.1);
/// How fast the softest soil creeps, in square metres a round.
const CREEP: f32 = 420.0;
/// The slope left on a filled hollow.
const FILL_SLOPE: f32 = 0.004;
/// Creep can dam a stream, so hollows are filled again this often.
const ROUNDS_PER_FILL: u32 = 8;
/// Rock falls only in the last few rounds.
const SLIDING_ROUNDS: u32 = 5;

/// What each cell is made of.
pub(crate) struct Rock {
    /// The width of a cell, in metres.
    pub cell: f32,
    pub strength: Vec<f32>,
    pub hardness: Vec<f32>,
}

/// Erodes every cell but the outlets, and tells where water runs afterwards.
pub(crate) fn erode(heights: &mut [f32], board: &Board, rock: &Rock, rounds: u32) -> Flow {
    let before = heights.to_vec();
    let mut flow = Flow::default();
    for round in 0..rounds {
        if round % ROUNDS_PER_FILL == 0 {
            board.fill_hollows(heights, FILL_SLOPE * rock.cell);
        }
        board.route(heights, round, &mut flow);
        cut(heights, &before, &flow, rock);
        // Any sooner, and slopes become planes down which the streams run side by side.
        if rounds - round <= SLIDING_ROUNDS {
            landslide(heights, &flow, board.side, rock);
        }
        creep(heights, board, rock);
    }
    board.fill_hollows(heights, FILL_SLOPE * rock.cell);
    board.route(heights, rounds, &mut flow);
    // Land that takes no erosion keeps its hollows too.
    for ((height, before), strength) in heights.iter_mut().zip(before).zip(&rock.strength) {
        *height = lerp(before, *height, (strength * 10.0).min(1.0));
    }
    flow
}

/// One implicit step of the stream power law, from the outlets up (Braun and Willett 2013):
///
/// `z = (z + uplift + F·z_receiver) / (1 + F)`, with `F = K·√area / distance`.
fn cut(heights: &mut [f32], before: &[f32], flow: &Flow, rock: &Rock) {
    for cell in flow.downhill.iter().rev().map(|&cell| cell as usize) {
        let strength = rock.strength[cell];
        let power = CUTTING * strength * flow.areas[cell].sqrt() / flow.distances[cell];
        let lifted = heights[cell] + UPLIFT * strength * before[cell].max(0.0);
        heights[cell] = (lifted + power * heights[flow.receivers[cell] as usize]) / (1.0 + power);
    }
}

/// Lowers each cell, from the outlets up, until it is no steeper than its rock can stand.
///
/// It solves the eikonal equation on the triangles around the cell; a limit against each neighbour in
/// turn would leave eight-sided peaks.
fn landslide(heights: &mut [f32], flow: &Flow, side: usize, rock: &Rock) {
    for cell in flow.downhill.iter().rev().map(|&cell| cell as usize) {
        let rise = lerp(REPOSE.0, REPOSE.1, rock.hardness[cell]) * rock.cell;
        for (beside, across) in
            [(cell - 1, side), (cell + 1, side), (cell - side, 1), (cell + side, 1)]
        {
            let corner = heights[beside - across].min(heights[beside + across]);
            let tilt = (heights[beside] - corner).clamp(0.0, rise * FRAC_1_SQRT_2);
            let stable = heights[beside].min(corner + tilt) + (square(rise) - square(tilt)).sqrt();
            heights[cell] = heights[cell].min(stable);
        }
    }
}

/// One explicit step of diffusion, which rounds soft hills and heals scratches in plains.
fn creep(heights: &mut [f32], board: &Board, rock: &Rock) {
    /// Above a quarter, the step would be unstable.
    const FASTEST: f32 = 0.2;
    let (before, side) = (heights.to_vec(), board.side);
    for cell in (0..heights.len()).filter(|&cell| !board.outlets[cell]) {
        let around =
            (before[cell - 1] + before[cell + 1]) + (before[cell - side] + before[cell + side]);
        let rate = CREEP * square(square(1.0 - rock.hardness[cell])) / square(rock.cell);
        heights[cell] += rate.min(FASTEST) * (around - 4.0 * before[cell]);
    }
}
