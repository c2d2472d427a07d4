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
        // The beds slope across the mouth, and only some of their blocks are left standing.
        let tilt = seed.between(0.1, 0.24) * if seed.with(-1).unit() < 0.5 { -1.0 } else { 1.0 };
        for (bed, place) in (0..4).flat_map(|bed| (-2..=2_i64).map(move |place| (bed, place))) {
            let seed = seed.with(bed).with(place);
            let is_lintel = (bed, place) == (2, 0);
            let is_in_mouth = bed < 2 && place.abs() < 2 - bed || (bed, place) == (1, 0);
            if is_in_mouth || (!is_lintel && seed.named("fallen").unit() < 0.42) {
                continue;
            }
            let aside = 1.2 * place as f32 * BLOCK_LENGTH
                + seed.between(-1.6, 1.6)
                + 0.6 * place.signum() as f32;
            let along =
                1.3 + 0.7 * bed as f32 - square(aside) / 40.0 + seed.with(0).between(-1.0, 0.6);
            let centre = mouth.xz() + heading.rotate(Vec2::new(along, aside)).as_dvec2();
            let bottom = mouth.y as f32 + bed as f32 * BED + tilt * aside
                - if is_lintel { 0.0 } else { 1.0 };
            let heights = Span(bottom, bottom + BED * seed.with(1).between(0.7, 1.7));
            let half_length = if is_lintel { 5.0 } else { seed.with(4).between(1.6, 3.4) };
            let strike = heading.rotate(Vec2::new(-aside / 20.0, 1.0)).normalize();
            let block = self.wall_block(centre, heights, strike * half_length, biome, seed);
            blocks
                .push(Block { dip: heading.perp() * tilt + 0.12 * seed.with(5).jitter(), ..block });
        }
        self.add_rubble(mouth, heading, 1.3, biome, blocks);
    }

    /// Adds fallen stones before a wall that faces against `heading`. They keep `gap` metres to each side of `foot`.
    fn add_rubble(
        &self,
        foot: DVec3,
        heading: Vec2,
        gap: f32,
        biome: usize,
        blocks: &mut Vec<Block>,
    ) {
        let seed = self.strata.seed.at(foot.xz().as_i64vec2());
        for index in 0..26 {
            let seed = seed.named("rubble").with(index);
            let size = 0.15 + 1.3 * square(square(seed.unit()));
            let aside = (gap + 2.0 * size + seed.with(0).between(0.0, 2.4))
                * if index % 2 == 0 { -1.0 } else { 1.0 };
            let offset = heading.rotate(Vec2::new(seed.with(1).between(-7.0, 1.5), aside));
            let strike = seed.with(2).jitter().normalize_or(Vec2::X);
            blocks.push(Block {
                centre: foot.xz() + offset.as_dvec2(),
                bottom: foot.y as f32 - 1.0 - size,
                top: foot.y as f32 + 0.05 + 0.75 * size,
                outline: Block::outline(seed.with(3), strike, Vec2::new(size, 0.7 * size)),
                dip: 0.45 * seed.with(4).jitter(),
                biome,
                seed,
            });
        }
    }

    /// Adds the ledge under a waterfall, and the rock to each side of it.
    pub(super) fn add_fall_ledge(&self, fall: &Waterfall, biome: usize, blocks: &mut Vec<Block>) {
        let seed = self.strata.seed.named("fall").at(fall.lip.xz().as_i64vec2());
        let heading = (fall.foot - fall.lip).xz().as_vec2().normalize();
        let beds = (fall.drop() / BED) as i64 + 1;
        self.add_rubble(
            fall.foot + heading.extend(0.0).xzy().as_dvec3() * 1.5,
            -heading,
            fall.half_width + 1.0,
            biome,
            blocks,
        );
        let places = (fall.half_width / BLOCK_LENGTH) as i64 + 2;
        for (bed, place) in
            (0..beds).flat_map(|bed| (-places..=places).map(move |place| (bed, place)))
        {
            let seed = seed.with(bed).with(place);
            let aside = place as f32 * BLOCK_LENGTH + self.strata.seed.with(bed).between(-1.9, 1.9);
            let is_dry = aside.abs() - 2.4 > fall.half_width;
            if is_dry && seed.named("fallen").unit() < 0.2 * (place.abs() + 1) as f32 {
                continue;
            }
            let along = 0.25
                + seed.with(0).between(-0.2, if is_dry { 1.3 } else { 0.35 })
                + 0.04 * bed as f32;
            let centre = fall.lip.xz() + heading.rotate(Vec2::new(along, aside)).as_dvec2();
            let top = fall.lip.y as f32 - bed as f32 * BED
                + if is_dry { seed.with(1).between(-0.9, 0.9) } else { -0.45 };
            let heights = Span(top - BED * seed.with(5).between(1.3, 2.4), top);
            blocks.push(self.wall_block(
                centre,
                heights,
                heading.perp() * seed.with(4).between(2.4, 4.2),
                biome,
                seed,
            ));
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
