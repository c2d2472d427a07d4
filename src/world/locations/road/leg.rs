//! A leg: one stretch of a road in a network, routed in detail between two points that are already chosen.

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use super::{BridgeSpan, POINT_SPACING, cost_grid::CostGrid, line, pathfinding, profile};
use crate::{
    noise::{Bounds, Fractal},
    recipe::Roads,
    world::{
        World,
        locations::{Bridge, Location, RoadRank, Strip},
    },
};

/// What the steepest grade is multiplied by, in turn, until a way is found.
const GRADE_ALLOWANCES: [f32; 4] = [1.0, 1.5, 2.5, 6.0];
/// How far beside a bridge trees are cleared, in metres.
const BRIDGE_CLEARING: f32 = 9.0;

/// A point at which a leg starts or may end.
#[derive(Clone, Copy)]
pub(in crate::world::locations) struct LegEnd {
    pub position: DVec3,
    /// The direction of travel through it, or zero if any will do.
    pub heading: Vec2,
    /// How far from it the road stays level, in metres.
    pub level_for: f32,
}

pub(in crate::world::locations) struct Leg {
    pub rank: RoadRank,
    pub points: Vec<DVec3>,
    /// The index of the end that it reached, among those that it was given.
    pub reached: usize,
    bridges: Vec<BridgeSpan>,
}

impl Leg {
    /// Routes a leg within `bounds`, from `start` to any of `ends`, of which there must be one. It makes for
    /// the one nearest to `aim`.
    pub fn route(
        world: &World,
        rank: RoadRank,
        (start, ends, aim): (LegEnd, &[LegEnd], DVec2),
        bounds: Bounds,
        cost_noise: &Fractal,
    ) -> Self {
        let roads = &world.scaled_recipe.roads;
        let cost_grid = CostGrid::for_leg(world, bounds, cost_noise);
        // A path makes for a point before an end, so that it comes in along the end's heading.
        let lead = |end: &LegEnd| (2.0 * POINT_SPACING * end.heading).as_dvec2();
        let targets: Vec<_> =
            ends.iter().map(|end| end.position - lead(end).extend(0.0).xzy()).collect();
        let to_aim = |&index: &usize| targets[index].xz().distance_squared(aim);
        let nearest = (0..ends.len()).min_by(|a, b| to_aim(a).total_cmp(&to_aim(b))).unwrap_or(0);
        let found = GRADE_ALLOWANCES.into_iter().find_map(|allowance| {
            let settings = Roads { steepest: allowance * rank.steepest(roads), ..roads.clone() };
            let from = (start.position, start.heading);
            pathfinding::find_path_to_any(
                &cost_grid,
                &settings,
                from,
                &targets,
                targets[nearest].xz(),
            )
        });
        let (reached, nodes) = found.unwrap_or((nearest, Vec::new()));
        let end = ends[reached];

        let [from, to] = [start, end].map(|end| end.position.xz());
        // The first node only stands for the start.
        let between = nodes.get(1..).unwrap_or_default();
        let polyline = [&[from, from + lead(&start)], between, &[to - lead(&end), to]].concat();
        let mut line = vec![from, from.midpoint(to), to];
        if from.distance(to) > 4.0 * f64::from(POINT_SPACING) {
            line = line::smoothed(&cost_grid, &polyline);
        }
        let pins = [start, end].map(|end| {
            (end.position.y as f32, 1 + (end.level_for / POINT_SPACING).ceil() as usize)
        });
        let land = profile::sample_ground_and_water(world, &line);
        let (points, bridges) =
            profile::fit_leg(&line, land, pins, rank.steepest(roads), rank.ford_depth());
        Self { rank, points, reached, bridges }
    }

    pub fn has_bridges(&self) -> bool {
        !self.bridges.is_empty()
    }

    /// Whether the point at `index` is on a bridge, or within `margin` points of one.
    pub fn is_by_bridge(&self, index: usize, margin: usize) -> bool {
        (self.bridges.iter())
            .any(|span| span.points.start <= index + margin && index < span.points.end + margin)
    }

    /// The index of each point at which another road may join it, and the end that it makes for that road.
    pub fn junctions(&self) -> impl Iterator<Item = (usize, LegEnd)> {
        let indices = (0..self.points.len()).filter(|&index| !self.is_by_bridge(index, 3));
        indices.map(|index| {
            let position = self.points[index];
            (index, LegEnd { position, heading: Vec2::ZERO, level_for: POINT_SPACING })
        })
    }

    /// Adds to `roads` the strips, bridges and runs of its centreline that start within `bounds`.
    pub fn lay_within(&self, world: &World, bounds: Bounds, roads: &mut Location) {
        let recipe = &world.scaled_recipe;
        let width = self.rank.width(&recipe.roads);
        let mut is_in_run = false;
        for (index, ends) in self.points.windows(2).enumerate() {
            let was_in_run = std::mem::replace(&mut is_in_run, bounds.contains(ends[0].xz()));
            if !is_in_run {
                continue;
            }
            match roads.centrelines.last_mut().filter(|_| was_in_run) {
                Some(run) => run.push(ends[1]),
                None => {
                    roads.centrelines.push(ends.to_vec());
                    roads.road_ranks.push(self.rank);
                }
            }
            let strip = Strip::line(ends[0], ends[1], width);
            let is_bridged = (self.bridges.iter())
                .any(|span| span.points.start <= index && index + 1 < span.points.end);
            roads.lay(if is_bridged {
                strip.cleared(BRIDGE_CLEARING)
            } else {
                strip.cleared(self.rank.clearing()).levelled().paved_as_road()
            });
        }
        for span in &self.bridges {
            let deck = self.points[span.points.clone()].to_vec();
            if bounds.contains(deck[0].xz()) {
                let biome =
                    world.biome_weights(&crate::noise::Grid::point(deck[0].xz())).strongest(0);
                roads.bridges.push(Bridge {
                    deck,
                    half_width: (0.5 * width).max(0.9),
                    water_level: span.water_level,
                    stone: recipe.biomes[biome].landmarks.stone,
                });
            }
        }
    }
}
