//! How a pixel stands for one number.

use serde::{Deserialize, Serialize};

use super::Pixel;

/// How a heightmap's pixels are turned into numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Encoding {
    /// As recipes of format 1 read a PNG, a TIFF or a square `.r16`. Any other file is `Grey`.
    #[default]
    Basic,
    /// The number itself, or the brightness of a colour.
    Grey,
    /// Red × 65,536 + green × 256 + blue, as Mapbox's and Terrarium's map tiles have.
    Rgb,
    /// The same in two's complement, whose lowest number is a gap, as Japan's GSI tiles have.
    SignedRgb,
    /// Blue × 65,536 + green × 256 + red.
    Bgr,
}

impl Encoding {
    /// The number that a pixel holds. A gap is NaN.
    pub(crate) fn number(self, [red, green, blue]: Pixel) -> f32 {
        const SIGN_BIT: f32 = (1 << 23) as f32;
        let packed = |high: f32, low: f32| (high * 256.0 + green) * 256.0 + low;
        match self {
            Self::Basic | Self::Grey if red == green && green == blue => red,
            // The luma of Rec. 709.
            Self::Basic | Self::Grey => 0.2126 * red + 0.7152 * green + 0.0722 * blue,
            Self::Rgb => packed(red, blue),
            Self::Bgr => packed(blue, red),
            Self::SignedRgb => match packed(red, blue) {
                SIGN_BIT => f32::NAN,
                number if number > SIGN_BIT => number - 2.0 * SIGN_BIT,
                number => number,
            },
        }
    }
}
