//! Finds fields of the recipe by their names, their places and their help, and lists their controls.

use bevy_egui::egui::Ui;

use super::{
    fields::{self, Compared},
    titles,
};
use crate::recipe::field::{Field, Value};

const MAX_RESULTS: usize = 60;

struct Match<'a, 'b> {
    /// The sections that it is in, such as "biomes › forest".
    place: String,
    field: Field,
    compared: Compared<'a, 'b>,
    /// Whether its name or its place has every word, so that its help was not needed.
    is_by_name: bool,
}

/// Draws a control for each field under `root` that has every word of `query`.
pub(super) fn show_matches(ui: &mut Ui, query: &str, root: Compared) {
    let query = query.to_lowercase();
    let words: Vec<_> = query.split_whitespace().collect();
    let mut matches = Vec::new();
    collect(&words, "", root, &mut matches);
    // Broad controls come before those of one biome.
    matches.sort_by_key(|found| (found.place.contains('›'), !found.is_by_name));
    let count = matches.len();
    let mut last_place = String::new();
    for (index, Match { place, field, compared, .. }) in
        matches.into_iter().take(MAX_RESULTS).enumerate()
    {
        if place != last_place {
            ui.weak(&place);
            last_place = place;
        }
        ui.push_id((&last_place, field.name, index), |ui| fields::edit_field(ui, &field, compared));
    }
    if count == 0 {
        ui.weak("No field has all of those words.");
    } else if count > MAX_RESULTS {
        ui.weak(format!("And {} more. Add a word, such as a biome's name.", count - MAX_RESULTS));
    }
}

/// Adds the matches among the fields of a section, at any depth.
fn collect<'a, 'b>(
    words: &[&str],
    place: &str,
    section: Compared<'a, 'b>,
    matches: &mut Vec<Match<'a, 'b>>,
) {
    let within =
        |name: &str| if place.is_empty() { name.to_owned() } else { format!("{place} › {name}") };
    for (field, mut compared) in section.fields() {
        let name = field.name.replace('_', " ");
        let is_whole = match &mut compared.value {
            Value::List(list) => fields::is_edited_whole(*list),
            _ => true,
        };
        match compared {
            Compared { value: Value::Section(_), .. } => {
                collect(words, &within(&name), compared, matches)
            }
            Compared { value: Value::List(list), base } if !is_whole => {
                let titles = titles::of_items(list);
                for (item, title) in Compared::items(list, base).into_iter().zip(titles) {
                    collect(words, &format!("{} › {}", within(&name), title.text), item, matches);
                }
            }
            _ => {
                let named = within(&name).to_lowercase();
                let mut missing = words.iter().filter(|word| !named.contains(*word)).peekable();
                let is_by_name = missing.peek().is_none();
                let help = field.help.to_lowercase();
                if missing.all(|word| help.contains(word)) {
                    matches.push(Match { place: place.into(), field, compared, is_by_name });
                }
            }
        }
    }
}
