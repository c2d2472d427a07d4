//! Chooses the gate: the point at which a road crosses from one square into the next.

use glam::{DVec3, I64Vec2, Vec2Swizzles, Vec3Swizzles};

use super::NODE_SPACING;
use crate::{
    noise::{Bounds, Grid},
    world::{
        SampledArea,
        locations::{Square, VILLAGE_STAGE, at_height},
        water::WaterQuery,
    },
};

/// How far a gate keeps from a square's corners, in metres.
const CORNER_CLEARANCE: f64 = 8.0 * NODE_SPACING;
/// How far a gate keeps from rivers and lakes, in metres.
const WATER_CLEARANCE: f32 = 26.0;
/// The least height of a gate above the sea, in metres.
const MIN_HEIGHT: f32 = 2.5;
/// The steepest ground that a gate is on, as rise over run.
const MAX_SLOPE: f32 = 0.65;
/// What a slope of 1 at the gate costs, in metres of road: in any direction, and along the road.
const SLOPE_COST: f32 = 900.0;
const HEAD_ON_SLOPE_COST: f32 = 2500.0;
/// What a metre of climb between a village and the gate costs, in metres of road.
const CLIMB_COST: f32 = 4.0;

/// The gate on one side of a square: gentle, dry ground that is cheap to reach from both villages.
/// Both squares get the same answer. `None` if either has no village, or no point of the edge suits.
pub(super) fn choose_gate(square: &Square, side: I64Vec2) -> Option<DVec3> {
    let world = square.world;
    // Order the two squares west to east or north to south, whichever of them asks.
    let first_cell = square.cell.min(square.cell + side);
    let across_edge = side.abs();
    let cells = [first_cell, first_cell + across_edge];
    let [first, second] = cells.map(|cell| world.location_in_square(VILLAGE_STAGE, cell));
    let first_village = first?.position;
    let second_village = second?.position;

    let edge = sample_edge(square, cells[1], across_edge);
    let waters = world.nearby_water(&edge.grid, WaterQuery::visible_water(WATER_CLEARANCE, 0.0));
    let max_grade = world.scaled_recipe.roads.steepest;
    let candidates = edge.grid.positions().enumerate().filter_map(|(at, position)| {
        let height = edge.land.heights[at];
        let gate = at_height(position, height);
        let slope = edge.slopes[at];
        let head_on_slope = slope.dot(across_edge.as_vec2()).abs();
        let cost = estimated_cost(first_village, gate, max_grade)
            + estimated_cost(second_village, gate, max_grade)
            + SLOPE_COST * slope.length()
            + HEAD_ON_SLOPE_COST * head_on_slope;
        let is_dry = waters.at(at).is_none() && height > MIN_HEIGHT;
        (is_dry && slope.length() < MAX_SLOPE).then_some((cost, gate))
    });
    candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, gate)| gate)
}

/// Samples the natural land at the nodes along the west (`across_edge` is X) or north edge of the
/// square at `cell`, away from its corners.
fn sample_edge(square: &Square, cell: I64Vec2, across_edge: I64Vec2) -> SampledArea {
    let corner = cell.as_dvec2() * square.spacing;
    let along_edge = across_edge.yx().as_dvec2();
    let edge = Bounds::enclosing([
        corner + along_edge * CORNER_CLEARANCE,
        corner + along_edge * (square.spacing - CORNER_CLEARANCE),
    ]);
    // The extra node all around is only for slopes.
    let grid = Grid::covering(edge.grown(NODE_SPACING), NODE_SPACING).with_detail(NODE_SPACING);
    SampledArea::new(&grid, square.world.sample_before_stage(0, &grid))
}

/// A guess at the cost, in metres, of a road from a village to a gate. It is the straight distance, or
/// more if the road must wind to make its climb, plus a charge for the climb itself.
fn estimated_cost(village: DVec3, gate: DVec3, max_grade: f32) -> f32 {
    let climb = (gate.y - village.y).abs() as f32;
    let straight_length = village.xz().distance(gate.xz()) as f32;
    let winding_length = climb / (0.6 * max_grade);
    straight_length.max(winding_length) + CLIMB_COST * climb
}
