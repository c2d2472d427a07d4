//! Colours, written as `"#rrggbb"`.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use crate::io::srgb;

/// An sRGB colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub [u8; 3]);

impl Colour {
    /// The colour written `0xrrggbb`.
    pub(crate) const fn hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self([red, green, blue])
    }

    /// Converts to linear RGB from 0 to 1, in which colours mix properly.
    pub(crate) fn linear(self) -> Vec3 {
        Vec3::from(self.0.map(srgb::to_linear))
    }

    /// Converts from linear RGB, clamping each channel to the range 0 to 1.
    pub(crate) fn from_linear(light: Vec3) -> Self {
        Self(light.to_array().map(srgb::from_linear))
    }
}

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.strip_prefix('#')
            .filter(|digits| digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_hexdigit()))
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .map(Self::hex)
            .ok_or_else(|| format!("{text:?} is not a colour; write it like \"#7a9b4c\""))
    }
}

impl From<Colour> for String {
    fn from(Colour([red, green, blue]): Colour) -> Self {
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}
