//! Notices when the player comes to a named place, and records it.

use bevy::prelude::*;

use super::Player;
use crate::{
    game::{
        GameSystems, Setup,
        discovery::{Discoveries, Discovery, PlaceReached},
        loading::LoadingState,
        running_world::LeavingWorld,
    },
    terrain::{NearbyPlace, WorldPosition},
};

/// The most that are kept, so that a save stays within what can be read. The oldest go first.
const MAX_DISCOVERIES: usize = 5000;
/// How far outside a place the player arrives at it, and has left it, in metres.
const ARRIVAL_MARGIN: f64 = 20.0;
const LEAVING_MARGIN: f64 = 80.0;

pub(in crate::game) fn plugin(app: &mut App) {
    let known = app.world().resource::<Setup>().discovered.clone();
    let is_ready = |loading_state: Option<Res<LoadingState>>| {
        loading_state.is_none_or(|state| *state == LoadingState::Ready)
    };
    app.insert_resource(Discoveries(known))
        .add_observer(forget_discoveries)
        .add_systems(Update, detect_arrival.run_if(is_ready).in_set(GameSystems::Follow));
}

fn forget_discoveries(_: On<LeavingWorld>, mut discoveries: ResMut<Discoveries>) {
    discoveries.0.clear();
}

/// When the player comes to a place, adds it to the [`Discoveries`] and triggers an event. `current` is
/// the place that they have yet to leave.
fn detect_arrival(
    mut commands: Commands,
    player: Single<&WorldPosition, With<Player>>,
    places: Query<&NearbyPlace>,
    mut discoveries: ResMut<Discoveries>,
    mut current: Local<Option<crate::Place>>,
) {
    let distance_outside =
        |place: &crate::Place| place.position.distance(player.0) - f64::from(place.radius);
    if current.as_ref().is_some_and(|place| distance_outside(place) < LEAVING_MARGIN) {
        return;
    }
    let reached = places.iter().find(|place| distance_outside(place) < ARRIVAL_MARGIN);
    *current = reached.map(|place| (**place).clone());
    let Some(place) = &*current else { return };

    let discovery = Discovery::from_place(place);
    let known = &mut discoveries.0;
    let is_new = !known.contains(&discovery);
    if is_new {
        known.push(discovery);
    }
    known.drain(..known.len().saturating_sub(MAX_DISCOVERIES));
    commands.trigger(PlaceReached { name: place.name.clone(), is_new });
}
