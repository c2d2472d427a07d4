//! Roads between the villages of neighbouring squares.
//!
//! Two such squares agree on one `gate` in their common edge. Each then drafts, alone, a route from
//! each of its gates to its village or to a route that it already has, so its roads form a tree.
//! A road is built only if both of its halves were found.

mod cost_grid;
mod gate;
mod line;
mod pathfinding;
mod profile;

use std::{ops::Range, sync::Arc};

use super::{Bridge, Location, LocationKind, ROADS, Square, Strip, VILLAGES};
use crate::{
    noise::Fractal,
    recipe::Recipe,
    world::{World, cache::Cache},
};
use cost_grid::Terrain;
use glam::{DVec3, I64Vec2, Vec3Swizzles};

/// The metres between the points of a road or a lane, and between the nodes that are searched.
pub(super) const STEP: f32 = 4.0;
const CELL: f64 = 16.0;
/// A view needs those of about 50 squares.
const CACHED_DRAFTS: usize = 128;
const SIDES: [I64Vec2; 4] = [I64Vec2::X, I64Vec2::Y, I64Vec2::NEG_X, I64Vec2::NEG_Y];

/// The nearest width of a square that puts nodes on its edges.
pub(super) fn whole_cells(spacing: f32) -> f64 {
    (f64::from(spacing) / CELL).round() * CELL
}

pub(super) struct Network {
    spacing: f64,
    /// Makes some level ground cost more than the rest, so that roads wander across a plain.
    going: Fractal,
    drafts: Cache<I64Vec2, Vec<Route>>,
}

/// A way from the middle of a village to a gate, or to the end of a lane.
struct Route {
    points: Vec<DVec3>,
    /// The side of the square that it leads to. A lane has none.
    side: Option<I64Vec2>,
    /// Where it leaves an earlier route. It shares that one's points up to there.
    fork: Fork,
    spans: Vec<Span>,
}

/// One point of one route.
#[derive(Clone, Copy)]
struct Fork {
    route: usize,
    point: usize,
}

/// The points that a bridge carries, both ends included, and the level of the water under it.
struct Span {
    points: Range<usize>,
    level: f32,
}

impl Network {
    pub fn new(recipe: &Recipe, spacing: f64) -> Self {
        let going = Fractal::new(recipe.seed.named("going"), 330.0, 2);
        Self { spacing, going, drafts: Cache::holding(CACHED_DRAFTS) }
    }

    /// A square's lanes, and then a route to each of its gates that can be reached.
    fn draft(&self, world: &World, cell: I64Vec2) -> Arc<Vec<Route>> {
        self.drafts.get(cell, || {
            let square = world.square(ROADS, cell);
            let Some(village) = world.location(VILLAGES, cell) else { return Vec::new() };
            let lanes = village.ways.iter().enumerate().map(|(route, lane)| Route {
                points: lane.clone(),
                side: None,
                fork: Fork { route, point: lane.len() - 1 },
                spans: Vec::new(),
            });
            let (mut routes, mut terrain): (Vec<_>, _) = (lanes.collect(), None);
            for side in SIDES {
                let Some(gate) = gate::choose(&square, side) else { continue };
                let terrain =
                    terrain.get_or_insert_with(|| Terrain::survey(&square, &village, &self.going));
                routes.extend(route(&square, terrain, &routes, gate, side));
            }
            routes
        })
    }
}

impl LocationKind for Network {
    fn name(&self) -> &str {
        "road"
    }

    fn spacing(&self) -> f64 {
        self.spacing
    }

    fn plan(&self, square: &Square) -> Option<Location> {
        let (world, routes) = (square.world, self.draft(square.world, square.cell));
        let is_met = |side: I64Vec2| {
            self.draft(world, square.cell + side).iter().any(|route| route.side == Some(-side))
        };
        let mut roads = Location::new("", routes.first()?.points[0]);
        // How much of each route is built: all if it is met, or else what its branches need.
        let mut lengths = vec![0; routes.len()];
        for (index, route) in routes.iter().enumerate().rev() {
            if route.side.is_some_and(is_met) {
                lengths[index] = route.points.len();
                roads.ways.push(route.points.clone());
            }
            if lengths[index] > 0 {
                lengths[route.fork.route] = lengths[route.fork.route].max(route.fork.point + 1);
            }
        }
        for (route, length) in routes.iter().zip(lengths) {
            lay(square, &mut roads, route, length);
        }
        (!roads.ways.is_empty()).then_some(roads)
    }
}

impl World {
    /// Each road of a square, whole, from the middle of its village to that of the next.
    pub(crate) fn roads_from(&self, cell: I64Vec2) -> Vec<Vec<DVec3>> {
        let ways =
            |cell| self.location(ROADS, cell).map_or_else(Vec::new, |roads| roads.ways.clone());
        let centre = self.square(ROADS, cell).centre();
        let whole = ways(cell).into_iter().filter_map(|mut way| {
            let gate = way.pop()?;
            let out = |side: &I64Vec2| side.as_dvec2().dot(gate.xz() - centre);
            let side = SIDES.into_iter().max_by(|a, b| out(a).total_cmp(&out(b)))?;
            let rest = ways(cell + side).into_iter().find(|other| other.last() == Some(&gate))?;
            way.extend(rest.into_iter().rev());
            Some(way)
        });
        whole.collect()
    }
}

fn route(
    square: &Square,
    terrain: &Terrain,
    routes: &[Route],
    gate: DVec3,
    side: I64Vec2,
) -> Option<Route> {
    let settings = &square.world.plan.roads;
    let (fork, nodes) = pathfinding::find(terrain, routes, settings, gate, side)?;
    let trunk = &routes[fork.route].points;
    let line = line::smoothed(terrain, trunk, fork.point, &nodes, gate.xz());
    let shared = line::shared_stretch(&line, routes, fork, settings.width)?;
    let (points, mut spans) = profile::grade(square, &line, &shared, gate, settings.steepest)?;
    for Span { points, .. } in &mut spans {
        *points = points.start + fork.point..points.end + fork.point;
    }
    Some(Route {
        points: [&trunk[..=fork.point], &points[1..]].concat(),
        side: Some(side),
        fork,
        spans,
    })
}

/// Lays what is a route's own, out of its first `length` points.
fn lay(square: &Square, roads: &mut Location, route: &Route, length: usize) {
    let (recipe, width) = (&square.world.plan, square.world.plan.roads.width);
    for last in route.fork.point + 1..length {
        let strip = Strip::line(route.points[last - 1], route.points[last], width).cleared(3.5);
        let is_bridged =
            route.spans.iter().any(|span| span.points.start < last && last < span.points.end);
        roads.lay(if is_bridged { strip.cleared(12.0) } else { strip.levelled().trodden() });
    }
    for span in route.spans.iter().filter(|span| span.points.end <= length) {
        let deck = route.points[span.points.clone()].to_vec();
        let stone = recipe.biomes[square.probe(deck[0].xz()).biome].landmarks.stone;
        roads.bridges.push(Bridge {
            deck,
            half_width: 0.5 * width,
            water_level: span.level,
            stone,
        });
    }
}
