//! The kind of location that lays a network's roads on the land, with a signpost at each junction.

use std::sync::Arc;

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};

use super::{
    Network,
    district::{District, LegGoal},
    waypoint::Role,
};
use crate::world::{
    World,
    locations::{Form, Location, LocationKind, Sign, Square, Structure, at_height},
};

const SIGNPOST_SIZE: Vec3 = Vec3::new(0.14, 2.5, 0.14);
/// How many points along a road a sign points at.
const SIGHT_POINTS: usize = 5;

pub(in crate::world::locations) struct NetworkRoadKind(pub Arc<Network>);

impl LocationKind for NetworkRoadKind {
    fn name(&self) -> &str {
        "road"
    }

    fn spacing(&self) -> f64 {
        self.0.square_width
    }

    fn plan(&self, square: &Square) -> Option<Location> {
        let (world, bounds) = (square.world, square.bounds());
        let mut roads = Location::new("", at_height(square.centre(), 0.0));
        for district in self.0.districts_near(world, bounds) {
            for index in district.indices_near(bounds) {
                let routed = district.routed(world, &self.0, index);
                let branch = &routed.leg.points;
                routed.leg.lay_within(world, bounds, &mut roads);
                if let LegGoal::Trunk(trunk) = district.legs[index].to
                    && bounds.contains(branch[branch.len() - 1].xz())
                {
                    let along = &district.routed(world, &self.0, trunk).leg;
                    let ahead = (routed.junction + SIGHT_POINTS).min(along.points.len() - 1);
                    let behind = routed.junction.saturating_sub(SIGHT_POINTS);
                    let ways = [
                        (along.points[ahead], district.name_ahead(trunk)),
                        (along.points[behind], district.name_behind(world, trunk)),
                    ];
                    let half_width = 0.5 * along.rank.width(&world.scaled_recipe.roads);
                    let own = district.name_behind(world, index);
                    add_signpost(&mut roads, (branch, own), ways.into(), half_width);
                }
            }
        }
        (!roads.centrelines.is_empty()).then_some(roads)
    }
}

impl District {
    /// The name of the last settlement on the way on from a leg, which is mostly the town.
    fn name_ahead(&self, leg: usize) -> Option<String> {
        let next =
            |&waypoint: &usize| self.waypoints[waypoint].onward.map(|leg| self.waypoint_after(leg));
        let waypoints = std::iter::successors(Some(self.waypoint_after(leg)), next);
        waypoints.filter_map(|waypoint| self.site_at(waypoint)).last().map(|site| site.name.clone())
    }

    /// The name of the first settlement or peak on the way back from a leg.
    fn name_behind(&self, world: &World, leg: usize) -> Option<String> {
        let from = self.legs[leg].from;
        let waypoint = &self.waypoints[from];
        match waypoint.role {
            Role::Hub(_) => self.site_at(from).map(|site| site.name.clone()),
            Role::Summit => Some(world.peak_name(waypoint.rough_position)),
            Role::Gate(_) => None,
            Role::Through => self.name_behind(world, leg - 1),
        }
    }
}

/// Adds a signpost where a `branch` ends, across the road that it joins, which is `half_width` metres to
/// its edge. The branch and each of the other `ways`, given as a point on it, gets an arm if it has a name.
pub(in crate::world::locations) fn add_signpost(
    roads: &mut Location,
    (branch, name): (&[DVec3], Option<String>),
    mut ways: Vec<(DVec3, Option<String>)>,
    half_width: f32,
) {
    let junction = branch[branch.len() - 1];
    let toward = |point: DVec3| (point - junction).xz().as_vec2().normalize_or_zero();
    let back = branch[branch.len().saturating_sub(1 + SIGHT_POINTS)];
    let across = (toward(ways[0].0) - toward(ways[1].0)).normalize_or(Vec2::X).perp();
    let away = if across.dot(toward(back)) > 0.0 { -across } else { across };
    let foot = junction + at_height((away * (half_width + 0.6)).as_dvec2(), 0.0);
    ways.push((back, name));
    let signs =
        ways.into_iter().filter(|&(point, _)| point != junction).filter_map(|(point, text)| {
            Some(Sign { post: foot.xz(), direction: toward(point), text: text? })
        });
    let count = roads.signs.len();
    roads.signs.extend(signs);
    if roads.signs.len() > count {
        roads.build(Structure::new(Form::Signpost, foot, SIGNPOST_SIZE));
    }
}
