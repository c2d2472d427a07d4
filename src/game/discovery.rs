//! The places that the player has been to.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

/// A named place that the player has reached, as a save holds it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Discovery {
    pub name: String,
    /// X and Z, in world metres.
    pub at: (f64, f64),
}

/// The places reached in this world, the earliest first.
#[derive(Resource, Default)]
pub(super) struct Discoveries(pub Vec<Discovery>);

/// Triggered each time the player comes to a place.
#[derive(Event, Clone)]
pub(super) struct PlaceReached {
    pub name: String,
    /// Whether this is the first visit.
    pub is_new: bool,
}

impl Discovery {
    pub fn from_place(place: &crate::Place) -> Self {
        Self { name: place.name.clone(), at: place.position.xz().into() }
    }
}
