//! Ledges and buttresses: the blocks that hard beds leave standing out of steep ground.

use glam::{DVec2, Vec2};

use super::{Block, CRAG_REACH, LEDGE_REACH, Site, Tier};
use crate::noise::{
    Seed,
    curve::{lerp, smoothstep},
};

impl Site<'_> {
    /// Adds a block for each hard bed that crops out near a position.
    pub(super) fn add_ledges(
        &self,
        position: DVec2,
        seed: Seed,
        biome: usize,
        blocks: &mut Vec<Block>,
    ) {
        let bedrock = &self.world.scaled_recipe.biomes[biome].bedrock;
        let gradient = self.area.slope_at(position);
        if bedrock.crags == 0.0 || gradient.length() < 0.4 {
            return;
        }
        let (uphill, slope) = gradient.normalize_and_length();
        let excess = libm::atanf(slope).to_degrees() - bedrock.slope;
        // A buttress takes a wider slope to hold it, and is rarer.
        let (scale, reach, odds) = match self.tier {
            Tier::Ledges => (1.0, LEDGE_REACH, smoothstep(-4.0, 12.0, excess)),
            Tier::Crags => (3.4, CRAG_REACH, 0.5 * smoothstep(-4.0, 10.0, excess)),
        };
        if odds == 0.0 {
            return;
        }

        let ground = self.area.height_at(position);
        let (fold, dip) = self.strata.fold_and_dip(position);
        let thickness = bedrock.beds * scale;
        let half_step = 0.56 * self.tier.spacing() as f32;
        let middle_bed = ((ground - fold) / thickness) as i64;
        let beds_in_reach = (slope * half_step / thickness).min(8.0) as i64 + 2;
        for bed in middle_bed - beds_in_reach..=middle_bed + beds_in_reach {
            let seed = seed.with(bed);
            let hardness = self.strata.hardness(bed);
            let [bottom, top] =
                [bed, bed + 1].map(|bed| self.strata.bed_bottom(bed) * thickness + fold);
            let to_outcrop = (0.5 * (bottom + top) - ground) / slope;
            if to_outcrop.abs() > half_step {
                continue;
            }
            // A hard bed stands out in long runs, which make ledges. Soft ones are worn back between.
            let prominence = self.strata.prominence(bed, position / f64::from(scale).sqrt());
            let exposure = odds * bedrock.crags * lerp(0.4, 1.5, smoothstep(0.2, 0.45, hardness));
            if prominence + 0.1 * seed.unit() < 1.05 - exposure {
                continue;
            }
            let outcrop = position + (uphill * to_outcrop).as_dvec2();
            // Where the ground bends away from the bed, the block would hang in the air.
            let gap = 0.5 * (bottom + top) - self.area.height_at(outcrop);
            let is_wet = self.area.land.water[self.area.cell_index(outcrop)].depth > -0.4 * scale;
            if gap > 0.6 * thickness || is_wet {
                continue;
            }

            // Hard beds stand further out, and overhang the soft.
            let overhang = scale.sqrt()
                * (0.1 + hardness * (0.2 + 0.7 * prominence) + 0.2 * seed.with(0).unit());
            let half_depth = 0.9 * scale + 0.3 * (top - bottom) / slope;
            let setback = half_depth - overhang - 0.25 * (top - bottom) / slope;
            let half_length = scale * seed.with(1).between(2.3, 4.2);
            let strike = (uphill.perp() + 0.1 * seed.with(3).jitter()).normalize();
            let half_size =
                Vec2::new(half_length, half_depth).clamp_length_max(0.68 * reach as f32);
            let shift =
                (uphill * (to_outcrop + setback)).clamp_length_max(self.tier.spacing() as f32);
            blocks.push(Block {
                centre: position + shift.as_dvec2(),
                // On a gentler slope, it goes down into the ground.
                bottom: bottom
                    - thickness * (0.35 + 0.6 * smoothstep(1.8, 0.8, slope))
                    - gap.max(0.0),
                top: top + thickness * seed.with(4).between(-0.06, 0.04),
                outline: Block::outline(seed.with(5), strike, half_size),
                dip: dip + 0.02 * seed.with(6).jitter(),
                biome,
                seed,
            });
        }
    }
}
