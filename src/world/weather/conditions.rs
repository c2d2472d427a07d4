//! The kinds of weather, and the quantities that they are made of.

use glam::Vec2;
use serde::{Deserialize, Serialize};

/// A kind of weather.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[non_exhaustive]
pub enum Weather {
    /// Blue sky, with fair-weather cloud.
    Clear,
    /// A grey deck of cloud.
    Cloudy,
    /// Fog, and little wind.
    Fog,
    /// Steady rain.
    Rain,
    /// Heavy rain, a gale and lightning.
    Storm,
    /// Snowfall.
    Snow,
}

impl Weather {
    pub(crate) const ALL: [Self; 6] =
        [Self::Clear, Self::Cloudy, Self::Fog, Self::Rain, Self::Storm, Self::Snow];
}

/// The weather at one place and time. Each quantity changes smoothly, and is from 0 to 1 unless it has a unit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Conditions {
    /// How much of the sky is heaped cloud.
    pub cumulus: f32,
    /// How much of it is a grey deck.
    pub overcast: f32,
    /// How much of it is high, thin cloud.
    pub cirrus: f32,
    /// How tall the clouds tower, and how often lightning strikes.
    pub storm: f32,
    /// How thick the fog is everywhere.
    pub fog: f32,
    /// How thick the mist is that lies in the valleys.
    pub mist: f32,
    /// How hard it rains.
    pub rain: f32,
    /// How hard it snows.
    pub snow: f32,
    /// How wet recent rain has left the ground.
    pub wetness: f32,
    /// The height above which fresh or seasonal snow lies, in metres.
    pub snow_line: f32,
    /// The wind's velocity along X and Z, in metres a second.
    pub wind: Vec2,
}

impl Conditions {
    /// The kind of weather that this is most like.
    pub fn kind(&self) -> Weather {
        let signs = [
            (self.storm > 0.4, Weather::Storm),
            (self.snow > 0.15 && self.snow > self.rain, Weather::Snow),
            (self.rain > 0.15, Weather::Rain),
            (self.fog > 0.4, Weather::Fog),
            (self.overcast > 0.5, Weather::Cloudy),
        ];
        signs.into_iter().find(|&(is_so, _)| is_so).map_or(Weather::Clear, |(_, kind)| kind)
    }
}
