//! A* over the cost grid, from a gate to a square's lanes or to a road that it already has.
//!
//! A state is a node and a heading, so that turns can be charged for. Each also carries the height of
//! the road's bed, which follows the ground no faster than the steepest grade: a road can climb head-on
//! only until its cutting is too deep, and must then wind. A closed state is never reopened, which
//! bounds the time.

use std::{cmp::Reverse, collections::BinaryHeap};

use glam::{DVec2, DVec3, I64Vec2, IVec2, Vec2, Vec3Swizzles};

use super::{
    Fork, NODE_SPACING, POINT_SPACING, Route,
    cost_grid::{CostGrid, IMPASSABLE},
};
use crate::{
    noise::{Bounds, curve::square},
    recipe::Roads,
};

/// The steps from a node to its 16 neighbours (a king's and a knight's moves), clockwise from east.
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
/// The number of states at a node. Each pair of adjacent moves shares one.
const HEADINGS: usize = MOVES.len() / 2;
/// The sharpest turn, in steps through [`MOVES`]: a right angle.
const MAX_TURN: i32 = 4;
/// The share of the steepest grade that is used, as smoothing will shorten the road.
const GRADE_SHARE: f32 = 0.8;
/// The furthest that the bed lies above or below the ground, in metres. The profile later splits this
/// between cut and fill.
const MAX_BED_OFFSET: f32 = 8.0;
/// The cost for each metre of road of climbing at the full grade, and of each metre between bed and ground.
const CLIMB_COST: f32 = 0.9;
const BED_OFFSET_COST: f32 = 0.7;
/// The cost of a turn, for each squared step through [`MOVES`].
const TURN_COST: f32 = 3.0;
/// What the heuristic takes a metre still to go to cost. It overestimates, which speeds the search up.
const HEURISTIC_WEIGHT: f32 = 1.9;
/// What a metre along an existing road counts for in the heuristic, so that roads merge.
const EXISTING_ROAD_WEIGHT: f32 = 0.55;
/// The search gives up after closing this many states.
const MAX_CLOSED_STATES: usize = 45_000;
/// A path ends within this many metres of an earlier road, so that no move can leap over that road.
const MERGE_RADIUS: f64 = 20.0;
/// It then joins the road this many points nearer the village, so that it comes in at a slant.
const MERGE_LEAD: usize = 7;
/// The `parent` of the first state.
const NO_PARENT: u32 = u32::MAX;

/// The cheapest way found so far to a state. A state's index is `node * HEADINGS + heading`.
#[derive(Clone, Copy, Default)]
struct StateRecord {
    /// The cost from the gate. Zero until the state is reached.
    cost: f32,
    /// The height of the road's bed.
    bed: f32,
    parent: u32,
    /// An index into [`MOVES`].
    last_move: u8,
    is_closed: bool,
}

/// What a path does when it reaches a node.
#[derive(Clone, Copy)]
enum NodeRole {
    /// It carries on.
    Through,
    /// It ends, and joins an existing route at this fork if its heading and height allow.
    Goal(Fork),
    /// It fails, as the node is beside a part of a road that cannot be joined.
    DeadEnd,
}

struct AStar<'a> {
    cost_grid: &'a CostGrid,
    settings: &'a Roads,
    /// The heuristic: about how many metres each node is from the village.
    distances_to_go: Vec<f32>,
    states: Vec<StateRecord>,
    /// The open set, as the bits of an estimated total cost and a state's index. Costs are positive,
    /// so their bits sort as they do.
    open: BinaryHeap<Reverse<(u32, u32)>>,
}

/// Searches from `gate`, on that `side` of the square, to any of `routes`. Returns where the path
/// joins one, and the positions of its nodes from there out to the gate.
pub(super) fn find_path(
    cost_grid: &CostGrid,
    routes: &[Route],
    settings: &Roads,
    gate: DVec3,
    side: I64Vec2,
) -> Option<(Fork, Vec<DVec2>)> {
    let roles = node_roles(cost_grid, routes);
    let mut search = AStar {
        cost_grid,
        settings,
        distances_to_go: distances_to_village(cost_grid, routes, &roles),
        states: vec![StateRecord::default(); cost_grid.grid.len() * HEADINGS],
        open: BinaryHeap::new(),
    };
    // Start two nodes in from the gate, past the impassable rim, heading straight inward.
    let start = cost_grid.nearest_node(gate.xz() - side.as_dvec2() * 2.0 * NODE_SPACING);
    let inward = MOVES.iter().position(|&step| IVec2::from(step) == -side.as_ivec2())? as u8;
    let max_rise = GRADE_SHARE * settings.steepest * 2.0 * NODE_SPACING as f32;
    let bed = cost_grid.heights[start].clamp(gate.y as f32 - max_rise, gate.y as f32 + max_rise);
    search.relax(
        start,
        StateRecord { cost: 1.0, bed, parent: NO_PARENT, last_move: inward, is_closed: false },
    );

    for _ in 0..MAX_CLOSED_STATES {
        let state = search.close_cheapest()?;
        match roles[state / HEADINGS] {
            NodeRole::Through => search.expand(state),
            NodeRole::Goal(fork)
                if search.can_join(state, routes[fork.route].points[fork.point]) =>
            {
                return Some((fork, search.path_back_from(state)));
            }
            NodeRole::Goal(_) | NodeRole::DeadEnd => {}
        }
    }
    None
}

/// Searches from `start`, setting out along `heading` unless that is zero, to any of `targets`. Returns the
/// index of the one that it reaches, and the positions of its nodes from the start on. `aim` is about
/// where that will be.
pub(super) fn find_path_to_any(
    cost_grid: &CostGrid,
    settings: &Roads,
    (start, heading): (DVec3, Vec2),
    targets: &[DVec3],
    aim: DVec2,
) -> Option<(usize, Vec<DVec2>)> {
    /// How near to a target a path may end, in metres.
    const GOAL_RADIUS: f64 = 30.0;
    let grid = &cost_grid.grid;
    let mut goals: Vec<Option<(f64, usize)>> = vec![None; grid.len()];
    for (index, target) in targets.iter().enumerate() {
        grid.for_each_within(Bounds::around(target.xz(), GOAL_RADIUS), |at, position| {
            let distance = position.distance(target.xz());
            if distance < goals[at].map_or(GOAL_RADIUS, |(nearest, _)| nearest) {
                goals[at] = Some((distance, index));
            }
        });
    }
    let mut search = AStar {
        cost_grid,
        settings,
        distances_to_go: grid.positions().map(|position| position.distance(aim) as f32).collect(),
        states: vec![StateRecord::default(); grid.len() * HEADINGS],
        open: BinaryHeap::new(),
    };
    let first = cost_grid.nearest_node(start.xz() + heading.as_dvec2() * NODE_SPACING);
    for (last_move, &step) in (0..).zip(&MOVES) {
        if heading == Vec2::ZERO || IVec2::from(step).as_vec2().normalize().dot(heading) > 0.9 {
            let bed = start.y as f32;
            let record =
                StateRecord { cost: 1.0, bed, parent: NO_PARENT, last_move, is_closed: false };
            search.relax(first, record);
        }
    }
    for _ in 0..MAX_CLOSED_STATES {
        let state = search.close_cheapest()?;
        if let Some((_, target)) = goals[state / HEADINGS]
            && search.can_join(state, targets[target])
        {
            let mut nodes = search.path_back_from(state);
            nodes.reverse();
            return Some((target, nodes));
        }
        search.expand(state);
    }
    None
}

impl AStar<'_> {
    /// Pops the open state with the lowest estimated total cost, closes it and returns its index.
    fn close_cheapest(&mut self) -> Option<usize> {
        loop {
            let Reverse((_, state)) = self.open.pop()?;
            let record = &mut self.states[state as usize];
            if !record.is_closed {
                record.is_closed = true;
                return Some(state as usize);
            }
        }
    }

    /// Records a way to `node` and opens its state, unless that is closed or has as cheap a way already.
    #[inline(always)]
    fn relax(&mut self, node: usize, record: StateRecord) {
        let state = node * HEADINGS + usize::from(record.last_move) / 2;
        let best = &mut self.states[state];
        let is_new = best.cost == 0.0;
        if is_new || (record.cost < best.cost && !best.is_closed) {
            *best = record;
            let estimate = record.cost + HEURISTIC_WEIGHT * self.distances_to_go[node];
            self.open.push(Reverse((estimate.to_bits(), state as u32)));
        }
    }

    /// Relaxes every neighbour that a state can move to.
    fn expand(&mut self, state: usize) {
        let from = self.states[state];
        let node = state / HEADINGS;
        let CostGrid { grid, heights, costs, .. } = self.cost_grid;
        // Nodes at the square's edge are impassable, so no move leaves the grid.
        let neighbour =
            |x: i32, z: i32| node.wrapping_add_signed((z * grid.width() as i32 + x) as isize);
        for turn in -MAX_TURN..=MAX_TURN {
            let last_move = (i32::from(from.last_move) + turn).rem_euclid(MOVES.len() as i32) as u8;
            let (x, z) = MOVES[usize::from(last_move)];
            let target = neighbour(x, z);
            // The two nodes that a knight's move passes between, or else the move's own ends.
            let passed = [neighbour(x / 2, z / 2), neighbour(x.signum(), z.signum())];
            let ground_cost = 0.5 * costs[target] + 0.25 * (costs[passed[0]] + costs[passed[1]]);

            let length = NODE_SPACING as f32 * ((x * x + z * z) as f32).sqrt();
            let max_rise = GRADE_SHARE * self.settings.steepest * length;
            let bed = heights[target].clamp(from.bed - max_rise, from.bed + max_rise);
            let bed_offset = (heights[target] - bed).abs();
            if ground_cost < IMPASSABLE && bed_offset < MAX_BED_OFFSET {
                let climb = self.settings.slope_cost * square((bed - from.bed) / max_rise);
                let per_metre = ground_cost + CLIMB_COST * climb + BED_OFFSET_COST * bed_offset;
                let cost = from.cost + length * per_metre + TURN_COST * (turn * turn) as f32;
                let parent = state as u32;
                self.relax(target, StateRecord { cost, bed, parent, last_move, is_closed: false });
            }
        }
    }

    /// Whether `junction` lies ahead of a state, and near enough in height to be reached at a gentle grade.
    fn can_join(&self, state: usize, junction: DVec3) -> bool {
        let record = self.states[state];
        let offset = (junction.xz() - self.cost_grid.grid.position(state / HEADINGS)).as_vec2();
        let heading = IVec2::from(MOVES[usize::from(record.last_move)]).as_vec2();
        let rise = (record.bed - junction.y as f32).abs();
        offset.dot(heading) >= 0.0 && rise < 0.7 * self.settings.steepest * offset.length()
    }

    /// The positions of the nodes from a state back to the start.
    fn path_back_from(&self, state: usize) -> Vec<DVec2> {
        let states = std::iter::successors(Some(state), |&state| {
            let parent = self.states[state].parent;
            (parent != NO_PARENT).then_some(parent as usize)
        });
        states.map(|state| self.cost_grid.grid.position(state / HEADINGS)).collect()
    }
}

/// The role of each node. The goals are just beyond the end of each lane, and beside each road except
/// near its ends and bridges.
fn node_roles(cost_grid: &CostGrid, routes: &[Route]) -> Vec<NodeRole> {
    /// A lane's goals lie in a circle this many of its steps beyond its end, of this radius in metres.
    const LANE_GOAL_STEPS: f64 = 7.0;
    const LANE_GOAL_RADIUS: f64 = 13.0;
    let grid = &cost_grid.grid;
    let mut roles = vec![NodeRole::Through; grid.len()];
    // Where circles overlap, a node takes its role from the nearest centre.
    let mut nearest = vec![f64::MAX; grid.len()];
    let mut mark_circle = |centre: DVec2, radius: f64, role: NodeRole| {
        grid.for_each_within(Bounds::around(centre, radius), |at, position| {
            let distance = position.distance(centre);
            if distance < radius.min(nearest[at]) {
                roles[at] = role;
                nearest[at] = distance;
            }
        });
    };
    for (index, route) in routes.iter().enumerate() {
        let points = &route.points;
        if route.side.is_none()
            && let [.., before, end] = &points[..]
        {
            let beyond_end = end + (end - before) * LANE_GOAL_STEPS;
            mark_circle(beyond_end.xz(), LANE_GOAL_RADIUS, NodeRole::Goal(route.fork));
        }
        for (at, point) in points.iter().enumerate().skip(route.fork.point + 1) {
            let fork = Fork { route: index, point: at.saturating_sub(MERGE_LEAD) };
            let is_near_bridge = route.bridges.iter().any(|span| {
                fork.point < span.points.end + 2 && span.points.start < at + MERGE_LEAD
            });
            let is_near_end = fork.point < route.fork.point || at + MERGE_LEAD >= points.len();
            let role = if is_near_bridge || is_near_end {
                NodeRole::DeadEnd
            } else {
                NodeRole::Goal(fork)
            };
            mark_circle(point.xz(), MERGE_RADIUS, role);
        }
    }
    roles
}

/// About how many metres each node is from the village by way of a goal, by a chamfer distance
/// transform. A metre of existing road counts for less than one.
fn distances_to_village(cost_grid: &CostGrid, routes: &[Route], roles: &[NodeRole]) -> Vec<f32> {
    const FAR: f32 = 1e9;
    const DIAGONAL: f32 = 1.414;
    let lanes = routes.iter().take_while(|route| route.side.is_none());
    let longest_lane = lanes.map(|lane| lane.points.len()).max().unwrap_or(0);
    let initial_distance = |role: &NodeRole| match role {
        NodeRole::Goal(fork) => {
            EXISTING_ROAD_WEIGHT * POINT_SPACING * fork.point.saturating_sub(longest_lane) as f32
        }
        NodeRole::Through | NodeRole::DeadEnd => FAR,
    };
    let mut distances: Vec<_> = roles.iter().map(initial_distance).collect();
    let width = cost_grid.grid.width();
    // How far back in the array each neighbour is, and how far away in nodes.
    let neighbours = [(1, 1.0), (width - 1, DIAGONAL), (width, 1.0), (width + 1, DIAGONAL)];
    // One sweep down the rows and, with the array reversed, one up.
    for _ in 0..2 {
        for at in (width + 1..roles.len()).filter(|at| (1..width - 1).contains(&(at % width))) {
            for (back, nodes) in neighbours {
                let by_neighbour = distances[at - back] + nodes * NODE_SPACING as f32;
                distances[at] = distances[at].min(by_neighbour);
            }
        }
        distances.reverse();
    }
    distances
}
