//! Packs numbers into the bytes of `Unorm8` textures and vertex attributes.

/// The nearest byte to a value from 0 to 1. Values outside that range are clamped.
pub(crate) fn to_byte(value: f32) -> u8 {
    (value * 255.0 + 0.5) as u8
}
