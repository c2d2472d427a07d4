//! Which birds sing, how often, and from where.
//!
//! They go by what a biome is like and not by its name, so a recipe's own biomes have birds too.

use glam::Vec2;

use super::{birdsong::Species, happens};
use crate::{
    art::{
        Rng,
        sound::{BLOCK_SECONDS, Block, Scene, notes::Notes},
    },
    noise::{
        Seed,
        curve::{lerp, smoothstep, square},
    },
};

/// How many of each species are within earshot.
const BIRDS_PER_SPECIES: usize = 3;

/// One bird, which sings from one perch in a voice of its own.
struct Bird {
    species: Species,
    /// What it multiplies its species' pitches by.
    pitch: f32,
    level: f32,
    direction: Vec2,
    /// The seconds until it has ended its song and drawn breath.
    busy_for: f32,
}

impl Bird {
    fn new(species: Species, rng: &mut Rng) -> Self {
        Self {
            species,
            pitch: rng.between(0.88, 1.12),
            level: 0.065 * square(rng.between(0.45, 1.0)),
            direction: rng.direction(),
            busy_for: 0.0,
        }
    }
}

pub(in crate::art::sound) struct Birds {
    rng: Rng,
    birds: Vec<Bird>,
    notes: Notes,
}

impl Birds {
    pub fn new(seed: Seed) -> Self {
        let mut rng = Rng(seed);
        let flock = Species::ALL.into_iter().flat_map(|species| [species; BIRDS_PER_SPECIES]);
        let birds = flock.map(|species| Bird::new(species, &mut rng)).collect();
        Self { rng, birds, notes: Notes::default() }
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        /// After each song, the chance that another bird takes the singer's place.
        const CHANCE_OF_MOVING: f32 = 0.25;
        let rng = &mut self.rng;
        for bird in &mut self.birds {
            bird.busy_for = (bird.busy_for - BLOCK_SECONDS).max(0.0);
            let rate = songs_per_minute(bird.species, scene) / 60.0 / BIRDS_PER_SPECIES as f32;
            if bird.busy_for > 0.0 || !happens(rng, rate) {
                continue;
            }
            let mut seconds = 0.0;
            for mut note in bird.species.compose(rng) {
                note.pitches = note.pitches.map(|pitch| pitch * bird.pitch);
                note.level *= bird.level;
                note.direction = bird.direction;
                seconds = note.delay + note.seconds;
                self.notes.start(note);
            }
            if rng.chance(CHANCE_OF_MOVING) {
                *bird = Bird::new(bird.species, rng);
            }
            bird.busy_for = seconds + 1.5;
        }
        self.notes.add_to(block, scene);
    }
}

/// How often a species is heard in a scene.
fn songs_per_minute(species: Species, scene: &Scene) -> f32 {
    let around = &scene.around;
    let woods = smoothstep(0.0, 0.45, around.trees());
    let tropical = smoothstep(21.0, 27.0, scene.temperature);
    let mildness = lerp(0.1, 1.0, smoothstep(-2.0, 10.0, scene.temperature));
    let singing = scene.daylight * mildness * lerp(0.25, 1.4, scene.chorus);
    let rate = match species {
        Species::Thrush => 14.0 * singing * woods * (1.0 - 0.7 * tropical),
        Species::Finch => 11.0 * singing * woods.max(0.25 * around.greenery) * (1.0 - tropical),
        Species::Tit => {
            9.0 * singing * smoothstep(0.0, 0.4, around.conifers + 0.4 * around.trees())
        }
        Species::Dove => 4.0 * singing * smoothstep(0.0, 0.45, around.broadleaves),
        Species::Whistler => 22.0 * singing * woods * tropical,
        Species::Lark => 12.0 * singing * around.greenery * (1.0 - woods),
        Species::Gull => 5.0 * scene.daylight * smoothstep(0.08, 0.4, around.surf.level),
        Species::Hawk => 0.8 * scene.daylight * (around.land - around.greenery) * (1.0 - woods),
        Species::Owl => 1.6 * (1.0 - scene.daylight) * woods,
    };
    rate * scene.fairness()
}
