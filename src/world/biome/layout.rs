//! Wave function collapse on the infinite plane.
//!
//! The plane starts full of one biome that may touch itself. Four passes then solve it block by
//! block, each offset by half a block, with every block's border held as the pass before left it.
//! Blocks of one pass never touch, and one that hits a contradiction keeps what it had, so the plane
//! is always legal and no cell depends on the order in which blocks are asked for.

use glam::I64Vec2;

use super::{collapse::collapse, odds::OddsFields};
use crate::{
    noise::Seed,
    recipe::{Adjacency, Recipe},
    world::{
        cache::Cache,
        patch::{CellRange, Patch},
    },
};

const BLOCK: i64 = 16;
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
    rules: Adjacency,
    fields: OddsFields,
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
            blocks: Cache::holding(CACHED_BLOCKS),
        }
    }

    /// The index of the biome in each of some cells.
    pub fn cells(&self, range: CellRange) -> Patch<u8> {
        self.after(PASS_OFFSETS.len(), range)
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
        collapse(&before, &self.fields.sample(range), &self.rules, self.seed).unwrap_or(before)
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;
    use crate::recipe::BiomeSet;

    fn layout(recipe: &Recipe, seed: u64) -> BiomeLayout {
        BiomeLayout::new(
            &Recipe { seed: Seed(seed), ..recipe.clone() },
            Adjacency::new(recipe).unwrap(),
        )
    }

    fn assert_legal(layout: &BiomeLayout, range: CellRange) {
        let cells = layout.cells(range.grown(1));
        for cell in range.iter() {
            let allowed = layout.rules.around(BiomeSet::only(cells[cell].into()));
            for other in CellRange::around(cell, 1).iter().filter(|&other| other != cell) {
                assert!(allowed.has(cells[other].into()), "{cell} and {other}");
            }
        }
    }

    #[test]
    fn every_adjacency_is_legal_across_block_borders_for_a_thousand_seeds() {
        let earth = Recipe::default();
        (0..1000).into_par_iter().for_each(|seed| {
            let corner = (Seed(seed).with(0).jitter() * 1e5).as_i64vec2() * BLOCK;
            assert_legal(&layout(&earth, seed), CellRange::around(corner, BLOCK - 2));
        });
    }

    #[test]
    fn rules_that_lead_to_contradictions_still_give_a_legal_plane() {
        let ron = r#"(biomes: [
            (name: "a", weight: 0.001), (name: "b", avoids: ["b"]), (name: "c", avoids: ["c", "a"]),
            (name: "d", avoids: ["d", "a"]), (name: "e", avoids: ["e", "b"]),
        ])"#;
        let recipe = Recipe::from_ron(ron).unwrap();
        (0..20).for_each(|seed| {
            assert_legal(&layout(&recipe, seed), CellRange::around(I64Vec2::ZERO, 20))
        });
    }

    #[test]
    fn biome_frequencies_show_no_trace_of_the_block_grid() {
        let earth = Recipe::default();
        let patches: Vec<_> = (0..40)
            .into_par_iter()
            .map(|seed| layout(&earth, seed).cells(CellRange::square(I64Vec2::ZERO, 8 * BLOCK + 1)))
            .collect();
        for axis in [I64Vec2::X, I64Vec2::Y] {
            // For each line of a block: the cells of each biome, then the changes of biome.
            let mut counts = vec![[0.0_f32; BLOCK as usize]; earth.biomes.len() + 1];
            for cells in &patches {
                for cell in CellRange::square(I64Vec2::ZERO, 8 * BLOCK).iter() {
                    let line = (cell.dot(axis) % BLOCK) as usize;
                    counts[usize::from(cells[cell])][line] += 1.0;
                    counts[earth.biomes.len()][line] +=
                        f32::from(cells[cell] != cells[cell + axis]);
                }
            }
            for lines in counts {
                let mean = lines.iter().sum::<f32>() / BLOCK as f32;
                assert!(
                    lines.iter().all(|count| (count - mean).abs() < 5.0 * mean.sqrt()),
                    "{lines:?}"
                );
            }
        }
    }
}
