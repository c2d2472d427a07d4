//! A cave's own sounds: drips, and the breath of air through it.

use glam::Vec2;

use super::pitch_between;
use crate::{
    art::{
        Rng,
        sound::{
            BLOCK_SECONDS, Block, Scene,
            noise::{NoiseBand, Wander},
            pings::{Ping, Pings},
        },
    },
    noise::{Seed, curve::lerp},
};

/// How many places drip at a time.
const LEAKS: usize = 3;

/// A place that drips every few seconds, at about one pitch.
struct Leak {
    pitch: f32,
    level: f32,
    direction: Vec2,
    /// In seconds.
    interval: f32,
    seconds_to_next: f32,
}

impl Leak {
    fn new(rng: &mut Rng) -> Self {
        let interval = rng.between(3.0, 10.0);
        Self {
            pitch: pitch_between(rng, 650.0, 2200.0),
            level: rng.between(0.02, 0.075),
            direction: rng.direction(),
            interval,
            seconds_to_next: rng.between(0.1, 1.0) * interval,
        }
    }
}

pub(in crate::art::sound) struct Drips {
    rng: Rng,
    leaks: [Leak; LEAKS],
    drops: Pings,
    draught: Wander,
    air: NoiseBand,
}

impl Drips {
    pub fn new(seed: Seed) -> Self {
        let mut rng = Rng(seed);
        Self {
            leaks: std::array::from_fn(|_| Leak::new(&mut rng)),
            rng,
            drops: Pings::default(),
            draught: Wander::new(seed.named("draught"), 6.0),
            air: NoiseBand::new(seed.named("air"), 2.0),
        }
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        /// After each drop, the chance that a leak dries up and another starts.
        const CHANCE_OF_MOVING: f32 = 0.2;
        let enclosure = scene.around.enclosure;
        let draught = lerp(0.001, 0.0025, self.draught.advance());
        self.air.add_to(block, 95.0, Vec2::splat(enclosure * draught));

        let rng = &mut self.rng;
        for leak in &mut self.leaks {
            leak.seconds_to_next -= BLOCK_SECONDS * (1.0 + 0.6 * scene.wetness);
            if leak.seconds_to_next > 0.0 {
                continue;
            }
            self.drops.start(Ping {
                delay: 0.0,
                pitch: leak.pitch * rng.between(0.92, 1.08),
                decay: rng.between(0.012, 0.028),
                rise: rng.between(0.08, 0.22),
                gains: enclosure * leak.level * scene.gains_toward(leak.direction),
            });
            leak.seconds_to_next = leak.interval * rng.between(0.6, 1.4);
            if rng.chance(CHANCE_OF_MOVING) {
                *leak = Leak::new(rng);
            }
        }
        self.drops.add_to(block);
    }
}
