//! The plan of one district, whose legs are routed as they are asked for.

use std::sync::OnceLock;

use glam::{DVec2, DVec3, I64Vec2, Vec3Swizzles};

use super::{Network, parcels::FieldBlock, sites::Site, waypoint::Waypoint};
use crate::{
    noise::Bounds,
    world::{
        World,
        locations::{RoadRank, road::Leg},
    },
};

/// How far inside a leg's bounds it may join another, in metres: clear of the rim of its cost grid.
const JUNCTION_MARGIN: f64 = 64.0;

pub(in crate::world::locations) struct District {
    pub(super) cell: I64Vec2,
    pub sites: Vec<Site>,
    pub(super) waypoints: Vec<Waypoint>,
    /// Each leads toward the town. A road's legs follow one another, after those of any road that it joins.
    pub(super) legs: Vec<LegPlan>,
    pub(super) blocks: Vec<FieldBlock>,
}

pub(super) struct LegPlan {
    pub rank: RoadRank,
    /// The index of the waypoint that it starts at.
    pub from: usize,
    pub to: LegGoal,
    /// The positions of its nodes.
    pub rough_line: Vec<DVec2>,
    /// It keeps within these.
    pub bounds: Bounds,
    pub routed: OnceLock<RoutedLeg>,
}

#[derive(Clone, Copy)]
pub(super) enum LegGoal {
    Waypoint(usize),
    /// Any point of the earlier leg at this index.
    Trunk(usize),
}

pub(super) struct RoutedLeg {
    pub leg: Leg,
    /// The index of the point of its trunk that it ends at, if it has one.
    pub junction: usize,
}

impl District {
    /// The settlement in a square, if there is one.
    pub fn site_in(&self, square: I64Vec2) -> Option<&Site> {
        self.sites.iter().find(|site| site.square == square)
    }

    /// The exact centre of one of its settlements.
    pub fn centre_of(&self, world: &World, site: &Site) -> DVec3 {
        self.waypoints[site.waypoint].position(world)
    }

    /// The legs that may reach into `bounds`, routed.
    pub fn legs_near(&self, world: &World, network: &Network, bounds: Bounds) -> Vec<&Leg> {
        self.indices_near(bounds).map(|index| &self.routed(world, network, index).leg).collect()
    }

    pub(super) fn indices_near(&self, bounds: Bounds) -> impl Iterator<Item = usize> {
        (0..self.legs.len()).filter(move |&index| self.legs[index].bounds.overlaps(bounds))
    }

    /// Routes the leg at `index`, and its trunk before it, unless that has been done.
    pub(super) fn routed(&self, world: &World, network: &Network, index: usize) -> &RoutedLeg {
        let plan = &self.legs[index];
        plan.routed.get_or_init(|| {
            let (indices, ends): (Vec<_>, Vec<_>) = match plan.to {
                LegGoal::Waypoint(to) => (vec![0], vec![self.waypoints[to].leg_end(world)]),
                LegGoal::Trunk(trunk) => {
                    let inner = plan.bounds.grown(-JUNCTION_MARGIN);
                    let junctions = self.routed(world, network, trunk).leg.junctions();
                    let mut within: Vec<_> =
                        junctions.filter(|(_, end)| inner.contains(end.position.xz())).collect();
                    // The bounds always hold the start of the trunk.
                    if within.is_empty() {
                        within.push((0, self.waypoints[self.legs[trunk].from].leg_end(world)));
                    }
                    within.into_iter().unzip()
                }
            };
            let start = self.waypoints[plan.from].leg_end(world);
            let aim = plan.rough_line[plan.rough_line.len() - 1];
            let leg =
                Leg::route(world, plan.rank, (start, &ends, aim), plan.bounds, &network.cost_noise);
            RoutedLeg { junction: indices[leg.reached], leg }
        })
    }

    /// The index of the next waypoint after the leg at `index`, on the way to the town.
    pub(super) fn waypoint_after(&self, index: usize) -> usize {
        match self.legs[index].to {
            LegGoal::Waypoint(waypoint) => waypoint,
            LegGoal::Trunk(trunk) => self.waypoint_after(trunk),
        }
    }

    /// The settlement whose hub is the waypoint at an index, if any.
    pub(super) fn site_at(&self, waypoint: usize) -> Option<&Site> {
        self.sites.iter().find(|site| site.waypoint == waypoint)
    }

    /// The centreline from a waypoint toward the town, as far as the next settlement or the last
    /// waypoint, and the index of the waypoint there.
    pub(super) fn follow(
        &self,
        world: &World,
        network: &Network,
        from: usize,
    ) -> (Vec<DVec3>, usize) {
        let mut points = vec![self.waypoints[from].position(world)];
        let mut waypoint = from;
        while let Some(mut index) = self.waypoints[waypoint].onward {
            let mut first = 0;
            waypoint = loop {
                let routed = self.routed(world, network, index);
                points.extend(&routed.leg.points[first + 1..]);
                match self.legs[index].to {
                    LegGoal::Waypoint(waypoint) => break waypoint,
                    LegGoal::Trunk(trunk) => (index, first) = (trunk, routed.junction),
                }
            };
            if self.site_at(waypoint).is_some() {
                break;
            }
        }
        (points, waypoint)
    }
}
