//! Wave function collapse (Gumin 2016) of one square of cells whose border is fixed.

use super::odds::BiomeOdds;
use crate::{
    noise::Seed,
    recipe::{Adjacency, BiomeSet},
    world::lattice::patch::{CellRange, Patch},
};

/// Chooses a new biome for each `open` cell, and keeps the other `cells`, which must include the whole
/// border. Returns `None` at a contradiction.
///
/// It collapses the cell of least entropy, propagates the constraints, and repeats. A cell's draw is a
/// hash of its coordinates, so solving it again under other borders mostly gives the same biome, and
/// the borders leave no trace.
pub(super) fn collapse(
    cells: &Patch<u8>,
    open: CellRange,
    odds: &BiomeOdds,
    rules: &Adjacency,
    seed: Seed,
) -> Option<Patch<u8>> {
    let coordinates: Vec<_> = cells.range.iter().collect();
    let mut wave = Wave {
        side: cells.range.width(),
        options: vec![rules.used; coordinates.len()],
        entropy: vec![f32::INFINITY; coordinates.len()],
        to_propagate: Vec::new(),
        odds,
    };
    for (index, &cell) in coordinates.iter().enumerate() {
        let fixed = BiomeSet::only(cells[cell].into());
        wave.set_options(index, if open.contains(cell) { rules.used } else { fixed });
    }
    wave.propagate(rules)?;
    while let Some(index) = wave.least_entropy_cell() {
        let drawn = odds.draw(index, wave.options[index], seed.at(coordinates[index]).unit());
        wave.set_options(index, BiomeSet::only(drawn));
        wave.propagate(rules)?;
    }
    let values = wave.options.iter().map(|only| only.0.trailing_zeros() as u8).collect();
    Some(Patch { range: cells.range, values })
}

/// The state of the solver. Cells are indexed row by row.
struct Wave<'a> {
    side: usize,
    /// The biomes that each cell may still be.
    options: Vec<BiomeSet>,
    /// Infinite for a cell that is collapsed.
    entropy: Vec<f32>,
    /// Cells whose options have changed since their neighbours were last checked.
    to_propagate: Vec<usize>,
    odds: &'a BiomeOdds,
}

impl Wave<'_> {
    /// Sets a cell's options, updates its entropy, and queues it for propagation.
    fn set_options(&mut self, cell: usize, options: BiomeSet) {
        self.options[cell] = options;
        self.entropy[cell] =
            if options.len() > 1 { self.odds.entropy(cell, options) } else { f32::INFINITY };
        self.to_propagate.push(cell);
    }

    /// The first cell with the least entropy, or `None` once all are collapsed.
    fn least_entropy_cell(&self) -> Option<usize> {
        let least = self.entropy.iter().copied().fold(f32::INFINITY, f32::min);
        self.entropy.iter().position(|&entropy| entropy == least).filter(|_| least.is_finite())
    }

    /// Removes the options that one of a cell's eight neighbours rules out, until nothing changes.
    /// Returns `None` if a cell is left with none. It ends because options only ever shrink.
    fn propagate(&mut self, rules: &Adjacency) -> Option<()> {
        let side = self.side;
        let within_one = |line: usize| line.saturating_sub(1)..(line + 2).min(side);
        while let Some(cell) = self.to_propagate.pop() {
            let allowed = rules.allowed_neighbours(self.options[cell]);
            for row in within_one(cell / side) {
                for neighbour in within_one(cell % side).map(|column| row * side + column) {
                    let remaining = self.options[neighbour].intersection(allowed);
                    if neighbour == cell || remaining == self.options[neighbour] {
                        continue;
                    }
                    if remaining.len() == 0 {
                        return None;
                    }
                    self.set_options(neighbour, remaining);
                }
            }
        }
        Some(())
    }
}
