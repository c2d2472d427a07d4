//! What the player sees on the way: the land for the chart, and peaks, waterfalls and animals for the journal.

use std::sync::Arc;

use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

use super::{
    chart::{CELL_WIDTH, Chart},
    record::Journey,
};
use crate::{
    Place,
    game::{
        discovery::{ANIMAL, Discoveries, PlaceReached},
        player::{AwaitingGround, Gait, Player},
        ui::Notice,
    },
    noise::Bounds,
    terrain::{BackgroundTasks, Ground, NearbyActors, Terrain, Viewer, WorldPosition},
    world::life::Body,
};

/// The peaks and waterfalls around the player.
#[derive(Resource, Default)]
pub(in crate::game) struct Sights {
    pub places: Vec<Place>,
    /// Where they were last asked for, and whether the answer has yet to come.
    centre: Option<DVec2>,
    is_waiting: bool,
}

pub(super) type PlacedPlayer<'w, 's> =
    Single<'w, 's, (&'static Player, &'static WorldPosition), Without<AwaitingGround>>;
type Eye<'w, 's> = Single<'w, 's, (&'static WorldPosition, &'static Transform), With<Viewer>>;

/// Charts the land around the player, and further from the air. Flight charts nothing.
pub(super) fn chart_surroundings(player: PlacedPlayer, ground: Ground, mut chart: ResMut<Chart>) {
    /// In metres.
    const RADIUS: f64 = 450.0;
    const MAX_RADIUS: f64 = 2000.0;
    let (player, feet) = *player;
    if player.gait == Gait::Flying {
        return;
    }
    let altitude = ground
        .sample(feet.0.xz())
        .map_or(0.0, |below| feet.0.y - f64::from(below.surface_height()));
    for middle in
        chart.missing_around(feet.0.xz(), (RADIUS + 4.0 * altitude).clamp(RADIUS, MAX_RADIUS))
    {
        chart.add(middle);
    }
}

/// Charts all that can be seen from a peak, when the player first reaches it.
pub(super) fn chart_view_from_summit(
    reached: On<PlaceReached>,
    terrain: Res<Terrain>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    /// In cells of the chart: 16 km.
    const REACH: i32 = 125;
    if !reached.is_new || reached.discovery.kind != "peak" {
        return;
    }
    let (world, summit) = (terrain.world.clone(), reached.subject.0);
    tasks.spawn(move || {
        let seen = world.for_previews().viewshed(summit.xz(), CELL_WIDTH, REACH);
        move |game: &mut World| {
            if is_running(game, &world) {
                let mut chart = game.resource_mut::<Chart>();
                seen.into_iter().for_each(|position| chart.add(position));
                if game.resource::<Journey>().is_on {
                    game.trigger(Notice::info(
                        "All that can be seen from here is now on your map.",
                    ));
                }
            }
        }
    });
}

/// Whether a world that a task worked on is still the game's.
pub(super) fn is_running(game: &World, world: &Arc<crate::World>) -> bool {
    Arc::ptr_eq(&game.resource::<Terrain>().world, world)
}

/// Looks for the sights around the player in the background, each time that they have gone some way.
pub(super) fn survey_sights(
    player: PlacedPlayer,
    mut sights: ResMut<Sights>,
    (terrain, mut tasks): (Res<Terrain>, ResMut<BackgroundTasks>),
) {
    /// In metres.
    const STEP: f64 = 500.0;
    const PEAK_REACH: f64 = 3000.0;
    const FALL_REACH: f64 = 1100.0;
    let here = player.1.0.xz();
    let is_hurrying = player.0.velocity.length() > 60.0;
    if sights.is_waiting
        || is_hurrying
        || sights.centre.is_some_and(|centre| centre.distance(here) < STEP)
    {
        return;
    }
    sights.centre = Some(here);
    sights.is_waiting = true;
    let world = terrain.world.clone();
    tasks.spawn(move || {
        let land = world.for_previews();
        let peaks = land.peaks_in(Bounds::around(here, PEAK_REACH));
        let places = peaks.chain(land.falls_in(Bounds::around(here, FALL_REACH))).collect();
        move |game: &mut World| {
            let found = Sights { places, centre: Some(here), is_waiting: false };
            game.insert_resource(if is_running(game, &world) { found } else { default() });
        }
    });
}

/// Whether a point is near the middle of the view, with no ground in the way.
fn is_in_view(eye: &Eye, ground: &Ground, point: DVec3) -> bool {
    /// The cosine of the widest angle from straight ahead.
    const MIDDLE: f32 = 0.92;
    let (position, transform) = **eye;
    let Ok((way, distance)) = Dir3::new_and_length((point - position.0).as_vec3()) else {
        return false;
    };
    way.dot(*transform.forward()) > MIDDLE
        && ground.cast_ray(Ray3d::new(transform.translation, way), 0.85 * distance).is_none()
}

/// Records a peak that the player stands on, or a waterfall that they look at from nearby.
pub(super) fn notice_sights(
    mut commands: Commands,
    (player, eye, ground): (PlacedPlayer, Eye, Ground),
    sights: Res<Sights>,
    mut discoveries: ResMut<Discoveries>,
) {
    /// In metres.
    const ARRIVAL_DISTANCE: f64 = 25.0;
    const VIEWING_DISTANCE: f64 = 60.0;
    let is_reached = |place: &&Place| {
        let distance = place.position.distance(player.1.0);
        match place.kind.as_str() {
            "peak" => distance < ARRIVAL_DISTANCE,
            _ => distance < VIEWING_DISTANCE && is_in_view(&eye, &ground, place.position),
        }
    };
    if let Some(place) =
        sights.places.iter().filter(is_reached).find(|place| !discoveries.has(place))
    {
        commands.trigger(discoveries.reach(place));
    }
}

/// Records the first of each kind of animal that the player has a good look at.
pub(super) fn notice_animals(
    mut commands: Commands,
    (eye, ground): (Eye, Ground),
    (actors, time): (Res<NearbyActors>, Res<Time>),
    mut discoveries: ResMut<Discoveries>,
) {
    use crate::recipe::Animal::*;
    for actor in actors.0.iter().filter(|actor| actor.presence == 1.0) {
        let Body::Animal(animal, Some(_)) = actor.body else { continue };
        // In metres: its radius, and the distance from which it can be made out.
        let (radius, sight) = match animal {
            Butterfly | Firefly => (0.12, 6.5),
            Hare | Duck | Starling | Fish | Bat => (0.3, 18.0),
            Gull | Eagle => (0.8, 55.0),
            _ => (1.1, 40.0),
        };
        // Where it will be in this frame's picture.
        let step = actor.forward() * actor.speed * time.delta_secs().min(0.25);
        let position = actor.position + Vec3::new(step.x, 0.6 * radius, step.y).as_dvec3();
        if position.distance(eye.0.0) > sight {
            continue;
        }
        let name = animal.name()[..1].to_uppercase() + &animal.name()[1..];
        let place = Place { kind: ANIMAL.into(), name, position, radius };
        if !discoveries.has(&place) && is_in_view(&eye, &ground, position) {
            return commands.trigger(discoveries.reach(&place));
        }
    }
}
