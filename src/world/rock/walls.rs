//! Walls of blocks that frame the mouth of a cave, and that a waterfall drops over.

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use super::{Block, Site};
use crate::{
    noise::{Seed, curve::square},
    recipe::Span,
    world::Waterfall,
};

/// The thickness of their beds, and the length of their blocks, in metres.
const BED: f32 = 2.4;
const BLOCK_LENGTH: f32 = 4.6;

impl Site<'_> {
    /// Adds the jambs and the lintel of a mouth whose floor is at `mouth`, and which leads in along `heading`.
    pub(super) fn add_portal(
        &self,
        mouth: DVec3,
        heading: Vec2,
        biome: usize,
        blocks: &mut Vec<Block>,
    ) {
        let seed = self.strata.seed.named("portal").at(mouth.xz().as_i64vec2());
        for (bed, place) in (0..4).flat_map(|bed| (-2..=2_i64).map(move |place| (bed, place))) {
            if (place == 0 && bed < 2) || (place.abs() == 2 && bed == 3) {
                continue;
            }
            let seed = seed.with(bed).with(place);
            let gap = if bed < 2 { 1.0 } else { 0.0 };
            let aside =
                place as f32 * BLOCK_LENGTH + gap * place.signum() as f32 + seed.between(-0.5, 0.5);
            let along =
                1.1 + 0.62 * bed as f32 - square(aside) / 40.0 + seed.with(0).between(-0.6, 0.4);
            let centre = mouth.xz() + heading.rotate(Vec2::new(along, aside)).as_dvec2();
            let bottom = mouth.y as f32 + bed as f32 * BED - if bed == 0 { 1.0 } else { 0.3 };
            let heights = Span(
                bottom,
                mouth.y as f32 + (bed + 1) as f32 * BED + seed.with(1).between(-0.4, 0.3),
            );
            let half_length = if place == 0 { 4.6 } else { 2.7 };
            let strike = heading.rotate(Vec2::new(-aside / 20.0, 1.0)).normalize();
            blocks.push(self.wall_block(centre, heights, strike * half_length, biome, seed));
        }
    }

    /// Adds the ledge under a waterfall, and the rock to each side of it.
    pub(super) fn add_fall_ledge(&self, fall: &Waterfall, biome: usize, blocks: &mut Vec<Block>) {
        let seed = self.strata.seed.named("fall").at(fall.lip.xz().as_i64vec2());
        let heading = (fall.foot - fall.lip).xz().as_vec2().normalize();
        let beds = (fall.drop() / BED) as i64 + 1;
        let places = (fall.half_width / BLOCK_LENGTH) as i64 + 1;
        for (bed, place) in
            (0..beds).flat_map(|bed| (-places..=places).map(move |place| (bed, place)))
        {
            let seed = seed.with(bed).with(place);
            let aside = place as f32 * BLOCK_LENGTH + seed.between(-0.8, 0.8);
            let is_dry = aside.abs() - 2.4 > fall.half_width;
            let along = 0.25
                + seed.with(0).between(-0.2, if is_dry { 1.3 } else { 0.35 })
                + 0.04 * bed as f32;
            let centre = fall.lip.xz() + heading.rotate(Vec2::new(along, aside)).as_dvec2();
            let top = fall.lip.y as f32 - bed as f32 * BED
                + if is_dry { seed.with(1).between(0.0, 0.9) } else { -0.45 };
            let heights = Span(top - 1.5 * BED, top);
            blocks.push(self.wall_block(centre, heights, heading.perp() * 2.8, biome, seed));
        }
    }

    /// A block that reaches `half_length` along its wall from its centre.
    fn wall_block(
        &self,
        centre: DVec2,
        heights: Span,
        half_length: Vec2,
        biome: usize,
        seed: Seed,
    ) -> Block {
        let strike = (half_length.normalize() + 0.16 * seed.with(2).jitter()).normalize();
        Block {
            centre,
            bottom: heights.0,
            top: heights.1,
            outline: Block::outline(seed.with(3), strike, Vec2::new(half_length.length(), 1.9)),
            dip: 0.5 * self.strata.fold_and_dip(centre).1,
            biome,
            seed,
        }
    }
}
