//! An index of where each field lies in a RON text, so that an error can give its line and column.
//!
//! Building it also refuses text that is nested too deeply or has too many values, before anything
//! is deserialised.

use super::RecipeError;

const MAX_DEPTH: usize = 24;
const MAX_VALUES: usize = 200_000;

/// The position of every field in a RON text, by its path, such as `biomes[2].relief`.
pub(crate) struct Outline<'a> {
    text: &'a str,
    /// The path and the byte offset of each field and list item, in the order of the text.
    entries: Vec<(String, usize)>,
}

/// A bracket that the scan is inside.
struct OpenBracket {
    /// The path of the value that it opens.
    path: String,
    /// How many items it has had so far, if it is a list.
    item_count: Option<usize>,
}

impl OpenBracket {
    /// Whether what it holds is indexed. The fields of a journal and of each edit are too many.
    fn is_indexed(&self) -> bool {
        let path = self.path.trim_start_matches("recipe.");
        !path.ends_with("journal") && !path.starts_with("edits[")
    }

    /// The path of the list item or field that starts with `token`, which `rest` follows. Counts
    /// the item. The members of a tuple have no path.
    fn next_child_path(&mut self, token: &str, rest: &str) -> Option<String> {
        let path = if let Some(count) = &mut self.item_count {
            let index = *count;
            *count += 1;
            format!("{}[{index}]", self.path)
        } else if let Some((_, ":")) = next_token(rest, &mut 0) {
            // Cut short, as every path below this one repeats it.
            format!("{}.{token:.64}", self.path)
        } else {
            return None;
        };
        Some(path.trim_start_matches('.').into())
    }
}

impl<'a> Outline<'a> {
    /// Indexes `text`, which need not be valid RON. Fails if it is too deep or has too many values.
    pub fn scan(text: &'a str) -> Result<Self, RecipeError> {
        let mut outline = Self { text, entries: Vec::new() };
        let mut brackets = Vec::<OpenBracket>::new();
        let mut path = String::new();
        let mut cursor = 0;
        let mut expects_child = false;
        while let Some((start, token)) = next_token(text, &mut cursor) {
            if expects_child
                && token != "]"
                && let Some(parent) = brackets.last_mut()
                && parent.is_indexed()
                && let Some(child) = parent.next_child_path(token, &text[cursor..])
            {
                path = child;
                outline.entries.push((path.clone(), start));
            }
            expects_child = matches!(token, "(" | "[" | "{" | ",");

            match token {
                "(" | "[" | "{" => {
                    let item_count = (token == "[").then_some(0);
                    brackets.push(OpenBracket { path: path.clone(), item_count });
                }
                ")" | "]" | "}" => {
                    path = brackets.pop().map(|bracket| bracket.path).unwrap_or_default()
                }
                _ => {}
            }

            if brackets.len() > MAX_DEPTH {
                let problem = format!("brackets are nested more than {MAX_DEPTH} deep");
                return Err(outline.error_at(start, problem));
            }
            if outline.entries.len() > MAX_VALUES {
                let problem = format!("there are more than {MAX_VALUES} values");
                return Err(outline.error_at(start, problem));
            }
        }
        Ok(outline)
    }

    /// Whether the text has a field at `path`.
    pub fn has(&self, path: &str) -> bool {
        self.offset_of(path).is_some()
    }

    /// The value of the field at `path`, if it is a whole number.
    pub fn number(&self, path: &str) -> Option<u32> {
        self.value(path)?.parse().ok()
    }

    /// The value of the field at `path`, if it is a quoted string.
    pub fn text(&self, path: &str) -> Option<String> {
        ron::from_str(self.value(path)?).ok()
    }

    /// The first token of a field's value.
    fn value(&self, path: &str) -> Option<&'a str> {
        let mut cursor = self.offset_of(path)?;
        // The name and the colon come first.
        let (_, token) = std::iter::from_fn(|| next_token(self.text, &mut cursor)).nth(2)?;
        Some(token)
    }

    /// The path of the last field that starts before a line and column.
    pub(super) fn field_at(&self, line: usize, column: usize) -> Option<&str> {
        let before = self
            .entries
            .partition_point(|&(_, offset)| self.line_and_column(offset) < (line, column));
        Some(&self.entries[before.checked_sub(1)?].0)
    }

    /// Adds a line and column to an error about an invalid field. If the text omits that field,
    /// they are those of the nearest section around it. `root` is the recipe's own path in the
    /// text: empty, or `recipe.` in a save.
    pub(super) fn locate_error(&self, error: RecipeError, root: &str) -> RecipeError {
        let RecipeError::Invalid { field, .. } = &error else { return error };
        let path = format!("{root}{field}");
        let mut prefix_ends =
            std::iter::once(path.len()).chain(path.rmatch_indices(['.', '[']).map(|(end, _)| end));
        match prefix_ends.find_map(|end| self.offset_of(&path[..end])) {
            Some(offset) => self.error_at(offset, error.to_string()),
            None => error,
        }
    }

    /// The byte offset at which the field or list item at `path` starts.
    fn offset_of(&self, path: &str) -> Option<usize> {
        self.entries.iter().find(|entry| entry.0 == path).map(|entry| entry.1)
    }

    /// A syntax error at a byte offset.
    fn error_at(&self, offset: usize, problem: String) -> RecipeError {
        let (line, column) = self.line_and_column(offset);
        RecipeError::Syntax { line, column, problem }
    }

    /// The line and column of a byte offset, both counted from 1.
    fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
        (line, column)
    }
}

/// Whether RON text has no brackets or leaves one open, as a file does whose writing was cut off.
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) fn is_truncated(text: &str) -> bool {
    let mut cursor = 0;
    let (mut opened, mut closed) = (0, 0);
    while let Some((_, token)) = next_token(text, &mut cursor) {
        opened += usize::from(matches!(token, "(" | "[" | "{"));
        closed += usize::from(matches!(token, ")" | "]" | "}"));
    }
    opened == 0 || opened > closed
}

/// The byte offset and text of the next word, string or punctuation mark from `cursor`, which is
/// moved past it. Skips spaces and comments.
fn next_token<'a>(text: &'a str, cursor: &mut usize) -> Option<(usize, &'a str)> {
    loop {
        let rest = text[*cursor..].trim_start();
        let start = text.len() - rest.len();
        let first = rest.chars().next()?;
        let is_word = |letter: char| letter.is_alphanumeric() || "_.+-".contains(letter);
        let length = match first {
            '/' if rest.starts_with("//") => rest.find('\n'),
            '/' if rest.starts_with("/*") => rest[2..].find("*/").map(|end| end + 4),
            '"' => string_length(rest),
            _ if is_word(first) => rest.find(|letter| !is_word(letter)),
            _ => Some(first.len_utf8()),
        };
        *cursor = start + length.unwrap_or(rest.len());
        if first != '/' {
            return Some((start, &text[start..*cursor]));
        }
    }
}

/// The length in bytes of the quoted string that `text` starts with, quotes included, or `None` if
/// it is never closed.
fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (offset, letter) in text.char_indices().skip(1) {
        match letter {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '"' => return Some(offset + 1),
            _ => {}
        }
    }
    None
}
