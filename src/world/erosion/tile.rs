//! One tile of eroded land.
//!
//! The sea and the floors of the main valleys are held still. They shield a tile from the land beyond
//! its margin, so neighbouring tiles nearly agree where they overlap.

use glam::{I64Vec2, Vec2};

use super::{
    flow_routing::Board,
    simulation::{Rock, erode},
    valleys::{self, VALLEY_REACH, Valley},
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

/// The cells along a tile's side.
pub(crate) const TILE: i64 = 192;
/// Tiles fade into each other over this many cells on each side of their border.
pub(crate) const FADE: i64 = 12;
/// How far beyond each side the land is eroded, in metres.
const MARGIN: f64 = 1920.0;
const GRAIN_SIZE: f64 = 800.0;

/// What erosion leaves at one lattice point.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub height: f32,
    /// The flow, wetness, sediment and upland of [`crate::world::relief::Relief`], in 255ths.
    pub traits: [u8; 4],
}

/// Erodes the tile at `tile`, on a lattice `cell` metres apart, out to the end of its fade.
pub(crate) fn erode_tile(
    recipe: &Recipe,
    uplift: &Uplift,
    drainage: &Drainage,
    tile: I64Vec2,
    cell: f64,
) -> Patch<Cell> {
    let core = CellRange::square(tile * TILE, TILE);
    let range = core.grown(((MARGIN / cell) as i64).max(FADE + 2));
    let grid = Grid::square(range.min.as_dvec2() * cell, cell, range.width()).with_detail(cell);

    let (mut uplifted, weights) = uplift.sample(&grid);
    let mut rock = Rock {
        cell: cell as f32,
        strength: weights.mix(|biome| recipe.biomes[biome].weathering.strength),
        hardness: weights.mix(|biome| recipe.biomes[biome].weathering.hardness),
    };
    // Rock is not the same all through. Its grain turns streams aside and leaves crags standing.
    let grain =
        Fractal::with_spectrum(recipe.seed.named("grain"), GRAIN_SIZE, 4, 0.7, 2.0).sample(&grid);
    for (at, grain) in grain.into_iter().enumerate() {
        uplifted[at] *= 1.0 + 0.15 * grain * rock.strength[at];
        rock.hardness[at] = (rock.hardness[at] * (1.0 + 0.9 * grain)).clamp(0.0, 1.0);
    }
    let waters =
        drainage.survey(recipe, uplift, &grid, WaterQuery::valleys(VALLEY_REACH.max(rock.cell)));
    let valleys: Vec<Valley> = (0..grid.len())
        .map(|at| valleys::open(uplifted[at], waters.at(at), rock.hardness[at], rock.cell))
        .collect();

    let is_outlet = |(at, valley): (I64Vec2, &Valley)| {
        valley.is_floor || valley.height <= 0.0 || !range.grown(-1).contains(at)
    };
    let seed = recipe.seed.named("erosion");
    let board = Board {
        side: range.width(),
        outlets: range.iter().zip(&valleys).map(is_outlet).collect(),
        hashes: range.iter().map(|at| seed.at(at).0 as u32).collect(),
    };
    let mut heights: Vec<f32> = valleys.iter().map(|valley| valley.height).collect();
    let flow = erode(&mut heights, &board, &rock, recipe.erosion.rounds);

    Patch::from_fn(core.grown(FADE), |at| {
        let at = range.index(at);
        let around = [at - 1, at + 1, at - board.side, at + board.side].map(|at| heights[at]);
        let traits = describe(heights[at], around, flow.areas[at], valleys[at].upland, rock.cell);
        Cell { height: heights[at], traits: traits.map(|share| (share * 255.0 + 0.5) as u8) }
    })
}

/// Reads flow, wetness and sediment from the shape of the ground.
fn describe(
    height: f32,
    [west, east, north, south]: [f32; 4],
    area: f32,
    upland: f32,
    cell: f32,
) -> [f32; 4] {
    let slope = (Vec2::new(east - west, south - north) / (2.0 * cell)).length();
    let hollow = ((west + east + north + south) / 4.0 - height) / cell;
    // From 0 for one cell to 1 for about a thousand.
    let flow = libm::logf(area) / 7.0;
    let wetness = 0.38 + 0.5 * flow + (2.2 * hollow).clamp(-0.3, 0.25) - 0.22 * slope.min(1.0);
    // Debris comes to rest where a slope eases.
    let sediment = smoothstep(-0.02, 0.12, hollow) * smoothstep(1.0, 0.5, slope);
    [flow, lerp(0.72, wetness, upland), lerp(1.0, sediment, upland), upland]
}
