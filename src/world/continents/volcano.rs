//! The shape of a volcano, and what it makes of the rock under it.

use glam::DVec2;

use super::province::Rock;
use crate::noise::curve::{smoothstep, square};

/// A cone that stands on the land.
#[derive(Clone, Copy)]
pub(super) struct Volcano {
    pub centre: DVec2,
    /// In metres.
    pub radius: f32,
    pub height: f32,
}

impl Volcano {
    /// From 0 at its foot to 1 at the rim of its summit. Its sides are concave.
    #[inline]
    pub fn profile(&self, position: DVec2) -> f32 {
        /// The radius of its level summit, as a share of its own.
        const SUMMIT: f32 = 0.04;
        let distance = (position - self.centre).as_vec2().length();
        let inward = ((1.0 - distance / self.radius) / (1.0 - SUMMIT)).clamp(0.0, 1.0);
        square(inward) * (0.35 + 0.65 * square(inward))
    }

    /// Covers `rock` with ash, the deeper the higher up its `profile` it lies.
    pub fn cover(rock: Rock, profile: f32) -> Rock {
        let ash = Rock {
            log_relief: libm::logf(90.0 + 520.0 * profile * (1.0 - profile)),
            log_steepness: libm::logf(30.0),
            hillslope: 0.45,
            log_wall: libm::logf(90.0),
            rounding: 0.4,
            channel_head: 5e4,
            drowning: rock.drowning,
            ruggedness: 60.0,
            sinuosity: 0.4,
            unevenness: 0.5,
            ..Rock::default()
        };
        rock.lerp(ash, smoothstep(0.0, 0.1, profile))
    }
}
