//! The ways that a settlement's people walk: its streets and roads as a tree, and routes along it.

use std::collections::VecDeque;

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use crate::world::locations::{Location, RoadRank};

/// The end of one way joins another within this many metres.
const JOINING_DISTANCE: f64 = 3.0;

/// A point of a route.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub position: DVec3,
    /// Whether it is on a bridge or a floor.
    pub is_on_deck: bool,
}

/// The points of every way that leads to the centre. Each comes after the next one on the way there.
pub(super) struct PathTree {
    pub steps: Vec<Step>,
    parents: Vec<usize>,
}

impl PathTree {
    /// From the centrelines of some locations, within `reach` metres of `centre`. `None` if there are none.
    pub fn new(locations: &[&Location], centre: DVec3, reach: f64) -> Option<Self> {
        let mut points: Vec<DVec3> = Vec::new();
        let mut links: Vec<Vec<usize>> = Vec::new();
        let mut ends = Vec::new();
        let link = |links: &mut Vec<Vec<usize>>, a: usize, b: usize| {
            links[a].push(b);
            links[b].push(a);
        };
        for location in locations {
            let is_for_carts =
                |index: &usize| location.road_ranks.get(*index) != Some(&RoadRank::Footpath);
            for line in (0..location.centrelines.len())
                .filter(is_for_carts)
                .map(|at| &location.centrelines[at])
            {
                for run in line
                    .split(|point| point.xz().distance(centre.xz()) > reach)
                    .filter(|run| run.len() > 1)
                {
                    let first = points.len();
                    points.extend(run);
                    links.resize(points.len(), Vec::new());
                    (first + 1..points.len()).for_each(|at| link(&mut links, at - 1, at));
                    ends.extend([first, points.len() - 1]);
                }
            }
        }
        for end in ends {
            for other in (0..points.len())
                .filter(|&other| points[other].distance(points[end]) < JOINING_DISTANCE)
            {
                link(&mut links, end, other);
            }
        }

        let root = (0..points.len())
            .min_by(|&a, &b| points[a].distance(centre).total_cmp(&points[b].distance(centre)))?;
        let decks: Vec<_> =
            locations.iter().flat_map(|own| &own.bridges).flat_map(|bridge| &bridge.deck).collect();
        let mut tree = Self { steps: Vec::new(), parents: Vec::new() };
        let mut is_reached = vec![false; points.len()];
        let mut waiting = VecDeque::from([(root, 0)]);
        while let Some((point, parent)) = waiting.pop_front() {
            if !std::mem::replace(&mut is_reached[point], true) {
                waiting.extend(links[point].iter().map(|&other| (other, tree.steps.len())));
                tree.steps.push(Step {
                    position: points[point],
                    is_on_deck: decks.contains(&&points[point]),
                });
                tree.parents.push(parent);
            }
        }
        Some(tree)
    }

    /// The indices of its few points that are nearest to a position, the nearest first.
    pub fn nearest(&self, position: DVec2) -> Vec<usize> {
        const COUNT: usize = 4;
        let distance = |&at: &usize| self.steps[at].position.xz().distance_squared(position);
        let mut indices: Vec<_> =
            (0..self.steps.len()).filter(|at| distance(at) < 30.0 * 30.0).collect();
        indices.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        indices.truncate(COUNT);
        indices
    }

    /// The points from one to another, moved `offset` metres to the side of the way.
    pub fn between(&self, mut from: usize, mut to: usize, offset: f32) -> Vec<Step> {
        let (mut outward, mut inward) = (Vec::new(), Vec::new());
        while from != to {
            let (further, list) =
                if from > to { (&mut from, &mut outward) } else { (&mut to, &mut inward) };
            list.push(self.steps[*further]);
            *further = self.parents[*further];
        }
        let mut steps: Vec<_> =
            outward.into_iter().chain([self.steps[from]]).chain(inward.into_iter().rev()).collect();
        steps.dedup_by(|a, b| a.position.distance(b.position) < 1.0);
        let shifted = (0..steps.len()).map(|at| {
            let along = steps[(at + 1).min(steps.len() - 1)].position
                - steps[at.saturating_sub(1)].position;
            let side = along.xz().normalize_or_zero().perp() * f64::from(offset);
            Step { position: steps[at].position + DVec3::new(side.x, 0.0, side.y), ..steps[at] }
        });
        shifted.collect()
    }
}

/// A line to be walked.
#[derive(Default)]
pub(super) struct Route {
    steps: Vec<Step>,
    /// How many metres along it each step is.
    distances: Vec<f32>,
}

impl Route {
    pub fn new(steps: Vec<Step>) -> Self {
        let mut distances = vec![0.0];
        for pair in steps.windows(2) {
            distances.push(
                distances[distances.len() - 1]
                    + pair[0].position.xz().distance(pair[1].position.xz()) as f32,
            );
        }
        Self { steps, distances }
    }

    pub fn length(&self) -> f32 {
        self.distances.last().copied().unwrap_or(0.0)
    }

    /// The point `distance` metres along it, with corners rounded over `rounding` metres, and the
    /// direction there.
    pub fn at(&self, distance: f32, rounding: f32) -> (Step, Vec2) {
        let rounding = rounding.min(distance).min(self.length() - distance).max(0.01);
        let [behind, here, ahead] =
            [-rounding, 0.0, rounding].map(|offset| self.exactly_at(distance + offset));
        let rounded = 0.25 * (behind.position + ahead.position) + 0.5 * here.position;
        let direction = (ahead.position - behind.position).xz().as_vec2();
        (Step { position: rounded.with_y(here.position.y), ..here }, direction)
    }

    fn exactly_at(&self, distance: f32) -> Step {
        let next = self.distances.partition_point(|&own| own <= distance).min(self.steps.len() - 1);
        let previous = next.saturating_sub(1);
        let length = (self.distances[next] - self.distances[previous]).max(1e-3);
        let share = ((distance - self.distances[previous]) / length).clamp(0.0, 1.0);
        let [from, to] = [previous, next].map(|at| self.steps[at]);
        Step {
            position: from.position.lerp(to.position, share.into()),
            is_on_deck: from.is_on_deck && to.is_on_deck,
        }
    }
}
