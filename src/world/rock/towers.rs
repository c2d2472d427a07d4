//! Piles of blocks that stand free: tors on ridges, and stacks and arches in the sea.

use glam::{DVec2, Vec2};

use super::{Block, Site};
use crate::{
    noise::{Bounds, Seed, curve::lerp},
    recipe::Span,
};

/// A pile of blocks. Lengths are in metres.
struct Tower {
    centre: DVec2,
    /// Those of the ground under it, and of its top.
    heights: Span,
    half_size: Vec2,
    /// The size of its top, as a share of that of its base.
    taper: f32,
    strike: Vec2,
    /// How far its top leans from its base.
    lean: Vec2,
    bed_thickness: f32,
}

impl Site<'_> {
    /// Adds a cluster of low towers, if the position is on a dry, gentle ridge.
    pub(super) fn add_tor(
        &self,
        position: DVec2,
        seed: Seed,
        biome: usize,
        blocks: &mut Vec<Block>,
    ) {
        let land = &self.area.land;
        let at = self.area.cell_index(position);
        if land.wetness[at] > 0.37
            || land.water[at].depth > -6.0
            || self.area.slopes[at].length() > 0.6
        {
            return;
        }
        // Joints run along the strike of the beds, so neighbouring tors line up.
        let strike = self.strata.fold_and_dip(position).1.normalize_or(Vec2::X).perp();
        let size = lerp(1.6, 7.0, seed.with(0).unit() * seed.with(1).unit());
        for (index, along) in (0..).zip([0.0, 0.9, -1.0, 1.7, -1.8]) {
            let seed = seed.named("tor").with(index);
            let offset = (strike * along + 0.45 * seed.jitter()) * (1.5 + 0.7 * size);
            let centre = position + offset.as_dvec2();
            let ground = self.area.height_at(centre);
            let height = size * seed.with(0).between(0.7, 1.2) / (1.0 + along * along);
            let tower = Tower {
                centre,
                heights: Span(ground, ground + 0.5 + height),
                half_size: Vec2::new(1.2, 0.85) * (1.0 + 0.4 * height),
                taper: 0.62,
                strike,
                lean: 0.4 * seed.with(1).jitter(),
                bed_thickness: 1.7,
            };
            self.pile_up(&tower, seed, biome, blocks);
        }
    }

    /// Adds a stack, or now and then an arch, if the position is in shallow sea under a steep shore.
    pub(super) fn add_stack(
        &self,
        position: DVec2,
        seed: Seed,
        biome: usize,
        blocks: &mut Vec<Block>,
    ) {
        const SHORE_REACH: f64 = 48.0;
        const ARCH_CHANCE: f32 = 0.12;
        let bed = self.area.height_at(position);
        let mut shore = 0.0;
        self.area.grid.for_each_within(Bounds::around(position, SHORE_REACH), |at, _| {
            shore = self.area.land.heights[at].max(shore);
        });
        if !(-9.0..-0.2).contains(&bed) || shore < 9.0 {
            return;
        }
        let seed = seed.named("stack");
        let top = shore.min(30.0) * seed.between(0.5, 1.15);
        let strike = seed.with(0).jitter().normalize_or(Vec2::X);
        let stack = Tower {
            centre: position,
            heights: Span(bed, top),
            half_size: Vec2::new(1.25, 0.85) * (2.4 + 0.22 * top),
            taper: 0.42,
            strike,
            lean: seed.with(1).jitter(),
            bed_thickness: 5.5,
        };
        if seed.with(2).unit() > ARCH_CHANCE || top < 9.0 {
            return self.pile_up(&stack, seed, biome, blocks);
        }
        // A stout leg and a slim one lean together, and thicken into the span.
        let half_span = 5.0 + 0.24 * top;
        for (side, girth, height) in [(-1.0, 0.85, 1.0), (1.0, 0.48, 0.72)] {
            let leg = Tower {
                centre: position + (strike * side * half_span).as_dvec2(),
                heights: Span(bed, height * top),
                half_size: girth * stack.half_size,
                taper: 1.5 - 0.7 * girth,
                lean: -strike * side * 0.3 * half_span,
                ..stack
            };
            self.pile_up(&leg, seed.with(side as i64), biome, blocks);
        }
        let half_size = Vec2::new(0.95 * half_span, 0.58 * stack.half_size.y);
        blocks.push(Block {
            centre: position,
            bottom: 0.58 * top,
            top: 0.92 * top,
            outline: Block::outline(seed.named("span"), strike, half_size),
            dip: -0.1 * top / half_span * strike,
            biome,
            seed,
        });
    }

    /// Adds the blocks of a tower.
    fn pile_up(&self, tower: &Tower, seed: Seed, biome: usize, blocks: &mut Vec<Block>) {
        /// How deep it is founded, in metres, as it stands on rough heights.
        const FOOTING: f32 = 4.0;
        let Span(ground, top) = tower.heights;
        let beds = ((top - ground) / tower.bed_thickness) as i64 + 1;
        let dip = self.strata.fold_and_dip(tower.centre).1;
        let height_of = |bed: i64| {
            let shift = if bed < beds { seed.with(bed).between(-0.3, 0.3) } else { 0.0 };
            lerp(ground, top, (bed as f32 + shift) / beds as f32)
        };
        for bed in 0..beds {
            let seed = seed.named("bed").with(bed);
            let share = bed as f32 / beds as f32;
            let half_size =
                tower.half_size * lerp(1.0, tower.taper, share) * seed.between(0.94, 1.06);
            let offset = tower.lean * share + 0.1 * half_size.y * seed.with(0).jitter();
            let strike = (tower.strike + 0.08 * seed.with(1).jitter()).normalize();
            let overlap = if bed == 0 { FOOTING } else { 0.7 * tower.bed_thickness };
            blocks.push(Block {
                centre: tower.centre + offset.as_dvec2(),
                bottom: height_of(bed) - overlap,
                top: height_of(bed + 1),
                outline: Block::outline(seed.with(2), strike, half_size),
                dip,
                biome,
                seed,
            });
        }
    }
}
