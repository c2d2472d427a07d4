//! The air over a world.

use super::{Colour, field::section};

section! {
    /// The air and the clouds. They change no land.
    Sky {
        /// From a clear sky (0) to an overcast one (1).
        clouds: f32 = 0.4, 0.0..=1.0;
        /// The hue that the sky and the haze are pulled toward.
        tint: Colour = Colour::hex(0x808080);
        /// From Earth's sky (0) to the tint (1).
        tint_strength: f32 = 0.0, 0.0..=1.0;
        /// The furthest that anyone sees, whatever their settings.
        horizon: f32 = 32_000.0, 500.0..=32_000.0, "m";
    }
}
