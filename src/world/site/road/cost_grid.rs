//! What a square's land costs a road, node by node.

use glam::{DVec2, IVec2, Vec3Swizzles};

use super::CELL;
use crate::{
    noise::{Bounds, Fractal, Grid, curve::smoothstep},
    world::{
        site::{Location, Square},
        water::WaterQuery,
    },
};

/// The cost of a node that cannot be crossed.
pub(super) const BARRED: f32 = f32::INFINITY;
/// How far nodes keep from houses and lanes, in metres.
const FROM_VILLAGE: f64 = 15.0;
/// The half width of the widest river that is bridged, in metres.
const WIDEST_RIVER: f32 = 36.0;

pub(super) struct Terrain {
    pub grid: Grid,
    /// Of the ground, or of a bridge over a river.
    pub heights: Vec<f32>,
    /// For each metre of road. Level, dry, low ground costs about 1.
    pub costs: Vec<f32>,
    /// From 0 where a road must keep to the nodes to 1 where it can cut their corners.
    pub freedoms: Vec<f32>,
}

impl Terrain {
    pub fn survey(square: &Square, village: &Location, going: &Fractal) -> Self {
        const BANKS: f32 = 22.0;
        let (land, settings) = (square.overview(0.0, CELL), &square.world.plan.roads);
        let (grid, inner) = (land.grid, square.bounds().grown(-1.5 * CELL));
        let waters = square.world.waters(&grid, WaterQuery::water(BANKS, 0.0));
        let (going, mut heights) = (going.sample(&grid), land.land.heights);
        let (mut costs, mut freedoms) = (Vec::new(), Vec::new());
        for (at, position) in grid.positions().enumerate() {
            let (slope, water) = (land.slopes[at].length(), waters.at(at));
            let wet = water.map_or(0.0, |water| smoothstep(BANKS, 6.0, water.shore));
            let is_barred = match water {
                Some(water) if water.shore < 8.0 => {
                    water.half_width > WIDEST_RIVER || water.level < 0.1
                }
                _ => heights[at] < 1.2,
            };
            heights[at] =
                water.map_or(heights[at], |water| heights[at].max(water.level + 1.5 * wet));
            let to_edge = (position - inner.min).min(inner.max - position).min_element() as f32;
            let above = (heights[at] - village.position.y as f32).max(0.0);
            let cost = (1.0 + 1.1 * going[at]).max(0.5)
                + 3.0 * settings.slope_cost * slope * slope
                + settings.height_cost * above / (above + 150.0)
                + 9.0 * settings.water_cost * wet
                // The next square's road may be just over the edge.
                + 2.0 * smoothstep(70.0, 0.0, to_edge);
            costs.push(if is_barred || to_edge < 0.0 || slope > 1.1 { BARRED } else { cost });
            freedoms.push(smoothstep(0.3, 0.08, slope) * f32::from(water.is_none()));
        }
        let built = village.structures.iter().map(|house| house.position);
        for point in built.chain(village.ways.iter().flatten().copied()) {
            grid.for_each_within(Bounds::around(point.xz(), 2.0 * FROM_VILLAGE), |at, position| {
                freedoms[at] = 0.0;
                if position.distance(point.xz()) < FROM_VILLAGE {
                    costs[at] = BARRED;
                }
            });
        }
        Self { grid, heights, costs, freedoms }
    }

    /// The nearest node to a position in the square.
    pub fn node_at(&self, position: DVec2) -> usize {
        let steps = ((position - self.grid.position(0)) / CELL).round().as_ivec2();
        let steps = steps.clamp(IVec2::ZERO, IVec2::splat(self.grid.width() as i32 - 1));
        steps.y as usize * self.grid.width() + steps.x as usize
    }
}
