//! Trees as they look from too far to tell one from another.

use glam::Vec3;

use crate::{
    noise::curve::{lerp, smoothstep, square},
    world::{Tract, World},
};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Canopy {
    /// The share of the ground that crowns hide from above.
    pub cover: f32,
    /// Their mean colour, in linear light.
    pub colour: Vec3,
}

impl World {
    pub(crate) fn canopy(&self, tract: &Tract) -> Vec<Canopy> {
        let slopes: Vec<_> = (0..tract.grid.len()).map(|at| tract.slope_degrees(at)).collect();
        let mut crowns = vec![(0.0, Vec3::ZERO); slopes.len()];
        for (biome, weights) in &tract.land.weights.planes {
            let rules = self.plan.biomes[*biome].scatter.iter();
            for rule in rules.filter(|rule| rule.model.crown() > 0.0) {
                let crown = rule.model.crown() * square(lerp(rule.sizes.0, rule.sizes.1, 0.4));
                let (area, colour) = (crown * rule.density / 1e4, rule.colour());
                for (sum, odds) in
                    crowns.iter_mut().zip(self.scatter.odds(rule, tract, weights, &slopes))
                {
                    *sum = (sum.0 + area * odds, sum.1 + colour * area * odds);
                }
            }
        }
        let canopy =
            crowns.into_iter().zip(&tract.land.water).map(|((area, colour), water)| Canopy {
                // Crowns placed at random overlap, and leave e^(−area) of the ground open.
                cover: (1.0 - libm::expf(-area)) * smoothstep(0.0, -0.5, water.depth),
                colour: colour / area.max(1e-9),
            });
        canopy.collect()
    }
}
