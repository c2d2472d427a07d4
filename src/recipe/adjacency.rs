//! Which biomes may touch which.

use super::{Biome, Method, Recipe, RecipeError};
use crate::io::text::same_name;

/// Some of a recipe's biomes, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct BiomeSet(pub u64);

impl BiomeSet {
    pub fn only(biome: usize) -> Self {
        Self(1 << biome)
    }

    pub fn has(self, biome: usize) -> bool {
        self.0 >> biome & 1 == 1
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// The biomes' indices, from the lowest.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let lowest = (left != 0).then(|| left.trailing_zeros() as usize);
            left &= left.wrapping_sub(1);
            lowest
        })
    }
}

impl FromIterator<usize> for BiomeSet {
    fn from_iter<I: IntoIterator<Item = usize>>(biomes: I) -> Self {
        Self(biomes.into_iter().fold(0, |set, biome| set | 1 << biome))
    }
}

/// Which biomes may touch, along a side or at a corner.
#[derive(Clone, Debug)]
pub(crate) struct Adjacency {
    /// The biomes whose weight is not zero.
    pub used: BiomeSet,
    /// A biome that may touch itself, so that a plane full of it breaks no rule.
    pub filler: usize,
    neighbours: Vec<BiomeSet>,
}

impl Adjacency {
    /// Fails if the rules allow no world that holds every biome.
    pub fn new(recipe: &Recipe) -> Result<Self, RecipeError> {
        let biomes = &recipe.biomes;
        let impossible = |problem: String| RecipeError::invalid("biomes", problem);
        let used: BiomeSet = (0..biomes.len()).filter(|&at| biomes[at].weight > 0.0).collect();
        if used.len() == 0 {
            return Err(impossible("every weight is 0; give at least one biome a weight".into()));
        }
        let neighbours_of = |biome: &Biome| {
            used.iter()
                .filter(|&at| accepts(biome, &biomes[at]) && accepts(&biomes[at], biome))
                .collect()
        };
        let neighbours: Vec<BiomeSet> = biomes.iter().map(neighbours_of).collect();
        // Beyond a finite grid there is nothing but its filler.
        let outside = recipe
            .biome_index(&recipe.layout.outside)
            .filter(|_| recipe.layout.method == Method::Finite);
        let filler = used
            .iter()
            .filter(|&biome| {
                neighbours[biome].has(biome) && outside.is_none_or(|outside| outside == biome)
            })
            .max_by_key(|&biome| neighbours[biome].len())
            .ok_or_else(|| {
                impossible(match outside {
                    None => "every biome avoids itself; at least one must not".into(),
                    Some(_) => format!(
                        "{:?} lies outside the grid, so it must not avoid itself",
                        recipe.layout.outside
                    ),
                })
            })?;

        let rules = Self { used, filler, neighbours };
        let reached = used.iter().fold(BiomeSet::only(filler), |set, _| rules.around(set));
        match used.iter().find(|&biome| !reached.has(biome)) {
            None => Ok(rules),
            Some(cut_off) => Err(impossible(format!(
                "no chain of neighbours joins {:?} to {:?}; loosen `touches` or `avoids`",
                biomes[cut_off].name, biomes[filler].name
            ))),
        }
    }

    /// Whether any biome may touch any other.
    pub fn is_free(&self) -> bool {
        self.used.iter().all(|biome| self.neighbours[biome] == self.used)
    }

    /// The biomes that may touch at least one of `set`.
    pub fn around(&self, set: BiomeSet) -> BiomeSet {
        BiomeSet(set.iter().fold(0, |all, biome| all | self.neighbours[biome].0))
    }
}

pub(super) fn accepts(biome: &Biome, other: &Biome) -> bool {
    let names_other = |list: &[String]| list.iter().any(|name| same_name(name, &other.name));
    let listed =
        biome.touches.is_empty() || biome.name == other.name || names_other(&biome.touches);
    listed && !names_other(&biome.avoids)
}
