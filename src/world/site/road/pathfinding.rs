//! A* from a gate to a square's lanes, or to a road that it already has.
//!
//! A state is a node and a heading, so that turns can be charged for. Each also carries the height of
//! the bed, which follows the ground no faster than the steepest grade: a road can climb head-on only
//! until its cutting is too deep, and must then wind. Each state is taken once, which bounds the time.

use std::{cmp::Reverse, collections::BinaryHeap};

use glam::{DVec2, DVec3, I64Vec2, IVec2, Vec2, Vec3Swizzles};

use super::{
    CELL, Fork, Route, STEP,
    cost_grid::{BARRED, Terrain},
};
use crate::{
    noise::{Bounds, curve::square},
    recipe::Roads,
};

/// Clockwise from east.
const MOVES: [(i32, i32); 16] = [
    (1, 0),
    (2, 1),
    (1, 1),
    (1, 2),
    (0, 1),
    (-1, 2),
    (-1, 1),
    (-2, 1),
    (-1, 0),
    (-2, -1),
    (-1, -1),
    (-1, -2),
    (0, -1),
    (1, -2),
    (1, -1),
    (2, -1),
];
/// Moves that are alike share a state.
const HEADINGS: usize = MOVES.len() / 2;
/// In steps of [`MOVES`]: a right angle.
const SHARPEST_TURN: i32 = 4;
/// The share of the steepest grade that is used, as smoothing will shorten the road.
const GRADE_SHARE: f32 = 0.8;
/// The most that the bed trails the ground by, in metres. Grading later splits it into cut and fill.
const DEEPEST_LAG: f32 = 8.0;
/// What a metre still to go is guessed to cost, and one along a road that is already there.
const GUESS: f32 = 1.9;
const SHARED_METRE: f32 = 0.55;
const MOST_STATES: usize = 45_000;
/// A route ends within this many metres of an earlier one, which no move can then leap.
const MERGING: f64 = 20.0;
/// It joins this many points nearer the village, so that it comes in at a slant.
const SLANT: usize = 7;

#[derive(Clone, Copy, Default)]
struct Label {
    /// Zero until it is reached.
    cost: f32,
    bed: f32,
    from: u32,
    last_move: u8,
    is_taken: bool,
}

struct Search<'a> {
    terrain: &'a Terrain,
    settings: &'a Roads,
    /// For each node, whether a route must end there, and where it would join.
    ends: Vec<Option<Option<Fork>>>,
    to_go: Vec<f32>,
    labels: Vec<Label>,
    /// Costs are positive, so their bits sort as they do.
    open: BinaryHeap<Reverse<(u32, u32)>>,
}

/// Where the route joins, and its nodes from there out to the gate.
pub(super) fn find(
    terrain: &Terrain,
    routes: &[Route],
    settings: &Roads,
    gate: DVec3,
    side: I64Vec2,
) -> Option<(Fork, Vec<DVec2>)> {
    let ends = ends(terrain, routes);
    let mut search = Search {
        terrain,
        settings,
        to_go: distances(terrain, routes, &ends),
        ends,
        labels: vec![Label::default(); terrain.grid.len() * HEADINGS],
        open: BinaryHeap::new(),
    };
    let first = terrain.node_at(gate.xz() - side.as_dvec2() * 2.0 * CELL);
    let inward = MOVES.iter().position(|&step| IVec2::from(step) == -side.as_ivec2())?;
    let most = GRADE_SHARE * settings.steepest * 2.0 * CELL as f32;
    let bed = terrain.heights[first].clamp(gate.y as f32 - most, gate.y as f32 + most);
    search.reach(
        first,
        Label { cost: 1.0, bed, from: u32::MAX, last_move: inward as u8, is_taken: false },
    );

    for _ in 0..MOST_STATES {
        let state = search.take()?;
        match search.ends[state / HEADINGS] {
            None => search.spread(state),
            Some(Some(fork)) if search.can_join(state, routes[fork.route].points[fork.point]) => {
                return Some((fork, search.trace(state)));
            }
            Some(_) => {}
        }
    }
    None
}

impl Search<'_> {
    fn take(&mut self) -> Option<usize> {
        loop {
            let state = self.open.pop()?.0.1 as usize;
            if !std::mem::replace(&mut self.labels[state].is_taken, true) {
                return Some(state);
            }
        }
    }

    #[inline(always)]
    fn reach(&mut self, node: usize, label: Label) {
        let state = node * HEADINGS + usize::from(label.last_move) / 2;
        let old = &mut self.labels[state];
        if old.cost == 0.0 || label.cost < old.cost && !old.is_taken {
            *old = label;
            self.open
                .push(Reverse(((label.cost + GUESS * self.to_go[node]).to_bits(), state as u32)));
        }
    }

    fn spread(&mut self, state: usize) {
        let (label, node, Terrain { grid, heights, costs, .. }) =
            (self.labels[state], state / HEADINGS, self.terrain);
        // Nodes at the square's edge are barred, so no move leaves the grid.
        let beside =
            |x: i32, z: i32| node.wrapping_add_signed((z * grid.width() as i32 + x) as isize);
        for turn in -SHARPEST_TURN..=SHARPEST_TURN {
            let last_move =
                (i32::from(label.last_move) + turn).rem_euclid(MOVES.len() as i32) as u8;
            let (x, z) = MOVES[usize::from(last_move)];
            let passed = [beside(x, z), beside(x / 2, z / 2), beside(x.signum(), z.signum())];
            let ground_cost = 0.5 * costs[passed[0]] + 0.25 * (costs[passed[1]] + costs[passed[2]]);
            let length = CELL as f32 * ((x * x + z * z) as f32).sqrt();
            let (ground, most) =
                (heights[passed[0]], GRADE_SHARE * self.settings.steepest * length);
            let bed = ground.clamp(label.bed - most, label.bed + most);
            let lag = (ground - bed).abs();
            if ground_cost < BARRED && lag < DEEPEST_LAG {
                let climb = self.settings.slope_cost * square((bed - label.bed) / most);
                let cost = label.cost
                    + length * (ground_cost + 0.9 * climb + 0.7 * lag)
                    + 3.0 * (turn * turn) as f32;
                self.reach(
                    passed[0],
                    Label { cost, bed, from: state as u32, last_move, is_taken: false },
                );
            }
        }
    }

    fn can_join(&self, state: usize, junction: DVec3) -> bool {
        let label = self.labels[state];
        let way = (junction.xz() - self.terrain.grid.position(state / HEADINGS)).as_vec2();
        let heading: Vec2 = IVec2::from(MOVES[usize::from(label.last_move)]).as_vec2();
        way.dot(heading) >= 0.0
            && (label.bed - junction.y as f32).abs() < 0.7 * self.settings.steepest * way.length()
    }

    fn trace(&self, state: usize) -> Vec<DVec2> {
        let states = std::iter::successors(Some(state), |&state| {
            Some(self.labels[state].from).filter(|&from| from != u32::MAX).map(|from| from as usize)
        });
        states.map(|state| self.terrain.grid.position(state / HEADINGS)).collect()
    }
}

/// The nodes just beyond the end of each lane, and those beside each road.
fn ends(terrain: &Terrain, routes: &[Route]) -> Vec<Option<Option<Fork>>> {
    let (mut ends, mut nearest) =
        (vec![None; terrain.grid.len()], vec![f64::MAX; terrain.grid.len()]);
    let mut mark = |centre: DVec2, radius: f64, fork: Option<Fork>| {
        terrain.grid.for_each_within(Bounds::around(centre, radius), |at, position| {
            if position.distance(centre) < radius.min(nearest[at]) {
                (ends[at], nearest[at]) = (Some(fork), position.distance(centre));
            }
        });
    };
    for (index, route) in routes.iter().enumerate() {
        let points = &route.points;
        if let (None, [.., before, end]) = (route.side, &points[..]) {
            mark((end + (end - before) * 7.0).xz(), 13.0, Some(route.fork));
        }
        for (at, point) in points.iter().enumerate().skip(route.fork.point + 1) {
            let fork = Fork { route: index, point: at.saturating_sub(SLANT) };
            let is_bridged = route
                .spans
                .iter()
                .any(|span| fork.point < span.points.end + 2 && span.points.start < at + SLANT);
            let can_fork =
                fork.point >= route.fork.point && at + SLANT < points.len() && !is_bridged;
            mark(point.xz(), MERGING, can_fork.then_some(fork));
        }
    }
    ends
}

/// About how far each node is from the village, where a metre of finished road counts for less.
fn distances(terrain: &Terrain, routes: &[Route], ends: &[Option<Option<Fork>>]) -> Vec<f32> {
    let along = |fork: Fork| {
        let lane =
            routes.iter().take_while(|route| route.side.is_none()).map(|lane| lane.points.len());
        SHARED_METRE * STEP * fork.point.saturating_sub(lane.max().unwrap_or(0)) as f32
    };
    let mut distances: Vec<_> = ends.iter().map(|end| end.flatten().map_or(1e9, along)).collect();
    let (width, count) = (terrain.grid.width(), distances.len());
    let steps = [(1, 1.0), (width - 1, 1.414), (width, 1.0), (width + 1, 1.414)];
    // One sweep down the rows and one up, as in a chamfer transform.
    for _ in 0..2 {
        for at in (width + 1..count).filter(|at| (1..width - 1).contains(&(at % width))) {
            for (back, cells) in steps {
                distances[at] = distances[at].min(distances[at - back] + cells * CELL as f32);
            }
        }
        distances.reverse();
    }
    distances
}
