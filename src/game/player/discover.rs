//! Notices when the player comes to a named place, and records it.

use bevy::prelude::*;

use super::Player;
use crate::{
    game::{
        GameSystems, Setup,
        discovery::{Discoveries, Discovery, Reached},
        loading::LoadingState,
        running_world::LeavingWorld,
    },
    terrain::{NearbyPlace, WorldPosition},
};

/// The most that are kept, so that a save stays within what can be read. The oldest go first.
const MOST: usize = 5000;
/// How far outside a place the player arrives at it, and has left it, in metres.
const ARRIVING: f64 = 20.0;
const LEAVING: f64 = 80.0;

pub(crate) fn plugin(app: &mut App) {
    let known = app.world().resource::<Setup>().discovered.clone();
    let is_ready = |loading_state: Option<Res<LoadingState>>| {
        loading_state.is_none_or(|now| *now == LoadingState::Ready)
    };
    app.insert_resource(Discoveries(known))
        .add_observer(forget_discoveries)
        .add_systems(Update, look_around.run_if(is_ready).in_set(GameSystems::Follow));
}

fn forget_discoveries(_: On<LeavingWorld>, mut discoveries: ResMut<Discoveries>) {
    discoveries.0.clear();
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
