//! The settings of the sky: clouds, weather, the calendar, tint and view distance.

use super::{Colour, field::section};

section! {
    /// The look of the sky and the haze. None of it changes the land.
    Sky {
        /// How much of the sky is cloud in fair weather, from none (0) to all (1).
        clouds: f32 = 0.4, 0.0..=1.0;
        /// How often each kind of weather comes.
        weather: WeatherOdds = WeatherOdds::default();
        /// The real time that a day takes. The game hurries through the night.
        day: f32 = 40.0, 1.0..=1440.0, "min";
        /// The length of a year.
        year: f32 = 24.0, 4.0..=365.0, "days";
        /// The hue that the sky and the haze are shifted toward, by `tint_strength`.
        tint: Colour = Colour::hex(0x808080);
        /// How much the sky is tinted, from Earth's sky (0) to the hue of `tint` (1).
        tint_strength: f32 = 0.0, 0.0..=1.0;
        /// The limit of the view distance in this world, whatever a player's settings. Lower values
        /// mean less land to generate and draw.
        horizon: f32 = 32_000.0, 500.0..=64_000.0, "m";
    }
}

section! {
    /// The odds of each kind of weather in a temperate climate. Zero leaves one out. Dry land gets less
    /// of all but `clear`, and wet land more.
    WeatherOdds {
        /// Blue sky, with the fair-weather `clouds`.
        clear: f32 = 6.0, 0.0..=10.0;
        /// A grey deck of cloud.
        cloudy: f32 = 2.0, 0.0..=10.0;
        /// Fog by day, and mist in the valleys at dawn.
        fog: f32 = 0.5, 0.0..=10.0;
        /// Rain, where it is above freezing.
        rain: f32 = 1.0, 0.0..=10.0;
        /// Thunderstorms, where it is above freezing.
        storm: f32 = 0.4, 0.0..=10.0;
        /// Snowfall, where it is below freezing.
        snow: f32 = 1.8, 0.0..=10.0;
    }
}
