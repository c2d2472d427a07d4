//! Grows land upward from the sea and from known streams.
//!
//! In the steady state of the stream power law, a channel that drains `A` has a slope of `k / A^θ`. So
//! given each cell's catchment, heights follow by Dijkstra's algorithm, with a cost of distance × slope.
//! Water is then routed down those heights, which gives new catchments, and a few rounds of that make
//! valleys (Tzathas et al. 2024). Every cell drains, by construction.

use std::{cmp::Reverse, collections::BinaryHeap};

use glam::{IVec2, Vec2};

use super::{
    bedrock::Bedrock,
    profile::{Levels, Profile},
};
use crate::{
    noise::{
        Seed,
        curve::{lerp, square},
    },
    world::lattice::patch::CellRange,
};

/// The receiver of a cell that has none.
pub(super) const NO_RECEIVER: u32 = u32::MAX;
const NEIGHBOURS: [IVec2; 8] = [
    IVec2::new(1, 0),
    IVec2::new(0, 1),
    IVec2::new(-1, 0),
    IVec2::new(0, -1),
    IVec2::new(1, 1),
    IVec2::new(-1, 1),
    IVec2::new(-1, -1),
    IVec2::new(1, -1),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Its height is grown.
    Free,
    /// It lies on a stream or in the sea, and land grows from it.
    Held,
    /// It takes no part.
    Outside,
}

/// One window of a lattice, as it is grown. Each list has an item for each cell.
pub(super) struct Growth<'a> {
    pub range: CellRange,
    pub cell_size: f32,
    pub bedrock: &'a [Bedrock],
    /// The height of the old upland surface.
    pub upland: Vec<f32>,
    pub roles: Vec<Role>,
    pub levels: Vec<Levels>,
    /// From the middle of each cell to its node, in cells. It keeps valleys off the lattice's axes.
    pub offsets: Vec<Vec2>,
    /// In m².
    pub areas: Vec<f32>,
    pub receivers: Vec<u32>,
    /// The free cells, each after its receiver.
    pub order: Vec<u32>,
    /// A random factor on each cell's slope, from which valleys start.
    roughness: Vec<f32>,
    /// As in `Bedrock`, and kept apart as it is read so often.
    grains: Vec<Vec2>,
    is_jittered: bool,
}

impl<'a> Growth<'a> {
    /// Holds the sea, and leaves the rest free. `base` is the level of the regional rivers at each cell.
    /// `jitter` is how far nodes stray, in cells.
    pub fn new(
        seed: Seed,
        range: CellRange,
        cell_size: f64,
        bedrock: &'a [Bedrock],
        base: &[f32],
        jitter: f32,
    ) -> Self {
        let cell_size = cell_size as f32;
        let roles = range.iter().zip(bedrock).map(|(cell, rock)| match rock.sea_bed {
            // So that every cell that takes part has all eight neighbours.
            _ if !range.grown(-1).contains(cell) => Role::Outside,
            Some(_) => Role::Held,
            None => Role::Free,
        });
        let levels = bedrock.iter().map(|rock| Levels::bare(rock.sea_bed.unwrap_or(0.0)));
        Self {
            range,
            cell_size,
            bedrock,
            upland: bedrock
                .iter()
                .zip(base)
                .map(|(rock, base)| base + rock.relief + rock.uplift + rock.drumlins)
                .collect(),
            roles: roles.collect(),
            levels: levels.collect(),
            offsets: range.iter().map(|cell| seed.at(cell).jitter() * jitter).collect(),
            areas: vec![square(cell_size); range.len()],
            receivers: vec![NO_RECEIVER; range.len()],
            order: Vec::new(),
            roughness: range.iter().map(|cell| seed.with(0).at(cell).between(-1.0, 1.0)).collect(),
            grains: bedrock.iter().map(|rock| rock.grain).collect(),
            is_jittered: jitter > 0.0,
        }
    }

    /// Grows heights and routes water, `rounds` times. The randomness of slopes dies away to `last_roughness`.
    pub fn run(&mut self, rounds: usize, first_roughness: f32, last_roughness: f32) {
        for round in 0..rounds {
            self.grow(lerp(
                first_roughness,
                last_roughness,
                round as f32 / (rounds - 1).max(1) as f32,
            ));
            self.route();
        }
    }

    /// How the ground of a cell rises, with its present catchment. `factor` multiplies its slope.
    pub fn profile(&self, at: usize, factor: f32) -> Profile {
        Profile::new(&self.bedrock[at], self.upland[at], self.areas[at], factor)
    }

    /// The metres between a cell's node and that of the neighbour one `step` away. They count for less
    /// along the grain, so that valleys follow it.
    #[inline]
    fn distance(&self, at: usize, neighbour: usize, step: IVec2) -> f32 {
        let cells = step.as_vec2() + self.offsets[neighbour] - self.offsets[at];
        (cells.length_squared() - square(cells.dot(self.grains[at]))).sqrt() * self.cell_size
    }

    fn strides(&self) -> [isize; 8] {
        NEIGHBOURS.map(|step| step.y as isize * self.range.width() as isize + step.x as isize)
    }

    /// Sets the height of every free cell, lowest first.
    fn grow(&mut self, roughness: f32) {
        let strides = self.strides();
        let profile_of = |at: usize| match self.roles[at] {
            Role::Free => self.profile(at, 1.0 + roughness * self.roughness[at]),
            _ => Profile::held(&self.bedrock[at]),
        };
        let profiles: Vec<Profile> = (0..self.roles.len()).map(profile_of).collect();
        let mut is_open: Vec<bool> = self.roles.iter().map(|&role| role == Role::Free).collect();
        let mut queue = BinaryHeap::new();
        for at in 0..is_open.len() {
            match self.roles[at] {
                Role::Free => self.levels[at].height = f32::MAX,
                Role::Held
                    if strides.iter().any(|&stride| is_open[at.wrapping_add_signed(stride)]) =>
                {
                    queue.push(queue_key(self.levels[at].height, at));
                }
                _ => {}
            }
        }
        self.order.clear();
        while let Some(Reverse(key)) = queue.pop() {
            let at = key as u32 as usize;
            if self.roles[at] == Role::Free {
                if !std::mem::take(&mut is_open[at]) {
                    continue;
                }
                self.order.push(at as u32);
            }
            let from = self.levels[at];
            for (way, (step, stride)) in NEIGHBOURS.into_iter().zip(strides).enumerate() {
                let next = at.wrapping_add_signed(stride);
                if !is_open[next] || self.levels[next].height <= from.height {
                    continue;
                }
                let lift = (profiles[next].lowest_bed - from.height).max(0.0)
                    + (profiles[next].uplift - profiles[at].uplift).max(0.0);
                let mut levels = profiles[next].step(from, self.distance(at, next, step));
                if !levels.is_lake() {
                    levels.height += lift;
                }
                if !self.is_jittered && way < 4 {
                    let across = strides[(way + 1) % 4];
                    let sides = [across, -across].map(|stride| next.wrapping_add_signed(stride));
                    let known = sides
                        .into_iter()
                        .filter(|&side| !is_open[side] && self.roles[side] != Role::Outside);
                    let beside =
                        known.map(|side| self.levels[side].height).fold(f32::MAX, f32::min);
                    levels.height = eikonal(from.height, beside, levels.height - from.height);
                }
                if levels.height < self.levels[next].height {
                    self.levels[next] = levels;
                    queue.push(queue_key(levels.height, next));
                }
            }
        }
        // A cell that no sea or stream leads to, which only a corner of a window can be, lies on the upland.
        for at in (0..is_open.len()).filter(|&at| is_open[at]) {
            self.levels[at] = Levels::bare(self.upland[at]);
        }
    }

    /// Sends each free cell's water down its steepest slope, and sums the catchments.
    fn route(&mut self) {
        let strides = self.strides();
        let mut is_placed: Vec<bool> = self.roles.iter().map(|&role| role == Role::Held).collect();
        for index in 0..self.order.len() {
            let at = self.order[index] as usize;
            let mut steepest = (f32::MIN, NO_RECEIVER);
            for (step, stride) in NEIGHBOURS.into_iter().zip(strides) {
                let next = at.wrapping_add_signed(stride);
                if is_placed[next] {
                    let slope = (self.levels[at].height - self.levels[next].height)
                        / self.distance(at, next, step);
                    if slope > steepest.0 {
                        steepest = (slope, next as u32);
                    }
                }
            }
            self.receivers[at] = steepest.1;
            is_placed[at] = true;
        }
        self.areas = self.accumulate(|_| square(self.cell_size));
    }

    /// For each cell, the sum of `source` over all the cells that drain through it.
    pub fn accumulate(&self, source: impl Fn(usize) -> f32) -> Vec<f32> {
        let mut sums: Vec<f32> = (0..self.roles.len()).map(source).collect();
        for &at in self.order.iter().rev() {
            sums[self.receivers[at as usize] as usize] += sums[at as usize];
        }
        sums
    }
}

/// The height of a plane that rises by `rise` in one cell, over a cell whose lower neighbours along the two
/// axes are at `from` and `beside`: the update of the fast marching method (Sethian 1996).
fn eikonal(from: f32, beside: f32, rise: f32) -> f32 {
    let gap = (from - beside).abs();
    if gap >= rise {
        from + rise
    } else {
        (0.5 * (from + beside + (2.0 * square(rise) - square(gap)).sqrt())).max(from)
    }
}

/// Orders cells by height and then by index, lowest first.
fn queue_key(height: f32, at: usize) -> Reverse<u64> {
    // Floats order as their bits do, once those of negative ones are flipped.
    let bits = height.to_bits();
    let ordered = if height.is_sign_negative() { !bits } else { bits | 1 << 31 };
    Reverse(u64::from(ordered) << 32 | at as u64)
}
