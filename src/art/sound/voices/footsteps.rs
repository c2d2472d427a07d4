//! Footsteps: a thud, a scuff, and the crunch of grains or the splash of drops, mixed to suit the ground.

use glam::Vec2;

use super::pitch_between;
use crate::{
    art::{
        Rng,
        sound::{
            BLOCK_SECONDS, Block, Scene,
            noise::{NoiseBand, envelope},
            pings::{Ping, Pings},
            stereo::pan,
            survey::Underfoot,
        },
    },
    noise::Seed,
};

/// Any more at once are left out.
const MAX_SCUFFS: usize = 8;

/// How one kind of ground sounds.
struct Timbre {
    thud_level: f32,
    scuff_level: f32,
    scuff_pitch: f32,
    /// In seconds.
    scuff_decay: f32,
    grains: usize,
    grain_pitch: f32,
}

impl Timbre {
    fn of(ground: Underfoot) -> Self {
        let (thud_level, scuff_level, scuff_pitch, scuff_decay, grains, grain_pitch) = match ground
        {
            Underfoot::Grass => (0.03, 0.009, 2600.0, 0.05, 0, 0.0),
            Underfoot::Leaves => (0.025, 0.012, 3200.0, 0.06, 9, 4200.0),
            Underfoot::Earth => (0.05, 0.012, 700.0, 0.03, 2, 2000.0),
            Underfoot::Gravel => (0.03, 0.014, 1700.0, 0.055, 20, 2600.0),
            Underfoot::Sand => (0.02, 0.012, 1200.0, 0.08, 0, 0.0),
            Underfoot::Stone => (0.055, 0.026, 1300.0, 0.012, 0, 0.0),
            Underfoot::Snow => (0.025, 0.012, 800.0, 0.07, 24, 1100.0),
            Underfoot::Water => (0.0, 0.022, 1500.0, 0.11, 10, 900.0),
        };
        Self { thud_level, scuff_level, scuff_pitch, scuff_decay, grains, grain_pitch }
    }
}

struct Scuff {
    /// In seconds. It is negative until the scuff starts.
    age: f32,
    decay: f32,
    pitch: f32,
    gains: Vec2,
    noise: NoiseBand,
}

pub(in crate::art::sound) struct Footsteps {
    rng: Rng,
    /// Which foot landed last: −1 for the left, and 1 for the right.
    side: f32,
    scuffs: Vec<Scuff>,
    pings: Pings,
}

impl Footsteps {
    pub fn new(seed: Seed) -> Self {
        Self { rng: Rng(seed), side: 1.0, scuffs: Vec::new(), pings: Pings::default() }
    }

    /// Starts the sound of the next foot landing.
    pub fn step(&mut self, scene: &Scene, force: f32) {
        self.side = -self.side;
        let gains = pan(0.15 * self.side) * force * self.rng.between(0.75, 1.1);
        let ground = scene.around.underfoot;
        self.tread(ground, gains);
        let is_rained_on = scene.around.enclosure < 0.5 && ground != Underfoot::Snow;
        if is_rained_on && scene.wetness > 0.1 {
            self.tread(Underfoot::Water, gains * 0.35 * scene.wetness);
        }
    }

    fn tread(&mut self, ground: Underfoot, gains: Vec2) {
        let timbre = Timbre::of(ground);
        let rng = &mut self.rng;
        self.pings.start(Ping {
            delay: 0.0,
            pitch: rng.between(85.0, 120.0),
            decay: 0.018,
            rise: -0.06,
            gains: gains * timbre.thud_level,
        });
        // The heel lands, and then the toe.
        for (delay, strength) in [(0.0, 1.0), (rng.between(0.05, 0.09), 0.55)] {
            if self.scuffs.len() < MAX_SCUFFS {
                self.scuffs.push(Scuff {
                    age: -delay,
                    decay: timbre.scuff_decay,
                    pitch: timbre.scuff_pitch * rng.between(0.8, 1.2),
                    gains: gains * timbre.scuff_level * strength,
                    noise: NoiseBand::new(rng.next_seed().named("scuff"), 0.8),
                });
            }
        }
        // Bubbles ring for longer than grains do, and rise in pitch.
        let (decay, rise) = if ground == Underfoot::Water { (0.01, 0.12) } else { (0.0015, 0.0) };
        for _ in 0..timbre.grains {
            self.pings.start(Ping {
                delay: rng.between(0.0, 2.5 * timbre.scuff_decay),
                pitch: timbre.grain_pitch * pitch_between(rng, 0.6, 1.6),
                decay,
                rise,
                gains: gains * rng.between(0.004, 0.022),
            });
        }
    }

    pub fn add_to(&mut self, block: &mut Block) {
        self.scuffs.retain_mut(|scuff| {
            scuff.age += BLOCK_SECONDS;
            let level = envelope(scuff.age, 0.4 * scuff.decay, scuff.decay);
            scuff.noise.add_to(block, scuff.pitch, scuff.gains * level);
            scuff.age < 8.0 * scuff.decay
        });
        self.pings.add_to(block);
    }
}
