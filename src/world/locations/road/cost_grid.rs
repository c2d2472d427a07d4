//! The cost grid that A* searches: what a metre of road costs at each node of a square.

use glam::{DVec2, IVec2, Vec3Swizzles};

use super::NODE_SPACING;
use crate::{
    noise::{Bounds, Fractal, Grid, curve::smoothstep},
    world::{
        SampledArea, World,
        locations::{Location, Square},
        water::WaterQuery,
    },
};

/// The cost of a node that cannot be crossed.
pub(super) const IMPASSABLE: f32 = f32::INFINITY;
/// How far a route keeps from houses and lanes, in metres.
const VILLAGE_CLEARANCE: f64 = 15.0;
/// The half width of the widest river that is bridged, in metres.
const MAX_RIVER_HALF_WIDTH: f32 = 36.0;
/// How far from a shore the cost of water begins to count, in metres.
const WATER_COST_REACH: f32 = 22.0;
/// The least height of a road above the sea, in metres.
const MIN_HEIGHT: f32 = 1.2;
/// The steepest ground that a road crosses, as rise over run.
const MAX_SLOPE: f32 = 1.1;

pub(super) struct CostGrid {
    pub grid: Grid,
    /// The height of the ground at each node, or of a bridge over a river.
    pub heights: Vec<f32>,
    /// The cost of a metre of road at each node. Level, dry, low ground costs about 1.
    pub costs: Vec<f32>,
    /// How freely a route is smoothed at each node: from 0 where it must keep to the nodes, to 1 where
    /// it can cut their corners.
    pub smoothing: Vec<f32>,
}

impl CostGrid {
    /// Samples a square's natural land and prices it by slope, height above the village, and water.
    /// The sea, wide water, cliffs, the village and the square's rim are impassable.
    pub fn new(square: &Square, village: &Location, cost_noise: &Fractal) -> Self {
        let settings = &square.world.scaled_recipe.roads;
        let area = square.sample_overview(0.0, NODE_SPACING);
        let grid = area.grid;
        let interior = square.bounds().grown(-1.5 * NODE_SPACING);
        let waters =
            square.world.nearby_water(&grid, WaterQuery::visible_water(WATER_COST_REACH, 0.0));
        let noise = cost_noise.sample(&grid);

        let mut heights = area.land.heights;
        let mut costs = Vec::new();
        let mut smoothing = Vec::new();
        for (at, position) in grid.positions().enumerate() {
            let slope = area.slopes[at].length();
            let water = waters.at(at);
            let by_water =
                water.map_or(0.0, |water| smoothstep(WATER_COST_REACH, 6.0, water.shore_distance));
            let is_unbridgeable = match water {
                // Too wide, or at the level of the sea.
                Some(water) if water.shore_distance < 8.0 => {
                    water.half_width > MAX_RIVER_HALF_WIDTH || water.level < 0.1
                }
                _ => heights[at] < MIN_HEIGHT,
            };
            if let Some(water) = water {
                heights[at] = heights[at].max(water.level + 1.5 * by_water);
            }
            let to_rim =
                (position - interior.min).min(interior.max - position).min_element() as f32;
            let above_village = (heights[at] - village.position.y as f32).max(0.0);

            let base_cost = (1.0 + 1.1 * noise[at]).max(0.5);
            let slope_cost = 3.0 * settings.slope_cost * slope * slope;
            let height_cost = settings.height_cost * above_village / (above_village + 150.0);
            let water_cost = 9.0 * settings.water_cost * by_water;
            // The next square's road may be just over the edge.
            let rim_cost = 2.0 * smoothstep(70.0, 0.0, to_rim);
            costs.push(if is_unbridgeable || to_rim < 0.0 || slope > MAX_SLOPE {
                IMPASSABLE
            } else {
                base_cost + slope_cost + height_cost + water_cost + rim_cost
            });
            smoothing.push(smoothstep(0.3, 0.08, slope) * f32::from(water.is_none()));
        }
        let mut cost_grid = Self { grid, heights, costs, smoothing };
        cost_grid.block_village(village);
        cost_grid
    }

    /// Prices the land within the bounds of one leg of a network. Only the rim is impassable, as the leg
    /// must be built whatever lies in its way.
    pub fn for_leg(world: &World, bounds: Bounds, cost_noise: &Fractal) -> Self {
        /// What a metre over open water costs.
        const OPEN_WATER_COST: f32 = 30.0;
        let settings = &world.scaled_recipe.roads;
        let padded =
            Grid::covering(bounds.grown(NODE_SPACING), NODE_SPACING).with_detail(NODE_SPACING);
        let SampledArea { grid, land, slopes } =
            SampledArea::new(&padded, world.sample_natural(&padded));
        let interior = grid.bounds().grown(-1.5 * NODE_SPACING);
        let waters = world.nearby_water(&grid, WaterQuery::visible_water(WATER_COST_REACH, 0.0));
        let noise = cost_noise.sample(&grid);

        let mut heights = land.heights;
        let mut costs = Vec::new();
        let mut smoothing = Vec::new();
        for (at, position) in grid.positions().enumerate() {
            let slope = slopes[at].length();
            let river = waters.at(at);
            let by_river =
                river.map_or(0.0, |river| smoothstep(WATER_COST_REACH, 6.0, river.shore_distance));
            let water = land.water[at];
            let is_open_water = water.depth > -0.6 && (river.is_none() || water.level < 0.1);
            if let Some(river) = river {
                heights[at] = heights[at].max(river.level + 1.5 * by_river);
            }
            if is_open_water {
                heights[at] = heights[at].max(water.level + 1.5);
            }
            let cost = (1.0 + 1.1 * noise[at]).max(0.5)
                + 3.0 * settings.slope_cost * slope * slope
                + 9.0 * settings.water_cost * by_river
                + OPEN_WATER_COST * f32::from(is_open_water);
            costs.push(if interior.contains(position) { cost } else { IMPASSABLE });
            smoothing.push(smoothstep(0.3, 0.08, slope) * f32::from(river.is_none()));
        }
        Self { grid, heights, costs, smoothing }
    }

    /// Makes the nodes near a village's structures and lanes impassable, and allows no smoothing
    /// around them.
    fn block_village(&mut self, village: &Location) {
        let structures = village.structures.iter().map(|structure| structure.position);
        for point in structures.chain(village.centrelines.iter().flatten().copied()) {
            let around = Bounds::around(point.xz(), 2.0 * VILLAGE_CLEARANCE);
            self.grid.for_each_within(around, |at, position| {
                self.smoothing[at] = 0.0;
                if position.distance(point.xz()) < VILLAGE_CLEARANCE {
                    self.costs[at] = IMPASSABLE;
                }
            });
        }
    }

    /// The index of the node that is nearest to a position.
    pub fn nearest_node(&self, position: DVec2) -> usize {
        let steps = ((position - self.grid.position(0)) / NODE_SPACING).round().as_ivec2();
        let size = IVec2::new(self.grid.width() as i32, self.grid.zs.len() as i32);
        let steps = steps.clamp(IVec2::ZERO, size - 1);
        steps.y as usize * self.grid.width() + steps.x as usize
    }
}
