//! Dijkstra's algorithm over a survey, from the roads that there are so far to every node.
//!
//! Each new road makes its own nodes cheaper, and the search goes on from those. So later roads join earlier
//! ones, as in a greedy Steiner tree (Takahashi and Matsuyama 1980).

use std::{cmp::Reverse, collections::BinaryHeap};

use super::survey::{NEIGHBOURS, Survey};

/// What travel along a road costs, as a share of the cost of building it.
const ROAD_SHARE: f32 = 0.35;

pub(super) struct Router<'s> {
    survey: &'s Survey,
    /// The cost from each node to a root. It is infinite where none can be reached.
    costs: Vec<f32>,
    /// The next node on that way.
    next: Vec<u32>,
    is_road: Vec<bool>,
    /// Whether a road may pass each node: it is dry, and inside the district or one of its gates.
    is_open: Vec<bool>,
}

impl<'s> Router<'s> {
    pub fn new(survey: &'s Survey, gates: &[usize]) -> Self {
        let count = survey.nodes.len();
        let is_open = (0..count).map(|node| {
            let is_inside = Survey::depth(Survey::place(node)) > 0;
            (is_inside || gates.contains(&node)) && survey.nodes[node].open_water.is_none()
        });
        Self {
            survey,
            costs: vec![f32::INFINITY; count],
            next: vec![0; count],
            is_road: vec![false; count],
            is_open: is_open.collect(),
        }
    }

    /// The nodes of each piece of land that water parts from the rest, the largest first.
    pub fn landmasses(&self) -> Vec<Vec<usize>> {
        let mut is_left = self.is_open.clone();
        let mut landmasses = Vec::new();
        for first in 0..is_left.len() {
            let mut nodes = Vec::from_iter(std::mem::take(&mut is_left[first]).then_some(first));
            let mut visited = 0;
            while let Some(&node) = nodes.get(visited) {
                nodes.extend(neighbours(node).filter(|&other| std::mem::take(&mut is_left[other])));
                visited += 1;
            }
            landmasses.extend((!nodes.is_empty()).then_some(nodes));
        }
        landmasses.sort_by_key(|nodes| Reverse(nodes.len()));
        landmasses
    }

    /// Makes a node the one that all roads on its landmass lead to.
    pub fn add_root(&mut self, node: usize) {
        self.costs[node] = 0.0;
        self.is_road[node] = true;
        self.spread_from(&[node]);
    }

    /// Builds a road from a node that can reach a root. Returns its nodes, of which the last was on a road
    /// already.
    pub fn add_road(&mut self, from: usize) -> Vec<usize> {
        let onward = |&node: &usize| (!self.is_road[node]).then(|| self.next[node] as usize);
        let nodes: Vec<_> = std::iter::successors(Some(from), onward).collect();
        let at_junction = self.costs[nodes[nodes.len() - 1]];
        for &node in &nodes {
            self.costs[node] = at_junction + ROAD_SHARE * (self.costs[node] - at_junction);
            self.is_road[node] = true;
        }
        self.spread_from(&nodes);
        nodes
    }

    pub fn is_road(&self, node: usize) -> bool {
        self.is_road[node]
    }

    /// The cost of a new road from a node, if it can reach a root.
    pub fn cost_to_road(&self, mut node: usize) -> Option<f32> {
        let cost = Some(self.costs[node]).filter(|cost| cost.is_finite())?;
        while !self.is_road[node] {
            node = self.next[node] as usize;
        }
        Some(cost - self.costs[node])
    }

    /// Lowers the cost of every node that has a cheaper way through one of `sources`.
    fn spread_from(&mut self, sources: &[usize]) {
        // Costs are not negative, so their bits sort as they do.
        let entry = |cost: f32, node: usize| Reverse((cost.to_bits(), node));
        let mut open: BinaryHeap<_> =
            sources.iter().map(|&node| entry(self.costs[node], node)).collect();
        while let Some(Reverse((bits, node))) = open.pop() {
            if bits != self.costs[node].to_bits() {
                continue;
            }
            for other in
                neighbours(node).filter(|&other| self.is_open[other] && !self.is_road[other])
            {
                if self.costs[other] > self.costs[node] {
                    let cost = self.costs[node] + self.survey.cost(node, other);
                    if cost < self.costs[other] {
                        self.costs[other] = cost;
                        self.next[other] = node as u32;
                        open.push(entry(cost, other));
                    }
                }
            }
        }
    }
}

fn neighbours(node: usize) -> impl Iterator<Item = usize> {
    let place = Survey::place(node);
    NEIGHBOURS.into_iter().map(move |step| Survey::index(place + step))
}
