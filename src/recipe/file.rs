//! Reads and writes recipes as RON. Saves and settings use the same parser and printer.

use std::{fs::File, path::Path};

use ron::{
    error::{Position, SpannedError},
    ser::PrettyConfig,
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{FORMAT, PRESETS, Recipe, RecipeError, field::Setting, outline::Outline};
use crate::io::text;

/// The size limit of a recipe or a save, in mebibytes.
pub(crate) const MAX_FILE_MIB: u64 = 16;

impl Recipe {
    /// Opens the preset of that name, in any letter case, or else the file at that path.
    pub fn open(preset_or_path: impl AsRef<Path>) -> Result<Self, RecipeError> {
        let path = preset_or_path.as_ref();
        let name = path.to_string_lossy();
        if let Some(preset) = PRESETS.iter().find(|preset| text::same_name(preset.name, &name)) {
            return Self::from_ron(preset.ron);
        }
        if path.extension().is_none() && !path.exists() {
            let hint = text::hint(&name, PRESETS.iter().map(|preset| preset.name));
            return Err(RecipeError::Unknown { name: name.into(), hint });
        }
        let read = || -> Result<_, RecipeError> {
            let ron = text::read(File::open(path)?, MAX_FILE_MIB)?;
            let mut recipe = Self::from_ron(&ron)?;
            let outline = Outline::scan(&ron)?;
            recipe.resolve_file_paths(path).map_err(|error| outline.locate_error(error, ""))?;
            Ok(recipe)
        };
        read().map_err(|error| RecipeError::InFile { path: path.into(), error: error.into() })
    }

    /// Reads and checks a recipe, or the one inside a saved game. Omitted fields take their defaults.
    /// The files that it names are looked for from the current folder.
    pub fn from_ron(ron: &str) -> Result<Self, RecipeError> {
        #[derive(Deserialize)]
        struct Save {
            recipe: Recipe,
        }
        let outline = Outline::scan(ron)?;
        let (mut recipe, root) = if outline.has("recipe") {
            (parse_ron::<Save>(ron, &outline)?.recipe, "recipe.")
        } else {
            (parse_ron(ron, &outline)?, "")
        };
        let checked = recipe.apply_base(&outline, root).and_then(|()| recipe.check());
        checked.map_err(|error| outline.locate_error(error, root))?;
        recipe.remember_seed_text(outline.text(&format!("{root}seed")));
        Ok(recipe)
    }

    /// Fills each field that the file leaves out from the preset that `base` names, and then clears `base`.
    /// It does the same for each biome's own. `root` starts the path of each of the recipe's fields in `outline`.
    pub(crate) fn apply_base(&mut self, outline: &Outline, root: &str) -> Result<(), RecipeError> {
        let name = std::mem::take(&mut self.base);
        if name.is_empty() && self.biomes.iter().all(|biome| biome.base.is_empty()) {
            return Ok(());
        }
        let base = if name.is_empty() { Self::default() } else { open_base(&name)? };
        let is_written = |path: &str| outline.has(path);
        self.inherit(&base, root, &is_written);
        for (index, biome) in self.biomes.iter_mut().enumerate() {
            let name = std::mem::take(&mut biome.base);
            if name.is_empty() {
                continue;
            }
            let Some(own_base) = base.biome_index(&name) else {
                let hint = text::hint(&name, base.biome_names());
                let problem = format!("the recipe's base has no biome {name:?}; {hint}");
                return Err(RecipeError::invalid(format!("biomes[{index}].base"), problem));
            };
            biome.inherit(&base.biomes[own_base], &format!("{root}biomes[{index}]."), &is_written);
        }
        Ok(())
    }

    /// The recipe as RON, with every field written out.
    pub fn to_ron(&self) -> String {
        self.substitute_seed_text(&to_pretty_ron(self))
    }
}

/// The preset that a recipe's `base` names.
fn open_base(name: &str) -> Result<Recipe, RecipeError> {
    let Some(preset) = PRESETS.iter().find(|preset| text::same_name(preset.name, name)) else {
        let hint = text::hint(name, PRESETS.iter().map(|preset| preset.name));
        return Err(RecipeError::invalid("base", format!("there is no preset {name:?}; {hint}")));
    };
    Recipe::from_ron(preset.ron)
}

/// Serialises `value` as indented RON. Lists of numbers, such as a journal's, go on one line each.
pub(crate) fn to_pretty_ron(value: &impl Serialize) -> String {
    let starts_with_number = |text: &str| {
        text.trim_start().starts_with(|first: char| first.is_ascii_digit() || first == '-')
    };
    let starts_with_tuple =
        |line: &str| line.trim_start().strip_prefix('(').is_some_and(starts_with_number);
    let ron = ron::ser::to_string_pretty(value, PrettyConfig::new().new_line("\n"))
        .expect("it holds only plain data");
    let lines = ron.lines().map(|line| {
        let joins_previous = starts_with_number(line) || starts_with_tuple(line);
        if joins_previous { (" ", line.trim()) } else { ("\n", line) }
    });
    // The first line needs no separator before it.
    lines.flat_map(|(separator, line)| [separator, line]).skip(1).chain(["\n"]).collect()
}

/// Deserialises a recipe, a save or the settings. Fails if its `format` is newer than this build
/// reads. `outline` must be that of `ron`, and lets an error name its field.
pub(crate) fn parse_ron<T: DeserializeOwned>(
    ron: &str,
    outline: &Outline,
) -> Result<T, RecipeError> {
    if ron.trim().is_empty() {
        return Err(RecipeError::Syntax { line: 1, column: 1, problem: "it is empty".into() });
    }
    // A later format may have fields that this one lacks, so its version is read first.
    match ["format", "recipe.format"].into_iter().filter_map(|path| outline.number(path)).max() {
        Some(format) if format > FORMAT => Err(RecipeError::Newer(format)),
        _ => ron::from_str(ron).map_err(|error| syntax_error(&error, outline)),
    }
}

/// Reads a recipe's `format` as the current one. Each format only adds fields that are off by
/// default, so an older recipe needs no other change, and may gain those fields before it is saved.
pub(super) fn upgraded_format<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<u32, D::Error> {
    let format = u32::deserialize(deserializer)?;
    Ok(if (1..FORMAT).contains(&format) { FORMAT } else { format })
}

/// Converts RON's error to ours, adding the field's path and a suggestion for a misspelt name.
fn syntax_error(error: &SpannedError, outline: &Outline) -> RecipeError {
    let mut problem = match &error.code {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            format!("there is no field {found:?}; {}", text::hint(found, expected.iter().copied()))
        }
        ron::Error::NoSuchEnumVariant { expected, found, .. } => {
            format!("there is no choice {found:?}; {}", text::hint(found, expected.iter().copied()))
        }
        other => other.to_string(),
    };
    let Position { line, col: column } = error.span.start;
    let field = outline.field_at(error.span.end.line, error.span.end.col);
    // Name the field, unless the message already does because it is unknown.
    if let Some(field) = field
        && !problem.contains(&format!("field {field:?}"))
    {
        problem = format!("{field}: {problem}");
    }
    RecipeError::Syntax { line, column, problem }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::noise::Seed;

    /// Opens a recipe from a temporary file of these bytes.
    fn open_bytes(bytes: &[u8]) -> Result<Recipe, RecipeError> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("mon île.RON");
        std::fs::write(&path, bytes).unwrap();
        Recipe::open(path)
    }

    #[test]
    fn an_empty_recipe_is_earth() {
        assert_eq!(Recipe::from_ron("()").unwrap(), Recipe::open("Earth").unwrap());
    }

    #[test]
    fn every_preset_survives_being_written_out() {
        for preset in PRESETS {
            let recipe = Recipe { seed: Seed(u64::MAX), ..Recipe::open(preset.name).unwrap() };
            assert_eq!(Recipe::from_ron(&recipe.to_ron()).unwrap(), recipe);
        }
    }

    #[test]
    fn every_common_encoding_gives_the_same_recipe() {
        let text = "// café\r\n(seed: \"île\", layout: (cell: 512))";
        let marked = format!("\u{feff}{text}");
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let forms: [Vec<u8>; 5] = [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            encoding_rs::WINDOWS_1252.encode(text).0.into(),
        ];
        for form in forms {
            assert_eq!(open_bytes(&form).unwrap(), Recipe::from_ron(text).unwrap());
        }
    }

    #[test]
    fn a_misspelt_field_gets_its_position_and_a_suggestion() {
        let message = open_bytes(b"(\n  layout: (cel: 5.0),\n)").unwrap_err().to_string();
        assert!(message.contains("mon île.RON: line 2, column 12"), "{message}");
        assert!(message.contains("did you mean \"cell\"?"), "{message}");
    }

    #[test]
    fn a_later_format_is_refused_as_such() {
        let error = Recipe::from_ron("(moons: 2, format: 99)").unwrap_err();
        assert!(matches!(error, RecipeError::Newer(99)), "{error}");
    }

    #[test]
    fn omitted_fields_come_from_the_base_at_every_depth() {
        let mut expected = Recipe { seed: Seed(5), ..Recipe::open("terra").unwrap() };
        expected.geography.provinces.dunes = 0.0;
        let recipe =
            Recipe::from_ron(r#"(base: "Terra", seed: 5, geography: (provinces: (dunes: 0)))"#);
        assert_eq!(recipe.unwrap(), expected);
        let message = Recipe::from_ron(r#"(base: "tera")"#).unwrap_err().to_string();
        assert!(message.contains(r#"did you mean "terra""#), "{message}");
    }

    #[test]
    fn an_oversized_file_is_refused() {
        let message = open_bytes(&vec![b' '; 17 << 20]).unwrap_err().to_string();
        assert!(message.contains("limit of 16 MiB"), "{message}");
    }
}
