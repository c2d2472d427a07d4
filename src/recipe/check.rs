//! Checks a recipe against the limits of its fields, and its names against each other.

use super::{
    Adjacency, MAX_PAINTS, Method, Recipe, RecipeError,
    field::{Field, Setting, Value},
    scatter,
};
use crate::io::text;

/// In metres. Smaller cells would make the view too slow to lay out.
const SMALLEST_CELL: f32 = 128.0;
const MAX_TEXT_CHARACTERS: usize = 1024;

impl Recipe {
    /// Says what is wrong, if anything. One that passes makes a world, if its heightmaps can be
    /// read and its custom sources are given.
    pub fn check(&self) -> Result<(), RecipeError> {
        let whole = Field { name: "", help: "", unit: "", range: None };
        check_value("", &whole, self.clone().value())?;
        self.check_names()?;
        self.check_biomes()?;
        self.check_layout()?;
        Adjacency::new(self).map(drop)
    }

    fn check_biomes(&self) -> Result<(), RecipeError> {
        let layers: usize =
            self.biomes.iter().map(|biome| biome.ground.len().max(biome.gradient.len())).sum();
        if layers > MAX_PAINTS {
            return Err(RecipeError::invalid(
                "biomes",
                format!("they have {layers} ground layers in all; use {MAX_PAINTS} or fewer"),
            ));
        }
        self.biomes.iter().enumerate().try_for_each(|(index, biome)| {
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
            scatter::check_crowding(&biome.scatter).map_err(|problem| invalid("scatter", problem))
        })
    }

    fn check_layout(&self) -> Result<(), RecipeError> {
        let layout = &self.layout;
        if layout.cell * self.scale < SMALLEST_CELL {
            return Err(RecipeError::invalid(
                "scale",
                format!("it shrinks the cells of the layout below {SMALLEST_CELL} m"),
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

    fn check_names(&self) -> Result<(), RecipeError> {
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

fn check_value(path: &str, field: &Field, value: Value) -> Result<(), RecipeError> {
    let invalid = |problem: String| Err(RecipeError::invalid(path, problem));
    let within = |number: f32, noun: &str| match &field.range {
        Some(range) if !range.contains(&number) => {
            let limits = format!("{} to {} {}", range.start(), range.end(), field.unit);
            invalid(format!("{number}{noun} is out of range; use {}", limits.trim_end()))
        }
        _ => Ok(()),
    };
    match value {
        Value::Number(number) => within(*number, ""),
        Value::Count(count) => within(*count as f32, ""),
        Value::Pair(pair) => within(pair.0, "").and(within(pair.1, "")),
        Value::Span(span) if span.0 > span.1 => {
            invalid(format!("write the smaller number first: ({}, {})", span.1, span.0))
        }
        Value::Span(span) => within(span.0, "").and(within(span.1, "")),
        Value::Text(text) if text.chars().count() > MAX_TEXT_CHARACTERS => {
            invalid(format!("it is longer than {MAX_TEXT_CHARACTERS} characters"))
        }
        Value::Text(text) if text.contains(char::is_control) => {
            invalid(format!("{text:?} holds a control character"))
        }
        Value::List(list) => {
            let items = list.items();
            within(items.len() as f32, " items")?;

            (0..).zip(items).try_for_each(|(index, item): (usize, _)| {
                check_value(&format!("{path}[{index}]"), field, item)
            })
        }
        Value::Section(section) => section.fields.into_iter().try_for_each(|(field, value)| {
            check_value(format!("{path}.{}", field.name).trim_start_matches('.'), &field, value)
        }),
        Value::Record
        | Value::Switch(_)
        | Value::Text(_)
        | Value::Seed(_)
        | Value::Colour(_)
        | Value::Choice(_) => Ok(()),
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
