//! Edits that touch more than one field of a recipe.

use super::{Recipe, adjacency::accepts};
use crate::io::text::same_name;

impl Recipe {
    pub(crate) fn may_touch(&self, first: usize, second: usize) -> bool {
        accepts(&self.biomes[first], &self.biomes[second])
            && accepts(&self.biomes[second], &self.biomes[first])
    }

    pub(crate) fn set_may_touch(&mut self, first: usize, second: usize, may: bool) {
        for (own, other) in [(first, second), (second, first)] {
            let (name, biome) = (self.biomes[other].name.clone(), &mut self.biomes[own]);
            biome.avoids.retain(|avoided| !same_name(avoided, &name));
            if !may && own == first {
                biome.avoids.push(name);
            } else if may
                && !biome.touches.is_empty()
                && !biome.touches.iter().any(|listed| same_name(listed, &name))
            {
                biome.touches.push(name);
            }
        }
    }

    /// Keeps rules true to the biomes that they name, after one is added, removed or renamed.
    pub(crate) fn mend_names(&mut self, before: &[String]) {
        let now: Vec<String> = self.biome_names().map(Into::into).collect();
        let changed: Vec<_> =
            (0..now.len().min(before.len())).filter(|&at| now[at] != before[at]).collect();
        if now.len() > before.len() {
            for at in (0..now.len())
                .filter(|&at| now[..at].iter().any(|earlier| same_name(earlier, &now[at])))
            {
                let mut names = (2..).map(|number| format!("{} {number}", now[at]));
                self.biomes[at].name =
                    names.find(|name| self.biome_index(name).is_none()).unwrap_or_default();
            }
        } else if now.len() < before.len() {
            self.name_lists()
                .for_each(|list| list.retain(|name| now.iter().any(|kept| same_name(kept, name))));
        } else if let [at] = changed[..]
            // While it is typed, a name may pass through another biome's.
            && now.iter().all(|name| !same_name(name, &before[at]))
        {
            let mut outside = vec![std::mem::take(&mut self.layout.outside)];
            let names = self.name_lists().chain([&mut outside]).flatten();
            names
                .filter(|name| same_name(name, &before[at]))
                .for_each(|name| name.clone_from(&now[at]));
            self.layout.outside = outside.remove(0);
        }
    }

    fn name_lists(&mut self) -> impl Iterator<Item = &mut Vec<String>> {
        self.biomes
            .iter_mut()
            .flat_map(|biome| [&mut biome.touches, &mut biome.avoids])
            .chain(&mut self.layout.table)
    }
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
            earth.mend_names(&before);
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
