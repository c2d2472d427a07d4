//! Plain, ridged and billow noise: how an octave is folded about zero.

use serde::{Deserialize, Serialize};

/// The mean of |noise|. Folded octaves are centred on it, so leaving one out moves no mean height.
const MEAN_MAGNITUDE: f32 = 0.242;

/// How each octave is folded before it is added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    /// Rolling.
    #[default]
    Plain,
    /// Sharp crests over round troughs.
    Ridged,
    /// Round crests over sharp troughs.
    Billow,
}

impl Shape {
    #[inline(always)]
    pub(crate) fn fold(self, noise: f32) -> f32 {
        const GAIN: f32 = 1.0 / (1.0 - MEAN_MAGNITUDE);
        match self {
            Self::Plain => noise,
            Self::Ridged => (MEAN_MAGNITUDE - noise.abs()) * GAIN,
            Self::Billow => (noise.abs() - MEAN_MAGNITUDE) * GAIN,
        }
    }

    /// What an octave is multiplied by before it is folded. With no fold, that can be its amplitude.
    #[inline(always)]
    pub(super) fn inner_gain(self, amplitude: f32) -> f32 {
        if self == Self::Plain { amplitude } else { 1.0 }
    }
}
