//! Wave function collapse on the infinite plane.
//!
//! The plane starts full of one biome that may touch itself. Four passes then solve it block by
//! block, each offset by half a block, with every block's border held as the pass before left it.
//! Blocks of one pass never touch, and one that hits a contradiction keeps what it had, so the plane
//! is always legal and no cell depends on the order in which blocks are asked for.

use glam::I64Vec2;

use super::{odds::OddsFields, wfc_solver::collapse};
use crate::{
    noise::Seed,
    recipe::{Adjacency, Method, Recipe},
    world::{
        cache::Cache,
        lattice::patch::{CellRange, Patch},
    },
};

pub(super) const BLOCK: i64 = 16;
const HALF: i64 = BLOCK / 2;
const PASS_OFFSETS: [I64Vec2; 4] =
    [I64Vec2::new(HALF, HALF), I64Vec2::new(0, HALF), I64Vec2::new(HALF, 0), I64Vec2::ZERO];
/// About 6 MB.
const CACHED_BLOCKS: usize = 16_384;

/// The biome of every cell, solved as it is asked for.
pub(crate) struct BiomeLayout {
    /// The width of a cell, in metres.
    pub cell_size: f64,
    seed: Seed,
    pub(super) rules: Adjacency,
    pub fields: OddsFields,
    /// The cells that are chosen, if not all.
    grid: Option<CellRange>,
    blocks: Cache<(usize, I64Vec2), Patch<u8>>,
}

impl BiomeLayout {
    pub fn new(recipe: &Recipe, rules: Adjacency) -> Self {
        let seed = recipe.seed.named("layout");
        Self {
            cell_size: recipe.layout.cell.into(),
            seed,
            rules,
            fields: OddsFields::new(recipe, seed),
            grid: (recipe.layout.method == Method::Finite).then(|| {
                let side = i64::from(recipe.layout.grid);
                CellRange::square(I64Vec2::splat(-side / 2), side)
            }),
            blocks: Cache::holding(CACHED_BLOCKS),
        }
    }

    /// The index of the biome in each of some cells.
    pub fn cells(&self, range: CellRange) -> Patch<u8> {
        if !self.rules.is_free() || self.grid.is_some() {
            return self.after(PASS_OFFSETS.len(), range);
        }
        // With no rule to carry a choice to its neighbours, each cell is drawn alone.
        let odds = self.fields.sample(range);
        Patch::from_fn(range, |cell| {
            odds.draw(range.index(cell), self.rules.used, self.seed.at(cell).unit()) as u8
        })
    }

    fn after(&self, passes: usize, range: CellRange) -> Patch<u8> {
        let mut cells = Patch::filled(range, self.rules.filler as u8);
        if let Some(pass) = passes.checked_sub(1) {
            for block in range.shifted(-PASS_OFFSETS[pass]).blocks(BLOCK).iter() {
                cells.paste(&self.blocks.get((pass, block), || self.solve(pass, block)));
            }
        }
        cells
    }

    fn solve(&self, pass: usize, block: I64Vec2) -> Patch<u8> {
        // One cell more than the block, as neighbouring blocks share their held border.
        let range = CellRange::square(block * BLOCK + PASS_OFFSETS[pass], BLOCK + 1);
        let before = self.after(pass, range);
        let open = self.grid.map_or(range.grown(-1), |grid| grid.intersection(range.grown(-1)));
        if open.iter().next().is_none() {
            return before;
        }
        collapse(&before, open, &self.fields.sample(range), &self.rules, self.seed)
            .unwrap_or(before)
    }
}
