//! Rock that stands out of the ground: ledges, crags, tors, sea stacks, arches, and boulders in rapids.
//!
//! All of it is made of convex `block`s, which lie in the `strata` of their district. A block belongs to
//! the square that holds its centre.

mod block;
mod ledges;
mod rapids;
mod strata;
#[cfg(test)]
mod tests;
mod towers;
mod walls;

pub(crate) use block::{Block, CORNERS};
use glam::{DVec2, Vec3Swizzles};
pub(super) use strata::Strata;

use super::{SampledArea, World, cave::CavePlacement, edits::DISTURBANCE, scatter::jittered_grid};
use crate::noise::{Bounds, Grid, Seed};

/// No block of each tier reaches further than this from its centre, in metres.
pub(crate) const LEDGE_REACH: f64 = 8.0;
pub(crate) const CRAG_REACH: f64 = 24.0;

/// A size of block. Each is placed from samples of its own spacing, however far away it is seen from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tier {
    /// One bed thick.
    Ledges,
    /// Buttresses several beds thick, and tors, stacks and arches.
    Crags,
}

impl Tier {
    pub const ALL: [Self; 2] = [Self::Ledges, Self::Crags];

    /// The metres between its samples.
    fn spacing(self) -> f64 {
        if self == Self::Ledges { super::scatter::OBJECT_SPACING } else { 16.0 }
    }

    /// How far around some bounds the samples must reach to place the blocks within them, in metres.
    pub(super) fn margin(self) -> f64 {
        if self == Self::Ledges { 8.0 } else { 64.0 }
    }
}

/// What the placing of one tier's blocks reads.
struct Site<'a> {
    world: &'a World,
    area: &'a SampledArea,
    strata: &'a Strata,
    tier: Tier,
}

impl World {
    /// The blocks of one tier whose centres lie within `bounds`, which must be square.
    pub(crate) fn blocks(&self, bounds: Bounds, tier: Tier) -> Vec<Block> {
        if !self.scaled_recipe.biomes.iter().any(|biome| biome.bedrock.has_blocks()) {
            return Vec::new();
        }
        let grid = SampledArea::aligned_grid(bounds.grown(tier.margin()), tier.spacing());
        if tier == Tier::Ledges {
            return self.blocks_over(&self.sample_area(&grid), bounds, tier);
        }
        // Crags are placed from land far around them, so an edit only removes those that it is under.
        let mut crags =
            self.blocks_over(&SampledArea::new(&grid, self.sample_unedited(&grid)), bounds, tier);
        crags.retain(|crag| !self.is_disturbed(crag.centre, crag.radius()));
        crags
    }

    /// The same, from an `area` of the tier's samples that has its margin around `bounds`.
    pub(super) fn blocks_over(&self, area: &SampledArea, bounds: Bounds, tier: Tier) -> Vec<Block> {
        let site = Site { world: self, area, strata: &self.fine_relief.strata, tier };
        let spacing = 1.125 * tier.spacing();
        let per_hectare = (1e4 / (spacing * spacing)) as f32;
        let seed = site.strata.seed.with(tier as i64);
        // A block lies no further than this from the candidate that it comes from.
        let stray = tier.spacing();
        let mut blocks = Vec::new();
        for (position, seed) in jittered_grid(seed, per_hectare, bounds.grown(stray)) {
            site.add_blocks(position, seed, per_hectare, &mut blocks);
        }
        blocks.retain(|block| bounds.contains(block.centre));
        if blocks.is_empty() && tier == Tier::Crags {
            return blocks;
        }
        let caves = self.cave_placements(bounds.grown(CRAG_REACH));
        blocks.retain(|block| site.leaves_ways_open(block, &caves));
        if tier == Tier::Ledges {
            let mut walls = Vec::new();
            site.add_walls(bounds, &caves, &mut walls);
            let rise_under = |wall: &Block| area.land.marks_at(area.cell_index(wall.centre)).rise;
            walls.retain(|wall| {
                bounds.contains(wall.centre) && rise_under(wall).abs() <= DISTURBANCE
            });
            blocks.extend(walls);
        }
        blocks
    }
}

impl Site<'_> {
    /// Adds the blocks of one candidate, of which there are `per_hectare`.
    fn add_blocks(&self, position: DVec2, seed: Seed, per_hectare: f32, blocks: &mut Vec<Block>) {
        let biome = self.area.land.weights.strongest(self.area.cell_index(position));
        let bedrock = &self.world.scaled_recipe.biomes[biome].bedrock;
        self.add_ledges(position, seed, biome, blocks);
        if self.tier == Tier::Ledges {
            self.add_rapids(position, seed, biome, blocks);
        } else {
            let roll = seed.with(-1).with(0).unit() * per_hectare;
            if roll < bedrock.outcrops {
                self.add_tor(position, seed, biome, blocks);
            }
            if roll < bedrock.stacks {
                self.add_stack(position, seed, biome, blocks);
            }
        }
    }

    /// Adds the walls of the cave mouths and the waterfalls in and around some bounds.
    fn add_walls(&self, bounds: Bounds, caves: &[CavePlacement], blocks: &mut Vec<Block>) {
        /// More than half the width of the widest fall, in metres.
        const WALL_REACH: f64 = 56.0;
        for cave in caves {
            if let Some((mouth, heading)) = cave.portal() {
                self.add_portal(mouth, heading, cave.biome, blocks);
            }
        }
        for fall in self.world.unedited_waterfalls(bounds.grown(WALL_REACH)) {
            if self.world.is_clear_of_locations(fall.lip.xz(), fall.half_width + 8.0) {
                let biome = self.world.biome_weights(&Grid::point(fall.lip.xz())).strongest(0);
                self.add_fall_ledge(&fall, biome, blocks);
            }
        }
    }

    /// Whether a block keeps off roads and buildings, and out of the openings of caves.
    fn leaves_ways_open(&self, block: &Block, caves: &[CavePlacement]) -> bool {
        let radius = block.radius();
        let is_off_locations = match self.tier {
            Tier::Ledges => {
                self.area.distances_to_paving_and_clearing(block.centre).min_element() > radius
            }
            // Their samples are too far apart to show locations, or the hollows of caves.
            Tier::Crags => self.world.is_clear_of_locations(block.centre, radius + 8.0),
        };
        is_off_locations
            && caves.iter().all(|cave| match self.tier {
                Tier::Ledges => cave.leaves_room_for(block),
                Tier::Crags => cave.distance_to_earthworks(block.centre) > radius,
            })
    }
}
