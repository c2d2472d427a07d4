//! The edits that are worked out on a lattice, and then interpolated: smoothing, erosion and mountains.

use glam::{DVec2, I64Vec2};

use crate::{
    noise::{
        Bounds, Fractal, Grid, Seed,
        curve::{cell_and_fraction, lerp, smoothstep, square},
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

/// How far running water lowers each of a square of heights, which lie `cell` metres apart.
pub(super) fn erosion_depths(
    heights: &[f32],
    range: CellRange,
    cell: f32,
    radius: f32,
) -> Vec<f32> {
    let mut eroded = heights.to_vec();
    cut_streams(&mut eroded, range, cell, 4, 0.1, 0.0);
    let limit = MAX_EROSION * radius;
    let cuts = heights.iter().zip(eroded).map(|(before, after)| (before - after).max(0.0));
    // Eased toward the limit, so that deep gullies keep their shape.
    cuts.map(|cut| cut * limit / (cut + limit)).collect()
}

/// The heights of a mountain at the points of `grid`, as shares of that of its summit, and how much of
/// it drains through each, from 0 to 1. It is a lumpy cone that has risen while streams cut into it.
pub(super) fn mountain(
    grid: &Grid,
    range: CellRange,
    centre: DVec2,
    radius: f32,
    seed: Seed,
) -> [Vec<f32>; 2] {
    /// The slope at which it is eroded, whatever its own, so that every mountain is as deeply cut.
    const SLOPE: f32 = 0.7;
    let cell = (grid.xs[1] - grid.xs[0]) as f32;
    let lobes = Fractal::with_spectrum(seed, 0.8 * f64::from(radius), 5, 0.5, 2.0);
    let cone = grid.positions().map(|position| {
        let from_centre = position.distance(centre) as f32 / radius;
        let inward = 1.0 - from_centre * (1.2 + 0.6 * lobes.at(position)).max(1.0);
        SLOPE * radius * inward.max(0.0) * lerp(0.45, 1.0, inward.max(0.0))
    });
    let mut heights: Vec<_> = cone.collect();
    let flow = cut_streams(&mut heights, range, cell, 24, 0.035, 0.035);
    let summit = heights.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    let drained = flow.drainage_areas.iter().map(|&cells| smoothstep(1.0, 7.0, cells.sqrt()));
    [heights.iter().map(|height| height / summit).collect(), drained.collect()]
}

/// Takes `rounds` implicit steps of the stream power law, as the world's own erosion does. In each, land
/// rises by the share `uplift` of its first height, and steep banks slump.
fn cut_streams(
    heights: &mut [f32],
    range: CellRange,
    cell: f32,
    rounds: u32,
    erodibility: f32,
    uplift: f32,
) -> FlowTree {
    /// The share of its difference from its neighbours that a cell loses in a round.
    const CREEP: f32 = 0.06;
    let side = range.width();
    let inner = range.grown(-1);
    let grid = FlowGrid {
        side,
        outlets: range.iter().map(|point| !inner.contains(point)).collect(),
        hashes: range.iter().map(|point| Seed(0).at(point).0 as u32).collect(),
    };
    let first = heights.to_vec();
    let mut flow = FlowTree::default();
    for round in 0..rounds {
        grid.route_flow(heights, round, &mut flow);
        let before = heights.to_vec();
        for at in flow.upstream_order() {
            let factor = erodibility * flow.drainage_areas[at].sqrt() / flow.receiver_distances[at];
            let around = 0.25
                * ((before[at - 1] + before[at + 1]) + (before[at - side] + before[at + side]));
            let steepness = square((before[at] - around) / cell).min(1.0);
            let risen = lerp(before[at], around, CREEP + 0.5 * steepness) + uplift * first[at];
            heights[at] = (risen + factor * heights[flow.receivers[at] as usize]) / (1.0 + factor);
        }
    }
    flow
}
