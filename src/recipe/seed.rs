//! Remembers the text that a seed was typed as, so that it is shown and saved as that text and not
//! as its hash.

use super::Recipe;
use crate::noise::Seed;

/// Longer text is shown and written as its number.
const MAX_CHARACTERS: usize = 1024;

/// The text that a seed was typed as. It is ignored unless it still hashes to the recipe's seed.
#[derive(Clone, Debug, Default)]
pub(crate) struct SeedText(Option<String>);

/// Always equal, as the spelling of a seed makes no difference to a world.
impl PartialEq for SeedText {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Recipe {
    /// Sets the seed from a number or any other text, and remembers the text.
    pub(crate) fn set_seed(&mut self, text: &str) {
        let Ok(seed) = text.parse::<Seed>();
        self.seed = seed;
        self.seed_text = SeedText((text.chars().count() <= MAX_CHARACTERS).then(|| text.into()));
    }

    /// The seed as it was typed, or else as its number.
    pub(crate) fn seed_label(&self) -> String {
        let typed = self.seed_text.0.clone().filter(|text| text.parse() == Ok(self.seed));
        typed.unwrap_or_else(|| self.seed.to_string())
    }

    /// The seed as a value in RON: a number, or text in quotes.
    pub(crate) fn seed_as_ron(&self) -> String {
        let label = self.seed_label();
        match label.trim().parse::<u64>() {
            Ok(number) => number.to_string(),
            Err(_) => ron::to_string(&label).expect("text is plain data"),
        }
    }

    /// Takes RON that this recipe was serialised into, and replaces the seed's number with the text
    /// that it was typed as.
    pub(crate) fn substitute_seed_text(&self, ron: &str) -> String {
        let line = |value: &str| format!("    seed: {value},\n");
        ron.replacen(&line(&self.seed.to_string()), &line(&self.seed_as_ron()), 1)
    }

    /// Remembers `text`, as read from a file, if it hashes to the recipe's seed.
    pub(crate) fn remember_seed_text(&mut self, text: Option<String>) {
        if let Some(text) = text.filter(|text| text.parse() == Ok(self.seed)) {
            self.set_seed(&text);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_of_text_is_shown_and_written_as_it_was_typed() {
        for text in ["fjord", "", " île \"verte\"\\\n    seed: 5,\n"] {
            let mut recipe = Recipe::default();
            recipe.set_seed(text);
            let mut again = Recipe::from_ron(&recipe.to_ron()).unwrap();
            assert_eq!((again.seed_label(), again.seed), (text.into(), text.parse().unwrap()));
            again.seed = Seed(9);
            assert_eq!(again.seed_label(), "9");
            assert!(again.to_ron().contains("seed: 9,"));
        }
    }
}
