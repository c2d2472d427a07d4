//! The sRGB transfer function (IEC 61966-2-1).

use std::sync::LazyLock;

/// The linear light, from 0 to 1, that a byte of sRGB stands for.
pub(crate) fn to_linear(byte: u8) -> f32 {
    static LIGHT: LazyLock<[f32; 256]> = LazyLock::new(|| {
        std::array::from_fn(|byte| match byte as f32 / 255.0 {
            dark if dark <= 0.04045 => dark / 12.92,
            bright => libm::powf((bright + 0.055) / 1.055, 2.4),
        })
    });
    LIGHT[usize::from(byte)]
}

/// The nearest byte of sRGB to some linear light.
pub(crate) fn from_linear(light: f32) -> u8 {
    let encoded = match light {
        dark if dark <= 0.003_130_8 => dark * 12.92,
        bright => 1.055 * libm::powf(bright, 1.0 / 2.4) - 0.055,
    };
    (encoded * 255.0 + 0.5) as u8
}
