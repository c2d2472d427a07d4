//! The settings of the sky: clouds, tint and view distance.

use super::{Colour, field::section};

section! {
    /// The look of the sky and the haze. None of it changes the land.
    Sky {
        /// How much of the sky is cloud, from clear (0) to overcast (1).
        clouds: f32 = 0.4, 0.0..=1.0;
        /// The hue that the sky and the haze are shifted toward, by `tint_strength`.
        tint: Colour = Colour::hex(0x808080);
        /// How much the sky is tinted, from Earth's sky (0) to the hue of `tint` (1).
        tint_strength: f32 = 0.0, 0.0..=1.0;
        /// The limit of the view distance in this world, whatever a player's settings. Lower values
        /// mean less land to generate and draw.
        horizon: f32 = 32_000.0, 500.0..=64_000.0, "m";
    }
}
