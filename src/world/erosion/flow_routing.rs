//! Where water runs on a square of cells.

use std::{cmp::Reverse, collections::BinaryHeap, f32::consts::SQRT_2};

use fearless_simd::{Level, dispatch};

use crate::noise::Seed;

/// How far a hash may favour one way downhill. Without it, valleys run in eight directions.
const WANDER: f32 = 0.8;

/// The cells' layout, and those that water leaves by. The outermost cells must all be outlets.
pub(crate) struct Board {
    pub side: usize,
    pub outlets: Vec<bool>,
    /// A hash of each cell's place in the world, so that overlapping tiles choose alike.
    pub hashes: Vec<u32>,
}

/// The tree that water follows.
#[derive(Default)]
pub(crate) struct Flow {
    /// The cell that each drains into, or itself.
    pub receivers: Vec<u32>,
    /// The distance to that cell, in cells.
    pub distances: Vec<f32>,
    /// How many cells drain through each.
    pub areas: Vec<f32>,
    /// Every cell that has a receiver, each before its receiver.
    pub downhill: Vec<u32>,
}

impl Board {
    /// The steps to the eight neighbours, in wrapping arithmetic, with their lengths.
    fn steps(&self) -> [(usize, f32); 8] {
        let side = self.side as isize;
        let straight = [-1, 1, -side, side].map(|step| (step as usize, 1.0));
        let diagonal =
            [-side - 1, 1 - side, side - 1, side + 1].map(|step| (step as usize, SQRT_2));
        std::array::from_fn(|way| if way < 4 { straight[way] } else { diagonal[way - 4] })
    }

    /// Raises every hollow until it drains, by at least about `fall` a cell.
    ///
    /// This is the priority flood of Barnes, Lehman and Mulla (2014).
    pub fn fill_hollows(&self, heights: &mut [f32], fall: f32) {
        let steps = self.steps();
        let mut reached = self.outlets.clone();
        let neighbours =
            |cell: usize| steps.map(|(step, length)| (cell.wrapping_add(step), length));
        let mut shore: BinaryHeap<_> = (0..heights.len())
            .filter(|&cell| reached[cell])
            .filter(|&cell| {
                neighbours(cell).iter().any(|&(next, _)| reached.get(next) == Some(&false))
            })
            .map(|cell| lowest_first(heights[cell], cell))
            .collect();
        while let Some(Reverse(key)) = shore.pop() {
            let cell = key as u32 as usize;
            for (next, length) in neighbours(cell) {
                if reached.get(next) == Some(&false) {
                    reached[next] = true;
                    let rise =
                        fall * length * (0.3 + 1.4 * (self.hashes[next] >> 24) as f32 / 255.0);
                    heights[next] = heights[next].max(heights[cell] + rise);
                    shore.push(lowest_first(heights[next], next));
                }
            }
        }
    }

    /// Sends each cell's water down one of its steeper ways. Each `round` wanders differently.
    pub fn route(&self, heights: &[f32], round: u32, flow: &mut Flow) {
        let steps = self.steps();
        let pulls = dispatch!(Level::new(), _ => self.strongest_pulls(heights, round));
        flow.receivers.splice(.., 0..heights.len() as u32);
        flow.distances.resize(heights.len(), 1.0);
        let mut donors = vec![0_u8; heights.len()];
        for (cell, pull) in pulls.into_iter().enumerate() {
            if pull >= 8 && !self.outlets[cell] {
                let (step, length) = steps[pull as usize & 7];
                flow.receivers[cell] = cell.wrapping_add(step) as u32;
                flow.distances[cell] = length;
                donors[cell.wrapping_add(step)] += 1;
            }
        }
        flow.accumulate(donors);
    }

    /// For each cell, the bits of its strongest pull with the way in the lowest three, so that one
    /// integer maximum picks both and the loop can be vectorised.
    #[inline(always)]
    fn strongest_pulls(&self, heights: &[f32], round: u32) -> Vec<i32> {
        let inner = self.side + 1..heights.len() - self.side - 1;
        let stir = Seed(0).with(round.into()).0 as u32 | 1;
        let mut pulls = vec![0; heights.len()];
        for (way, (step, length)) in (0..).zip(self.steps()) {
            let drops =
                heights[inner.clone()].iter().zip(&heights[inner.start.wrapping_add(step)..]);
            let cells = pulls[inner.clone()].iter_mut().zip(&self.hashes[inner.clone()]);
            for ((strongest, hash), (here, there)) in cells.zip(drops) {
                // Half of a way's favour lasts, and half changes from round to round.
                let nibble = |bits: u32| (bits >> (4 * way) & 15) as i32;
                let favour = (nibble(*hash) + nibble(hash.wrapping_mul(stir)) - 15) as f32;
                let pull = (here - there) * (1.0 / length) * (1.0 + favour * (WANDER / 15.0));
                *strongest = (*strongest).max(pull.to_bits() as i32 & !7 | way);
            }
        }
        pulls
    }
}

impl Flow {
    /// Passes area on from each cell once all of its donors have been counted.
    fn accumulate(&mut self, mut donors: Vec<u8>) {
        const DONE: u8 = u8::MAX;
        self.areas.clear();
        self.areas.resize(donors.len(), 1.0);
        self.downhill.clear();
        for mut cell in 0..donors.len() {
            while donors[cell] == 0 && self.receivers[cell] as usize != cell {
                let receiver = self.receivers[cell] as usize;
                self.downhill.push(cell as u32);
                self.areas[receiver] += self.areas[cell];
                donors[cell] = DONE;
                donors[receiver] -= 1;
                cell = receiver;
            }
        }
    }
}

/// A heap key that orders by height, then by cell.
fn lowest_first(height: f32, cell: usize) -> Reverse<u64> {
    let bits = height.to_bits();
    let ordered = if height.is_sign_negative() { !bits } else { bits | 1 << 31 };
    Reverse(u64::from(ordered) << 32 | cell as u64)
}
