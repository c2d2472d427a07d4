//! Fronts: a field of unrest that travels with the wind, and the weather that it brings to a climate.
//!
//! Unrest is spread evenly from 0 to 1. Each kind of weather takes a band of it as wide as its odds: from
//! fog in the stillest air, through clear and cloudy skies, to rain and storms.

use glam::{DVec2, Vec2};

use super::{Conditions, LocalClimate, Weather, calendar};
use crate::{
    noise::{
        Fractal,
        curve::{lerp, smoothstep},
    },
    recipe::{Recipe, Sky},
};

/// The prevailing wind, from the west as the continents' rain has it.
const DOWNWIND: DVec2 = DVec2::new(0.91, -0.42);
/// How far fronts travel in a day, in metres.
const FRONT_SPEED: f64 = 110_000.0;
/// Half the range of unrest over which one kind of weather gives way to the next.
const BAND_EDGE: f32 = 0.045;
/// The moments in the past by which the ground is wet or snowy, and the days between them.
const MEMORY: usize = 12;
const MEMORY_STEP: f64 = 0.012;
/// How far fresh snow reaches below the place where it falls, in metres.
const FRESH_SNOW_REACH: f32 = 700.0;

/// Works out the weather of one world. It makes no land, so it is quick.
pub(crate) struct Forecaster {
    sky: Sky,
    /// How far the recipe moves the snow line, in metres.
    snow_shift: f32,
    /// Broad fronts, and showers that travel through them at another speed.
    fronts: Fractal,
    showers: Fractal,
    /// What else changes from day to day, such as the high cloud and the wind's direction.
    moods: Fractal,
}

/// How far each kind of weather holds, from 0 to 1. A storm has rain in it, and rain has cloud.
#[derive(Clone, Copy, Default)]
struct Mix {
    fog: f32,
    cloud: f32,
    rain: f32,
    storm: f32,
    snow: f32,
}

impl Forecaster {
    pub fn new(recipe: &Recipe) -> Self {
        let seed = recipe.seed.named("weather");
        Self {
            sky: recipe.sky.clone(),
            snow_shift: recipe.adjust.snow_line,
            fronts: Fractal::new(seed.named("fronts"), 120_000.0, 2),
            showers: Fractal::new(seed.named("showers"), 26_000.0, 2),
            moods: Fractal::new(seed.named("moods"), 150_000.0, 2),
        }
    }

    /// The weather at a position, `height` metres above the sea.
    pub fn conditions(
        &self,
        climate: LocalClimate,
        position: DVec2,
        height: f32,
        date: f64,
    ) -> Conditions {
        let mix_at = |date: f64| self.mix(climate, position, height, date);
        // The ground dries and thaws as each moment fades.
        let (mut soaked, mut snowed) = (0.0, 0.0);
        for step in 0..MEMORY {
            let past = mix_at(date - step as f64 * MEMORY_STEP);
            let weight = 0.4 * (1.0 - step as f32 / MEMORY as f32);
            soaked += weight * past.rain;
            snowed += weight * past.snow;
        }
        let lying = Mix { rain: soaked.min(1.0), snow: snowed.min(1.0), ..Mix::default() };
        self.describe(mix_at(date), lying, climate, position, height, date)
    }

    /// The same, if it had long been one kind of `weather`.
    pub fn held(
        &self,
        weather: Weather,
        climate: LocalClimate,
        position: DVec2,
        height: f32,
        date: f64,
    ) -> Conditions {
        let cloudy = Mix { cloud: 1.0, ..Mix::default() };
        let mix = match weather {
            Weather::Clear => Mix::default(),
            Weather::Cloudy => cloudy,
            Weather::Fog => Mix { fog: 1.0, ..Mix::default() },
            Weather::Rain => Mix { rain: 1.0, ..cloudy },
            Weather::Storm => Mix { rain: 1.0, storm: 1.0, ..cloudy },
            Weather::Snow => Mix { snow: 1.0, ..cloudy },
        };
        self.describe(mix, mix, climate, position, height, date)
    }

    /// How hard it rains or snows at a position, from 0 to 1.
    pub fn precipitation(&self, climate: LocalClimate, position: DVec2, date: f64) -> f32 {
        let mix = self.mix(climate, position, 0.0, date);
        mix.rain + mix.snow
    }

    /// From 0 in still air to 1 at the heart of a front.
    fn unrest(&self, position: DVec2, date: f64) -> f32 {
        /// Fronts are this many times as long as they are wide.
        const ELONGATION: f64 = 2.5;
        let along_wind = DVec2::new(position.dot(DOWNWIND), position.perp_dot(DOWNWIND));
        let drifted = |speed: DVec2| along_wind - speed * FRONT_SPEED * date;
        let front = self.fronts.at(drifted(DVec2::X) / DVec2::new(1.0, ELONGATION));
        let shower = self.showers.at(drifted(DVec2::new(0.7, 0.2)));
        // The squares of the weights sum to one, which keeps the spread of plain noise.
        let unrest = Fractal::cdf(0.92 * front + 0.39 * shower);
        // Every world opens on a fine day.
        lerp(0.3, unrest, smoothstep(0.7, 1.1, date.abs().min(2.0) as f32))
    }

    fn mix(&self, climate: LocalClimate, position: DVec2, height: f32, date: f64) -> Mix {
        let odds = &self.sky.weather;
        let temperature = climate.temperature(height, calendar::year_share(&self.sky, date));
        let frozen = smoothstep(2.0, -1.0, temperature);
        let [fog, cloudy, falling, storm] = [
            odds.fog,
            odds.cloudy,
            lerp(odds.rain, odds.snow, frozen),
            odds.storm * (1.0 - frozen),
        ]
        .map(|odds| odds * climate.rainfall);
        let total = (odds.clear + fog + cloudy + falling + storm).max(1e-6);
        let unrest = self.unrest(position, date);
        // How far a value is among the highest `odds`. A narrow band has narrow edges.
        let among = |value: f32, odds: f32| {
            let share = odds / total;
            let edge = BAND_EDGE.min(0.8 * share.min(1.0 - share)).max(0.0) + 1e-4;
            smoothstep(-edge, edge, value * 0.999 + 0.0005 - (1.0 - share))
        };
        let falling_share = among(unrest, falling + storm);
        Mix {
            fog: among(1.0 - unrest, fog),
            cloud: among(unrest, cloudy + falling + storm).max(falling_share),
            rain: falling_share * (1.0 - frozen),
            storm: among(unrest, storm).min(falling_share),
            snow: falling_share * frozen,
        }
    }

    /// The conditions that a `mix` gives, where the rain and snow of `lying` are on the ground.
    fn describe(
        &self,
        mix: Mix,
        lying: Mix,
        climate: LocalClimate,
        position: DVec2,
        height: f32,
        date: f64,
    ) -> Conditions {
        let mood = |index: f64| {
            let upwind = position - DOWNWIND * FRONT_SPEED * date;
            self.moods.at(upwind + DVec2::Y * 3e6 * index)
        };
        let humidity = smoothstep(0.0, 0.9, climate.rainfall);
        let fair_cloud = self.sky.clouds * lerp(0.1, 1.0, humidity) * (1.0 + 0.9 * mood(0.0));
        let from_dawn = (calendar::hour(date) - 5.8).abs();
        let mistiness = (2.0 * self.sky.weather.fog).min(1.0) * humidity;

        let year_share = calendar::year_share(&self.sky, date);
        let frost_line = climate.temperature(0.0, year_share) / LocalClimate::LAPSE_RATE;
        // Ground that is white all year is painted so, and a dry land gets little snow.
        let dryness = 1.0 - smoothstep(0.0, 0.4, climate.rainfall);
        let seasonal = frost_line + 1500.0 * dryness + self.snow_shift;
        let fresh = seasonal.min(height + lerp(FRESH_SNOW_REACH, -FRESH_SNOW_REACH, lying.snow));

        let breeze = 3.2 + 3.5 * mood(1.0) + 2.5 * mix.cloud + 1.5 * mix.rain + 9.0 * mix.storm;
        let (sine, cosine) = libm::sincosf(0.9 * mood(2.0));
        Conditions {
            cumulus: lerp(fair_cloud.clamp(0.0, 1.0), 0.8, mix.cloud),
            overcast: (mix.cloud * (1.0 - 0.12 * mix.storm)).max(0.7 * mix.fog),
            cirrus: smoothstep(-0.3, 0.3, mood(3.0)) * (3.0 * self.sky.clouds).min(1.0),
            storm: mix.storm,
            fog: mix.fog,
            mist: smoothstep(3.0, 0.7, from_dawn) * mistiness * smoothstep(8.0, 4.0, breeze),
            rain: mix.rain * lerp(0.6, 1.0, mix.storm),
            snow: mix.snow,
            wetness: lying.rain,
            snow_line: lerp(seasonal, fresh, smoothstep(0.0, 0.3, lying.snow)),
            wind: DOWNWIND.as_vec2().rotate(Vec2::new(cosine, sine))
                * (breeze * (1.0 - 0.8 * mix.fog)).max(0.3),
        }
    }
}
