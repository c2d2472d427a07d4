//! The places that the player has been to.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Discovery {
    pub name: String,
    /// X and Z.
    pub at: (f64, f64),
}

/// The earliest first.
#[derive(Resource, Default)]
pub(super) struct Discoveries(pub Vec<Discovery>);

/// Triggered each time the player comes to a place.
#[derive(Event, Clone)]
pub(super) struct Reached {
    pub name: String,
    pub is_new: bool,
}

impl Discovery {
    pub fn of(place: &crate::Place) -> Self {
        Self { name: place.name.clone(), at: place.position.xz().into() }
    }
}
