//! Crickets, which chirp in bouts on warm nights, and faster the warmer it is.

use glam::Vec2;

use crate::{
    art::{
        Rng,
        sound::{
            BLOCK_SECONDS, Block, Scene,
            noise::Wander,
            notes::{Note, Notes},
        },
    },
    noise::{
        Seed,
        curve::{lerp, smoothstep},
    },
};

const CRICKETS: usize = 5;

struct Cricket {
    pitch: f32,
    level: f32,
    direction: Vec2,
    /// The strokes of its wings in a chirp.
    strokes: usize,
    /// It rests while this is low.
    eagerness: Wander,
    seconds_to_next: f32,
}

pub(in crate::art::sound) struct Insects {
    rng: Rng,
    crickets: [Cricket; CRICKETS],
    notes: Notes,
}

impl Insects {
    pub fn new(seed: Seed) -> Self {
        let mut rng = Rng(seed);
        let crickets = std::array::from_fn(|index| Cricket {
            pitch: rng.between(3700.0, 5200.0),
            level: rng.between(0.005, 0.016),
            direction: rng.direction(),
            strokes: 3 + index % 3,
            eagerness: Wander::new(rng.next_seed().named("eagerness"), 6.0),
            seconds_to_next: rng.between(0.0, 1.0),
        });
        Self { rng, crickets, notes: Notes::default() }
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        /// The seconds from one stroke to the next.
        const STROKE: f32 = 0.032;
        let habitat = lerp(0.3 * scene.around.land, 1.0, scene.around.greenery);
        let warmth = smoothstep(7.0, 15.0, scene.temperature);
        let activity = (1.0 - scene.daylight) * habitat * warmth * scene.fairness();
        let interval = lerp(0.9, 0.35, smoothstep(8.0, 30.0, scene.temperature));
        for cricket in &mut self.crickets {
            let eagerness =
                smoothstep(0.0, 0.3, cricket.eagerness.advance() - 1.0 + 0.7 * activity);
            cricket.seconds_to_next -= BLOCK_SECONDS;
            if cricket.seconds_to_next > 0.0 {
                continue;
            }
            cricket.seconds_to_next = interval * self.rng.between(0.85, 1.25);
            if eagerness == 0.0 {
                continue;
            }
            for stroke in 0..cricket.strokes {
                self.notes.start(Note {
                    delay: stroke as f32 * STROKE,
                    seconds: 0.8 * STROKE,
                    pitches: [1.02, 1.0, 0.96].map(|share| share * cricket.pitch),
                    level: cricket.level * eagerness,
                    direction: cricket.direction,
                    ..Note::default()
                });
            }
        }
        self.notes.add_to(block, scene);
    }
}
