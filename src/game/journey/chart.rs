//! The chart: which cells of the map the player has seen.

use std::collections::BTreeMap;

use bevy::{
    math::{DVec2, I64Vec2},
    prelude::*,
};
use serde::{Deserialize, Serialize};

use crate::{
    noise::Bounds,
    world::lattice::patch::{CellRange, cell_of},
};

/// The width of a cell, in metres.
pub(in crate::game) const CELL_WIDTH: f64 = 128.0;
/// The cells along the side of a tile.
const TILE_SIDE: usize = 16;
/// Beyond this many tiles, which is 160,000 km², no more land is charted. They take 4 MB of a save.
const MAX_TILES: usize = 40_000;

/// A save holds each tile as a text: its X and Z, and then its rows of bits in hexadecimal.
#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<String>", into = "Vec<String>")]
pub(crate) struct Chart(BTreeMap<[i64; 2], [u16; TILE_SIDE]>);

/// A cell's tile, its row in that, and its bit in that.
fn locate(cell: I64Vec2) -> ([i64; 2], usize, u16) {
    let side = I64Vec2::splat(TILE_SIDE as i64);
    let within = cell.rem_euclid(side);
    (cell.div_euclid(side).to_array(), within.y as usize, 1 << within.x)
}

impl Chart {
    pub fn has_cell(&self, cell: I64Vec2) -> bool {
        let (tile, row, bit) = locate(cell);
        self.0.get(&tile).is_some_and(|rows| rows[row] & bit != 0)
    }

    pub fn shows(&self, position: DVec2) -> bool {
        self.has_cell(cell_of(position, CELL_WIDTH))
    }

    /// Adds the cell that holds a position.
    pub fn add(&mut self, position: DVec2) {
        let (tile, row, bit) = locate(cell_of(position, CELL_WIDTH));
        if self.0.len() < MAX_TILES || self.0.contains_key(&tile) {
            self.0.entry(tile).or_default()[row] |= bit;
        }
    }

    /// The middles of the cells within `radius` metres of a position that it lacks.
    pub fn missing_around(&self, centre: DVec2, radius: f64) -> Vec<DVec2> {
        let cells = CellRange::touching(Bounds::around(centre, radius), CELL_WIDTH).iter();
        let middles = cells
            .filter(|&cell| !self.has_cell(cell))
            .map(|cell| (cell.as_dvec2() + 0.5) * CELL_WIDTH);
        middles.filter(|middle| middle.distance(centre) < radius).collect()
    }
}

impl From<Chart> for Vec<String> {
    fn from(chart: Chart) -> Self {
        let text = |([x, z], rows): ([i64; 2], [u16; TILE_SIDE])| {
            format!("{x} {z} {}", rows.map(|row| format!("{row:04x}")).concat())
        };
        chart.0.into_iter().map(text).collect()
    }
}

impl TryFrom<Vec<String>> for Chart {
    type Error = &'static str;

    fn try_from(texts: Vec<String>) -> Result<Self, Self::Error> {
        let parse = |text: &String| {
            let [x, z, digits] = text.split(' ').collect::<Vec<_>>()[..] else { return None };
            let rows = (0..TILE_SIDE)
                .map(|row| u16::from_str_radix(digits.get(4 * row..4 * row + 4)?, 16).ok());
            let rows =
                rows.collect::<Option<Vec<_>>>().filter(|_| digits.len() == 4 * TILE_SIDE)?;
            Some(([x.parse().ok()?, z.parse().ok()?], rows.try_into().ok()?))
        };
        let tiles = texts.iter().map(parse).collect::<Option<_>>();
        tiles
            .map(Self)
            .ok_or("a tile of the chart must be two whole numbers and 64 hexadecimal digits")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_shows_what_was_seen_and_no_more_and_reads_back_from_text() {
        let mut chart = Chart::default();
        let centre = DVec2::new(-1e9, 40.0);
        chart.missing_around(centre, 500.0).into_iter().for_each(|middle| chart.add(middle));
        assert!(
            chart.shows(centre + 250.0)
                && chart.shows(centre - 250.0)
                && !chart.shows(centre + 500.0)
        );
        assert_eq!(Chart::try_from(Vec::from(chart.clone())), Ok(chart));
        assert!(Chart::try_from(vec!["1 2 ff".to_owned()]).is_err());
    }
}
