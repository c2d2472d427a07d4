//! Validates a recipe: each field against its limits, and then the rules that span several fields.

use super::{
    Adjacency, Farming, MAX_TOTAL_GROUND_LAYERS, Method, Recipe, RecipeError, Texture,
    edits::check_edits,
    field::{Field, Setting, Value, check_text},
    ground::MAX_ADDED_TEXTURES,
    scatter,
};
use crate::io::text;

/// In metres, after `scale`. With smaller cells, laying out the biomes in view would be too slow.
const MIN_CELL_WIDTH: f32 = 128.0;

impl Recipe {
    /// Validates the recipe, and returns the first mistake. A recipe that passes makes a world, if
    /// its heightmaps can be read and its custom sources are given.
    pub fn check(&self) -> Result<(), RecipeError> {
        let root = Field { name: "", help: "", unit: "", range: None };
        check_value("", &root, self.clone().value())?;
        self.check_names()?;
        self.check_biomes()?;
        self.check_layout()?;
        self.check_farming()?;
        self.check_wildlife()?;
        check_edits(self, &self.edits)?;
        Adjacency::new(self).map(drop)
    }

    /// Checks the total of ground layers, the order of gradients and curves, and scatter density.
    fn check_biomes(&self) -> Result<(), RecipeError> {
        let layers: usize =
            self.biomes.iter().map(|biome| biome.ground.len().max(biome.gradient.len())).sum();
        if layers > MAX_TOTAL_GROUND_LAYERS {
            return Err(RecipeError::invalid(
                "biomes",
                format!(
                    "they have {layers} ground layers in all; use {MAX_TOTAL_GROUND_LAYERS} or fewer"
                ),
            ));
        }
        let added = self.ground_textures().len() - Texture::ALL.len();
        if added > MAX_ADDED_TEXTURES {
            return Err(RecipeError::invalid(
                "biomes",
                format!(
                    "their ground layers add {added} textures; use {MAX_ADDED_TEXTURES} or fewer"
                ),
            ));
        }
        for (index, biome) in self.biomes.iter().enumerate() {
            for (number, rule) in biome.scatter.iter().enumerate() {
                self.check_species_of(rule).map_err(|problem| {
                    RecipeError::invalid(
                        format!("biomes[{index}].scatter[{number}].species"),
                        problem,
                    )
                })?;
            }
            let invalid =
                |field, problem| RecipeError::invalid(format!("biomes[{index}].{field}"), problem);
            if !biome.gradient.is_sorted_by_key(|stop| stop.height) {
                return Err(invalid("gradient", "list the colours from the lowest up".into()));
            }
            for (field, relief) in
                [("relief.curve", &biome.relief), ("detail.curve", &biome.detail)]
            {
                if !relief.curve.is_sorted_by(|a, b| a.from < b.from) {
                    return Err(invalid(
                        field,
                        "list the points from left to right, no two at one place".into(),
                    ));
                }
            }
            scatter::check_total_density(&biome.scatter)
                .map_err(|problem| invalid("scatter", problem))?;
        }
        Ok(())
    }

    /// Checks that some scatter rule places each plant that fields are given.
    fn check_farming(&self) -> Result<(), RecipeError> {
        let biomes = self.biomes.iter().enumerate();
        for (index, biome) in biomes.filter(|_| self.settlements.enabled) {
            let Farming { boundary, boundary_tree, orchard, .. } = &biome.farming;
            for (field, name) in
                [("boundary", boundary), ("boundary_tree", boundary_tree), ("orchard", orchard)]
            {
                if !name.is_empty() && self.plant_rule(name).is_none() {
                    let known = self.plant_names();
                    let hint = text::hint(name, known.iter().map(String::as_str));
                    return Err(RecipeError::invalid(
                        format!("biomes[{index}].farming.{field}"),
                        format!(
                            "no scatter rule places {name:?} (one with a density of 0 will do); {hint}"
                        ),
                    ));
                }
            }
        }
        Ok(())
    }

    /// Checks that each biome that an animal lives in exists.
    fn check_wildlife(&self) -> Result<(), RecipeError> {
        for (index, rule) in self.wildlife.iter().enumerate() {
            if let Some(name) = rule.biomes.iter().find(|name| self.biome_index(name).is_none()) {
                let hint = text::hint(name, self.biome_names());
                let problem = format!("there is no biome {name:?}; {hint}");
                return Err(RecipeError::invalid(format!("wildlife[{index}].biomes"), problem));
            }
        }
        Ok(())
    }

    /// Checks the scaled width of a cell, and that each biome the layout names exists and has a
    /// weight.
    fn check_layout(&self) -> Result<(), RecipeError> {
        let layout = &self.layout;
        if layout.cell * self.scale < MIN_CELL_WIDTH {
            return Err(RecipeError::invalid(
                "scale",
                format!("it shrinks the cells of the layout below {MIN_CELL_WIDTH} m"),
            ));
        }
        let (field, names) = match layout.method {
            Method::Finite => ("layout.outside", vec![layout.outside.clone()]),
            Method::Climate
                if layout.table.is_empty() || layout.table.iter().any(Vec::is_empty) =>
            {
                return Err(RecipeError::invalid(
                    "layout.table",
                    "`Climate` needs rows, each with a name or more",
                ));
            }
            Method::Climate => ("layout.table", layout.table.concat()),
            _ => return Ok(()),
        };
        names.iter().try_for_each(|name| match self.biome_index(name) {
            Some(biome) if self.biomes[biome].weight > 0.0 => Ok(()),
            Some(_) => Err(RecipeError::invalid(field, format!("{name:?} has a weight of 0"))),
            None => Err(RecipeError::invalid(
                field,
                format!("there is no biome {name:?}; {}", text::hint(name, self.biome_names())),
            )),
        })
    }

    /// Checks that species and biomes have unique names, and that `touches` and `avoids` name only those.
    fn check_names(&self) -> Result<(), RecipeError> {
        for (index, species) in self.species.iter().enumerate() {
            if self.species[..index].iter().any(|other| text::same_name(&other.name, &species.name))
            {
                let problem = format!("two species are called {:?}", species.name);
                return Err(RecipeError::invalid(format!("species[{index}].name"), problem));
            }
        }
        for (index, biome) in self.biomes.iter().enumerate() {
            let invalid = |field, problem| {
                Err(RecipeError::invalid(format!("biomes[{index}].{field}"), problem))
            };
            if biome.name.trim().is_empty() {
                return invalid("name", "a biome needs a name".into());
            }
            if self.biome_index(&biome.name) != Some(index) {
                return invalid("name", format!("two biomes are called {:?}", biome.name));
            }
            for (field, names) in [("touches", &biome.touches), ("avoids", &biome.avoids)] {
                if let Some(name) = names.iter().find(|name| self.biome_index(name).is_none()) {
                    let hint = text::hint(name, self.biome_names());
                    return invalid(field, format!("there is no biome {name:?}; {hint}"));
                }
            }
        }
        Ok(())
    }
}

/// Checks `value`, and everything nested in it, against the limits of its field. `path` names it in
/// the error.
fn check_value(path: &str, field: &Field, value: Value) -> Result<(), RecipeError> {
    let invalid = |problem: String| Err(RecipeError::invalid(path, problem));
    let check_range = |number: f32, noun: &str| match &field.range {
        Some(range) if !range.contains(&number) => {
            let limits = format!("{} to {} {}", range.start(), range.end(), field.unit);
            invalid(format!("{number}{noun} is out of range; use {}", limits.trim_end()))
        }
        _ => Ok(()),
    };
    match value {
        Value::Number(number) => check_range(*number, ""),
        Value::Count(count) => check_range(*count as f32, ""),
        Value::Pair(pair) => check_range(pair.0, "").and(check_range(pair.1, "")),
        Value::Span(span) if span.0 > span.1 => {
            invalid(format!("write the smaller number first: ({}, {})", span.1, span.0))
        }
        Value::Span(span) => check_range(span.0, "").and(check_range(span.1, "")),
        Value::Text(text) => check_text(text).or_else(invalid),
        Value::List(list) => {
            let items = list.items();
            check_range(items.len() as f32, " items")?;
            for (index, item) in items.into_iter().enumerate() {
                check_value(&format!("{path}[{index}]"), field, item)?;
            }
            Ok(())
        }
        Value::Section(section) => {
            for (field, value) in section.fields {
                let path = format!("{path}.{}", field.name);
                check_value(path.trim_start_matches('.'), &field, value)?;
            }
            Ok(())
        }
        Value::Record | Value::Switch(_) | Value::Seed(_) | Value::Colour(_) | Value::Choice(_) => {
            Ok(())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mistake_is_refused_by_name() {
        let cases = [
            ("(layout: (cell: NaN))", "layout.cell: NaN is out of range; use 128 to 8192 m"),
            ("(biomes: [(relief: (multiplier: inf))])", "biomes[0].relief.multiplier: inf"),
            (
                "(biomes: [(relief: (layers: [(octaves: 99)]))])",
                "biomes[0].relief.layers[0].octaves: 99",
            ),
            ("(biomes: [(relief: (curve: [(), ()]))])", "from left to right"),
            (r#"(layout: (method: Climate, table: [["dessert"]]))"#, r#"did you mean "desert""#),
            ("(layout: (method: Finite), biomes: [()])", "layout.outside: there is no biome"),
            ("(scale: 0.1)", "below 128 m"),
            ("(biomes: [(climate: (warmth: (0.5, 0.1)))])", "smaller number first"),
            ("(biomes: [(scatter: [(density: 5000)])])", "biomes[0].scatter: 5000 objects"),
            ("(biomes: [(gradient: [(height: 5), (height: 1)])])", "from the lowest up"),
            (r#"(biomes: [(scatter: [(species: "oke")])])"#, r#"there is no species "oke""#),
            (r#"(biomes: [(scatter: [(model: Rock, species: "oak")])])"#, "only a tree"),
            ("(species: [(), ()])", "two species are called"),
            (r#"(wildlife: [(biomes: ["forrest"])])"#, r#"did you mean "forest"?"#),
            (
                r#"(settlements: (enabled: true), biomes: [(farming: (orchard: "fig"))])"#,
                r#"farming.orchard: no scatter rule places "fig""#,
            ),
            ("(biomes: [])", "biomes: 0 items is out of range"),
            ("(biomes: [(weight: 0)])", "every weight is 0"),
            (r#"(biomes: [(name: "a"), (name: "A")])"#, "two biomes are called"),
            (r#"(biomes: [(name: "sea", avoids: ["seas"])])"#, r#"did you mean "sea"?"#),
            (r#"(biomes: [(name: "a", avoids: ["a"])])"#, "every biome avoids itself"),
            (r#"(biomes: [(name: "a", avoids: ["b"]), (name: "b")])"#, r#"joins "a" to "b""#),
        ];
        for (ron, expected) in cases {
            let message = Recipe::from_ron(ron).unwrap_err().to_string();
            assert!(message.contains(expected), "{ron} gave: {message}");
        }
    }
}
