//! The places and animals that the player has found, which the journal lists.

use bevy::{math::DVec3, prelude::*};
use serde::{Deserialize, Serialize};

use crate::Place;

/// The most that are kept, so that a save stays within what can be read. The oldest go first.
const MAX_DISCOVERIES: usize = 5000;
/// The kind of the discovery of any animal. Its name says which.
pub(super) const ANIMAL: &str = "animal";

/// Something that the player has found, as a save holds it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Discovery {
    pub name: String,
    /// X and Z, in world metres.
    pub at: (f64, f64),
    /// As a [`Place`] has it, or [`ANIMAL`]. It is empty in a save of format 1.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub kind: String,
}

/// What has been found in this world, the earliest first.
#[derive(Resource, Default)]
pub(super) struct Discoveries(pub Vec<Discovery>);

/// Triggered each time the player comes to a place, and when they first see an animal.
#[derive(Event, Clone)]
pub(super) struct PlaceReached {
    pub discovery: Discovery,
    /// Whether this is the first visit.
    pub is_new: bool,
    /// Its middle, and its radius in metres.
    pub subject: (DVec3, f32),
}

impl Discovery {
    /// Whether it can be travelled back to.
    pub fn is_place(&self) -> bool {
        self.kind != ANIMAL
    }
}

impl Discoveries {
    pub fn has(&self, place: &Place) -> bool {
        let at = place.position.xz().into();
        self.0.iter().any(|known| known.name == place.name && (known.at == at || !known.is_place()))
    }

    pub fn places(&self) -> impl DoubleEndedIterator<Item = &Discovery> {
        self.0.iter().filter(|discovery| discovery.is_place())
    }

    /// Adds a place unless it is known, and returns the event of reaching it.
    pub fn reach(&mut self, place: &Place) -> PlaceReached {
        let Place { name, kind, position, radius, .. } = place.clone();
        let discovery = Discovery { name, at: position.xz().into(), kind };
        let is_new = !self.has(place);
        if is_new {
            self.0.push(discovery.clone());
            self.0.drain(..self.0.len().saturating_sub(MAX_DISCOVERIES));
        }
        PlaceReached { discovery, is_new, subject: (position, radius) }
    }
}
