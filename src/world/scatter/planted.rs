//! What `Plant` edits add to the objects and the canopy that the rules scatter by themselves.

use glam::DVec2;

use crate::{
    noise::{
        Bounds,
        curve::{lerp, smoothstep, square},
    },
    recipe::{ScatterRule, edits::EditKind},
    world::{World, edits::PlacedEdit},
};

/// The strokes of one plant in some area, among the edits that may uproot it.
pub(super) struct Planting<'w> {
    world: &'w World,
    pub biome: usize,
    pub rule_index: usize,
    pub rule: &'w ScatterRule,
    /// With their indices, from the first stroke of this plant on.
    edits: Vec<(usize, &'w PlacedEdit)>,
}

impl World {
    /// Each kind of plant that is planted within some bounds.
    pub(super) fn plantings(&self, bounds: Bounds) -> Vec<Planting<'_>> {
        let edits = self.edits.touching(bounds);
        let mut plants: Vec<_> = edits.iter().filter_map(|(_, placed)| placed.plant).collect();
        plants.sort_unstable();
        plants.dedup();
        let planting = |(biome, rule_index): (usize, usize)| {
            let own =
                edits.iter().skip_while(|(_, placed)| placed.plant != Some((biome, rule_index)));
            let rule = &self.scaled_recipe.biomes[biome].scatter[rule_index];
            Planting { world: self, biome, rule_index, rule, edits: own.copied().collect() }
        };
        plants.into_iter().map(planting).collect()
    }
}

impl Planting<'_> {
    /// How many stand on a hectare at full strength: enough for their crowns to meet.
    pub fn density(&self) -> f32 {
        if self.rule.is_tuft() {
            return self.rule.density.clamp(10_000.0, 40_000.0);
        }
        (4e4 / square(lerp(self.rule.sizes.0, self.rule.sizes.1, 0.4))).clamp(80.0, 1200.0)
    }

    /// The share of that density at a position.
    pub fn odds_at(&self, position: DVec2) -> f32 {
        self.edits.iter().fold(0.0, |odds, &(index, placed)| match *placed.edit.kind() {
            EditKind::Plant { radius, strength, .. }
                if placed.plant == Some((self.biome, self.rule_index)) =>
            {
                let added =
                    strength * smoothstep(radius, 0.7 * radius, placed.distance_to(position));
                (odds + added).min(1.0)
            }
            _ if odds > 0.0 && self.world.uproots(index, position) => 0.0,
            _ => odds,
        })
    }
}
