//! The finished ground of a grown window: rock, sediment and lakes together, with its soil.

use super::{
    climate::Place,
    fans,
    growth::Growth,
    sculpt::{creep, freedom, sculpt},
    streams::Segment,
};
use crate::{
    noise::curve::{smoothstep, square},
    world::lattice::{filter::box_blur, patch::CellRange},
};

/// The width of the cells of the finest level, in metres.
const FINEST_CELL: f32 = 40.0;

/// One cell of finished ground.
#[derive(Clone, Copy, Default)]
pub(super) struct SurfaceCell {
    pub height: f32,
    /// The level of the shore of a lake that covers it, or else 0.
    pub lake: f32,
    /// Flow, wetness, sediment and upland, as in `ReliefSamples`, from 0 to 255.
    pub soil: [u8; 4],
    /// As [`Place::climate`] gives it, from −32,767 to 32,767.
    pub climate: [i16; 4],
}

/// The same, summed over the tiles that overlap at a cell.
#[derive(Clone, Copy, Default)]
pub(super) struct BlendedCell {
    pub height: f32,
    pub lake: f32,
    pub soil: [f32; 4],
    pub climate: [f32; 4],
}

/// The broad fields over a window. Each has a value for each cell.
pub(super) struct Surroundings<'a> {
    /// The stream that holds the cell.
    pub streams: &'a [Option<&'a Segment>],
    pub base: &'a [f32],
    pub warmth: &'a [f32],
    pub humidity: &'a [f32],
}

impl BlendedCell {
    pub fn add(&mut self, cell: SurfaceCell, weight: f32) {
        self.height += weight * cell.height;
        self.lake = self.lake.max(cell.lake);
        for at in 0..4 {
            self.soil[at] += weight * f32::from(cell.soil[at]) / f32::from(u8::MAX);
            self.climate[at] += weight * f32::from(cell.climate[at]) / f32::from(i16::MAX);
        }
    }
}

/// The finished ground of the `wanted` cells of a growth. None is above `highest` metres.
pub(super) fn finish(
    growth: &Growth,
    around: &Surroundings,
    wanted: CellRange,
    highest: f32,
) -> Vec<SurfaceCell> {
    let width = growth.range.width();
    let levels = &growth.levels;
    let stream_areas: Vec<f32> =
        around.streams.iter().map(|stream| stream.map_or(0.0, |stream| stream.area)).collect();
    let fans = fans::depths(growth, around.streams);
    let is_covered = |at: usize| levels[at].floor > 0.0 || levels[at].is_lake();
    let mut cover: Vec<f32> =
        (0..fans.len()).map(|at| f32::from(is_covered(at)).max(fans[at].min(2.0) / 2.0)).collect();
    box_blur(&mut cover, width, 1);

    let mut heights: Vec<f32> = levels.iter().zip(fans).map(|(at, fan)| at.height + fan).collect();
    let mut freedom = freedom(growth, &stream_areas);
    for (freedom, cover) in freedom.iter_mut().zip(&cover) {
        *freedom *= 1.0 - cover;
    }
    sculpt(growth, &mut heights, &freedom, around.base);
    creep(growth, &mut heights, &stream_areas, &cover);
    hollow_lakes(growth, &mut heights);
    let mut surroundings = heights.clone();
    box_blur(&mut surroundings, width, 2);

    // A brook and its hollow fill less of a wider cell, so that every level has the same mean wetness.
    let sharpness = (FINEST_CELL / growth.cell_size).sqrt();
    let cells = wanted.iter().map(|cell| {
        let at = growth.range.index(cell);
        let area = growth.areas[at].max(stream_areas[at]);
        let as_finest = area * square(square(sharpness));
        let flow = sharpness * smoothstep(3.3, 6.5, as_finest.sqrt().sqrt().sqrt());
        let hollow = (surroundings[at] - heights[at]) / (0.15 * growth.cell_size);
        let concavity = sharpness * hollow / (hollow.abs() + 1.0);
        let wetness = 0.45 + 0.35 * concavity + 0.2 * flow + 0.12 * cover[at];
        let sediment = cover[at].max(0.8 * concavity);
        let upland = (1.0 - cover[at]) * (1.0 - flow);
        let lake = if levels[at].is_lake() { levels[at].foot } else { 0.0 };
        let rock = &growth.bedrock[at];
        let place = Place {
            rock: rock.rock,
            belt: rock.belt,
            inland: rock.inland,
            height: heights[at],
            above_rivers: heights[at] - around.base[at],
            sunward_slope: (surroundings[at - width] - surroundings[at + width])
                / (2.0 * growth.cell_size),
            soil_wetness: wetness + 0.7 * rock.soil - 0.2 * cover[at] * (1.0 - flow),
            warmth: around.warmth[at],
            humidity: around.humidity[at],
        };
        SurfaceCell {
            height: heights[at].min(highest),
            lake,
            soil: [flow, wetness, sediment, upland]
                .map(|share| (share * f32::from(u8::MAX) + 0.5) as u8),
            climate: place.climate().map(|field| (field * f32::from(i16::MAX)) as i16),
        }
    });
    cells.collect()
}

/// Sinks the bed of each lake, and raises any of its shore that is too low to hold it.
fn hollow_lakes(growth: &Growth, heights: &mut [f32]) {
    /// In metres.
    const SHALLOWEST: f32 = 2.0;
    const DEEPEST: f32 = 45.0;
    const LEAST_SHORE: f32 = 0.3;
    let levels = &growth.levels;
    if !levels.iter().any(|levels| levels.is_lake()) {
        return;
    }
    let mut open_water: Vec<f32> =
        levels.iter().map(|levels| f32::from(levels.is_lake())).collect();
    for _ in 0..2 {
        box_blur(&mut open_water, growth.range.width(), 1);
    }
    for cell in growth.range.grown(-1).iter() {
        let at = growth.range.index(cell);
        if !levels[at].is_lake() {
            continue;
        }
        let depth = (0.1 * levels[at].lake).min(DEEPEST) * smoothstep(0.5, 1.0, open_water[at]);
        heights[at] = levels[at].foot - SHALLOWEST - depth;
        for near in CellRange::around(cell, 1).iter().map(|near| growth.range.index(near)) {
            if !levels[near].is_lake() {
                heights[near] = heights[near].max(levels[at].foot + LEAST_SHORE);
            }
        }
    }
}
