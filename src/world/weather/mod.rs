//! Weather, as a pure function of place and date.
//!
//! A *date* is in days since midnight on the first day. The `calendar` turns it into a season and the
//! sun's place. `fronts` travel over the land, and its `climate` decides what they bring.

pub(crate) mod calendar;
mod climate;
mod conditions;
mod fronts;
mod lightning;
#[cfg(test)]
mod tests;

pub use calendar::Season;
pub(crate) use climate::LocalClimate;
pub use conditions::{Conditions, Weather};
pub(crate) use fronts::Forecaster;
use glam::DVec3;
pub(crate) use lightning::Strike;

use super::{World, clamp_to_extent};

impl World {
    /// The weather at a point in world metres, `date` days after midnight on the first day.
    pub fn weather(&self, point: DVec3, date: f64) -> Conditions {
        let position = clamp_to_extent(glam::DVec2::new(point.x, point.z));
        let climate = self.local_climate(position);
        Forecaster::new(&self.recipe).conditions(climate, position, point.y as f32, date)
    }
}
