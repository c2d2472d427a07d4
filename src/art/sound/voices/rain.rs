//! Rain: the hiss of distant drops, and the patter of near ones.

use glam::Vec2;

use super::{happens, pitch_between};
use crate::{
    art::{
        Rng,
        sound::{
            BLOCK_SECONDS, Block, Scene,
            noise::{NoiseBand, Wander},
            pings::{Ping, Pings},
            stereo::pan,
        },
    },
    noise::{Seed, curve::lerp},
};

pub(in crate::art::sound) struct Rain {
    rng: Rng,
    squall: Wander,
    hiss: NoiseBand,
    drumming: NoiseBand,
    drops: Pings,
}

impl Rain {
    pub fn new(seed: Seed) -> Self {
        Self {
            rng: Rng(seed),
            squall: Wander::new(seed.named("squall"), 5.0),
            hiss: NoiseBand::new(seed.named("hiss"), 0.6),
            drumming: NoiseBand::new(seed.named("drumming"), 0.6),
            drops: Pings::default(),
        }
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        let rain = scene.rain * lerp(0.75, 1.15, self.squall.advance());
        // Leaves make it duller, and gather it into heavier drops.
        let trees = scene.around.trees();
        let hiss = 0.026 * rain * lerp(0.6, 1.0, scene.around.land);
        self.hiss.add_to(block, lerp(4200.0, 2800.0, trees), Vec2::splat(hiss));
        self.drumming.add_to(block, 800.0, Vec2::splat(0.012 * rain * rain));

        let rng = &mut self.rng;
        if happens(rng, 110.0 * rain * lerp(0.3, 1.0, scene.around.land)) {
            let nearness = rng.between(0.2, 1.0).powi(3);
            self.drops.start(Ping {
                delay: rng.between(0.0, BLOCK_SECONDS),
                pitch: pitch_between(rng, lerp(1600.0, 700.0, trees), 6000.0),
                decay: rng.between(0.001, 0.003),
                rise: 0.0,
                gains: 0.05 * nearness * pan(rng.plus_minus(1.0)),
            });
        }
        self.drops.add_to(block);
    }
}
