//! Searches for the nearest summits.

use glam::{DVec2, DVec3};

use super::nearest_apart;
use crate::{
    noise::{Bounds, Grid},
    world::{World, locations::at_height},
};

/// The radii of ever wider searches, in metres.
pub(super) const PEAK_SEARCH_RADII: [f64; 3] = [12e3, 40e3, 128e3];
/// The samples from the middle of a search to its edge.
const SAMPLES_OUT: usize = 96;
/// A peak is the highest point within this many metres, and rises this far above the lowest.
const ISOLATION: f64 = 2000.0;
const LEAST_RELIEF: f32 = 300.0;

impl World {
    /// Up to `count` summits, as near to `from` as may be.
    pub(super) fn find_peaks(&self, from: DVec2, count: usize) -> Vec<DVec3> {
        let mut peaks = Vec::new();
        for radius in PEAK_SEARCH_RADII {
            let spacing = radius / SAMPLES_OUT as f64;
            let grid =
                Grid::square(from - radius, spacing, 2 * SAMPLES_OUT + 1).with_detail(spacing);
            let heights = self.rough_heights(&grid);
            let inner = Bounds::around(from, radius - ISOLATION);
            let tops = (0..grid.len())
                .filter(|&at| inner.contains(grid.position(at)) && is_peak(&grid, &heights, at));
            let tops = tops.map(|at| at_height(grid.position(at), heights[at])).collect();
            let tops = nearest_apart(tops, from, ISOLATION, count);
            if tops.len() > peaks.len() {
                peaks = tops;
            }
            if peaks.len() == count {
                break;
            }
        }
        peaks
            .into_iter()
            .map(|top| self.summit_near(DVec2::new(top.x, top.z), &[60.0, 8.0, 1.0]))
            .collect()
    }

    /// The highest point of the finished land around a position, by looks at ever closer `spacings`.
    pub(super) fn summit_near(&self, mut position: DVec2, spacings: &[f64]) -> DVec3 {
        const SIDE: usize = 41;
        for &spacing in spacings {
            let grid = Grid::square(position.round() - spacing * (SIDE / 2) as f64, spacing, SIDE);
            let heights = self.sample(&grid).heights;
            let highest = (0..grid.len()).max_by(|&a, &b| heights[a].total_cmp(&heights[b]));
            position = grid.position(highest.unwrap_or(0));
        }
        at_height(position, self.probe(position).height)
    }
}

/// Whether the sample `at`, which must not be on the edge of the grid, is a peak.
pub(in crate::world) fn is_peak(grid: &Grid, heights: &[f32], at: usize) -> bool {
    let height = heights[at];
    let neighbours = [at + 1, at - 1, at + grid.width(), at - grid.width()];
    if height < LEAST_RELIEF || neighbours.into_iter().any(|other| heights[other] > height) {
        return false;
    }
    let (mut lowest, mut highest) = (height, height);
    grid.for_each_within(Bounds::around(grid.position(at), ISOLATION), |other, _| {
        lowest = lowest.min(heights[other]);
        highest = highest.max(heights[other]);
    });
    highest == height && height - lowest >= LEAST_RELIEF
}
