//! Running water: a stream's bubbles, and a waterfall's roar.

use super::{happens, pitch_between};
use crate::{
    art::{
        Rng,
        sound::{
            BLOCK_SECONDS, Block, Scene,
            noise::{NoiseBand, Wander},
            pings::{Ping, Pings},
            survey::Emitter,
        },
    },
    noise::{Seed, curve::lerp},
};

pub(in crate::art::sound) struct Stream {
    rng: Rng,
    gurgle: Wander,
    wash: NoiseBand,
    bubbles: Pings,
}

impl Stream {
    pub fn new(seed: Seed) -> Self {
        Self {
            rng: Rng(seed),
            gurgle: Wander::new(seed.named("gurgle"), 0.25),
            wash: NoiseBand::new(seed.named("wash"), 0.7),
            bubbles: Pings::default(),
        }
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene, stream: Emitter) {
        let gurgle = self.gurgle.advance();
        let wash = 0.016 * lerp(0.8, 1.2, gurgle);
        self.wash.add_to(block, lerp(900.0, 1700.0, stream.level), wash * scene.gains_of(stream));

        let rng = &mut self.rng;
        if stream.level > 1e-3 && happens(rng, lerp(40.0, 170.0, gurgle)) {
            // A large bubble is low, and rings for longer.
            let pitch = pitch_between(rng, 380.0, 2800.0);
            let nearness = rng.between(0.3, 1.0).powi(3);
            let direction = stream.direction + 0.35 * rng.direction();
            self.bubbles.start(Ping {
                delay: rng.between(0.0, BLOCK_SECONDS),
                pitch,
                decay: rng.between(5.0, 11.0) / pitch,
                rise: rng.between(0.03, 0.14),
                gains: 0.05 * nearness * stream.level * scene.gains_toward(direction),
            });
        }
        self.bubbles.add_to(block);
    }
}

pub(in crate::art::sound) struct Waterfall {
    surge: Wander,
    splatter: Wander,
    rumble: NoiseBand,
    roar: NoiseBand,
    spray: NoiseBand,
}

impl Waterfall {
    pub fn new(seed: Seed) -> Self {
        Self {
            surge: Wander::new(seed.named("surge"), 0.7),
            splatter: Wander::new(seed.named("splatter"), 0.05),
            rumble: NoiseBand::new(seed.named("rumble"), 0.8),
            roar: NoiseBand::new(seed.named("roar"), 0.5),
            spray: NoiseBand::new(seed.named("spray"), 0.6),
        }
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        let fall = scene.around.waterfall;
        let gains = scene.gains_of(fall);
        self.rumble.add_to(block, 150.0, gains * lerp(0.03, 0.045, self.surge.advance()));
        // The high part does not carry far.
        self.roar.add_to(block, lerp(450.0, 800.0, fall.level), gains * 0.05);
        let spray = fall.level.sqrt() * lerp(0.02, 0.032, self.splatter.advance());
        self.spray.add_to(block, 3000.0, gains * spray);
    }
}
