//! Thunder. A near strike cracks and then rolls. A far one only rumbles, as air soaks up the high part.

use glam::Vec2;

use crate::{
    art::sound::{
        BLOCK_SECONDS, Block, Scene,
        noise::{NoiseBand, Wander, envelope},
    },
    noise::curve::{lerp, smoothstep, square},
    world::weather::Strike,
};

/// In metres a second.
const SPEED_OF_SOUND: f32 = 343.0;
/// After this many seconds, a peal is too faint to hear.
const LIFETIME: f32 = 18.0;
/// Any more at once are left out.
const MAX_PEALS: usize = 8;

struct Peal {
    /// In seconds. It is negative while the sound is on its way.
    age: f32,
    /// From 0 for the furthest strikes to 1 for the nearest.
    nearness: f32,
    direction: Vec2,
    roll: Wander,
    crackle: Wander,
    rumble: NoiseBand,
    crack: NoiseBand,
}

#[derive(Default)]
pub(in crate::art::sound) struct Thunder(Vec<Peal>);

impl Thunder {
    /// Sends off the thunder of a strike that flashes now.
    pub fn follow(&mut self, strike: Strike) {
        if self.0.len() == MAX_PEALS {
            return;
        }
        let distance = strike.offset.length();
        self.0.push(Peal {
            age: -distance / SPEED_OF_SOUND,
            nearness: square(smoothstep(4500.0, 300.0, distance)),
            direction: strike.offset.normalize_or_zero(),
            roll: Wander::new(strike.seed.named("roll"), 0.3),
            crackle: Wander::new(strike.seed.named("crackle"), 0.04),
            rumble: NoiseBand::new(strike.seed.named("rumble"), 0.8),
            crack: NoiseBand::new(strike.seed.named("crack"), 0.6),
        });
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        self.0.retain_mut(|peal| {
            peal.age += BLOCK_SECONDS;
            if peal.age > 0.0 {
                peal.add_to(block, scene);
            }
            peal.age < LIFETIME
        });
    }
}

impl Peal {
    fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        // Its echoes come from all sides.
        let gains = scene.gains_toward(self.direction * 0.8 / (1.0 + 0.5 * self.age));
        let swell = envelope(self.age, lerp(0.7, 0.08, self.nearness), 2.2);
        let rumble = lerp(0.09, 0.12, self.nearness) * swell * lerp(0.35, 1.0, self.roll.advance());
        let pitch = 55.0 + lerp(30.0, 90.0, self.nearness) * swell;
        self.rumble.add_to(block, pitch, gains * rumble);

        let burst = envelope(self.age, 0.03, 0.45);
        let crack = 0.06 * square(self.nearness) * burst * lerp(0.3, 1.0, self.crackle.advance());
        self.crack.add_to(block, lerp(250.0, 800.0, burst), gains * crack);
    }
}
