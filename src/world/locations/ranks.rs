//! The ranks of settlements and of roads.

use crate::recipe::Roads;

/// The size of a settlement, from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SettlementRank {
    Farm,
    Hamlet,
    Village,
    Town,
}

impl SettlementRank {
    /// What a [`Place`](super::Place) calls it.
    pub fn name(self) -> &'static str {
        ["farm", "hamlet", "village", "town"][self as usize]
    }

    /// How far from its centre its houses stand, at most, in metres.
    pub fn radius(self) -> f64 {
        [36.0, 70.0, 130.0, 220.0][self as usize]
    }

    /// The radius of the yard, green or square at its centre, in metres.
    pub fn square_radius(self) -> f32 {
        [8.0, 6.5, 10.0, 19.0][self as usize]
    }
}

/// The importance of a road, from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RoadRank {
    Footpath,
    /// To a farm or a hamlet.
    Track,
    /// To a village.
    Lane,
    /// Between towns.
    Highway,
}

impl RoadRank {
    /// In metres.
    pub fn width(self, roads: &Roads) -> f32 {
        [0.33, 0.68, 0.86, 1.2][self as usize] * roads.width
    }

    /// As rise over run.
    pub(super) fn steepest(self, roads: &Roads) -> f32 {
        [2.4, 1.3, 1.1, 1.0][self as usize] * roads.steepest
    }

    /// The deepest water that it goes through rather than over, in metres.
    pub(super) fn ford_depth(self) -> f32 {
        [0.8, 0.6, 0.45, f32::MIN][self as usize]
    }

    /// How far beside it trees are cleared, in metres.
    pub(super) fn clearing(self) -> f32 {
        [1.2, 2.2, 3.0, 3.5][self as usize]
    }
}
