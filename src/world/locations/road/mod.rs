//! Roads between the villages of neighbouring squares.
//!
//! Two such squares agree on a *gate*, the point at which the road crosses their common edge. Each
//! square then finds, alone, a route from each of its gates to its village or to a route that it already
//! has, so its routes form a tree. A road is built only if both of its halves were found.
//!
//! A route is made in this order: `gate`, `cost_grid`, `pathfinding` (A*), `line` (smoothing in plan
//! view) and `profile` (heights and bridges). A `leg` of a network of roads is made from the same parts.

mod cost_grid;
mod gate;
mod leg;
mod line;
mod pathfinding;
mod profile;

use std::{ops::Range, sync::Arc};

use super::{Bridge, Location, LocationKind, ROAD_STAGE, Square, Strip, VILLAGE_STAGE};
use crate::{
    noise::Fractal,
    recipe::{Colour, Recipe},
    world::{World, cache::Cache, water::Water},
};
use cost_grid::CostGrid;
use glam::{DVec2, DVec3, I64Vec2, Vec3Swizzles};
pub(super) use leg::{Leg, LegEnd};
pub(in crate::world) use profile::lower_envelope;

/// The distance between the points of a road or a lane, in metres.
pub(super) const POINT_SPACING: f32 = 4.0;
/// The distance between the nodes of the cost grid, in metres.
const NODE_SPACING: f64 = 16.0;
/// How far beside a road and a bridge trees are cleared, in metres.
const ROAD_CLEARING: f32 = 3.5;
const BRIDGE_CLEARING: f32 = 12.0;
/// How many squares' routes are cached. A view needs those of about 50.
const CACHED_SQUARES: usize = 128;
/// The steps to a square's four neighbours.
const SIDES: [I64Vec2; 4] = [I64Vec2::X, I64Vec2::Y, I64Vec2::NEG_X, I64Vec2::NEG_Y];

/// Rounds the width of a square, in metres, so that nodes of the cost grid lie on its edges.
pub(super) fn round_to_node_spacing(width: f32) -> f64 {
    (f64::from(width) / NODE_SPACING).round() * NODE_SPACING
}

/// The kind of location for roads. Its squares are those of the villages.
pub(super) struct RoadKind {
    spacing: f64,
    cost_noise: Fractal,
    routes: Cache<I64Vec2, Vec<Route>>,
}

/// A path from the centre of a village to a gate, or to the end of a lane.
pub(super) struct Route {
    pub points: Vec<DVec3>,
    /// The side of the square that it leads to. A lane has none.
    side: Option<I64Vec2>,
    /// Where it leaves an earlier route, whose points it shares up to there. For a lane, its own end.
    fork: Fork,
    bridges: Vec<BridgeSpan>,
}

/// A junction, as the index of a route and the index of a point on it.
#[derive(Clone, Copy)]
struct Fork {
    route: usize,
    point: usize,
}

/// The part of a route that a bridge carries.
struct BridgeSpan {
    /// Indices into the route's points, with both ends of the deck included.
    points: Range<usize>,
    water_level: f32,
}

/// Makes some level ground cost more than the rest, so that roads wander across a plain.
pub(super) fn cost_noise(recipe: &Recipe) -> Fractal {
    Fractal::new(recipe.seed.named("going"), 330.0, 2)
}

impl RoadKind {
    pub fn new(recipe: &Recipe, spacing: f64) -> Self {
        Self {
            spacing,
            cost_noise: cost_noise(recipe),
            routes: Cache::with_capacity(CACHED_SQUARES),
        }
    }

    /// A square's lanes, followed by a route to each gate that can be reached, whether or not the
    /// neighbour reaches it too. Cached.
    fn candidate_routes(&self, world: &World, cell: I64Vec2) -> Arc<Vec<Route>> {
        self.routes.get_or_insert_with(cell, || {
            let square = world.square(ROAD_STAGE, cell);
            let Some(village) = world.location_in_square(VILLAGE_STAGE, cell) else {
                return Vec::new();
            };
            let lanes = village.centrelines.iter().enumerate().map(|(index, lane)| Route {
                points: lane.clone(),
                side: None,
                fork: Fork { route: index, point: lane.len() - 1 },
                bridges: Vec::new(),
            });
            let mut routes: Vec<_> = lanes.collect();
            let mut cost_grid = None;
            for side in SIDES {
                let Some(gate) = gate::choose_gate(&square, side) else { continue };
                let cost_grid = cost_grid
                    .get_or_insert_with(|| CostGrid::new(&square, &village, &self.cost_noise));
                if let Some(route) = route_to_gate(&square, cost_grid, &routes, gate, side) {
                    routes.push(route);
                }
            }
            routes
        })
    }
}

impl LocationKind for RoadKind {
    fn name(&self) -> &str {
        "road"
    }

    fn spacing(&self) -> f64 {
        self.spacing
    }

    fn plan(&self, square: &Square) -> Option<Location> {
        let routes = self.candidate_routes(square.world, square.cell);
        let neighbour_reaches_gate = |side: I64Vec2| {
            let neighbours_routes = self.candidate_routes(square.world, square.cell + side);
            neighbours_routes.iter().any(|route| route.side == Some(-side))
        };
        let mut roads = Location::new("", routes.first()?.points[0]);
        // How many points of each route are built: all if the neighbour has the other half, or else
        // as many as its branches need. Branches come later in the list, so go backward.
        let mut built_points = vec![0; routes.len()];
        for (index, route) in routes.iter().enumerate().rev() {
            if route.side.is_some_and(neighbour_reaches_gate) {
                built_points[index] = route.points.len();
                roads.centrelines.push(route.points.clone());
            }
            if built_points[index] > 0 {
                let of_trunk = &mut built_points[route.fork.route];
                *of_trunk = usize::max(*of_trunk, route.fork.point + 1);
            }
        }
        let recipe = &square.world.scaled_recipe;
        let stone_at = |position| recipe.biomes[square.probe(position).biome].landmarks.stone;
        for (route, point_count) in routes.iter().zip(built_points) {
            route.lay(recipe, &mut roads, point_count, stone_at);
        }
        (!roads.centrelines.is_empty()).then_some(roads)
    }
}

impl World {
    /// The centreline of each road that leaves a square's village, all the way to the next village.
    pub(in crate::world) fn roads_from(&self, cell: I64Vec2) -> Vec<Vec<DVec3>> {
        if let Some(network) = self.network() {
            return network.roads_from(self, cell);
        }
        let half_roads = |cell| {
            self.location_in_square(ROAD_STAGE, cell)
                .map_or_else(Vec::new, |roads| roads.centrelines.clone())
        };
        let centre = self.square(ROAD_STAGE, cell).centre();
        let whole_roads = half_roads(cell).into_iter().filter_map(|mut road| {
            let gate = road.pop()?;
            let toward_gate = |side: &I64Vec2| side.as_dvec2().dot(gate.xz() - centre);
            let side =
                SIDES.into_iter().max_by(|a, b| toward_gate(a).total_cmp(&toward_gate(b)))?;
            let far_half =
                half_roads(cell + side).into_iter().find(|half| half.last() == Some(&gate))?;
            road.extend(far_half.into_iter().rev());
            Some(road)
        });
        whole_roads.collect()
    }
}

/// Finds, smooths and grades a route that branches off one of `routes` and ends at `gate`.
fn route_to_gate(
    square: &Square,
    cost_grid: &CostGrid,
    routes: &[Route],
    gate: DVec3,
    side: I64Vec2,
) -> Option<Route> {
    let settings = &square.world.scaled_recipe.roads;
    let (fork, nodes) = pathfinding::find_path(cost_grid, routes, settings, gate, side)?;
    let trunk = &routes[fork.route].points;
    let line = line::smooth_centreline(cost_grid, trunk, fork.point, &nodes, gate.xz());
    let start_heights = line::heights_on_trunk(&line, trunk, fork.point, settings.width);
    if line::collides(&line, start_heights.len(), routes, settings.width) {
        return None;
    }
    let (branch, mut bridges) =
        profile::fit_heights(square, &line, &start_heights, gate, settings.steepest)?;
    // Count from the village's centre rather than from the fork.
    for BridgeSpan { points, .. } in &mut bridges {
        *points = points.start + fork.point..points.end + fork.point;
    }
    let points = [&trunk[..=fork.point], &branch[1..]].concat();
    Some(Route { points, side: Some(side), fork, bridges })
}

impl Route {
    /// A route that keeps to `line` whatever the `land` there, unless that is all water.
    pub fn along(line: &[DVec2], land: &[(f32, Water)], max_grade: f32) -> Option<Self> {
        let (points, bridges) = profile::force_heights(line, land, max_grade)?;
        Some(Self { points, side: None, fork: Fork { route: 0, point: 0 }, bridges })
    }

    /// Adds its strips and bridges to `roads`, from its fork up to its first `point_count` points.
    pub fn lay(
        &self,
        recipe: &Recipe,
        roads: &mut Location,
        point_count: usize,
        stone_at: impl Fn(DVec2) -> Colour,
    ) {
        let width = recipe.roads.width;
        for end in self.fork.point + 1..point_count {
            let strip = Strip::line(self.points[end - 1], self.points[end], width);
            let is_bridged =
                self.bridges.iter().any(|span| span.points.start < end && end < span.points.end);
            roads.lay(if is_bridged {
                strip.cleared(BRIDGE_CLEARING)
            } else {
                strip.cleared(ROAD_CLEARING).levelled().paved_as_road()
            });
        }
        for span in self.bridges.iter().filter(|span| span.points.end <= point_count) {
            let deck = self.points[span.points.clone()].to_vec();
            let stone = stone_at(deck[0].xz());
            roads.bridges.push(Bridge {
                deck,
                half_width: 0.5 * width,
                water_level: span.water_level,
                stone,
            });
        }
    }
}
