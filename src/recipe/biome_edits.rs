//! Edits to biomes that must change several fields of a recipe together.

use std::cmp::Ordering;

use super::{Recipe, adjacency};
use crate::io::text::same_name;

impl Recipe {
    /// Whether the biomes at two indices may border each other.
    pub(crate) fn may_touch(&self, first: usize, second: usize) -> bool {
        adjacency::may_touch(&self.biomes[first], &self.biomes[second])
    }

    /// Edits `touches` and `avoids` to allow or forbid a border between two biomes, without
    /// affecting any other pair.
    pub(crate) fn set_may_touch(&mut self, first: usize, second: usize, is_allowed: bool) {
        for (own, other) in [(first, second), (second, first)] {
            let name = self.biomes[other].name.clone();
            let biome = &mut self.biomes[own];
            biome.avoids.retain(|avoided| !same_name(avoided, &name));
            // An empty `touches` already allows every biome.
            let is_listed = biome.touches.is_empty()
                || biome.touches.iter().any(|listed| same_name(listed, &name));
            if !is_allowed && own == first {
                biome.avoids.push(name);
            } else if is_allowed && !is_listed {
                biome.touches.push(name);
            }
        }
    }

    /// Keeps biome names unique, and the rules that use them valid, after a biome is added, removed
    /// or renamed. `before` holds the names from before that edit.
    pub(crate) fn update_biome_names(&mut self, before: &[String]) {
        let after: Vec<String> = self.biome_names().map(Into::into).collect();
        match after.len().cmp(&before.len()) {
            Ordering::Greater => self.number_duplicate_names(&after),
            Ordering::Less => {
                for list in self.name_lists() {
                    list.retain(|name| contains_name(&after, name));
                }
            }
            Ordering::Equal => {
                let renamed: Vec<_> =
                    before.iter().zip(&after).filter(|(old, new)| old != new).collect();
                // A half-typed name may equal another biome's, whose rules must stay.
                if let [(old, new)] = renamed[..]
                    && !contains_name(&after, old)
                {
                    self.replace_references(old, new);
                }
            }
        }
    }

    /// Appends a number to the name of each biome that repeats an earlier one of `names`.
    fn number_duplicate_names(&mut self, names: &[String]) {
        for (index, name) in names.iter().enumerate() {
            if contains_name(&names[..index], name) {
                let mut candidates = (2..).map(|number| format!("{name} {number}"));
                let unused = candidates.find(|candidate| self.biome_index(candidate).is_none());
                self.biomes[index].name = unused.unwrap_or_default();
            }
        }
    }

    /// Replaces the biome name `old` with `new` in the adjacency rules and the layout.
    fn replace_references(&mut self, old: &str, new: &str) {
        let replace = |name: &mut String| {
            if same_name(name, old) {
                *name = new.into();
            }
        };
        self.name_lists().flatten().for_each(replace);
        replace(&mut self.layout.outside);
    }

    /// Every list of biome names: each `touches` and `avoids`, and each row of the layout's table.
    fn name_lists(&mut self) -> impl Iterator<Item = &mut Vec<String>> {
        self.biomes
            .iter_mut()
            .flat_map(|biome| [&mut biome.touches, &mut biome.avoids])
            .chain(&mut self.layout.table)
    }
}

/// Whether `name` is among `names`, in any letter case.
fn contains_name(names: &[String], name: &str) -> bool {
    names.iter().any(|other| same_name(other, name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn earth_stays_valid_as_its_biomes_are_renamed_copied_and_removed() {
        let mut earth = Recipe::default();
        let edits: [fn(&mut Recipe); 3] = [
            |recipe| recipe.biomes[1].name = "atolls".into(),
            |recipe| recipe.biomes.push(recipe.biomes[4].clone()),
            |recipe| drop(recipe.biomes.remove(7)),
        ];
        for edit in edits {
            let before: Vec<String> = earth.biome_names().map(Into::into).collect();
            edit(&mut earth);
            assert!(earth.check().is_err());
            earth.update_biome_names(&before);
            earth.check().unwrap();
        }
        assert_eq!(earth.biomes[0].touches, ["atolls", "coast"]);
    }

    #[test]
    fn one_pair_can_be_allowed_or_forbidden_without_changing_another() {
        let pairs = || (0..10).flat_map(|first| (0..=first).map(move |second| (first, second)));
        let earth = Recipe::default();
        for (first, second) in pairs() {
            let mut edited = earth.clone();
            edited.set_may_touch(first, second, !earth.may_touch(first, second));
            assert!(pairs().all(|(a, b)| (edited.may_touch(a, b) != earth.may_touch(a, b))
                == ((a, b) == (first, second))));
        }
    }
}
