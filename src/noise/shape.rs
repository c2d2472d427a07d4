//! Plain, ridged and billow noise: how an octave is folded about zero.

use serde::{Deserialize, Serialize};

/// The mean absolute value of one octave. Folded octaves are centred on it, so that leaving out the
/// fine ones at a distance does not move the mean height.
const MEAN_MAGNITUDE: f32 = 0.242;

/// How each octave is folded about zero before it is added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    /// Not folded: smooth, rolling hills.
    #[default]
    Plain,
    /// Sharp crests over round troughs.
    Ridged,
    /// Round crests over sharp troughs.
    Billow,
}

impl Shape {
    /// Applies this shape to one octave's value. Input and output both lie within ±1.
    #[inline(always)]
    pub(crate) fn fold(self, noise: f32) -> f32 {
        const GAIN: f32 = 1.0 / (1.0 - MEAN_MAGNITUDE);
        match self {
            Self::Plain => noise,
            Self::Ridged => (MEAN_MAGNITUDE - noise.abs()) * GAIN,
            Self::Billow => (noise.abs() - MEAN_MAGNITUDE) * GAIN,
        }
    }

    /// What an octave is multiplied by before it is folded. `Plain` has no fold, so its amplitude
    /// can be applied this early, which saves a multiplication for each sample.
    #[inline(always)]
    pub(super) fn gain_before_fold(self, amplitude: f32) -> f32 {
        if self == Self::Plain { amplitude } else { 1.0 }
    }
}
