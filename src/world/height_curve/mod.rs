//! The curve by which a recipe's `adjust` raises the mountains and the sea.
//!
//! It always rises, and is applied to land and water alike. So rivers still run downhill, lakes stay
//! level, and every ridge and valley keeps its place.

#[cfg(test)]
mod tests;

use super::relief::ReliefSamples;
use crate::recipe::Adjust;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct HeightCurve {
    /// How much high ground gains, as a share of its height.
    gain: f32,
    /// The height in metres at which ground has half of that gain.
    knee: f32,
    sea_level: f32,
}

impl Default for HeightCurve {
    fn default() -> Self {
        Self { gain: 0.0, knee: 1.0, sea_level: 0.0 }
    }
}

impl HeightCurve {
    /// `highest` is a height that no land exceeds, in metres.
    pub fn new(adjust: &Adjust, highest: f32) -> Self {
        Self {
            gain: adjust.mountains - 1.0,
            knee: (0.04 * highest).max(1.0),
            sea_level: adjust.sea_level,
        }
    }

    pub fn is_identity(self) -> bool {
        self.gain == 0.0 && self.sea_level == 0.0
    }

    /// How far ground of some height is lifted, whatever the sea does.
    pub fn lift(self, height: f32) -> f32 {
        let height = height.max(0.0);
        self.gain * height * height / (height + self.knee)
    }

    pub fn ground(self, height: f32) -> f32 {
        if self.is_identity() { height } else { height + self.lift(height) - self.sea_level }
    }

    /// The level of a river or a lake, which the sea may have drowned.
    pub fn water(self, level: f32) -> f32 {
        if self.is_identity() { level } else { self.ground(level).max(0.0) }
    }

    /// Moves heights along the curve, and steepens their slopes to match.
    pub(super) fn apply(self, relief: &mut ReliefSamples) {
        if self.is_identity() {
            return;
        }
        for (height, slope) in relief.heights.iter_mut().zip(&mut relief.slopes) {
            *slope *= 1.0 + self.lift(*height + 0.5) - self.lift(*height - 0.5);
            *height = self.ground(*height);
        }
    }
}
