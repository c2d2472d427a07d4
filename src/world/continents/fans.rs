//! Alluvial fans and moraines: cones of sediment under water that stands above the land beside it.
//!
//! A side stream keeps its slope when its trunk's floor widens at a finer level, and so comes out above
//! that floor, as a real one does on its fan. The same cones hold up the lower shore of a lake.

use glam::I64Vec2;

use super::{
    growth::{Growth, Role},
    streams::Segment,
};
use crate::{noise::curve::lerp, world::lattice::patch::CellRange};

/// As rise over run.
const FAN_SLOPE: f32 = 0.08;
/// In cells. The most is less than a window's margin, so that neighbouring tiles see the same cones.
const RADII: std::ops::RangeInclusive<f32> = 1.8..=7.0;
/// How steeply a fan's toe rises from the stream that it drains to.
const TOE_SLOPE: f32 = 0.25;

/// The depth of the fans at each cell, in metres. `streams` has the segment that holds each cell.
pub(super) fn depths(growth: &Growth, streams: &[Option<&Segment>]) -> Vec<f32> {
    let mut depths = vec![0.0_f32; streams.len()];
    let range = growth.range;
    for cell in range.grown(-1).iter() {
        let proud = height_above_land(growth, streams, cell);
        if proud < 0.5 {
            continue;
        }
        let radius = (proud / FAN_SLOPE / growth.cell_size).clamp(*RADII.start(), *RADII.end());
        for near in CellRange::around(cell, radius as i64).intersection(range).iter() {
            let inward = (1.0 - (near - cell).as_vec2().length() / radius).max(0.0);
            let depth = &mut depths[range.index(near)];
            // No higher than the water that it holds up, where the land already rises.
            let room =
                growth.levels[range.index(cell)].height - growth.levels[range.index(near)].height;
            *depth = depth.max((proud * inward * lerp(0.7, 1.2, inward)).min(room));
        }
    }
    let mut toes = vec![0.0; depths.len()];
    for &at in &growth.order {
        let at = at as usize;
        toes[at] = toes[growth.receivers[at] as usize] + TOE_SLOPE * growth.cell_size;
    }
    depths.into_iter().zip(toes).map(|(depth, toe)| depth.min(toe)).collect()
}

/// How far a stream or a lake at a cell stands above the lowest land beside it, in metres.
fn height_above_land(growth: &Growth, streams: &[Option<&Segment>], cell: I64Vec2) -> f32 {
    let at = growth.range.index(cell);
    let own = growth.levels[at];
    // Land that is as far below a stream as the stream falls in a cell or so is just further down its valley.
    let allowance = match streams[at] {
        _ if own.is_lake() => 0.0,
        Some(stream) => 1.2 * growth.cell_size * stream.gradient(),
        None => return 0.0,
    };
    let beside = CellRange::around(cell, 1).iter().map(|near| growth.range.index(near));
    let land = beside.filter(|&near| growth.roles[near] == Role::Free);
    own.height - allowance - land.map(|near| growth.levels[near].height).fold(f32::MAX, f32::min)
}
