//! The erosion of a square of cells: river incision, landslides and soil creep, in rounds.

use std::f32::consts::FRAC_1_SQRT_2;

use super::flow_routing::{FlowGrid, FlowTree};
use crate::noise::curve::{lerp, square};

/// `K` in the stream power law, per round at an erosion strength of 1.
const ERODIBILITY: f32 = 0.16;
/// The fraction of its first height by which land rises each round, at an erosion strength of 1.
const UPLIFT_RATE: f32 = 0.012;
/// The steepest slope that the softest rock holds, as rise over run.
const SOFT_REPOSE_SLOPE: f32 = 0.3;
/// The same for the hardest rock.
const HARD_REPOSE_SLOPE: f32 = 1.1;
/// How fast the softest soil creeps, in square metres a round.
const CREEP_DIFFUSIVITY: f32 = 420.0;
/// The slope left on a filled depression.
const FILL_SLOPE: f32 = 0.004;
/// Depressions are filled again this often, as creep can dam a stream.
const ROUNDS_PER_FILL: u32 = 8;
/// Landslides happen only in this many final rounds. Any sooner, and slopes become planes down which
/// the streams run side by side.
const LANDSLIDE_ROUNDS: u32 = 5;

/// How the rock of each cell erodes.
pub(super) struct Bedrock {
    /// The width of a cell, in metres.
    pub cell_size: f32,
    /// Scales incision and uplift. At 0, a cell keeps its height.
    pub erosion_strength: Vec<f32>,
    /// From 0 to 1. Hard rock holds steeper slopes, and creeps less.
    pub hardness: Vec<f32>,
}

/// Erodes every cell but the outlets, and returns the flow routing of the last round's surface.
pub(super) fn erode(heights: &mut [f32], grid: &FlowGrid, rock: &Bedrock, rounds: u32) -> FlowTree {
    let uneroded = heights.to_vec();
    let fill_fall = FILL_SLOPE * rock.cell_size;
    let mut flow = FlowTree::default();
    for round in 0..rounds {
        if round % ROUNDS_PER_FILL == 0 {
            grid.fill_depressions(heights, fill_fall);
        }
        grid.route_flow(heights, round, &mut flow);
        incise_streams(heights, &uneroded, &flow, rock);
        if rounds - round <= LANDSLIDE_ROUNDS {
            collapse_steep_slopes(heights, &flow, grid.side, rock);
        }
        diffuse_soil(heights, grid, rock);
    }
    grid.fill_depressions(heights, fill_fall);
    grid.route_flow(heights, rounds, &mut flow);

    // Below a strength of 0.1, fade back to the uneroded land, so that it keeps its depressions too.
    for ((height, uneroded), strength) in
        heights.iter_mut().zip(uneroded).zip(&rock.erosion_strength)
    {
        *height = lerp(uneroded, *height, (strength * 10.0).min(1.0));
    }
    flow
}

/// Takes one implicit step of the stream power law, `∂z/∂t = U − K·√A·S`, from the outlets upstream
/// (Braun and Willett 2013). `A` is the drainage area, and `S` the slope to the receiver:
///
/// `z = (z + U + F·z_receiver) / (1 + F)`, with `F = K·√A / distance`.
fn incise_streams(heights: &mut [f32], uneroded: &[f32], flow: &FlowTree, rock: &Bedrock) {
    for cell in flow.upstream_order() {
        let strength = rock.erosion_strength[cell];
        let factor = ERODIBILITY * strength * flow.drainage_areas[cell].sqrt()
            / flow.receiver_distances[cell];
        let uplifted = heights[cell] + UPLIFT_RATE * strength * uneroded[cell].max(0.0);
        let receiver_height = heights[flow.receivers[cell] as usize];
        heights[cell] = (uplifted + factor * receiver_height) / (1.0 + factor);
    }
}

/// Models landslides: lowers each cell, from the outlets upstream, to its rock's slope of repose.
///
/// It solves the eikonal equation `|∇z| = repose slope` on the triangles around the cell; a limit
/// against each neighbour in turn would leave eight-sided peaks.
fn collapse_steep_slopes(heights: &mut [f32], flow: &FlowTree, side: usize, rock: &Bedrock) {
    for cell in flow.upstream_order() {
        let repose_slope = lerp(SOFT_REPOSE_SLOPE, HARD_REPOSE_SLOPE, rock.hardness[cell]);
        let max_rise = repose_slope * rock.cell_size;
        // A triangle is the cell, a side neighbour, and the lower corner `across` from that neighbour.
        for (neighbour, across) in
            [(cell - 1, side), (cell + 1, side), (cell - side, 1), (cell + side, 1)]
        {
            let corner = heights[neighbour - across].min(heights[neighbour + across]);
            let rise_across = (heights[neighbour] - corner).clamp(0.0, max_rise * FRAC_1_SQRT_2);
            let rise_toward_cell = (square(max_rise) - square(rise_across)).sqrt();
            let stable_height = heights[neighbour].min(corner + rise_across) + rise_toward_cell;
            heights[cell] = heights[cell].min(stable_height);
        }
    }
}

/// Models soil creep by one explicit step of diffusion, `∂z/∂t = D·∇²z`, with `D` in proportion to
/// `(1 − hardness)⁴`. It rounds soft hills, and smooths thin grooves out of plains.
fn diffuse_soil(heights: &mut [f32], grid: &FlowGrid, rock: &Bedrock) {
    /// Above a quarter, the step would be unstable.
    const MAX_RATE: f32 = 0.2;
    let before = heights.to_vec();
    let side = grid.side;
    for cell in (0..heights.len()).filter(|&cell| !grid.outlets[cell]) {
        let neighbour_sum =
            (before[cell - 1] + before[cell + 1]) + (before[cell - side] + before[cell + side]);
        let laplacian = neighbour_sum - 4.0 * before[cell];
        let softness = 1.0 - rock.hardness[cell];
        let rate = CREEP_DIFFUSIVITY * square(square(softness)) / square(rock.cell_size);
        heights[cell] += rate.min(MAX_RATE) * laplacian;
    }
}
