//! The land's shape on a grid, as one stage hands it to the next.

use glam::Vec2;

/// The land's broad shape on a grid.
pub(crate) struct Relief {
    pub heights: Vec<f32>,
    /// The rise per metre along X and Z.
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

impl Relief {
    /// Land that water has not worked.
    pub fn unworn(heights: Vec<f32>) -> Self {
        let all = |value| vec![value; heights.len()];
        let slopes = vec![Vec2::ZERO; heights.len()];
        Self {
            slopes,
            flow: all(0.0),
            wetness: all(0.45),
            sediment: all(0.0),
            upland: all(1.0),
            heights,
        }
    }
}
