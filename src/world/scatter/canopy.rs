//! Trees as they look from too far to tell one from another.

use super::rule_id;
use crate::{
    noise::curve::{lerp, smoothstep, square},
    world::{SampledArea, World},
};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Canopy {
    /// The share of the ground that crowns hide from above.
    pub cover: f32,
    /// The two rules whose crowns hide the most, each with the area of its crowns.
    pub rules: [(u16, f32); 2],
}

impl Canopy {
    /// How much of its colour is the second rule's.
    pub fn second_share(&self) -> f32 {
        self.rules[1].1 / (self.rules[0].1 + self.rules[1].1).max(1e-9)
    }
}

impl World {
    pub(crate) fn canopy(&self, tract: &SampledArea) -> Vec<Canopy> {
        let slopes: Vec<_> = (0..tract.grid.len()).map(|at| tract.slope_degrees(at)).collect();
        let mut canopies = vec![Canopy::default(); slopes.len()];
        for (biome, weights) in &tract.land.weights.planes {
            let rules = self.plan.biomes[*biome].scatter.iter().enumerate();
            for (index, rule) in rules.filter(|(_, rule)| rule.model.crown() > 0.0) {
                let crown = rule.model.crown() * square(lerp(rule.sizes.0, rule.sizes.1, 0.4));
                for (canopy, odds) in
                    canopies.iter_mut().zip(self.scatter.odds(rule, tract, weights, &slopes))
                {
                    let own = (rule_id(*biome, index), crown * rule.density / 1e4 * odds);
                    canopy.cover += own.1;
                    match canopy.rules {
                        [first, _] if own.1 > first.1 => canopy.rules = [own, first],
                        [first, second] if own.1 > second.1 => canopy.rules = [first, own],
                        _ => {}
                    }
                }
            }
        }
        for (canopy, water) in canopies.iter_mut().zip(&tract.land.water) {
            // Crowns placed at random overlap, and leave e^(−area) of the ground open.
            canopy.cover = (1.0 - libm::expf(-canopy.cover)) * smoothstep(0.0, -0.5, water.depth);
        }
        for (canopy, marks) in canopies.iter_mut().zip(&tract.land.marks) {
            canopy.cover *= smoothstep(-6.0, 2.0, marks.to_clearing);
        }
        canopies
    }
}
