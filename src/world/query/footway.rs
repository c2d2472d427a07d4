//! Finds whether, and roughly how, one place can be reached from another on foot.

use std::{cmp::Reverse, collections::BinaryHeap};

use glam::{DVec2, DVec3, IVec2};

use crate::{
    noise::{Bounds, Grid},
    world::{World, locations::at_height},
};

/// How far a way may stray from the box around its ends, in metres.
const MARGIN: f64 = 900.0;
/// The most steps across the search, and the shortest step in metres.
const MAX_STEPS: f64 = 150.0;
const MIN_SPACING: f64 = 32.0;
/// The steepest ground that a way crosses, as rise over run: a scramble.
const MAX_GRADE: f32 = 1.2;
/// Shallower water than this many metres is waded. Deeper can be swum, but for one step only.
const WADING_DEPTH: f32 = 1.0;

impl World {
    /// The points of an easy way between two positions that keeps off cliffs and open water, if there is one.
    /// It runs Dijkstra's algorithm on a coarse grid.
    pub(in crate::world) fn footway(&self, from: DVec2, to: DVec2) -> Option<Vec<DVec3>> {
        let bounds = Bounds::enclosing([from, to]).grown(MARGIN);
        let spacing = ((bounds.max - bounds.min).max_element() / MAX_STEPS).max(MIN_SPACING);
        let grid = Grid::covering(bounds, spacing).with_detail(spacing);
        let land = self.sample(&grid);
        let size = IVec2::new(grid.width() as i32, grid.zs.len() as i32);
        let index = |place: IVec2| (place.y * size.x + place.x) as usize;
        let [start, goal] =
            [from, to].map(|end| index(((end - grid.position(0)) / spacing).round().as_ivec2()));
        let is_deep = |at: usize| land.water[at].depth > WADING_DEPTH;
        let surface = |at: usize| land.water[at].surface().unwrap_or(land.heights[at]);

        let mut came_from = vec![None; grid.len()];
        let mut waiting = BinaryHeap::from([Reverse((0_u32, start, start))]);
        while let Some(Reverse((cost, here, previous))) = waiting.pop() {
            if came_from[here].is_some() {
                continue;
            }
            came_from[here] = Some(previous);
            if here == goal {
                let back =
                    std::iter::successors(Some(goal), |&at| came_from[at].filter(|_| at != start));
                let mut way: Vec<_> =
                    back.map(|at| at_height(grid.position(at), surface(at))).collect();
                way.reverse();
                return Some(way);
            }
            let place = IVec2::new(here as i32 % size.x, here as i32 / size.x);
            for step in
                (0..9).map(|at| IVec2::new(at % 3, at / 3) - 1).filter(|&step| step != IVec2::ZERO)
            {
                if (place + step).min_element() < 0 || (place + step).cmpge(size).any() {
                    continue;
                }
                let next = index(place + step);
                let run = step.as_vec2().length() * spacing as f32;
                let grade = (surface(next) - surface(here)).abs() / run;
                if grade < MAX_GRADE && !(is_deep(here) && is_deep(next)) {
                    let effort = 1.0 + 12.0 * grade * grade + 20.0 * f32::from(is_deep(next));
                    waiting.push(Reverse((cost + (run * effort) as u32, next, here)));
                }
            }
        }
        None
    }
}
