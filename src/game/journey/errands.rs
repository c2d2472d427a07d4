//! Errands in play: who can be spoken to, what they have to say, and when an errand is done.

use bevy::{math::DVec3, prelude::*};

use super::{
    chart::Chart,
    record::Journey,
    sightings::{PlacedPlayer, is_running},
};
use crate::{
    Place,
    game::{panels::Panels, ui::Notice},
    terrain::{BackgroundTasks, NearbyActors, NearbyPlace, Terrain},
    world::{
        errands::{Errand, Spot, Task, is_settlement, wording},
        life::Body,
    },
};

/// People belong to the nearest settlement within this many metres of its edge.
const OUTSKIRTS: f64 = 300.0;
/// In metres.
const SPEAKING_DISTANCE: f64 = 4.5;

/// The settlement that the player is at, and what its people have to say.
#[derive(Resource, Default)]
pub(in crate::game) struct LocalNews {
    pub settlement: Option<Place>,
    /// `None` until it has been worked out.
    pub news: Option<News>,
    pub listener: Option<Listener>,
    /// The centre of the settlement, and the last errand done, that the news is for.
    asked: Option<(DVec3, Option<Errand>)>,
    has_asked_for_letter: bool,
}

pub(in crate::game) struct News {
    pub rumours: Vec<Place>,
    pub errand: Option<Errand>,
}

/// Whom the player can speak to.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::game) enum Listener {
    Villager,
    /// Someone indoors, when no one is about.
    Door,
}

/// Trigger it to hand over the letter or the crystal.
#[derive(Event)]
pub(in crate::game) struct HandOver;

/// Gives a new journey a letter for the nearest settlement, so that it has somewhere to go.
pub(super) fn give_first_letter(
    player: PlacedPlayer,
    (journey, panels, mut local): (Res<Journey>, Res<Panels>, ResMut<LocalNews>),
    (terrain, mut tasks): (Res<Terrain>, ResMut<BackgroundTasks>),
) {
    if !journey.awaits_first_letter || panels.is_at_title || local.has_asked_for_letter {
        return;
    }
    local.has_asked_for_letter = true;
    let here = player.1.0.xz();
    let world = terrain.world.clone();
    tasks.spawn(move || {
        let errand = world.for_previews().errand(&Spot { name: "home".into(), at: here.into() }, &[]);
        move |game: &mut World| {
            if !is_running(game, &world) {
                return;
            }
            game.resource_mut::<Journey>().awaits_first_letter = false;
            let is_wanted = game.resource::<Journey>().errand.is_none();
            if let Some(errand) = errand.filter(|errand| is_wanted && errand.task == Task::Letter) {
                let way = wording::directions(here, errand.goal.position());
                let text = format!("You carry a letter for {}, {way} of here. The star on the compass leads there.", errand.goal.name);
                game.trigger(Notice::news(text));
                game.resource_mut::<Journey>().errand = Some(errand);
            }
        }
    });
}

/// Works out a settlement's news in the background, as the player comes near it and after each errand.
pub(super) fn gather_news(
    player: PlacedPlayer,
    places: Query<&NearbyPlace>,
    (mut local, journey): (ResMut<LocalNews>, Res<Journey>),
    (terrain, mut tasks): (Res<Terrain>, ResMut<BackgroundTasks>),
) {
    let distance =
        |place: &NearbyPlace| place.position.distance(player.1.0) - f64::from(place.radius);
    let near =
        places.iter().filter(|place| is_settlement(&place.kind) && distance(place) < OUTSKIRTS);
    local.settlement =
        near.min_by(|a, b| distance(a).total_cmp(&distance(b))).map(|place| (**place).clone());
    let Some(settlement) = local.settlement.as_ref().filter(|_| player.0.is_on_ground()) else {
        return;
    };
    let giver = Spot::of(settlement);
    let asked = Some((settlement.position, journey.done.last().cloned()));
    if local.asked == asked {
        return;
    }
    local.asked.clone_from(&asked);
    local.news = None;
    let (world, done) = (terrain.world.clone(), journey.done.clone());
    tasks.spawn(move || {
        let land = world.for_previews();
        let news =
            News { rumours: land.rumours(giver.position()), errand: land.errand(&giver, &done) };
        move |game: &mut World| {
            let mut local = game.resource_mut::<LocalNews>();
            if local.asked == asked {
                local.news = Some(news);
            }
        }
    });
}

pub(super) fn find_listener(
    player: PlacedPlayer,
    actors: Res<NearbyActors>,
    mut local: ResMut<LocalNews>,
) {
    /// With no one within the first of these many metres, a door within the second of the centre can be knocked at.
    const DESERTED: f64 = 20.0;
    const DOOR_DISTANCE: f64 = 25.0;
    let feet = player.1.0;
    let people = actors.0.iter().filter(|actor| matches!(actor.body, Body::Person(_)));
    let to_person = people.map(|person| person.position.distance(feet)).fold(f64::MAX, f64::min);
    let settlement =
        local.settlement.as_ref().filter(|_| player.0.is_on_ground() && !player.0.follows_road);
    local.listener = settlement.and_then(|settlement| {
        let is_among_houses = settlement.position.distance(feet) < DOOR_DISTANCE;
        let door = (to_person > DESERTED && is_among_houses).then_some(Listener::Door);
        (to_person < SPEAKING_DISTANCE).then_some(Listener::Villager).or(door)
    });
}

/// Ends an errand at its spring or summit, takes the crystal in its chamber, and clears a marker that is reached.
pub(super) fn check_goal(
    mut commands: Commands,
    player: PlacedPlayer,
    mut journey: ResMut<Journey>,
) {
    /// In metres.
    const OPEN_AIR_DISTANCE: f64 = 20.0;
    const CHAMBER_DISTANCE: f64 = 7.0;
    let (player, feet) = *player;
    let is_at = |at: (f64, f64)| {
        player.is_on_ground() && feet.0.xz().distance(at.into()) < OPEN_AIR_DISTANCE
    };
    if journey.marker.is_some_and(is_at) {
        journey.marker = None;
    }
    let Some(errand) = &journey.errand else { return };
    let is_in_chamber =
        errand.chamber.is_some_and(|chamber| feet.0.distance(chamber.into()) < CHAMBER_DISTANCE);
    if is_in_chamber && !journey.has_crystal {
        commands.trigger(Notice::news(format!(
            "You work a crystal loose. Take it back to {}.",
            errand.giver.name
        )));
        journey.has_crystal = true;
    } else if matches!(errand.task, Task::Spring | Task::Summit) && is_at(errand.goal.at) {
        commands.trigger(Notice::news(format!(
            "Errand done: {}. Any village will have another.",
            errand.summary()
        )));
        journey.finish_errand();
    }
}

/// Ends the errand. In thanks, the villagers fill in the chart around their home.
pub(super) fn hand_over(
    _: On<HandOver>,
    mut commands: Commands,
    player: PlacedPlayer,
    mut journey: ResMut<Journey>,
    mut chart: ResMut<Chart>,
) {
    /// In metres.
    const KNOWN_RADIUS: f64 = 2000.0;
    if let Some(errand) = journey.finish_errand() {
        commands.trigger(Notice::info(format!("Errand done: {}.", errand.summary())));
    }
    for middle in chart.missing_around(player.1.0.xz(), KNOWN_RADIUS) {
        chart.add(middle);
    }
}
