//! A test that generates `docs/recipe-reference.md` from the recipe types, and fails if the page is
//! out of date.

use std::fmt::Write;

use super::{
    Recipe, brief,
    field::{Field, Section, Setting, Value},
};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/recipe-reference.md");
const HEADING: &str = "# Recipe reference

Every field of a recipe. [Recipes](recipes.md) explains how they work together. The tables come from
the types in `src/recipe/`; `UPDATE_DOCS=1 cargo test reference` rewrites them.

A field that is left out takes the default in its row. Once a section is written, even as `()`, each field
that it leaves out takes the default in that section's own table. So a biome with no `relief` is not the
same as one with `relief: ()`.
";

/// Appends a table for `section`, and then for each section inside it that has none yet.
fn write_tables(section: Section, page: &mut String) {
    let heading = format!("\n## {}\n", section.name);
    if page.contains(&heading) {
        return;
    }
    let mut default = (section.make_default)();
    let Value::Section(section) = default.value() else { return };
    write!(
        page,
        "{heading}\n{}\n\n| Field | Default | Range | Meaning |\n|---|---|---|---|\n",
        section.help
    )
    .unwrap();
    for (field, value) in section.fields {
        let range = range_cell(&field, &value);
        writeln!(page, "| `{}` | {} | {range} | {} |", field.name, default_cell(value), field.help)
            .unwrap();
    }
    let Value::Section(section) = default.value() else { return };
    for (_, value) in section.fields {
        let inner = match value {
            // `default_cell` has added an item to each list.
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
fn default_cell(value: Value) -> String {
    match value {
        Value::Record => "empty".into(),
        Value::Section(section) => {
            let link = format!("[{}](#{})", section.name, section.name.to_lowercase());
            match brief::to_ron(Value::Section(section)).as_str() {
                "()" => link,
                changes => format!("{link} as `{changes}`"),
            }
        }
        Value::List(list) => {
            let length = list.items().len();
            // This item stays, for `write_tables` to read the defaults from.
            list.push_default();
            match list.items().pop() {
                Some(item @ Value::Section(_)) => {
                    format!("{length} × {}", default_cell(item))
                }
                _ => "`[]`".into(),
            }
        }
        other => format!("`{}`", brief::to_ron(other)),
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

#[test]
fn the_defaults_that_the_reference_gives_are_those_that_apply() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let default_of = |name: &str| {
        let (_, from_biome) = page.split_once("## Biome\n").unwrap();
        let row =
            from_biome.lines().find(|line| line.starts_with(&format!("| `{name}` |"))).unwrap();
        row.split('`').nth(3).unwrap()
    };
    let biome = |fields: &str| Recipe::from_ron(&format!("(biomes: [({fields})])")).unwrap();
    assert_eq!(
        biome(""),
        biome(&format!("relief: {}, detail: {}", default_of("relief"), default_of("detail")))
    );
    let spelt = format!(
        "relief: (multiplier: {}, height_offset: {})",
        default_of("multiplier"),
        default_of("height_offset")
    );
    assert_eq!(biome("relief: ()"), biome(&spelt));
}
