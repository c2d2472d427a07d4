//! The random numbers from which models and textures are generated.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use crate::noise::Seed;

/// A sequence of random numbers from a seed. Adding or reordering a draw changes all that follow it.
pub(super) struct Rng(pub Seed);

impl Rng {
    /// Advances the sequence, and returns its new state.
    pub fn next_seed(&mut self) -> Seed {
        self.0 = self.0.with(0);
        self.0
    }

    /// A random number from `low` up to `high`.
    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        self.next_seed().between(low, high)
    }

    /// A random number within ±`limit`.
    pub fn plus_minus(&mut self, limit: f32) -> f32 {
        self.between(-limit, limit)
    }

    /// True with the given probability.
    pub fn chance(&mut self, probability: f32) -> bool {
        self.between(0.0, 1.0) < probability
    }

    /// A random unit vector.
    pub fn direction(&mut self) -> Vec2 {
        Vec2::from_angle(self.between(0.0, TAU))
    }

    /// A random point in the cube from −1 to 1.
    pub fn in_cube(&mut self) -> Vec3 {
        self.next_seed().jitter().extend(self.plus_minus(1.0))
    }

    /// A random point in the square from 0 to 1.
    pub fn in_unit_square(&mut self) -> Vec2 {
        self.next_seed().jitter() * 0.5 + 0.5
    }
}
