//! The edits that are worked out on a lattice, and then interpolated: smoothing, erosion and mountains.

use glam::{DVec2, I64Vec2};

use crate::{
    noise::{
        Bounds, Fractal, Grid, Seed,
        curve::{cell_and_fraction, lerp, smoothstep},
    },
    world::{
        erosion::flow_routing::{FlowGrid, FlowTree},
        lattice::{
            filter::{b_spline, box_blur},
            patch::{CellRange, Patch},
        },
    },
};

/// The deepest that one stroke erodes, as a share of its radius.
pub(super) const MAX_EROSION: f32 = 0.12;
/// A mountain's crags may stand this many times its height.
pub(super) const MOUNTAIN_OVERSHOOT: f32 = 1.1;

/// A value at each corner of a square of cells.
pub(super) struct Lattice {
    /// In metres.
    cell: f64,
    values: Patch<f32>,
}

impl Lattice {
    /// The grid of the points of a square lattice that covers `bounds`, and their range.
    pub fn points(cell: f64, bounds: Bounds) -> (Grid, CellRange) {
        let cells = CellRange::touching(bounds, cell);
        let side = (cells.max - cells.min).max_element() + 1;
        let grid = Grid::square(cells.min.as_dvec2() * cell, cell, side as usize);
        (grid, CellRange::square(cells.min, side))
    }

    pub fn new(cell: f64, range: CellRange, values: Vec<f32>) -> Self {
        Self { cell, values: Patch { range, values } }
    }

    /// Interpolates it with a cubic B-spline.
    pub fn at(&self, position: DVec2) -> f32 {
        let (column, east) = cell_and_fraction(position.x / self.cell);
        let (row, south) = cell_and_fraction(position.y / self.cell);
        let CellRange { min, max } = self.values.range;
        let blend = |fraction: f32, value: &dyn Fn(i64) -> f32| {
            (-1..=2).map(|tap| b_spline(fraction - tap as f32) * value(tap)).sum::<f32>()
        };
        blend(south, &|down| {
            blend(east, &|across| {
                self.values[I64Vec2::new(column + across, row + down).clamp(min, max)]
            })
        })
    }
}

/// Blurs a square of heights.
pub(super) fn smoothed(mut heights: Vec<f32>, side: usize) -> Vec<f32> {
    box_blur(&mut heights, side, 1);
    heights
}

/// How far running water lowers each of a square of heights.
pub(super) fn erosion_depths(heights: &[f32], range: CellRange, radius: f32) -> Vec<f32> {
    let mut eroded = heights.to_vec();
    let grid = flow_grid(range);
    let mut flow = FlowTree::default();
    for round in 0..4 {
        grid.route_flow(&eroded, round, &mut flow);
        cut_streams(&mut eroded, &flow, grid.side, |cells| 0.1 * cells.sqrt());
    }
    let limit = MAX_EROSION * radius;
    let cuts = heights.iter().zip(eroded).map(|(before, after)| (before - after).max(0.0));
    // Eased toward the limit, so that deep gullies keep their shape.
    cuts.map(|cut| cut * limit / (cut + limit)).collect()
}

/// The heights of a mountain at the points of `grid`, as shares of that of its summit, and how much of
/// it drains through each, from 0 to 1. It is a dome that has risen while streams cut into it.
pub(super) fn mountain(
    grid: &Grid,
    range: CellRange,
    centre: DVec2,
    radius: f32,
    seed: Seed,
) -> [Vec<f32>; 2] {
    const ROUNDS: u32 = 30;
    const ROUNDS_PER_FILL: u32 = 10;
    let lobes = Fractal::with_spectrum(seed, 0.8 * f64::from(radius), 5, 0.5, 2.0);
    let lumps = Fractal::with_spectrum(seed.with(0), 0.5 * f64::from(radius), 4, 0.5, 2.0);
    let inward = |position: DVec2| {
        let from_centre = position.distance(centre) as f32 / radius;
        (1.0 - from_centre * (1.2 + 0.7 * lobes.at(position)).max(1.0)).max(0.0)
    };
    let uplifts: Vec<_> =
        grid.positions().map(|position| libm::powf(inward(position), 0.8)).collect();
    // It starts low and lumpy, so that streams wander and join before it grows steep.
    let lumpy = |position| 8.0 * inward(position) * (1.0 + 2.0 * lumps.at(position)).max(0.0);
    let mut heights: Vec<_> = grid.positions().map(lumpy).collect();
    let mut grid = flow_grid(range);
    for (is_outlet, &uplift) in grid.outlets.iter_mut().zip(&uplifts) {
        *is_outlet |= uplift == 0.0;
    }
    let mut flow = FlowTree::default();
    for round in 0..ROUNDS {
        if round % ROUNDS_PER_FILL == 0 {
            grid.fill_depressions(&mut heights, 0.01);
        }
        grid.route_flow(&heights, round, &mut flow);
        for (height, uplift) in heights.iter_mut().zip(&uplifts) {
            *height += uplift;
        }
        cut_streams(&mut heights, &flow, grid.side, |cells| 0.7 * cells.sqrt().sqrt());
    }
    let summit = heights.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    let drained = flow.drainage_areas.iter().map(|&cells| smoothstep(1.0, 7.0, cells.sqrt()));
    [heights.iter().map(|height| height / summit).collect(), drained.collect()]
}

/// A square lattice whose water leaves at its edges.
fn flow_grid(range: CellRange) -> FlowGrid {
    FlowGrid {
        side: range.width(),
        outlets: range.iter().map(|point| !range.grown(-1).contains(point)).collect(),
        hashes: range.iter().map(|point| Seed(0).at(point).0 as u32).collect(),
    }
}

/// Takes one implicit step of the stream power law, as the world's own erosion does, with a little soil
/// creep. `power` gives a stream's from the number of cells that drain through it.
fn cut_streams(heights: &mut [f32], flow: &FlowTree, side: usize, power: impl Fn(f32) -> f32) {
    /// The share of its difference from its neighbours that a cell loses.
    const CREEP: f32 = 0.12;
    let before = heights.to_vec();
    for at in flow.upstream_order() {
        let factor = power(flow.drainage_areas[at]) / flow.receiver_distances[at];
        let around =
            0.25 * ((before[at - 1] + before[at + 1]) + (before[at - side] + before[at + side]));
        let crept = lerp(before[at], around, CREEP);
        heights[at] = (crept + factor * heights[flow.receivers[at] as usize]) / (1.0 + factor);
    }
}
