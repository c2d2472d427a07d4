//! The names by which `Plant` edits choose among a recipe's scatter rules.

use super::{Recipe, ScatterRule, Species};
use crate::io::text;

impl ScatterRule {
    /// What it places, as a `Plant` edit names it: its file without folder or ending, its species, or
    /// else its model.
    pub(crate) fn plant_name(&self) -> String {
        let of_model = Species::of_model(self.model).map(|species| species.name.clone());
        match std::path::Path::new(&self.file).file_stem() {
            Some(stem) => stem.to_string_lossy().into(),
            None if !self.species.is_empty() => self.species.clone(),
            None => of_model.unwrap_or_else(|| format!("{:?}", self.model).to_lowercase()),
        }
    }
}

impl Recipe {
    /// Everything that its scatter rules place, by name and in order.
    pub(crate) fn plant_names(&self) -> Vec<String> {
        let rules = self.biomes.iter().flat_map(|biome| &biome.scatter);
        let mut names: Vec<_> = rules.map(|rule| rule.plant_name().to_lowercase()).collect();
        names.sort();
        names.dedup();
        names
    }

    /// The indices of the biome and of the rule that place the largest of the plant called `name`.
    pub(crate) fn plant_rule(&self, name: &str) -> Option<(usize, usize)> {
        let rules = self.biomes.iter().enumerate().flat_map(|(biome, own)| {
            own.scatter.iter().enumerate().map(move |(index, rule)| ((biome, index), rule))
        });
        let named = rules.filter(|(_, rule)| text::same_name(&rule.plant_name(), name));
        named.min_by(|a, b| b.1.sizes.1.total_cmp(&a.1.sizes.1)).map(|(indices, _)| indices)
    }
}
