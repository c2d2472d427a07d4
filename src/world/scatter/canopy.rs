//! Canopy cover: the expected area of tree crowns, for forests too far away to draw tree by tree.

use super::{odds::Odds, rule_id};
use crate::{
    noise::curve::{lerp, smoothstep, square},
    recipe::ScatterRule,
    world::{SampledArea, World},
};

const SQUARE_METRES_PER_HECTARE: f32 = 1e4;

/// The tree crowns over one sample.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Canopy {
    /// The share of the ground that crowns hide from above.
    pub cover: f32,
    /// The ids of the two scatter rules with the most crown, the greater first, each with its crown
    /// area for a unit of ground.
    pub rules: [(u16, f32); 2],
}

impl Canopy {
    /// The weight of the second rule's colour in a blend of the two, from 0 to 0.5.
    pub fn second_share(&self) -> f32 {
        let [(_, first), (_, second)] = self.rules;
        second / (first + second).max(1e-9)
    }

    /// Adds a rule's crown area to `cover`, and keeps the rule if it is among the two greatest.
    fn add_crowns(&mut self, rule_id: u16, crown_area: f32) {
        self.cover += crown_area;
        let [first, second] = self.rules;
        if crown_area > first.1 {
            self.rules = [(rule_id, crown_area), first];
        } else if crown_area > second.1 {
            self.rules = [first, (rule_id, crown_area)];
        }
    }
}

impl World {
    /// The canopy over each sample of an area, from the odds of the scatter rules. Places no trees.
    pub(crate) fn canopy(&self, area: &SampledArea) -> Vec<Canopy> {
        let mut odds = Odds::new(&self.scatter, area);
        let mut canopies = vec![Canopy::default(); area.grid.len()];
        for (biome, weights) in &area.land.weights.planes {
            let rules = self.scaled_recipe.biomes[*biome].scatter.iter().enumerate();
            let trees = rules.filter(|(_, rule)| rule.model.crown_area_ratio() > 0.0);
            for (index, rule) in trees.filter(|(_, rule)| !rule.is_undergrowth()) {
                let at_full_density = crown_area(rule, rule.density);
                for (canopy, odds) in canopies.iter_mut().zip(odds.of(rule, weights)) {
                    canopy.add_crowns(rule_id(*biome, index), at_full_density * odds);
                }
            }
        }
        for (canopy, water) in canopies.iter_mut().zip(&area.land.water) {
            // Crowns placed at random overlap, and leave e^(−area) of the ground open.
            let hidden = 1.0 - libm::expf(-canopy.cover);
            let on_land = smoothstep(0.0, -0.5, water.depth);
            canopy.cover = hidden * on_land;
        }
        for (canopy, marks) in canopies.iter_mut().zip(&area.land.marks) {
            canopy.cover *= smoothstep(-6.0, 2.0, marks.to_cleared_ground());
        }
        self.add_planted_crowns(area, &mut canopies);
        canopies
    }

    /// Adds the trees of `Plant` edits to canopies whose cover is already a share of the ground.
    fn add_planted_crowns(&self, area: &SampledArea, canopies: &mut [Canopy]) {
        for planting in self.plantings(area.grid.bounds()) {
            let at_full_density = crown_area(planting.rule, planting.density());
            for (at, canopy) in canopies.iter_mut().enumerate().filter(|_| at_full_density > 0.0) {
                let crowns = at_full_density * planting.odds_at(area.grid.position(at));
                if crowns > 0.0 && area.land.water[at].depth < 0.0 {
                    let open = (1.0 - canopy.cover) * libm::expf(-crowns);
                    canopy.add_crowns(rule_id(planting.biome, planting.rule_index), crowns);
                    canopy.cover = 1.0 - open;
                }
            }
        }
    }
}

/// The area of a rule's crowns over a unit of ground, with this many to a hectare.
fn crown_area(rule: &ScatterRule, density: f32) -> f32 {
    let typical_height = lerp(rule.sizes.0, rule.sizes.1, 0.4);
    let one_crown = rule.model.crown_area_ratio() * square(typical_height);
    one_crown * density / SQUARE_METRES_PER_HECTARE
}
