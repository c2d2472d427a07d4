//! The plan of an inn's ground floor, which its model and its people both keep to.

use glam::Vec2;

use super::Structure;

/// Positions are in metres from the inn's middle: to the right and ahead, as seen from its front.
pub(crate) struct Taproom {
    /// The middle of the counter, which runs from front to back.
    pub bar: Vec2,
    /// The middle of each table. They leave a way clear from the door to the bar and the fire.
    pub tables: [Vec2; 4],
}

impl Taproom {
    /// How far the floor stands above the inn's foot, in metres.
    pub const FLOOR_HEIGHT: f32 = 0.16;

    pub fn of(inn: &Structure) -> Self {
        let half = 0.5 * Vec2::new(inn.size.x, inn.size.z);
        let tables = [(-0.42, 0.62), (0.5, 0.62), (0.5, -0.6), (0.0, -0.6)];
        Self {
            bar: Vec2::new(2.3 - half.x, -0.3 * half.y),
            tables: tables.map(|share| Vec2::from(share) * half),
        }
    }
}
