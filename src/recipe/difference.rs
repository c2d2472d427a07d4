//! Writes a recipe as the name of a preset, and what differs from it.

use super::{
    Biome, PRESETS, Recipe, brief,
    field::{Section, Setting, Value},
};
use crate::io::text;

const INDENT: &str = "    ";

impl Recipe {
    /// The name of the preset that it differs from least, and that preset.
    pub(crate) fn nearest_preset(&self) -> (&'static str, &'static Self) {
        let presets = PRESETS.iter().map(|preset| (preset.name, preset.recipe()));
        let differences = |base: &Self| {
            let of_biomes = self.biomes.iter().map(|biome| match base.biome_index(&biome.name) {
                Some(namesake) => usize::from(base.biomes[namesake] != *biome),
                None => 3,
            });
            let unused = base.biomes.len().saturating_sub(self.biomes.len());
            self.changed_settings(base).len() + of_biomes.sum::<usize>() + unused
        };
        presets.min_by_key(|(_, base)| differences(base)).expect("there are presets")
    }

    /// The recipe as RON that has a `base`, and only what differs from it. A journal is left out.
    pub(crate) fn to_ron_over_base(&self) -> String {
        let (name, base) = self.nearest_preset();
        let mut fields = vec![
            format!("format: {}", self.format),
            format!("base: {name:?}"),
            format!("seed: {}", self.seed_as_ron()),
        ];
        fields.extend(self.changed_settings(base));
        if self.biomes != base.biomes {
            let biomes = self.biomes.iter().map(|biome| biome_over_base(biome, base));
            fields.push(format!("biomes: {}", block("[", biomes.collect(), "]")));
        }
        if !self.edits.is_empty() {
            let config = ron::ser::PrettyConfig::new().depth_limit(0);
            let edits = self.edits.iter().map(|edit| {
                ron::ser::to_string_pretty(edit, config.clone()).expect("it holds only plain data")
            });
            fields.push(format!("edits: {}", block("[", edits.collect(), "]")));
        }
        block("(", fields, ")") + "\n"
    }

    /// Each of its fields that differs from `base`, as `name: value`, but for its seed, biomes and edits.
    fn changed_settings(&self, base: &Self) -> Vec<String> {
        let settings = |recipe: &Self| Self {
            seed: base.seed,
            biomes: Vec::new(),
            edits: Vec::new(),
            ..recipe.clone()
        };
        changed_fields(settings(self).value(), settings(base).value())
    }
}

/// A biome as RON: what differs from whichever of `base`'s it is most like, or else from the default.
fn biome_over_base(biome: &Biome, base: &Recipe) -> String {
    let over = |own_base: &Biome| {
        let mut fields = vec![format!("base: {}", brief::quoted(&own_base.name))];
        fields.extend(changed_fields(biome.clone().value(), own_base.clone().value()));
        if fields.len() == 1 { format!("({})", fields[0]) } else { block("(", fields, ")") }
    };
    if let Some(namesake) = base.biomes.iter().find(|own| text::same_name(&own.name, &biome.name)) {
        return over(namesake);
    }
    let whole = brief::to_ron(biome.clone().value());
    base.biomes.iter().map(over).chain([whole]).min_by_key(String::len).unwrap_or_default()
}

/// Each field of a section that differs from that of `base`, as `name: value`.
fn changed_fields(section: Value, base: Value) -> Vec<String> {
    let (Value::Section(Section { fields, .. }), Value::Section(base)) = (section, base) else {
        return Vec::new();
    };
    let changed =
        fields.into_iter().zip(base.fields).filter_map(|((field, mut own), (_, mut base))| {
            if own.equals(&mut base) {
                return None;
            }
            let ron = match own {
                Value::Section(_) => format!("({})", changed_fields(own, base).join(", ")),
                Value::List(list) => {
                    block("[", list.items().into_iter().map(brief::to_ron).collect(), "]")
                }
                leaf => brief::to_ron(leaf),
            };
            Some(format!("{}: {ron}", field.name))
        });
    changed.collect()
}

/// Items between brackets, each on an indented line of its own.
fn block(open: &str, items: Vec<String>, close: &str) -> String {
    if items.is_empty() {
        return format!("{open}{close}");
    }
    let lines = items
        .iter()
        .map(|item| format!("{INDENT}{},\n", item.replace('\n', &format!("\n{INDENT}"))));
    format!("{open}\n{}{close}", lines.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_preset_is_written_as_its_name_and_its_seed() {
        for preset in PRESETS {
            let ron = preset.recipe().to_ron_over_base();
            assert!(ron.lines().count() == 5 && ron.contains(preset.name), "{ron}");
        }
    }

    #[test]
    fn only_what_differs_is_written_and_all_of_it_is_read_again() {
        for preset in PRESETS {
            let mut recipe = preset.recipe().clone();
            recipe.set_seed("île \"verte\"");
            recipe.adjust.mountains = 1.5;
            recipe.sky.weather.fog = 3.0;
            recipe.biomes[0].detail.multiplier += 1.0;
            recipe.biomes[0].ground.push(Default::default());
            recipe.biomes.push(Biome { name: "copy\\".into(), ..recipe.biomes[0].clone() });
            recipe.biomes.push(Biome::default());
            recipe.biomes.last_mut().unwrap().name = "bare".into();
            recipe
                .edits
                .push("Clear(at: (1e9, 2), radius: 3, stroke: [(1, 2.5)])".parse().unwrap());
            recipe.edits.push(r#"Village(at: (1, 2), name: "a \"b\" \\")"#.parse().unwrap());
            let ron = recipe.to_ron_over_base();
            assert_eq!(Recipe::from_ron(&ron).unwrap(), recipe, "{ron}");
            assert!(ron.contains("sky: (weather: (fog: 3)),") && !ron.contains("scatter"), "{ron}");
        }
    }
}
