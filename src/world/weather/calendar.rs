//! The seasons, and the paths of the sun and the moon.

use std::f64::consts::TAU;

use glam::Vec3;
use serde::{Deserialize, Serialize};

use crate::recipe::Sky;

/// The share of the year, from the start of spring, at which the first day begins: early summer.
const FIRST_DAY: f64 = 0.28;
/// In radians: that of a warm temperate land. `shaders/sky/sky.wgsl` turns the stars to match.
const LATITUDE: f32 = 0.61;
/// The sun's greatest declination, in radians. It is less than Earth's, so that no day is very short.
const AXIAL_TILT: f32 = 0.3;
/// The days from one full moon to the next.
const MONTH: f64 = 8.0;

/// A quarter of the year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Season {
    /// Leaves bud, and flowers open.
    Spring,
    /// The sun is highest, and the snow line too.
    Summer,
    /// Leaves turn and fall.
    Autumn,
    /// Trees are bare, and snow lies low.
    Winter,
}

impl Season {
    pub(crate) const ALL: [Self; 4] = [Self::Spring, Self::Summer, Self::Autumn, Self::Winter];

    /// The season at a share of the year.
    pub(crate) fn at(year_share: f32) -> Self {
        Self::ALL[(4.0 * year_share) as usize % 4]
    }

    /// The first whole day, counting from 0, that is nearest to its middle.
    pub(crate) fn middle_day(self, sky: &Sky) -> f64 {
        let share = ((f64::from(self as u8) + 0.5) / 4.0 - FIRST_DAY).rem_euclid(1.0);
        (share * f64::from(sky.year)).floor()
    }
}

/// How far through its year a date is, from 0 at the start of spring to 1 at the end of winter.
pub(crate) fn year_share(sky: &Sky, date: f64) -> f32 {
    (date / f64::from(sky.year) + FIRST_DAY).rem_euclid(1.0) as f32
}

/// From −1 at midwinter to 1 at midsummer.
pub(crate) fn summeriness(year_share: f32) -> f32 {
    libm::sinf(TAU as f32 * (year_share - 0.125))
}

/// The time of day, from 0 to 24.
pub(crate) fn hour(date: f64) -> f32 {
    (24.0 * date.rem_euclid(1.0)) as f32
}

/// The unit vector toward the sun.
pub(crate) fn to_sun(sky: &Sky, date: f64) -> Vec3 {
    let declination = AXIAL_TILT * summeriness(year_share(sky, date));
    let (east, up) = libm::sincos(TAU * (0.5 - date.rem_euclid(1.0)));
    let at_equator = Vec3::new(east as f32, up as f32, -libm::tanf(declination)).normalize();
    let (sine, cosine) = libm::sincosf(LATITUDE);
    let Vec3 { x, y, z } = at_equator;
    Vec3::new(x, y * cosine - z * sine, y * sine + z * cosine)
}

/// How far through its month the moon is, from 0 when full, through 0.5 when new, to 1.
pub(crate) fn moon_phase(date: f64) -> f32 {
    (date / MONTH - 0.2).rem_euclid(1.0) as f32
}
