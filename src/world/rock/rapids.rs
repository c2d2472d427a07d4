//! The boulders that make the steps of a torrent, and part its water.

use glam::{DVec2, Vec2};

use super::{Block, Site};
use crate::noise::{
    Seed,
    curve::{smoothstep, square},
};

impl Site<'_> {
    /// Adds boulders around a position, where water runs fast there.
    pub(super) fn add_rapids(
        &self,
        position: DVec2,
        seed: Seed,
        biome: usize,
        blocks: &mut Vec<Block>,
    ) {
        const CANDIDATES: i64 = 9;
        /// How far they lie from the position along each axis, in metres.
        const SPREAD: f32 = 2.3;
        let water = &self.area.land.water;
        let variety = self.world.scaled_recipe.rivers.variety;
        if variety == 0.0 || water[self.area.cell_index(position)].depth < -4.0 {
            return;
        }
        for index in 0..CANDIDATES {
            let seed = seed.named("rapids").with(index);
            let centre = position + (SPREAD * seed.jitter()).as_dvec2();
            let (mut depth, mut speed) = (0.0, 0.0);
            for (at, weight) in self.area.bilinear_weights(centre) {
                depth += weight * water[at].depth;
                speed += weight * water[at].current.length();
            }
            let odds = variety * smoothstep(1.2, 2.8, speed) * smoothstep(-0.3, 0.0, depth);
            // A waterfall has a ledge of its own.
            if seed.with(0).unit() >= 0.8 * odds || self.area.slope_at(centre).length() > 0.7 {
                continue;
            }
            let size = 0.3 + 0.8 * square(seed.with(1).unit());
            let surface = self.area.height_at(centre) + depth.max(0.0);
            let strike = seed.with(2).jitter().normalize_or(Vec2::X);
            blocks.push(Block {
                centre,
                bottom: surface - 1.1 - size,
                top: surface + size * seed.with(3).between(0.2, 0.8),
                outline: Block::outline(seed.with(4), strike, Vec2::new(size, 0.75 * size)),
                dip: 0.45 * seed.with(5).jitter(),
                biome,
                seed,
            });
        }
    }
}
