//! One tile of a finer level: the streams of the level above with more bends, the land between them,
//! and the smaller streams that this land gives rise to.
//!
//! A tile is grown in a window with a margin, and reads nothing but the streams that touch that window.
//! It owns the new streams that join an old one inside it, so each belongs to one tile, whole.

use glam::{I64Vec2, Vec2};

use super::{
    Continents,
    bedrock::Infill,
    grounds::{Grounds, cell_grid},
    growth::{Growth, Role},
    oxbow::Oxbow,
    streams::{self, Segment, Vertex},
    surface::{self, SurfaceCell, Surroundings},
};
use crate::{
    noise::{Bounds, curve::square},
    world::lattice::{
        filter::box_blur,
        patch::{CellRange, Patch, cell_of},
    },
};

/// The cells along a tile's side.
pub(super) const TILE_CELLS: i64 = 64;
/// The cells by which its window is wider on every side.
pub(super) const MARGIN: i64 = 10;
/// How far out of it its own new streams may reach, in cells.
pub(super) const STREAM_REACH: i64 = 5;
/// Neighbours are cross-faded over this many cells to either side of their border.
pub(super) const FADE_CELLS: i64 = 3;
/// The number of the finest level, whose cells are 40 m wide. The continents are level 0.
pub(super) const FINEST_LEVEL: u32 = 6;

/// The finest level keeps only streams with more than this discharge, in km², as no smaller one holds water.
const LEAST_DISCHARGE: f32 = 0.2;
/// It then splits their segments that are longer than these metres, so that they curve at eye height.
const WALKING_SEGMENTS: [f32; 2] = [30.0, 18.0];

pub(super) struct Tile {
    /// The older segments that start inside it, and its own new streams.
    pub streams: Vec<Segment>,
    /// Its own cells and those that it fades out over. Empty for [`Purpose::Streams`].
    pub surface: Patch<SurfaceCell>,
    pub oxbows: Vec<Oxbow>,
}

/// What a tile is wanted for. Its streams are the same for both.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    /// To grow the next level from, which needs no finished ground.
    Streams,
    Ground,
}

/// The width of a level's cells, in metres.
pub(super) fn cell_size(level: u32) -> f64 {
    super::continent::COARSEST_CELL / f64::from(1 << level)
}

impl Continents {
    pub(super) fn grow_tile(&self, level: u32, tile: I64Vec2, purpose: Purpose) -> Tile {
        let size = cell_size(level);
        let own = CellRange::square(tile * TILE_CELLS, TILE_CELLS);
        let window = own.grown(MARGIN);
        let seed = self.seed.named("growth").with(level.into());
        let bounds =
            Bounds { min: window.min.as_dvec2() * size, max: window.max.as_dvec2() * size };

        let mut inherited = self.streams_touching(level - 1, bounds, Purpose::Streams);
        for longest in [1.2, 2.0] {
            inherited = streams::subdivide(seed, &inherited, longest * size as f32, size as f32);
        }
        let grid = cell_grid(window, size);
        let [base, rain, to_ocean] =
            self.regional(&grid, [|field| field.base, |field| field.rain, |field| field.to_ocean]);
        let infill = Infill { deltas: &self.deltas_near(bounds), to_ocean: &to_ocean };
        let grounds = Grounds::new(&self.geology, window, size, 2);
        let bedrock = self.noise.bedrock(&self.geology, &grounds, infill, window, size);
        let humidity = self.humidity(&grid, &rain);
        let is_finest = level == FINEST_LEVEL;
        let mut growth =
            Growth::new(seed, window, size, &bedrock, &base, if is_finest { 0.0 } else { 0.38 });
        let holders = hold_streams(&mut growth, &inherited);
        raise_upland_to_streams(&mut growth, &holders);
        // The finest levels have the most tiles, and only short gullies to find.
        match FINEST_LEVEL - level {
            0 => growth.run(2, 0.3, 0.1),
            1 => growth.run(2, 0.7, 0.25),
            _ => growth.run(3, 0.8, 0.25),
        }

        let mut surface = Patch { range: own.grown(FADE_CELLS), values: Vec::new() };
        if purpose == Purpose::Ground {
            let warmth = self.geology.warmth.sample(&grid);
            let around = Surroundings {
                streams: &holders,
                base: &base,
                warmth: &warmth,
                humidity: &humidity,
            };
            surface.values = surface::finish(&growth, &around, surface.range, self.highest);
        }
        let mut streams = Vec::new();
        if !is_finest {
            growth.deposit(seed);
            let outlet = |at: usize| match holders[at] {
                Some(segment) => segment.to,
                None => Vertex { position: growth.node(at), levels: growth.levels[at] },
            };
            let discharges = self.discharges(&growth, &humidity);
            streams = streams::trace(&growth, &discharges, outlet, own, own.grown(STREAM_REACH));
        }

        let starts_inside = |segment: &&Segment| own.contains(cell_of(segment.from.position, size));
        let mut oxbows = Vec::new();
        if is_finest {
            let beside = |river| Oxbow::beside(seed, river, &surface, own, size);
            oxbows.extend(inherited.iter().filter(starts_inside).filter_map(beside));
            inherited.retain(|segment| segment.discharge > LEAST_DISCHARGE);
            for longest in WALKING_SEGMENTS {
                inherited = streams::subdivide(seed, &inherited, longest, size as f32);
            }
        }
        streams.extend(inherited.iter().filter(starts_inside));
        streams.shrink_to_fit();
        Tile { streams, surface, oxbows }
    }
}

/// Holds the cells along each segment at its levels. Returns the segment that holds each cell.
fn hold_streams<'a>(growth: &mut Growth, segments: &'a [Segment]) -> Vec<Option<&'a Segment>> {
    /// How near a segment the middle of a cell must be, in cells. At this, held cells always touch.
    const REACH: f32 = 0.72;
    let size = f64::from(growth.cell_size);
    let mut holders: Vec<Option<&Segment>> = vec![None; growth.range.len()];
    for segment in segments {
        let along = segment.along();
        let bounds = segment.bounds().grown(f64::from(REACH) * size);
        let near = CellRange { min: cell_of(bounds.min, size) + 1, max: cell_of(bounds.max, size) };
        for cell in near.intersection(growth.range.grown(-1)).iter() {
            let offset = (cell.as_dvec2() * size - segment.from.position).as_vec2();
            let share = (offset.dot(along) / along.length_squared().max(1e-6)).clamp(0.0, 1.0);
            let to_stream: Vec2 = along * share - offset;
            let at = growth.range.index(cell);
            if to_stream.length_squared() > square(REACH * growth.cell_size)
                || growth.bedrock[at].sea_bed.is_some()
            {
                continue;
            }
            let mut levels = segment.levels_at(share);
            if growth.offsets[at] == Vec2::ZERO {
                levels = growth.profile(at, 1.0).step(levels, to_stream.length());
            }
            if holders[at].is_none() || levels.height < growth.levels[at].height {
                if growth.offsets[at] != Vec2::ZERO {
                    growth.offsets[at] = (to_stream / growth.cell_size)
                        .clamp(Vec2::splat(-0.45), Vec2::splat(0.45))
                        + 1e-6;
                }
                growth.roles[at] = Role::Held;
                growth.levels[at] = levels;
                holders[at] = Some(segment);
            }
        }
    }
    holders
}

/// Lifts the upland wherever the streams around lie above it, or they would run on top of dykes.
fn raise_upland_to_streams(growth: &mut Growth, holders: &[Option<&Segment>]) {
    /// In metres.
    const LEAST_BANK: f32 = 3.0;
    let excess = |at: usize| (growth.levels[at].height + LEAST_BANK - growth.upland[at]).max(0.0);
    let mut weights: Vec<f32> = holders.iter().map(|holder| f32::from(holder.is_some())).collect();
    let mut lifts: Vec<f32> = (0..weights.len()).map(|at| weights[at] * excess(at)).collect();
    for field in [&mut weights, &mut lifts] {
        box_blur(field, growth.range.width(), 2);
        box_blur(field, growth.range.width(), 2);
    }
    for ((upland, lift), weight) in growth.upland.iter_mut().zip(lifts).zip(weights) {
        *upland += 1.5 * lift / (weight + 0.02);
    }
}
