//! Notices when the player comes to a named place, and records it.

use bevy::prelude::*;

use super::Player;
use crate::{
    game::{
        GameSystems, Setup, discovery::Discoveries, loading::LoadingState,
        running_world::LeavingWorld,
    },
    terrain::{NearbyPlace, WorldPosition},
};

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
    if let Some(place) = &*current {
        commands.trigger(discoveries.reach(place));
    }
}
