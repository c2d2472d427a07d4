//! Waypoints: the nodes at which legs meet, and the exact spots that they settle on.

use std::sync::OnceLock;

use glam::{DVec2, DVec3, I64Vec2, Vec2};

use crate::{
    noise::{Bounds, Grid, curve::smoothstep},
    world::{
        SampledArea, World,
        locations::{SettlementRank, at_height, road::LegEnd},
    },
};

/// How far a waypoint may move from its node along each axis, in metres.
pub(super) const MAX_SHIFT: f64 = 56.0;
/// The distance between the spots that are tried, in metres.
const SPOT_SPACING: f64 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// The centre of a settlement.
    Hub(SettlementRank),
    /// With the step to the district beyond it.
    Gate(I64Vec2),
    Summit,
    /// A road only passes through.
    Through,
}

pub(super) struct Waypoint {
    pub role: Role,
    /// That of its node.
    pub rough_position: DVec2,
    /// The direction in which its road goes on toward the town, or zero if any will do.
    pub heading: Vec2,
    /// The index of the leg that leaves it that way.
    pub onward: Option<usize>,
    position: OnceLock<DVec3>,
}

impl Waypoint {
    pub fn new(role: Role, rough_position: DVec2, heading: Vec2) -> Self {
        Self { role, rough_position, heading, onward: None, position: OnceLock::new() }
    }

    pub fn gate_side(&self) -> Option<I64Vec2> {
        if let Role::Gate(side) = self.role { Some(side) } else { None }
    }

    /// Its exact position. That depends only on its node and its role, so two districts agree on a gate's.
    pub fn position(&self, world: &World) -> DVec3 {
        *self.position.get_or_init(|| {
            let spot = self.best_spot(world);
            let land = world.sample_natural(&Grid::point(spot));
            let water = land.water[0];
            at_height(spot, water.surface().map_or(land.heights[0], |level| level + 0.5))
        })
    }

    pub fn leg_end(&self, world: &World) -> LegEnd {
        let level_for = if let Role::Hub(rank) = self.role { rank.square_radius() } else { 2.0 };
        LegEnd { position: self.position(world), heading: self.heading, level_for }
    }

    /// The highest spot for a summit. For the rest it is the gentlest dry one, which is near the node.
    fn best_spot(&self, world: &World) -> DVec2 {
        let room = if let Role::Hub(rank) = self.role { rank.square_radius() + 6.0 } else { 9.0 };
        let reach =
            MAX_SHIFT + (f64::from(room) / SPOT_SPACING).ceil() * SPOT_SPACING + SPOT_SPACING;
        let grid = Grid::covering(Bounds::around(self.rough_position.round(), reach), SPOT_SPACING)
            .with_detail(SPOT_SPACING);
        let area = SampledArea::new(&grid, world.sample_natural(&grid));
        let mut best = (f32::MAX, self.rough_position);
        area.grid.for_each_within(
            Bounds::around(self.rough_position, MAX_SHIFT - 1.0),
            |at, spot| {
                let mut cost = -area.land.heights[at];
                if self.role != Role::Summit {
                    let (mut total, mut count) = (0.0, 0.0);
                    area.grid.for_each_within(Bounds::around(spot, room.into()), |other, _| {
                        let wetness = smoothstep(-1.3, 0.0, area.land.water[other].depth);
                        total += area.slopes[other].length() + 3.0 * wetness;
                        count += 1.0;
                    });
                    cost = total / count + 0.001 * spot.distance(self.rough_position) as f32;
                }
                if cost < best.0 {
                    best = (cost, spot);
                }
            },
        );
        best.1
    }
}
