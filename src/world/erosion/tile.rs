//! Makes one tile of eroded land, with the flow, wetness and sediment of each cell.
//!
//! The sea and the floors of the main valleys are outlets, which erosion leaves unchanged. They shield
//! a tile from the land beyond its margin, so neighbouring tiles nearly agree where they overlap.

use glam::{I64Vec2, Vec2};

use super::{
    flow_routing::FlowGrid,
    simulation::{Bedrock, erode},
    valleys::{VALLEY_REACH, ValleyCell, cut_valley},
};
use crate::{
    noise::{
        Fractal, Grid,
        curve::{lerp, smoothstep},
    },
    recipe::Recipe,
    world::{
        lattice::patch::{CellRange, Patch},
        relief::Uplift,
        water::{Drainage, WaterQuery},
    },
};

/// The number of cells along a tile's side.
pub(super) const TILE_CELLS: i64 = 192;
/// Tiles are cross-faded over this many cells on each side of their border.
pub(super) const FADE_CELLS: i64 = 12;
/// How far beyond each side of a tile the land is eroded, in metres.
const MARGIN: f64 = 1920.0;

/// What erosion leaves at one lattice point.
#[derive(Clone, Copy)]
pub(super) struct ErodedCell {
    pub height: f32,
    /// The flow, wetness, sediment and upland of [`crate::world::relief::ReliefSamples`], in 255ths.
    pub attributes: [u8; 4],
}

/// Erodes the tile with the coordinates `tile`, whose cells are `cell_size` metres wide. The result
/// includes the [`FADE_CELLS`] around it.
pub(super) fn erode_tile(
    recipe: &Recipe,
    uplift: &Uplift,
    drainage: &Drainage,
    tile: I64Vec2,
    cell_size: f64,
) -> Patch<ErodedCell> {
    let core = CellRange::square(tile * TILE_CELLS, TILE_CELLS);
    let range = core.grown(((MARGIN / cell_size) as i64).max(FADE_CELLS + 2));
    let grid = Grid::square(range.min.as_dvec2() * cell_size, cell_size, range.width())
        .with_detail(cell_size);

    let (mut uplifted, weights) = uplift.sample(&grid);
    let mut rock = Bedrock {
        cell_size: cell_size as f32,
        erosion_strength: weights.mix(|biome| recipe.biomes[biome].weathering.strength),
        hardness: weights.mix(|biome| recipe.biomes[biome].weathering.hardness),
    };
    add_rock_grain(recipe, &grid, &mut uplifted, &mut rock);

    let query = WaterQuery::valleys(VALLEY_REACH.max(rock.cell_size));
    let water = drainage.nearby_water(recipe, uplift, &grid, query);
    let valleys: Vec<ValleyCell> = (0..grid.len())
        .map(|index| {
            cut_valley(uplifted[index], water.at(index), rock.hardness[index], rock.cell_size)
        })
        .collect();

    let flow_grid = flow_grid(recipe, range, &valleys);
    let mut heights: Vec<f32> = valleys.iter().map(|valley| valley.height).collect();
    let flow = erode(&mut heights, &flow_grid, &rock, recipe.erosion.rounds);

    let side = flow_grid.side;
    Patch::from_fn(core.grown(FADE_CELLS), |cell| {
        let index = range.index(cell);
        let height = heights[index];
        let neighbours =
            [index - 1, index + 1, index - side, index + side].map(|next| heights[next]);
        let area = flow.drainage_areas[index];
        let attributes =
            soil_attributes(height, neighbours, area, valleys[index].upland, rock.cell_size);
        ErodedCell { height, attributes: attributes.map(|value| (value * 255.0 + 0.5) as u8) }
    })
}

/// Varies heights and hardness by noise, which turns streams aside and leaves crags standing.
fn add_rock_grain(recipe: &Recipe, grid: &Grid, heights: &mut [f32], rock: &mut Bedrock) {
    /// In metres.
    const WAVELENGTH: f64 = 800.0;
    const HEIGHT_VARIATION: f32 = 0.15;
    const HARDNESS_VARIATION: f32 = 0.9;
    let noise = Fractal::with_spectrum(recipe.seed.named("grain"), WAVELENGTH, 4, 0.7, 2.0);
    for (index, grain) in noise.sample(grid).into_iter().enumerate() {
        heights[index] *= 1.0 + HEIGHT_VARIATION * grain * rock.erosion_strength[index];
        let hardness = rock.hardness[index] * (1.0 + HARDNESS_VARIATION * grain);
        rock.hardness[index] = hardness.clamp(0.0, 1.0);
    }
}

/// The grid for flow routing over `range`. Its outlets are the valley floors, the sea and its border.
fn flow_grid(recipe: &Recipe, range: CellRange, valleys: &[ValleyCell]) -> FlowGrid {
    let interior = range.grown(-1);
    let is_outlet = |(cell, valley): (I64Vec2, &ValleyCell)| {
        valley.is_floor || valley.height <= 0.0 || !interior.contains(cell)
    };
    let seed = recipe.seed.named("erosion");
    FlowGrid {
        side: range.width(),
        outlets: range.iter().zip(valleys).map(is_outlet).collect(),
        hashes: range.iter().map(|cell| seed.at(cell).0 as u32).collect(),
    }
}

/// A cell's flow, wetness, sediment and upland, each from about 0 to 1. They follow from its slope,
/// its concavity and its drainage area, which is in cells.
fn soil_attributes(
    height: f32,
    [west, east, north, south]: [f32; 4],
    drainage_area: f32,
    upland: f32,
    cell_size: f32,
) -> [f32; 4] {
    const VALLEY_FLOOR_WETNESS: f32 = 0.72;
    let slope = (Vec2::new(east - west, south - north) / (2.0 * cell_size)).length();
    let concavity = ((west + east + north + south) / 4.0 - height) / cell_size;
    // From 0 for one cell to 1 for about a thousand.
    let flow = libm::logf(drainage_area) / 7.0;
    let pooling = (2.2 * concavity).clamp(-0.3, 0.25);
    let runoff = 0.22 * slope.min(1.0);
    let wetness = 0.38 + 0.5 * flow + pooling - runoff;
    // Debris comes to rest where a slope eases.
    let sediment = smoothstep(-0.02, 0.12, concavity) * smoothstep(1.0, 0.5, slope);
    [flow, lerp(VALLEY_FLOOR_WETNESS, wetness, upland), lerp(1.0, sediment, upland), upland]
}
