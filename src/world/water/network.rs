//! The tree of main valleys in one region: each node's cheapest way to the sea (Génevaux et al. 2013).

use std::{cmp::Reverse, collections::BinaryHeap};

use glam::{DVec2, I64Vec2};

use super::region::Regions;
use crate::{
    noise::{
        Bounds, Grid,
        curve::{lerp, split, square},
    },
    recipe::Recipe,
    world::{
        lattice::patch::{CellRange, Patch},
        relief::Uplift,
    },
};

/// Ground this low is surely under the sea, whatever detail is added.
pub(super) const OPEN_SEA: f32 = -3.0;
/// A link this high costs twice as much as one at sea level.
const COSTLY_HEIGHT: f32 = 60.0;
/// The samples of uneroded ground between one node and the next.
const GROUND_SAMPLES: f64 = 7.0;

pub(super) struct Network<'a> {
    pub regions: &'a Regions,
    pub nodes: Vec<Node>,
    /// The uneroded ground.
    ground: Patch<f32>,
    /// The highest that a valley floor should lie.
    ceilings: Patch<f32>,
}

#[derive(Clone)]
pub(super) struct Node {
    pub cell: I64Vec2,
    pub receiver: Option<usize>,
    /// How many nodes drain through it, itself included.
    pub area: u32,
    /// That area in km², weighted by rainfall.
    pub discharge: f32,
    /// The uneroded ground.
    pub height: f32,
    /// The lowest ceiling of the main valleys from here upstream. Water here must lie below it.
    pub ceiling: f32,
    pub lake_chance: f32,
    /// Whether all its neighbours are in the region, so that other regions' water is far away.
    pub is_inner: bool,
    pub is_sea: bool,
}

/// A valley from its head to where it meets a larger one.
pub(super) struct Stem {
    pub head: usize,
    pub last: usize,
}

impl<'a> Network<'a> {
    pub fn grow(recipe: &Recipe, uplift: &Uplift, regions: &'a Regions, region: I64Vec2) -> Self {
        let cells = regions.nodes(region);
        let step = regions.spacing / GROUND_SAMPLES;
        let bounds = Bounds::of(cells.iter().map(|&cell| regions.straight_position(cell)));
        let range = CellRange::touching(bounds.grown(1.5 * regions.spacing), step);
        let line = |from: i64, to: i64| (from..=to).map(|at| at as f64 * step).collect();
        let grid = Grid {
            xs: line(range.min.x, range.max.x),
            zs: line(range.min.y, range.max.y),
            detail: step / 2.0,
        };
        let (heights, weights) = uplift.sample(&grid);
        // Soft land is barely cut into; hard land keeps its height between deep valleys.
        let shares =
            weights.mix(|biome| lerp(0.92, 0.35, recipe.biomes[biome].weathering.hardness));
        let ceilings =
            heights.iter().zip(shares).map(|(height, share)| height * share - 1.0).collect();
        let (ground, ceilings) =
            (Patch { range, values: heights }, Patch { range, values: ceilings });

        let node_km2 = square(regions.spacing as f32 / 1000.0);
        let nodes = cells.iter().map(|&cell| {
            let position = regions.bend(regions.straight_position(cell));
            let sample = range.index((position / step).round().as_i64vec2());
            let weathering = || {
                weights.at(sample).map(|(biome, weight)| (&recipe.biomes[biome].weathering, weight))
            };
            let height = interpolate(&ground, position / step);
            Node {
                cell,
                receiver: None,
                area: 1,
                discharge: node_km2
                    * weathering().map(|(biome, weight)| biome.rainfall * weight).sum::<f32>(),
                height,
                ceiling: interpolate(&ceilings, position / step),
                lake_chance: weathering().map(|(biome, weight)| biome.lakes * weight).sum(),
                is_inner: CellRange::around(cell, 1)
                    .iter()
                    .all(|next| find(&cells, next).is_some()),
                is_sea: height < OPEN_SEA,
            }
        });
        let mut network = Self { regions, nodes: nodes.collect(), ground, ceilings };
        let uphill = network.link(&cells);
        network.accumulate(&uphill);
        network
    }

    /// The uneroded ground at a position in the region, and the ceiling of a valley there.
    pub fn ground_and_ceiling(&self, position: DVec2) -> [f32; 2] {
        let position = position * GROUND_SAMPLES / self.regions.spacing;
        [&self.ground, &self.ceilings].map(|patch| interpolate(patch, position))
    }

    /// The main valleys, largest first.
    pub fn stems(&self) -> Vec<Stem> {
        let mut main_donors: Vec<Option<usize>> = vec![None; self.nodes.len()];
        let valleys = || self.nodes.iter().enumerate();
        for (index, node) in valleys() {
            if let Some(main) = node.receiver.map(|receiver| &mut main_donors[receiver])
                && main.is_none_or(|main| self.nodes[main].area < node.area)
            {
                *main = Some(index);
            }
        }
        let onward = |&node: &usize| {
            self.nodes[node].receiver.filter(|&next| main_donors[next] == Some(node))
        };
        let mut stems: Vec<_> = valleys()
            .filter(|&(index, node)| main_donors[index].is_none() && node.receiver.is_some())
            .map(|(head, _)| Stem {
                head,
                last: std::iter::successors(Some(head), onward).last().unwrap_or(head),
            })
            .collect();
        stems.sort_by_key(|stem| Reverse(self.nodes[stem.last].area));
        stems
    }

    /// Dijkstra's search from the sea, or from the lowest node if there is none. Gives the nodes in
    /// the order reached.
    fn link(&mut self, cells: &[I64Vec2]) -> Vec<usize> {
        let mut outlets: Vec<_> = (0..cells.len()).filter(|&at| self.nodes[at].is_sea).collect();
        // A sliver of sea that the rest of the region cannot reach would drain nothing.
        if !outlets.iter().any(|&at| self.nodes[at].is_inner) {
            let inner = (0..cells.len()).filter(|&at| self.nodes[at].is_inner);
            outlets.extend(
                inner.min_by(|&a, &b| self.nodes[a].height.total_cmp(&self.nodes[b].height)),
            );
        }

        // Positive floats sort as their bits do.
        let mut frontier: BinaryHeap<_> =
            outlets.into_iter().map(|at| Reverse((0, at, None))).collect();
        let (mut reached, mut order) = (vec![false; cells.len()], Vec::new());
        while let Some(Reverse((cost, at, receiver))) = frontier.pop() {
            if std::mem::replace(&mut reached[at], true) {
                continue;
            }
            self.nodes[at].receiver = receiver;
            order.push(at);
            for next in self
                .linked(cells[at])
                .filter_map(|cell| find(cells, cell))
                .filter(|&next| !reached[next])
            {
                let [from, to] = [at, next].map(|at| self.regions.straight_position(cells[at]));
                let climb = 1.0 + square(self.nodes[next].height.max(0.0) / COSTLY_HEIGHT);
                let whim = self.regions.seed.at(cells[at]).at(cells[next]).between(0.3, 1.7);
                let total = f64::from_bits(cost) + from.distance(to) * f64::from(climb * whim);
                frontier.push(Reverse((total.to_bits(), next, Some(at))));
            }
        }
        order
    }

    /// A node's side neighbours, and those across the one hashed diagonal that each square has.
    fn linked(&self, cell: I64Vec2) -> impl Iterator<Item = I64Vec2> {
        let seed = self.regions.seed.with(-2);
        CellRange::around(cell, 1).iter().filter(move |&next| {
            let slant = (next.x - cell.x) * (next.y - cell.y);
            next != cell && (slant == 0 || (slant > 0) == (seed.at(cell.min(next)).unit() < 0.5))
        })
    }

    fn accumulate(&mut self, uphill: &[usize]) {
        for &at in uphill.iter().rev() {
            let donor = self.nodes[at].clone();
            if let Some(receiver) = donor.receiver.map(|receiver| &mut self.nodes[receiver]) {
                receiver.area += donor.area;
                receiver.discharge += donor.discharge;
                receiver.ceiling = receiver.ceiling.min(donor.ceiling);
            }
        }
    }
}

/// Finds a cell in a list that is sorted row by row.
fn find(cells: &[I64Vec2], cell: I64Vec2) -> Option<usize> {
    cells.binary_search_by_key(&(cell.y, cell.x), |cell| (cell.y, cell.x)).ok()
}

fn interpolate(patch: &Patch<f32>, position: DVec2) -> f32 {
    let ((x, across), (z, down)) = (split(position.x), split(position.y));
    let north = patch.range.index(I64Vec2::new(x, z).clamp(patch.range.min, patch.range.max - 1));
    let row = |west: usize| lerp(patch.values[west], patch.values[west + 1], across);
    lerp(row(north), row(north + patch.range.width()), down)
}
