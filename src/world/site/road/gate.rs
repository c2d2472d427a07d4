//! Where a road crosses from one square into the next.

use glam::{DVec3, I64Vec2, Vec2Swizzles, Vec3Swizzles};

use super::CELL;
use crate::{
    noise::{Bounds, Grid},
    world::{
        SampledArea,
        site::{Square, VILLAGES, raised},
        water::WaterQuery,
    },
};

/// In metres: how far it keeps from a square's corners, and from rivers.
const FROM_CORNERS: f64 = 8.0 * CELL;
const FROM_WATER: f32 = 26.0;
const STEEPEST_GROUND: f32 = 0.65;

/// Low, gentle, dry ground near the line between the villages. Both squares get the same answer.
pub(super) fn choose(square: &Square, side: I64Vec2) -> Option<DVec3> {
    let (world, first) = (square.world, square.cell.min(square.cell + side));
    let across = side.abs();
    let [from, to] = [first, first + across].map(|cell| world.location(VILLAGES, cell));
    let (from, to) = (from?.position, to?.position);

    let corner = (first + across).as_dvec2() * square.spacing;
    let along = across.yx().as_dvec2();
    let edge = Bounds::of([
        corner + along * FROM_CORNERS,
        corner + along * (square.spacing - FROM_CORNERS),
    ]);
    let grid = Grid::covering(edge.grown(CELL), CELL).with_detail(CELL);
    let land = SampledArea::new(&grid, world.sample_before(0, &grid));
    let waters = world.waters(&land.grid, WaterQuery::water(FROM_WATER, 0.0));

    let settings = &world.plan.roads;
    let rated = land.grid.positions().enumerate().filter_map(|(at, position)| {
        let (gate, slope) = (raised(position, land.land.heights[at]), land.slopes[at]);
        // What a leg would take if it had to wind to make its climb.
        let leg = |village: DVec3| {
            let climb = (gate.y - village.y).abs() as f32;
            (village.xz().distance(position) as f32).max(climb / (0.6 * settings.steepest))
                + 4.0 * climb
        };
        let head_on = slope.dot(across.as_vec2()).abs();
        let cost = leg(from) + leg(to) + 900.0 * slope.length() + 2500.0 * head_on;
        (waters.at(at).is_none() && gate.y > 2.5 && slope.length() < STEEPEST_GROUND)
            .then_some((cost, gate))
    });
    rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, gate)| gate)
}
