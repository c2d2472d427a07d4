//! What is printed on the player's keys.
//!
//! Keys are bound by position, so that W A S D have the same shape on every keyboard. The window
//! system says what a key types only when it is pressed, so the layout is learnt from those that are.

use std::collections::BTreeMap;

use bevy::prelude::KeyCode;
use serde::{Deserialize, Serialize};

/// The keys of the three rows of letters, by their names on a US keyboard.
const POSITIONS: &str = "KeyQ KeyW KeyE KeyR KeyT KeyY KeyU KeyI KeyO KeyP \
    KeyA KeyS KeyD KeyF KeyG KeyH KeyJ KeyK KeyL Semicolon KeyZ KeyX KeyC KeyV KeyB KeyN KeyM";
/// What those type in QWERTY, AZERTY, QWERTZ, Dvorak and Colemak.
const COMMON_LAYOUTS: [&str; 5] = [
    "QWERTYUIOPASDFGHJKL;ZXCVBNM",
    "AZERTYUIOPQSDFGHJKLMWXCVBN,",
    "QWERTZUIOPASDFGHJKLÖYXCVBNM",
    "',.PYFGCRLAOEUIDHTNS;QJKXBM",
    "QWFPGJLUY;ARSTDHNEIOZXCVBKM",
];

/// What keys have been seen to type, by the names of their `KeyCode`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct KeyboardLayout(BTreeMap<String, char>);

impl KeyboardLayout {
    /// Whether no key has been learnt.
    pub fn is_unknown(&self) -> bool {
        self.0.is_empty()
    }

    /// Notes what a key typed with no modifier held. If that shows a change of layout, the rest is forgotten.
    pub fn learn(&mut self, key: KeyCode, typed: char) {
        let name = format!("{key:?}");
        let typed = typed.to_uppercase().next().unwrap_or(typed);
        // Digit keys are labelled with their digits on every layout, even where those need Shift.
        if name.starts_with("Digit")
            || name.starts_with("Numpad")
            || self.typed_by(&name) == Some(typed)
        {
            return;
        }
        let was_common = self.matching_common_layout().is_some();
        let has_switched = self.0.insert(name.clone(), typed).is_some();
        let alone = Self(BTreeMap::from([(name, typed)]));
        // If this key fits a common layout only without the others, the player has changed to that one.
        let fits_only_alone = was_common
            && self.matching_common_layout().is_none()
            && alone.matching_common_layout().is_some();
        if has_switched || fits_only_alone {
            *self = alone;
        }
    }

    /// The text to show for a key: the character that it types, or else its name.
    pub fn label(&self, key: KeyCode) -> String {
        let name = format!("{key:?}");
        match self.typed_by(&name) {
            Some(typed) => typed.into(),
            None => name
                .trim_start_matches("Key")
                .trim_start_matches("Digit")
                .replace("ShiftLeft", "Shift"),
        }
    }

    /// What the key of this `KeyCode` name types: as it was seen to, or else in the likeliest common layout.
    fn typed_by(&self, key: &str) -> Option<char> {
        let guess = || typed_in(self.matching_common_layout().unwrap_or(COMMON_LAYOUTS[0]), key);
        self.0.get(key).copied().or_else(guess)
    }

    /// The first common layout that fits every key that has been seen.
    fn matching_common_layout(&self) -> Option<&'static str> {
        let fits = |layout: &&str| {
            self.0
                .iter()
                .all(|(key, &seen)| typed_in(layout, key).is_none_or(|typed| typed == seen))
        };
        COMMON_LAYOUTS.into_iter().find(fits)
    }
}

/// What the key of this `KeyCode` name types in one of the [`COMMON_LAYOUTS`], if it is in the letter rows.
fn typed_in(layout: &str, key: &str) -> Option<char> {
    layout.chars().nth(POSITIONS.split_whitespace().position(|name| name == key)?)
}

#[cfg(test)]
mod tests {
    use KeyCode::*;

    use super::*;

    fn labels(layout: &KeyboardLayout) -> String {
        [KeyW, KeyA, KeyS, KeyD, KeyM].map(|key| layout.label(key)).concat()
    }

    #[test]
    fn one_key_is_enough_to_label_a_common_layout_and_others_are_learnt_key_by_key() {
        let mut layout = KeyboardLayout::default();
        assert_eq!(labels(&layout), "WASDM");
        // A French player tries the key that is printed W.
        layout.learn(KeyZ, 'w');
        assert_eq!(labels(&layout), "ZQSD,");
        layout.learn(KeyW, 'w');
        assert_eq!(labels(&layout), "WASDM");
        layout.learn(KeyW, 'ц');
        layout.learn(KeyA, 'ф');
        assert_eq!(labels(&layout), "ЦФSDM");
    }
}
