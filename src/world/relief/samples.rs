//! The land's shape on a grid, as erosion hands it to the later stages.

use glam::Vec2;

/// The wetness of ground that no erosion has shaped.
pub(super) const NEUTRAL_WETNESS: f32 = 0.45;

/// The height and soil at each sample of a grid, before channels are cut.
pub(crate) struct ReliefSamples {
    pub heights: Vec<f32>,
    /// The rise per metre along X and Z, of the eroded surface alone.
    pub slopes: Vec<Vec2>,
    /// How much land drains through, from 0 on a ridge to 1 in a stream bed.
    pub flow: Vec<f32>,
    /// From 0 on dry ridges to 1 in wet hollows.
    pub wetness: Vec<f32>,
    /// From 0 on scoured ground to 1 on deep deposits.
    pub sediment: Vec<f32>,
    /// From 0 on the floor of a main valley to 1 well clear of it.
    pub upland: Vec<f32>,
}

impl ReliefSamples {
    /// These heights with neutral soil and no slopes, for a world with erosion off.
    pub fn uneroded(heights: Vec<f32>) -> Self {
        let all = |value| vec![value; heights.len()];
        Self {
            slopes: vec![Vec2::ZERO; heights.len()],
            flow: all(0.0),
            wetness: all(NEUTRAL_WETNESS),
            sediment: all(0.0),
            upland: all(1.0),
            heights,
        }
    }
}
