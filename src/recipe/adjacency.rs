//! The adjacency rules of a recipe: which biomes may border which.

use super::{Biome, Method, Recipe, RecipeError};
use crate::io::text::same_name;

/// A set of a recipe's biomes, as one bit for each index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct BiomeSet(pub u64);

impl BiomeSet {
    /// The set of just one biome.
    pub fn only(biome: usize) -> Self {
        Self(1 << biome)
    }

    pub fn contains(self, biome: usize) -> bool {
        self.0 >> biome & 1 == 1
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// The biomes' indices, from the lowest.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let mut remaining = self.0;
        std::iter::from_fn(move || {
            let lowest = (remaining != 0).then(|| remaining.trailing_zeros() as usize);
            remaining &= remaining.wrapping_sub(1);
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
    /// For each biome, the used biomes that it may touch.
    neighbours: Vec<BiomeSet>,
}

impl Adjacency {
    /// Gathers the biomes' `touches` and `avoids`. Fails if they allow no world that has every
    /// biome.
    pub fn new(recipe: &Recipe) -> Result<Self, RecipeError> {
        let biomes = &recipe.biomes;
        let used: BiomeSet = (0..biomes.len()).filter(|&at| biomes[at].weight > 0.0).collect();
        if used.len() == 0 {
            return Err(rules_error("every weight is 0; give at least one biome a weight".into()));
        }
        let neighbours_of =
            |biome: &Biome| used.iter().filter(|&other| may_touch(biome, &biomes[other])).collect();
        let neighbours: Vec<BiomeSet> = biomes.iter().map(neighbours_of).collect();
        let filler = choose_filler(recipe, used, &neighbours)?;
        let rules = Self { used, filler, neighbours };

        // A chain of neighbours has at most one step for each biome.
        let reachable =
            used.iter().fold(BiomeSet::only(filler), |set, _| rules.allowed_neighbours(set));
        match used.iter().find(|&biome| !reachable.contains(biome)) {
            None => Ok(rules),
            Some(cut_off) => Err(rules_error(format!(
                "no chain of neighbours joins {:?} to {:?}; loosen `touches` or `avoids`",
                biomes[cut_off].name, biomes[filler].name
            ))),
        }
    }

    /// Whether every used biome may touch every other, and itself.
    pub fn is_unconstrained(&self) -> bool {
        self.used.iter().all(|biome| self.neighbours[biome] == self.used)
    }

    /// The biomes that may touch at least one of `set`.
    pub fn allowed_neighbours(&self, set: BiomeSet) -> BiomeSet {
        BiomeSet(set.iter().fold(0, |all, biome| all | self.neighbours[biome].0))
    }
}

/// Picks [`Adjacency::filler`]: of the biomes that may touch themselves, the one with the most
/// neighbours. With a `Finite` layout it must be the biome outside the grid.
fn choose_filler(
    recipe: &Recipe,
    used: BiomeSet,
    neighbours: &[BiomeSet],
) -> Result<usize, RecipeError> {
    let layout = &recipe.layout;
    let outside = recipe.biome_index(&layout.outside).filter(|_| layout.method == Method::Finite);
    let can_fill = |&biome: &usize| {
        neighbours[biome].contains(biome) && outside.is_none_or(|outside| outside == biome)
    };
    let filler = used.iter().filter(can_fill).max_by_key(|&biome| neighbours[biome].len());
    filler.ok_or_else(|| {
        rules_error(match outside {
            None => "every biome avoids itself; at least one must not".into(),
            Some(_) => {
                format!("{:?} lies outside the grid, so it must not avoid itself", layout.outside)
            }
        })
    })
}

/// The error for rules that no world can satisfy.
fn rules_error(problem: String) -> RecipeError {
    RecipeError::invalid("biomes", problem)
}

/// Whether the rules of both biomes let them border each other.
pub(super) fn may_touch(first: &Biome, second: &Biome) -> bool {
    accepts(first, second) && accepts(second, first)
}

/// Whether `biome`'s own `touches` and `avoids` let it border `other`.
fn accepts(biome: &Biome, other: &Biome) -> bool {
    let names_other = |list: &[String]| list.iter().any(|name| same_name(name, &other.name));
    let listed =
        biome.touches.is_empty() || biome.name == other.name || names_other(&biome.touches);
    listed && !names_other(&biome.avoids)
}
