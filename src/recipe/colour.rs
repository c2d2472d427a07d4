//! Colours, written as `"#rrggbb"`.

use std::sync::LazyLock;

use glam::Vec3;
use serde::{Deserialize, Serialize};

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
        static SRGB_TO_LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| {
            std::array::from_fn(|byte| match byte as f32 / 255.0 {
                dark if dark <= 0.04045 => dark / 12.92,
                bright => libm::powf((bright + 0.055) / 1.055, 2.4),
            })
        });
        Vec3::from(self.0.map(|byte| SRGB_TO_LINEAR[usize::from(byte)]))
    }

    /// Converts from linear RGB, clamping each channel to the range 0 to 1.
    pub(crate) fn from_linear(light: Vec3) -> Self {
        Self(light.to_array().map(|light| {
            let encoded = match light {
                dark if dark <= 0.003_130_8 => dark * 12.92,
                bright => 1.055 * libm::powf(bright, 1.0 / 2.4) - 0.055,
            };
            (encoded * 255.0 + 0.5) as u8
        }))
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
