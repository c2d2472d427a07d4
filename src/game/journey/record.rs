//! The state of a journey, as a save holds it.

use bevy::{math::DVec2, prelude::*};
use serde::{Deserialize, Serialize};

use crate::{
    game::player::Gear,
    world::errands::{Errand, Task},
};

/// The most finished errands that are kept. The oldest go first.
const MAX_DONE: usize = 500;

/// A save that has none roams freely.
#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Journey {
    /// Whether the map shows only what has been seen, with no flight and no workbench.
    pub is_on: bool,
    /// X and Z, in world metres.
    pub marker: Option<(f64, f64)>,
    pub errand: Option<Errand>,
    /// Whether the crystal that the errand asks for has been taken.
    pub has_crystal: bool,
    /// Whether the player has yet to be given the letter that a new journey starts with.
    pub awaits_first_letter: bool,
    /// What was in use when the game was saved. It is taken out again, and cleared, as the game goes on.
    pub gear: Option<Gear>,
    /// The earliest first.
    pub done: Vec<Errand>,
}

impl Journey {
    pub fn begin() -> Self {
        Self { is_on: true, awaits_first_letter: true, ..default() }
    }

    /// The next step of the errand in a few words, and where it leads.
    pub fn objective(&self, is_in_cave: bool) -> Option<(String, DVec2)> {
        let errand = self.errand.as_ref()?;
        Some(match errand.chamber {
            _ if self.has_crystal => {
                (format!("Bring the crystal to {}", errand.giver.name), errand.giver.position())
            }
            Some((x, _, z)) if is_in_cave => ("Find the deepest chamber".into(), DVec2::new(x, z)),
            _ => (errand.summary(), errand.goal.position()),
        })
    }

    /// Whether the errand ends with a word to someone in the settlement at `centre`.
    pub fn has_delivery_for(&self, centre: DVec2) -> bool {
        /// In metres. An edit of the land may move a settlement a little.
        const SAME_PLACE: f64 = 150.0;
        let recipient = self.errand.as_ref().and_then(|errand| match errand.task {
            Task::Letter => Some(&errand.goal),
            Task::Crystal if self.has_crystal => Some(&errand.giver),
            _ => None,
        });
        recipient.is_some_and(|spot| spot.position().distance(centre) < SAME_PLACE)
    }

    pub fn drop_errand(&mut self) -> Option<Errand> {
        self.has_crystal = false;
        self.errand.take()
    }

    /// Records the errand as done, and returns it.
    pub fn finish_errand(&mut self) -> Option<Errand> {
        let errand = self.drop_errand()?;
        self.done.push(errand.clone());
        self.done.drain(..self.done.len().saturating_sub(MAX_DONE));
        Some(errand)
    }

    /// Every coordinate that it holds.
    pub fn coordinates(&self) -> impl Iterator<Item = f64> {
        let errands = self.errand.iter().chain(&self.done).flat_map(|errand| {
            let chamber = errand.chamber.unwrap_or_default();
            [errand.giver.at, errand.goal.at, (chamber.0, chamber.2), (chamber.1, 0.0)]
        });
        errands.chain(self.marker).flat_map(<[f64; 2]>::from)
    }
}
