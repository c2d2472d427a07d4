//! The tree of main valleys in one region: each node's cheapest path to the sea (Génevaux et al. 2013).

use std::{cmp::Reverse, collections::BinaryHeap};

use glam::{DVec2, I64Vec2};

use super::region::NodeLattice;
use crate::{
    noise::{
        Bounds, Grid,
        curve::{cell_and_fraction, lerp, square},
    },
    recipe::{Recipe, Weathering},
    world::{
        biome::BiomeWeights,
        lattice::patch::{CellRange, Patch},
        relief::Uplift,
    },
};

/// Uneroded ground below this height is surely under the sea, whatever detail is added.
pub(super) const OPEN_SEA_HEIGHT: f32 = -3.0;
/// A link at this height costs twice as much as one at sea level.
const DOUBLE_COST_HEIGHT: f32 = 60.0;
/// The samples of uneroded ground from one node to the next.
const SAMPLES_PER_SPACING: f64 = 7.0;

/// The nodes of one region, each linked to the one that it drains into.
pub(super) struct ValleyNetwork<'a> {
    pub lattice: &'a NodeLattice,
    /// Sorted row by row.
    pub nodes: Vec<ValleyNode>,
    ground: UnerodedGround,
}

#[derive(Clone)]
pub(super) struct ValleyNode {
    /// Its coordinates on the lattice.
    pub cell: I64Vec2,
    /// The node that it drains into. An outlet has none.
    pub receiver: Option<usize>,
    /// How many nodes drain through it, itself included.
    pub drainage_area: u32,
    /// That area in km², weighted by rainfall.
    pub discharge: f32,
    /// The height of the uneroded ground.
    pub height: f32,
    /// The lowest ceiling of the nodes from here upstream. Water here must lie below it.
    pub ceiling: f32,
    pub lake_chance: f32,
    /// Whether all its neighbours are in the region, so that other regions' water is far away.
    pub is_interior: bool,
    pub is_sea: bool,
}

/// The main stem of a valley, as indices of nodes: from its head to where it meets a larger valley.
pub(super) struct Stem {
    pub head: usize,
    pub last: usize,
}

/// Coarse samples of the uplift over a region.
struct UnerodedGround {
    /// The distance between samples, in metres.
    step: f64,
    heights: Patch<f32>,
    /// A ceiling is the highest that a valley's floor should lie.
    ceilings: Patch<f32>,
}

impl UnerodedGround {
    /// Samples the ground around the nodes at `cells`. Also returns the biome weights of the samples.
    fn sample(
        recipe: &Recipe,
        uplift: &Uplift,
        lattice: &NodeLattice,
        cells: &[I64Vec2],
    ) -> (Self, BiomeWeights) {
        /// A ceiling as a fraction of the ground's height. Soft land is barely cut into.
        const SOFT_CEILING: f32 = 0.92;
        /// Hard land keeps its height between deep valleys.
        const HARD_CEILING: f32 = 0.35;
        let step = lattice.spacing / SAMPLES_PER_SPACING;
        let bounds = Bounds::enclosing(cells.iter().map(|&cell| lattice.unwarped_position(cell)));
        let range = CellRange::touching(bounds.grown(1.5 * lattice.spacing), step);
        let line = |from: i64, to: i64| (from..=to).map(|sample| sample as f64 * step).collect();
        let grid = Grid {
            xs: line(range.min.x, range.max.x),
            zs: line(range.min.y, range.max.y),
            detail: step / 2.0,
        };
        let (heights, weights) = uplift.sample(&grid);
        let fractions = weights.mix(|biome| {
            lerp(SOFT_CEILING, HARD_CEILING, recipe.biomes[biome].weathering.hardness)
        });
        let ceilings = heights
            .iter()
            .zip(fractions)
            .map(|(height, fraction)| height * fraction - 1.0)
            .collect();
        let heights = Patch { range, values: heights };
        let ceilings = Patch { range, values: ceilings };
        (Self { step, heights, ceilings }, weights)
    }
}

impl<'a> ValleyNetwork<'a> {
    /// Places the nodes of a region, links each to its receiver, and sums their drainage areas.
    pub fn new(
        recipe: &Recipe,
        uplift: &Uplift,
        lattice: &'a NodeLattice,
        region: I64Vec2,
    ) -> Self {
        let cells = lattice.nodes_of(region);
        let (ground, weights) = UnerodedGround::sample(recipe, uplift, lattice, &cells);
        let node_km2 = square(lattice.spacing as f32 / 1000.0);
        let nodes = cells.iter().map(|&cell| {
            let in_samples = lattice.warp(lattice.unwarped_position(cell)) / ground.step;
            let nearest_sample = ground.heights.range.index(in_samples.round().as_i64vec2());
            let mix = |value: fn(&Weathering) -> f32| {
                let biomes = weights.at(nearest_sample);
                biomes
                    .map(|(biome, weight)| value(&recipe.biomes[biome].weathering) * weight)
                    .sum::<f32>()
            };
            let height = bilinear(&ground.heights, in_samples);
            let is_interior =
                CellRange::around(cell, 1).iter().all(|next| index_of(&cells, next).is_some());
            ValleyNode {
                cell,
                receiver: None,
                drainage_area: 1,
                discharge: node_km2 * mix(|weathering| weathering.rainfall),
                height,
                ceiling: bilinear(&ground.ceilings, in_samples),
                lake_chance: mix(|weathering| weathering.lakes),
                is_interior,
                is_sea: height < OPEN_SEA_HEIGHT,
            }
        });
        let mut network = Self { lattice, nodes: nodes.collect(), ground };
        let upstream_order = network.assign_receivers(&cells);
        network.accumulate_downstream(&upstream_order);
        network
    }

    /// The height of the uneroded ground at a position in the region, and the highest that a valley's
    /// floor should lie there.
    pub fn ground_and_ceiling(&self, position: DVec2) -> [f32; 2] {
        let in_samples = position * SAMPLES_PER_SPACING / self.lattice.spacing;
        [&self.ground.heights, &self.ground.ceilings].map(|patch| bilinear(patch, in_samples))
    }

    /// Splits the tree into stems, largest first. At a junction, the donor that drains most carries on.
    pub fn stems(&self) -> Vec<Stem> {
        let main_donors = self.main_donors();
        let next_on_stem = |&node: &usize| {
            self.nodes[node].receiver.filter(|&receiver| main_donors[receiver] == Some(node))
        };
        let is_head =
            |&node: &usize| main_donors[node].is_none() && self.nodes[node].receiver.is_some();
        let mut stems: Vec<_> = (0..self.nodes.len())
            .filter(is_head)
            .map(|head| {
                let last = std::iter::successors(Some(head), next_on_stem).last().unwrap_or(head);
                Stem { head, last }
            })
            .collect();
        stems.sort_by_key(|stem| Reverse(self.nodes[stem.last].drainage_area));
        stems
    }

    /// For each node, the one with the greatest drainage area of those that drain into it.
    fn main_donors(&self) -> Vec<Option<usize>> {
        let mut main_donors: Vec<Option<usize>> = vec![None; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            if let Some(receiver) = node.receiver
                && main_donors[receiver]
                    .is_none_or(|main| self.nodes[main].drainage_area < node.drainage_area)
            {
                main_donors[receiver] = Some(index);
            }
        }
        main_donors
    }

    /// The nodes that the region drains to: those in the sea, and the lowest interior node if none of
    /// those is interior. A sliver of sea that the rest of the region cannot reach would drain nothing.
    fn outlets(&self) -> Vec<usize> {
        let all = 0..self.nodes.len();
        let mut outlets: Vec<_> = all.clone().filter(|&node| self.nodes[node].is_sea).collect();
        if !outlets.iter().any(|&node| self.nodes[node].is_interior) {
            let interior = all.filter(|&node| self.nodes[node].is_interior);
            let lowest =
                interior.min_by(|&a, &b| self.nodes[a].height.total_cmp(&self.nodes[b].height));
            outlets.extend(lowest);
        }
        outlets
    }

    /// Sets each node's receiver by Dijkstra's search from the outlets. Returns the nodes in the order
    /// reached, which has each after its receiver.
    fn assign_receivers(&mut self, cells: &[I64Vec2]) -> Vec<usize> {
        // Entries are a cost, a node and its receiver. Costs are held as bits, which sort as positive
        // floats do.
        let mut frontier: BinaryHeap<_> =
            self.outlets().into_iter().map(|node| Reverse((0, node, None))).collect();
        let mut reached = vec![false; cells.len()];
        let mut order = Vec::new();
        while let Some(Reverse((cost_bits, node, receiver))) = frontier.pop() {
            if reached[node] {
                continue;
            }
            reached[node] = true;
            self.nodes[node].receiver = receiver;
            order.push(node);
            let neighbours = self.neighbours(cells[node]).filter_map(|cell| index_of(cells, cell));
            for donor in neighbours.filter(|&donor| !reached[donor]) {
                let cost = f64::from_bits(cost_bits) + self.link_cost(node, donor);
                frontier.push(Reverse((cost.to_bits(), donor, Some(node))));
            }
        }
        order
    }

    /// The cost of draining `donor` into `receiver`: the link's length, scaled up on high ground, and
    /// by a random factor.
    fn link_cost(&self, receiver: usize, donor: usize) -> f64 {
        let receiver = &self.nodes[receiver];
        let donor = &self.nodes[donor];
        let [from, to] = [receiver, donor].map(|node| self.lattice.unwarped_position(node.cell));
        let height_factor = 1.0 + square(donor.height.max(0.0) / DOUBLE_COST_HEIGHT);
        let random_factor = self.lattice.seed.at(receiver.cell).at(donor.cell).between(0.3, 1.7);
        from.distance(to) * f64::from(height_factor * random_factor)
    }

    /// The cells that a node may link to: its four side neighbours, and some diagonal ones. A hash gives
    /// each square of the lattice only one of its diagonals, so links never cross.
    fn neighbours(&self, cell: I64Vec2) -> impl Iterator<Item = I64Vec2> {
        let seed = self.lattice.seed.with(-2);
        CellRange::around(cell, 1).iter().filter(move |&next| {
            // Zero for a side neighbour. Otherwise its sign tells the two diagonals apart.
            let slant = (next.x - cell.x) * (next.y - cell.y);
            next != cell && (slant == 0 || (slant > 0) == (seed.at(cell.min(next)).unit() < 0.5))
        })
    }

    /// Passes each node's drainage area, discharge and ceiling on to its receiver, from the heads down.
    fn accumulate_downstream(&mut self, upstream_order: &[usize]) {
        for &node in upstream_order.iter().rev() {
            let donor = self.nodes[node].clone();
            if let Some(receiver) = donor.receiver {
                let receiver = &mut self.nodes[receiver];
                receiver.drainage_area += donor.drainage_area;
                receiver.discharge += donor.discharge;
                receiver.ceiling = receiver.ceiling.min(donor.ceiling);
            }
        }
    }
}

/// The index of a cell in a list that is sorted row by row.
fn index_of(cells: &[I64Vec2], cell: I64Vec2) -> Option<usize> {
    cells.binary_search_by_key(&(cell.y, cell.x), |cell| (cell.y, cell.x)).ok()
}

/// Interpolates a patch at a position that is measured in its cells.
fn bilinear(patch: &Patch<f32>, position: DVec2) -> f32 {
    let (x, fraction_x) = cell_and_fraction(position.x);
    let (z, fraction_z) = cell_and_fraction(position.y);
    let north_west =
        patch.range.index(I64Vec2::new(x, z).clamp(patch.range.min, patch.range.max - 1));
    let along_x = |west: usize| lerp(patch.values[west], patch.values[west + 1], fraction_x);
    lerp(along_x(north_west), along_x(north_west + patch.range.width()), fraction_z)
}
