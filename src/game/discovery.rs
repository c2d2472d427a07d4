//! The places that the player has been to.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{GameSystems, loading::LoadingState, player::Player};
use crate::terrain::{NearbyPlace, WorldPosition};

/// The most that are kept, so that a save stays within what can be read. The oldest go first.
const MOST: usize = 5000;
/// How far outside a place the player arrives at it, and has left it, in metres.
const ARRIVING: f64 = 20.0;
const LEAVING: f64 = 80.0;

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

pub(super) fn plugin(app: &mut App) {
    let known = app.world().resource::<super::Setup>().discovered.clone();
    let is_ready = |loading_state: Option<Res<LoadingState>>| {
        loading_state.is_none_or(|now| *now == LoadingState::Ready)
    };
    app.insert_resource(Discoveries(known))
        .add_systems(Update, look_around.run_if(is_ready).in_set(GameSystems::Follow));
}

impl Discovery {
    pub fn of(place: &crate::Place) -> Self {
        Self { name: place.name.clone(), at: place.position.xz().into() }
    }
}

fn look_around(
    mut commands: Commands,
    player: Single<&WorldPosition, With<Player>>,
    places: Query<&NearbyPlace>,
    mut discoveries: ResMut<Discoveries>,
    mut current: Local<Option<crate::Place>>,
) {
    let outside =
        |place: &crate::Place| place.position.distance(player.0) - f64::from(place.radius);
    if current.as_ref().is_some_and(|place| outside(place) < LEAVING) {
        return;
    }
    *current = places.iter().find(|place| outside(place) < ARRIVING).map(|place| (**place).clone());
    if let Some(discovery) = current.as_ref().map(Discovery::of) {
        let (known, name) = (&mut discoveries.0, discovery.name.clone());
        let is_new = !known.contains(&discovery);
        known.extend(is_new.then_some(discovery));
        known.drain(..known.len().saturating_sub(MOST));
        commands.trigger(Reached { name, is_new });
    }
}
