//! Where each field stands in a text of RON, so that a mistake can be placed. Reading it also refuses
//! what is too deep or too long, before anything is built from it.

use super::RecipeError;

const DEEPEST: usize = 24;
const MOST_VALUES: usize = 200_000;

pub(crate) struct Outline<'a> {
    text: &'a str,
    /// The path and the offset of each field and list item, in the order of the text.
    entries: Vec<(String, usize)>,
}

/// An open bracket.
struct Frame {
    path: String,
    /// How many items it has had, if it is a list.
    items: Option<usize>,
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str) -> Result<Self, RecipeError> {
        let mut outline = Self { text, entries: Vec::new() };
        let (mut frames, mut path, mut at, mut starts_item) =
            (Vec::<Frame>::new(), String::new(), 0, false);
        while let Some((start, token)) = next_token(text, &mut at) {
            let is_first =
                std::mem::replace(&mut starts_item, matches!(token, "(" | "[" | "{" | ","));
            // A journal is long, and its mistakes are not placed.
            if let Some(frame) = frames
                .last_mut()
                .filter(|frame| is_first && token != "]" && !frame.path.ends_with("journal"))
            {
                let step = match &mut frame.items {
                    Some(items) => Some(format!("[{}]", std::mem::replace(items, *items + 1))),
                    None => next_token(text, &mut at.clone())
                        .filter(|next| next.1 == ":")
                        .map(|_| format!(".{token:.64}")),
                };
                if let Some(step) = step {
                    path = (frame.path.clone() + &step).trim_start_matches('.').into();
                    outline.entries.push((path.clone(), start));
                }
            }
            match token {
                "(" | "[" | "{" => {
                    frames.push(Frame { path: path.clone(), items: (token == "[").then_some(0) })
                }
                ")" | "]" | "}" => path = frames.pop().map(|frame| frame.path).unwrap_or_default(),
                _ => {}
            }
            if frames.len() > DEEPEST {
                return Err(
                    outline.mistake(start, format!("brackets are nested more than {DEEPEST} deep"))
                );
            }
            if outline.entries.len() > MOST_VALUES {
                return Err(
                    outline.mistake(start, format!("there are more than {MOST_VALUES} values"))
                );
            }
        }
        Ok(outline)
    }

    pub fn has(&self, path: &str) -> bool {
        self.offset_of(path).is_some()
    }

    /// The whole number that a field holds.
    pub fn number(&self, path: &str) -> Option<u32> {
        self.value(path)?.parse().ok()
    }

    /// The quoted text that a field holds.
    pub fn text(&self, path: &str) -> Option<String> {
        ron::from_str(self.value(path)?).ok()
    }

    /// The first token of a field's value.
    fn value(&self, path: &str) -> Option<&'a str> {
        let mut at = self.offset_of(path)?;
        Some(std::iter::from_fn(|| next_token(self.text, &mut at)).nth(2)?.1)
    }

    /// The last field that starts before a place.
    pub(super) fn field_at(&self, line: usize, column: usize) -> Option<&str> {
        let before = self
            .entries
            .partition_point(|&(_, offset)| self.line_and_column(offset) < (line, column));
        Some(&self.entries[before.checked_sub(1)?].0)
    }

    /// Gives a refused value its line and column, or those of the nearest thing that holds it.
    pub(super) fn place(&self, error: RecipeError, root: &str) -> RecipeError {
        let RecipeError::Invalid { field, .. } = &error else { return error };
        let path = format!("{root}{field}");
        let mut holders =
            std::iter::once(path.len()).chain(path.rmatch_indices(['.', '[']).map(|(end, _)| end));
        match holders.find_map(|end| self.offset_of(&path[..end])) {
            Some(offset) => self.mistake(offset, error.to_string()),
            None => error,
        }
    }

    fn offset_of(&self, path: &str) -> Option<usize> {
        self.entries.iter().find(|entry| entry.0 == path).map(|entry| entry.1)
    }

    fn mistake(&self, offset: usize, problem: String) -> RecipeError {
        let (line, column) = self.line_and_column(offset);
        RecipeError::Syntax { line, column, problem }
    }

    fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        (
            before.matches('\n').count() + 1,
            before.chars().rev().take_while(|&letter| letter != '\n').count() + 1,
        )
    }
}

/// Whether a text is empty or leaves a bracket open, as one does whose writing was cut off.
pub(crate) fn is_cut_short(text: &str) -> bool {
    let (mut at, mut opened, mut closed) = (0, 0, 0);
    while let Some((_, token)) = next_token(text, &mut at) {
        opened += usize::from(matches!(token, "(" | "[" | "{"));
        closed += usize::from(matches!(token, ")" | "]" | "}"));
    }
    opened == 0 || opened > closed
}

/// The next word, string or mark, and its offset. Spaces and comments are passed over.
fn next_token<'a>(text: &'a str, at: &mut usize) -> Option<(usize, &'a str)> {
    loop {
        let rest = text[*at..].trim_start();
        let (start, first) = (text.len() - rest.len(), rest.chars().next()?);
        let is_word = |letter: char| letter.is_alphanumeric() || "_.+-".contains(letter);
        let length = match first {
            '/' if rest.starts_with("//") => rest.find('\n'),
            '/' if rest.starts_with("/*") => rest[2..].find("*/").map(|end| end + 4),
            '"' => {
                let mut is_escaped = false;
                let closes = |letter: char| {
                    !std::mem::replace(&mut is_escaped, false) && {
                        is_escaped = letter == '\\';
                        letter == '"'
                    }
                };
                rest[1..].find(closes).map(|end| end + 2)
            }
            _ if is_word(first) => rest.find(|letter| !is_word(letter)),
            _ => Some(first.len_utf8()),
        };
        *at = start + length.unwrap_or(rest.len());
        if first != '/' {
            return Some((start, &text[start..*at]));
        }
    }
}
