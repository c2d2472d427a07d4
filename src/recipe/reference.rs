//! A test that generates `docs/recipe-reference.md` from the recipe types, and fails if the page is
//! out of date.

use std::fmt::Write;

use super::{
    Recipe,
    field::{Field, Section, Setting, Value},
};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/recipe-reference.md");
const HEADING: &str = "# Recipe reference

Every field of a recipe. [Recipes](recipes.md) explains how they work together. The tables come from
the types in `src/recipe/`; `UPDATE_DOCS=1 cargo test reference` rewrites them.
";

/// Appends a table for `section`, and then for each section inside it that has none yet.
fn write_tables(section: Section, page: &mut String) {
    let heading = format!("\n## {}\n", section.name);
    if page.contains(&heading) {
        return;
    }
    write!(
        page,
        "{heading}\n{}\n\n| Field | Default | Range | Meaning |\n|---|---|---|---|\n",
        section.help
    )
    .unwrap();
    let mut nested = Vec::new();
    for (field, mut value) in section.fields {
        let default = default_cell(&mut value);
        let range = range_cell(&field, &value);
        writeln!(page, "| `{}` | {default} | {range} | {} |", field.name, field.help).unwrap();
        nested.push(value);
    }
    for value in nested {
        let inner = match value {
            Value::List(list) => list.items().pop(),
            other => Some(other),
        };
        if let Some(Value::Section(section)) = inner {
            write_tables(section, page);
        }
    }
}

/// The Markdown for a field's "Default" column. If the field is a list, this appends a default item
/// to it.
fn default_cell(value: &mut Value) -> String {
    match value {
        Value::Record => "empty".into(),
        Value::Number(number) => format!("`{number}`"),
        Value::Count(count) => format!("`{count}`"),
        Value::Pair(pair) => format!("`({}, {})`", pair.0, pair.1),
        Value::Span(span) => format!("`({}, {})`", span.0, span.1),
        Value::Switch(switch) => format!("`{switch}`"),
        Value::Text(text) => format!("`{text:?}`"),
        Value::Seed(seed) => format!("`{seed}`"),
        Value::Colour(colour) => format!("`{:?}`", String::from(**colour)),
        Value::Choice(choice) => format!("`{}`", choice.options()[choice.chosen()]),
        Value::Section(section) => format!("[{}](#{})", section.name, section.name.to_lowercase()),
        Value::List(list) => {
            let length = list.items().len();
            // This item stays, for `write_tables` to read the defaults from.
            list.push_default();
            match list.items().pop() {
                Some(mut item @ Value::Section(_)) => {
                    format!("{length} × {}", default_cell(&mut item))
                }
                _ => "`[]`".into(),
            }
        }
    }
}

/// The text for a field's "Range" column: its limits, or its choices.
fn range_cell(field: &Field, value: &Value) -> String {
    match (&field.range, value) {
        (_, Value::Choice(choice)) => choice.options().join(", "),
        (Some(range), Value::List(_)) => format!("{} to {} items", range.start(), range.end()),
        (Some(range), _) => {
            format!("{} to {} {}", range.start(), range.end(), field.unit).trim().into()
        }
        (None, _) => String::new(),
    }
}

#[test]
fn the_reference_matches_the_types() {
    let mut page = HEADING.to_owned();
    let mut recipe = Recipe::default();
    let Value::Section(section) = recipe.value() else { panic!("a recipe is a section") };
    write_tables(section, &mut page);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(PAGE, &page).unwrap();
    }
    let written = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    assert!(written == page, "the reference is out of date; its first lines say how to update it");
}
