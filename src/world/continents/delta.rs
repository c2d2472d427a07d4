//! A delta: flat land that a great river lays down beyond a low coast.

use glam::DVec2;

use super::province::Rock;
use crate::noise::{
    Bounds,
    curve::{lerp, smoothstep},
};

/// How far its plain reaches, in radii.
pub(super) const PLAIN_REACH: f32 = 1.5;

#[derive(Clone, Copy)]
pub(super) struct Delta {
    /// Where its river met the sea before.
    pub apex: DVec2,
    /// In metres.
    pub radius: f32,
}

impl Delta {
    pub fn reaches(&self, bounds: Bounds) -> bool {
        bounds.distance_to(self.apex) < f64::from(PLAIN_REACH * self.radius)
    }

    /// Lays it over the `rock` at a position, which is `inland` metres inside the outline. `lobes` is
    /// noise that shapes its front.
    pub fn cover(&self, position: DVec2, lobes: f32, rock: &mut Rock, inland: &mut f32) {
        let distance = (position - self.apex).as_vec2().length();
        let share = smoothstep(PLAIN_REACH * self.radius, self.radius, distance);
        if share > 0.0 {
            *rock = rock.lerp(Rock::silt(), share);
            let inside = self.radius * (0.8 + 1.4 * lobes) - distance;
            *inland = lerp(*inland, inland.max(inside), share.sqrt());
        }
    }
}
