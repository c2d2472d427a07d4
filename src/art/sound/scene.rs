//! The scene: all that the voices know of the place, the weather and the time.

use glam::Vec2;

use super::{
    stereo::pan,
    survey::{Emitter, Surroundings, Underfoot},
};
use crate::{
    Conditions,
    noise::curve::{lerp, smoothstep},
    recipe::Sky,
    world::weather::calendar,
};

/// What a listener is among. Each number is from 0 to 1 unless it has a unit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scene {
    pub(super) around: Surroundings,
    /// The way that the listener faces, along X and Z.
    pub(super) facing: Vec2,
    /// The wind's velocity in the open, in metres a second.
    pub(super) wind: Vec2,
    pub(super) rain: f32,
    pub(super) snow: f32,
    /// How wet the ground is.
    pub(super) wetness: f32,
    /// The day's mean, in °C.
    pub(super) temperature: f32,
    /// From 0 at night to 1 from first light.
    pub(super) daylight: f32,
    /// 1 at dawn, less at dusk, and 0 while the sun is high.
    pub(super) chorus: f32,
}

impl Scene {
    /// The scene at a `date` in days, for a listener who is `facing` along X and Z.
    pub fn new(
        mut around: Surroundings,
        weather: Conditions,
        sky: &Sky,
        date: f64,
        facing: Vec2,
    ) -> Self {
        let is_in_the_open = around.enclosure < 0.5;
        let is_snowy = is_in_the_open && around.surface_height > weather.snow_line;
        if is_snowy && around.underfoot != Underfoot::Water {
            around.underfoot = Underfoot::Snow;
        }
        let sun_height = calendar::to_sun(sky, date).y;
        let year_share = calendar::year_share(sky, date);
        let chorus_strength = if calendar::hour(date) < 12.0 { 1.0 } else { 0.35 };
        Self {
            around,
            facing,
            wind: weather.wind,
            rain: weather.rain,
            snow: weather.snow,
            wetness: weather.wetness,
            temperature: around.climate.temperature(around.surface_height, year_share),
            daylight: smoothstep(-0.2, -0.04, sun_height),
            chorus: chorus_strength * smoothstep(0.5, 0.2, sun_height),
        }
    }

    /// The gains of the two ears for a sound from a `direction` along X and Z. One from behind is quieter.
    pub(super) fn gains_toward(&self, direction: Vec2) -> Vec2 {
        let behind = (-direction.dot(self.facing)).max(0.0);
        pan(direction.dot(self.facing.perp())) * (1.0 - 0.2 * behind)
    }

    /// The gains of the two ears for an emitter.
    pub(super) fn gains_of(&self, emitter: Emitter) -> Vec2 {
        emitter.level * self.gains_toward(emitter.direction)
    }

    /// From 1 in fair weather to 0 in rain, snow or a gale, when animals fall silent.
    pub(super) fn fairness(&self) -> f32 {
        smoothstep(0.65, 0.0, self.rain + self.snow) * smoothstep(14.0, 7.0, self.wind.length())
    }

    /// Moves toward `target` for some `seconds`. What only decides the next call or step changes at once.
    pub(super) fn ease_toward(&mut self, target: &Self, seconds: f32) {
        /// The time constants of a turn of the head and of any other change, in seconds.
        const TURNING: f32 = 0.05;
        const CHANGING: f32 = 0.4;
        // The offset keeps a number that eases toward zero from becoming subnormal, which is slow.
        let ease = |from: f32, to: f32| lerp(from, to + 1e-12, seconds / CHANGING);
        let ease_both = |from: Vec2, to: Vec2| Vec2::new(ease(from.x, to.x), ease(from.y, to.y));
        let ease_emitter = |from: Emitter, to: Emitter| Emitter {
            level: ease(from.level, to.level),
            direction: ease_both(from.direction, to.direction),
        };
        let (from, to) = (self.around, target.around);
        *self = Self {
            around: Surroundings {
                exposure: ease(from.exposure, to.exposure),
                broadleaves: ease(from.broadleaves, to.broadleaves),
                conifers: ease(from.conifers, to.conifers),
                greenery: ease(from.greenery, to.greenery),
                land: ease(from.land, to.land),
                stream: ease_emitter(from.stream, to.stream),
                cave_stream: ease_emitter(from.cave_stream, to.cave_stream),
                waterfall: ease_emitter(from.waterfall, to.waterfall),
                surf: ease_emitter(from.surf, to.surf),
                enclosure: ease(from.enclosure, to.enclosure),
                submersion: ease(from.submersion, to.submersion),
                ..to
            },
            facing: self.facing.lerp(target.facing, seconds / TURNING),
            wind: ease_both(self.wind, target.wind),
            rain: ease(self.rain, target.rain),
            temperature: ease(self.temperature, target.temperature),
            ..*target
        };
    }
}
