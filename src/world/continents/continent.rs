//! The coarsest level: all the land of one plate, drained whole.

use glam::{I64Vec2, Vec2};

use super::{
    Continents,
    bedrock::{Bedrock, Infill},
    climate,
    delta::Delta,
    grounds::{Grounds, cell_grid},
    growth::{Growth, Role},
    ocean::distances_to_ocean,
    streams::{self, Segment, Vertex},
};
use crate::{
    noise::curve::{lerp, smoothstep},
    world::lattice::{
        filter::box_blur,
        patch::{CellRange, Patch},
    },
};

/// The width of a cell, in metres.
pub(super) const COARSEST_CELL: f64 = 2560.0;
/// The cells between the samples of a [`Footprint`].
const STRIDE: i64 = 4;
/// How far from those a continent's land and fields reach, in cells.
const FOOTPRINT_REACH: i64 = STRIDE + 3;

/// Some of the cells in and around the land of a plate.
pub(super) struct Footprint(Vec<I64Vec2>);

pub(super) struct Continent {
    pub fields: Patch<Regional>,
    pub rivers: Vec<Segment>,
    pub deltas: Vec<Delta>,
}

/// The smooth fields that finer levels read. Those of several continents add up.
#[derive(Clone, Copy, Default)]
pub(super) struct Regional {
    /// The level of the rivers of the region, in metres. The upland stands above it.
    pub base: f32,
    /// What the land adds to the humidity: rain to windward of a range, and a shadow behind it.
    pub rain: f32,
    /// The metres to the open sea.
    pub to_ocean: f32,
}

impl Continents {
    pub(super) fn solve_continent(&self, plate: I64Vec2, range: CellRange) -> Continent {
        let seed = self.seed.named("growth").with(0);
        let width = range.width();
        let sea_level = vec![0.0; range.len()];
        let new_growth =
            |bedrock| Growth::new(seed, range, COARSEST_CELL, bedrock, &sea_level, 0.35);

        let grounds = Grounds::new(&self.geology, range, COARSEST_CELL, 1);
        let is_sea = range.iter().map(|cell| {
            let shore = grounds.at(cell).shore;
            shore.inland < 0.0 || shore.plate != plate || !range.grown(-1).contains(cell)
        });
        let to_ocean = distances_to_ocean(&is_sea.collect::<Vec<_>>(), width, COARSEST_CELL as f32);

        // Once to learn where the great rivers end, and again with their deltas.
        let bedrock = self.coarsest_bedrock(
            plate,
            range,
            &grounds,
            Infill { deltas: &[], to_ocean: &to_ocean },
        );
        let mut draft = new_growth(&bedrock);
        draft.run(5, 0.9, 0.5);
        let deltas = Delta::at_mouths(&draft);
        let bedrock = self.coarsest_bedrock(
            plate,
            range,
            &grounds,
            Infill { deltas: &deltas, to_ocean: &to_ocean },
        );
        let mut growth = new_growth(&bedrock);
        growth.areas = draft.areas;
        growth.run(2, 0.45, 0.4);
        growth.deposit(seed);

        let on_land = |at: usize| {
            if growth.roles[at] == Role::Free { growth.levels[at].height.max(0.0) } else { 0.0 }
        };
        let heights: Vec<f32> = (0..range.len()).map(on_land).collect();
        let without_cones: Vec<f32> = heights
            .iter()
            .zip(&bedrock)
            .map(|(height, rock)| (height - rock.uplift).max(0.0))
            .collect();
        let mut base = lowest_around(&without_cones, width);
        for _ in 0..2 {
            box_blur(&mut base, width, 1);
        }
        let is_land: Vec<bool> = growth.roles.iter().map(|&role| role == Role::Free).collect();
        let rain = climate::orographic_rain(&heights, &is_land, width);
        let discharges =
            self.discharges(&growth, &self.humidity(&cell_grid(range, COARSEST_CELL), &rain));
        let mouth = |at: usize| Vertex { position: growth.node(at), levels: growth.levels[at] };
        let mut rivers = streams::trace(&growth, &discharges, mouth, range, range);
        let branches: Vec<_> =
            deltas.iter().flat_map(|delta| delta.branches(&rivers, &growth)).collect();
        rivers.extend(branches);
        let values = (0..range.len()).map(|at| Regional {
            base: base[at],
            rain: rain[at],
            to_ocean: to_ocean[at],
        });
        Continent { fields: Patch { range, values: values.collect() }, rivers, deltas }
    }

    /// The rock of a plate as its great rivers meet it. The land of other plates counts as sea.
    fn coarsest_bedrock(
        &self,
        plate: I64Vec2,
        range: CellRange,
        grounds: &Grounds,
        infill: Infill,
    ) -> Vec<Bedrock> {
        let mut bedrock = self.noise.bedrock(&self.geology, grounds, infill, range, COARSEST_CELL);
        for cell in &mut bedrock {
            if cell.plate != plate {
                cell.sea_bed.get_or_insert(-cell.rock.drowning);
            }
            // Between the ranges, great rivers have cut down to a gentle slope, whatever the rock.
            let gentle = cell.steepness.min(2.0 + 0.17 * cell.steepness);
            cell.steepness = lerp(gentle, cell.steepness, smoothstep(0.15, 0.5, cell.belt));
            cell.grain = Vec2::ZERO;
            cell.convexity = 0.0;
            cell.rock.strata = 0.0;
            cell.relief = 1e5;
            cell.rock.channel_head = 0.0;
            cell.rock.rounding = 0.0;
        }
        bedrock
    }

    /// Roughly where a plate has land, which is far quicker to learn than its continent.
    pub(super) fn footprint(&self, plate: I64Vec2) -> Footprint {
        /// The sea this near a coast counts as land, as only one cell in [`STRIDE`] each way is looked at.
        const NEAR_COAST: f32 = -9000.0;
        let spacing = COARSEST_CELL * STRIDE as f64;
        let range = CellRange::touching(self.geology.outline.plate_bounds(plate), spacing).grown(1);
        let shores = self.geology.shores(&cell_grid(range, spacing));
        let land = range
            .iter()
            .zip(shores)
            .filter(|(_, shore)| shore.plate == plate && shore.inland > NEAR_COAST);
        Footprint(land.map(|(cell, _)| cell * STRIDE).collect())
    }
}

impl Footprint {
    /// The cells that its continent is solved on, if it has any land.
    pub fn range(&self) -> Option<CellRange> {
        let min = self.0.iter().copied().reduce(I64Vec2::min)?;
        let max = self.0.iter().copied().reduce(I64Vec2::max)?;
        Some(CellRange { min, max }.grown(FOOTPRINT_REACH))
    }

    /// Whether its continent's land or fields may reach into some cells.
    pub fn reaches(&self, cells: CellRange) -> bool {
        let around = cells.grown(FOOTPRINT_REACH);
        self.0.iter().any(|&cell| around.contains(cell))
    }
}

/// The least of each cell and its four neighbours, which is near the level of the valley floors.
fn lowest_around(heights: &[f32], width: usize) -> Vec<f32> {
    let lowest = |at: usize| {
        let around = [at + 1, at.wrapping_sub(1), at + width, at.wrapping_sub(width)];
        around
            .into_iter()
            .filter_map(|at| heights.get(at))
            .fold(heights[at], |low, &height| low.min(height))
    };
    (0..heights.len()).map(lowest).collect()
}
