//! Flow routing on a square of cells: depression filling, each cell's receiver, and drainage areas.

use std::{cmp::Reverse, collections::BinaryHeap, f32::consts::SQRT_2};

use fearless_simd::{Level, dispatch};

use crate::noise::Seed;

/// The most that a hash raises or lowers the slope toward a neighbour, as a fraction, when a receiver
/// is chosen. Without it, valleys run in only eight directions.
const SLOPE_JITTER: f32 = 0.8;
/// The bits of a packed slope that hold the index of a neighbour.
const DIRECTION_MASK: i32 = 0b111;

/// The square of cells that water is routed over. Cells are indexed row by row.
pub(crate) struct FlowGrid {
    /// The number of cells along a side.
    pub side: usize,
    /// Whether water leaves the grid at each cell. The outermost cells must all be outlets.
    pub outlets: Vec<bool>,
    /// A hash of each cell's world coordinates, so that overlapping tiles make the same choices.
    pub hashes: Vec<u32>,
}

/// Where each cell drains. The cells form trees, with the outlets and pits as their roots.
#[derive(Default)]
pub(crate) struct FlowTree {
    /// The cell that each drains into. A root is its own receiver.
    pub receivers: Vec<u32>,
    /// The distance to the receiver, in cells.
    pub receiver_distances: Vec<f32>,
    /// How many cells drain through each, itself included.
    pub drainage_areas: Vec<f32>,
    /// Every cell but the roots, each before its receiver.
    downstream_order: Vec<u32>,
}

impl FlowGrid {
    /// The index offset to each of the eight neighbours, for `wrapping_add`, with its length in cells.
    fn neighbour_offsets(&self) -> [(usize, f32); 8] {
        let side = self.side as isize;
        let straight = [-1, 1, -side, side].map(|offset| (offset as usize, 1.0));
        let diagonal =
            [-side - 1, 1 - side, side - 1, side + 1].map(|offset| (offset as usize, SQRT_2));
        std::array::from_fn(|index| if index < 4 { straight[index] } else { diagonal[index - 4] })
    }

    /// Raises every depression until it drains to an outlet, falling about `fall` metres a cell.
    ///
    /// This is the priority flood of Barnes, Lehman and Mulla (2014): it grows inward from the outlets,
    /// always from the lowest cell reached.
    pub fn fill_depressions(&self, heights: &mut [f32], fall: f32) {
        let offsets = self.neighbour_offsets();
        let neighbours =
            |cell: usize| offsets.map(|(offset, length)| (cell.wrapping_add(offset), length));
        let mut reached = self.outlets.clone();
        let mut frontier: BinaryHeap<_> = (0..heights.len())
            .filter(|&cell| reached[cell])
            .filter(|&cell| {
                neighbours(cell).iter().any(|&(next, _)| reached.get(next) == Some(&false))
            })
            .map(|cell| min_heap_key(heights[cell], cell))
            .collect();
        while let Some(Reverse(key)) = frontier.pop() {
            let cell = key as u32 as usize;
            for (next, length) in neighbours(cell) {
                if reached.get(next) == Some(&false) {
                    reached[next] = true;
                    // From 0.3 to 1.7, so that streams do not cross a filled flat in straight lines.
                    let jitter = 0.3 + 1.4 * (self.hashes[next] >> 24) as f32 / 255.0;
                    let rise = fall * length * jitter;
                    heights[next] = heights[next].max(heights[cell] + rise);
                    frontier.push(min_heap_key(heights[next], next));
                }
            }
        }
    }

    /// Rebuilds `flow`: each cell drains to its steepest neighbour downhill (D8), with slopes jittered
    /// differently in each `round`.
    pub fn route_flow(&self, heights: &[f32], round: u32, flow: &mut FlowTree) {
        let offsets = self.neighbour_offsets();
        let descents = dispatch!(Level::new(), _ => self.steepest_descents(heights, round));
        flow.receivers.splice(.., 0..heights.len() as u32);
        flow.receiver_distances.resize(heights.len(), 1.0);
        let mut donor_counts = vec![0_u8; heights.len()];
        for (cell, descent) in descents.into_iter().enumerate() {
            let is_downhill = descent > DIRECTION_MASK;
            if is_downhill && !self.outlets[cell] {
                let (offset, length) = offsets[(descent & DIRECTION_MASK) as usize];
                let receiver = cell.wrapping_add(offset);
                flow.receivers[cell] = receiver as u32;
                flow.receiver_distances[cell] = length;
                donor_counts[receiver] += 1;
            }
        }
        flow.accumulate_areas(donor_counts);
    }

    /// For each cell, the float bits of its steepest jittered slope downhill, with the index of that
    /// neighbour in [`DIRECTION_MASK`]. The slope's bits are zero if no neighbour is lower.
    ///
    /// Packed like this, one integer maximum picks both, and the loop can be vectorised.
    #[inline(always)]
    fn steepest_descents(&self, heights: &[f32], round: u32) -> Vec<i32> {
        let inner = self.side + 1..heights.len() - self.side - 1;
        let round_multiplier = Seed(0).with(round.into()).0 as u32 | 1;
        let mut descents = vec![0; heights.len()];
        for (direction, (offset, length)) in (0..).zip(self.neighbour_offsets()) {
            let neighbour_heights = &heights[inner.start.wrapping_add(offset)..];
            let height_pairs = heights[inner.clone()].iter().zip(neighbour_heights);
            let cells = descents[inner.clone()].iter_mut().zip(&self.hashes[inner.clone()]);
            for ((steepest, hash), (here, there)) in cells.zip(height_pairs) {
                // Each direction has four bits of a hash. Half of its bias, which runs from −15 to 15,
                // is fixed, and half changes from round to round.
                let nibble = |bits: u32| (bits >> (4 * direction) & 15) as i32;
                let bias =
                    (nibble(*hash) + nibble(hash.wrapping_mul(round_multiplier)) - 15) as f32;
                let slope = (here - there) * (1.0 / length) * (1.0 + bias * (SLOPE_JITTER / 15.0));
                *steepest = (*steepest).max(slope.to_bits() as i32 & !DIRECTION_MASK | direction);
            }
        }
        descents
    }
}

impl FlowTree {
    /// Every cell but the roots, each after its receiver.
    pub fn upstream_order(&self) -> impl Iterator<Item = usize> {
        self.downstream_order.iter().rev().map(|&cell| cell as usize)
    }

    /// Sums the drainage areas and records the downstream order. A cell passes its area to its receiver
    /// once all its donors, the cells that drain into it, have passed on theirs.
    fn accumulate_areas(&mut self, mut donors_left: Vec<u8>) {
        const DONE: u8 = u8::MAX;
        self.drainage_areas.clear();
        self.drainage_areas.resize(donors_left.len(), 1.0);
        self.downstream_order.clear();
        for mut cell in 0..donors_left.len() {
            while donors_left[cell] == 0 && self.receivers[cell] as usize != cell {
                let receiver = self.receivers[cell] as usize;
                self.downstream_order.push(cell as u32);
                self.drainage_areas[receiver] += self.drainage_areas[cell];
                donors_left[cell] = DONE;
                donors_left[receiver] -= 1;
                cell = receiver;
            }
        }
    }
}

/// A heap key that pops the lowest height first, then the lowest cell. Its low 32 bits are the cell.
fn min_heap_key(height: f32, cell: usize) -> Reverse<u64> {
    let bits = height.to_bits();
    let sortable_bits = if height.is_sign_negative() { !bits } else { bits | 1 << 31 };
    Reverse(u64::from(sortable_bits) << 32 | cell as u64)
}
