//! Surf: waves that rear, break, and drain away in foam.

use crate::{
    art::{
        Rng,
        sound::{
            BLOCK_SECONDS, Block, Scene,
            noise::{NoiseBand, envelope},
        },
    },
    noise::{
        Seed,
        curve::{lerp, smoothstep},
    },
};

/// Waves take turns at this many places along the shore, so that one fades under the next.
const BREAKERS: usize = 3;

struct Breaker {
    /// The seconds since its wave began to rear.
    age: f32,
    size: f32,
    /// How far along the shore it is, from −1 to 1.
    side: f32,
    crash: NoiseBand,
    foam: NoiseBand,
}

pub(in crate::art::sound) struct Surf {
    rng: Rng,
    /// The whole shore, further off.
    wash: NoiseBand,
    breakers: [Breaker; BREAKERS],
    seconds_to_next_wave: f32,
}

impl Surf {
    pub fn new(seed: Seed) -> Self {
        let breakers = std::array::from_fn(|index| Breaker {
            age: 0.0,
            size: 0.0,
            side: 0.0,
            crash: NoiseBand::new(seed.named("crash").with(index as i64), 0.6),
            foam: NoiseBand::new(seed.named("foam").with(index as i64), 0.6),
        });
        let wash = NoiseBand::new(seed.named("wash"), 0.6);
        Self { rng: Rng(seed), wash, breakers, seconds_to_next_wave: 0.0 }
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        self.seconds_to_next_wave -= BLOCK_SECONDS;
        if self.seconds_to_next_wave <= 0.0 {
            self.seconds_to_next_wave = self.rng.between(5.0, 11.0);
            self.breakers.rotate_left(1);
            let oldest = &mut self.breakers[0];
            oldest.age = 0.0;
            oldest.size = self.rng.between(0.5, 1.0);
            oldest.side = self.rng.plus_minus(1.0);
        }
        let surf = scene.around.surf;
        let roughness = lerp(0.8, 1.6, smoothstep(2.0, 16.0, scene.wind.length()));
        self.wash.add_to(block, 320.0, 0.011 * roughness * scene.gains_of(surf));
        for breaker in &mut self.breakers {
            breaker.age += BLOCK_SECONDS;
            let direction = surf.direction + 0.5 * breaker.side * surf.direction.perp();
            let gains = surf.level * roughness * breaker.size * scene.gains_toward(direction);
            let crash = envelope(breaker.age, 1.7, 1.3);
            breaker.crash.add_to(block, lerp(220.0, 650.0, crash), gains * 0.07 * crash);
            let foam = envelope(breaker.age - 1.0, 1.6, 1.9) * surf.level.sqrt();
            breaker.foam.add_to(block, lerp(3600.0, 2200.0, foam), gains * 0.028 * foam);
        }
    }
}
