//! The biome of every cell: wave function collapse on the infinite plane.
//!
//! The plane starts full of one biome that may touch itself. Four passes then solve it block by
//! block, each offset by half a block, with every block's border fixed as the pass before left it.
//! Blocks of one pass never touch, and one that hits a contradiction keeps what it had, so the plane
//! is always legal and no cell depends on the order in which blocks are asked for.

use std::sync::Arc;

use glam::I64Vec2;

use super::{odds::OddsFields, wfc_solver::collapse};
use crate::{
    noise::Seed,
    recipe::{Adjacency, Method, Recipe},
    world::{
        cache::Cache,
        continents::Continents,
        lattice::patch::{CellRange, Patch},
    },
};

/// The number of cells along a block's side.
pub(super) const BLOCK: i64 = 16;
const HALF: i64 = BLOCK / 2;
/// How far the blocks of each pass are shifted, in cells.
const PASS_OFFSETS: [I64Vec2; 4] =
    [I64Vec2::new(HALF, HALF), I64Vec2::new(0, HALF), I64Vec2::new(HALF, 0), I64Vec2::ZERO];
/// About 6 MB.
const CACHED_BLOCKS: usize = 16_384;

/// The biome of every cell, solved as it is asked for.
pub(crate) struct CellLayout {
    /// The width of a cell, in metres.
    pub cell_size: f64,
    seed: Seed,
    pub(super) rules: Adjacency,
    pub fields: OddsFields,
    /// For the method `Finite`, the only cells that are solved. The rest keep the filler biome.
    finite_range: Option<CellRange>,
    /// Keyed by pass and by the block's coordinates.
    blocks: Cache<(usize, I64Vec2), Patch<u8>>,
}

impl CellLayout {
    pub fn new(recipe: &Recipe, rules: Adjacency) -> Self {
        let seed = recipe.seed.named("layout");
        Self {
            cell_size: recipe.layout.cell.into(),
            seed,
            rules,
            fields: OddsFields::new(recipe, seed),
            finite_range: (recipe.layout.method == Method::Finite).then(|| {
                let side = i64::from(recipe.layout.grid);
                CellRange::square(I64Vec2::splat(-side / 2), side)
            }),
            blocks: Cache::with_capacity(CACHED_BLOCKS),
        }
    }

    /// Takes its odds from the climate of `continents`, if there are any, in place of its own noise.
    pub fn over(mut self, continents: Option<&Arc<Continents>>) -> Self {
        self.fields.continents = continents.map(|continents| (continents.clone(), self.cell_size));
        self
    }

    /// The index of the biome in each cell of a range.
    pub fn cells(&self, range: CellRange) -> Patch<u8> {
        if !self.rules.is_unconstrained() || self.finite_range.is_some() {
            return self.cells_after_passes(PASS_OFFSETS.len(), range);
        }
        // With no adjacency rules there is nothing to propagate, so each cell is drawn alone.
        let odds = self.fields.sample(range);
        Patch::from_fn(range, |cell| {
            odds.draw(range.index(cell), self.rules.used, self.seed.at(cell).unit()) as u8
        })
    }

    /// The biomes of a range as the first `passes` passes leave them.
    fn cells_after_passes(&self, passes: usize, range: CellRange) -> Patch<u8> {
        let mut cells = Patch::filled(range, self.rules.filler as u8);
        if let Some(pass) = passes.checked_sub(1) {
            for block in range.shifted(-PASS_OFFSETS[pass]).blocks(BLOCK).iter() {
                cells.paste(
                    &self
                        .blocks
                        .get_or_insert_with((pass, block), || self.solve_block(pass, block)),
                );
            }
        }
        cells
    }

    /// Collapses the inside of one block of a pass. At a contradiction, it stays as it was before.
    fn solve_block(&self, pass: usize, block: I64Vec2) -> Patch<u8> {
        // One cell more than the block, as neighbouring blocks share their fixed border.
        let range = CellRange::square(block * BLOCK + PASS_OFFSETS[pass], BLOCK + 1);
        let before = self.cells_after_passes(pass, range);
        let interior = range.grown(-1);
        let open = self.finite_range.map_or(interior, |finite| finite.intersection(interior));
        if open.iter().next().is_none() {
            return before;
        }
        collapse(&before, open, &self.fields.sample(range), &self.rules, self.seed)
            .unwrap_or(before)
    }
}
