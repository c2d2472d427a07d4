//! Wave function collapse (Gumin 2016) of one square of cells whose border is held.

use super::odds::Odds;
use crate::{
    noise::Seed,
    recipe::{Adjacency, BiomeSet},
    world::lattice::patch::{CellRange, Patch},
};

/// Chooses afresh the `open` cells, which lie inside the border. Gives `None` at a contradiction.
///
/// A cell's draw is a hash of its coordinates, so solving it again under other borders mostly gives
/// the same biome, and the borders leave no trace.
pub(super) fn collapse(
    cells: &Patch<u8>,
    open: CellRange,
    odds: &Odds,
    rules: &Adjacency,
    seed: Seed,
) -> Option<Patch<u8>> {
    let coordinates: Vec<_> = cells.range.iter().collect();
    let mut wave = Wave {
        side: cells.range.width(),
        options: vec![rules.used; coordinates.len()],
        entropy: vec![f32::INFINITY; coordinates.len()],
        changed: Vec::new(),
        odds,
    };
    for (index, &cell) in coordinates.iter().enumerate() {
        let held = BiomeSet::only(cells[cell].into());
        wave.narrow(index, if open.contains(cell) { rules.used } else { held });
    }
    wave.propagate(rules)?;
    while let Some(index) = wave.least_uncertain() {
        let drawn = odds.draw(index, wave.options[index], seed.at(coordinates[index]).unit());
        wave.narrow(index, BiomeSet::only(drawn));
        wave.propagate(rules)?;
    }
    let values = wave.options.iter().map(|only| only.0.trailing_zeros() as u8).collect();
    Some(Patch { range: cells.range, values })
}

struct Wave<'a> {
    side: usize,
    options: Vec<BiomeSet>,
    /// Infinite for a cell that is decided.
    entropy: Vec<f32>,
    changed: Vec<usize>,
    odds: &'a Odds,
}

impl Wave<'_> {
    fn narrow(&mut self, cell: usize, options: BiomeSet) {
        self.options[cell] = options;
        self.entropy[cell] = if options.len() > 1 {
            shannon_entropy(options, self.odds.of(cell))
        } else {
            f32::INFINITY
        };
        self.changed.push(cell);
    }

    fn least_uncertain(&self) -> Option<usize> {
        let least = self.entropy.iter().copied().fold(f32::INFINITY, f32::min);
        self.entropy.iter().position(|&entropy| entropy == least).filter(|_| least.is_finite())
    }

    /// Strikes out options that no neighbour allows. It ends because options only ever shrink.
    fn propagate(&mut self, rules: &Adjacency) -> Option<()> {
        while let Some(cell) = self.changed.pop() {
            let allowed = rules.around(self.options[cell]);
            let side = self.side;
            let beside = |line: usize| line.saturating_sub(1)..(line + 2).min(side);
            for row in beside(cell / side) {
                for neighbour in beside(cell % side).map(|column| row * side + column) {
                    let left = self.options[neighbour].and(allowed);
                    if neighbour != cell && left != self.options[neighbour] {
                        (left.len() > 0).then(|| self.narrow(neighbour, left))?;
                    }
                }
            }
        }
        Some(())
    }
}

/// H = ln Σw − Σ(w ln w) / Σw
fn shannon_entropy(options: BiomeSet, odds: &[(f32, f32)]) -> f32 {
    let (total, weighted) = options
        .iter()
        .map(|biome| odds[biome])
        .fold((0.0, 0.0), |(total, weighted), (log, weight)| {
            (total + weight, weighted + weight * log)
        });
    libm::logf(total) - weighted / total
}
