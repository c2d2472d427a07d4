//! Tests of where animals and people are, and of what they do.

use std::sync::LazyLock;

use super::*;
use crate::{
    noise::Bounds,
    recipe::Recipe,
    world::{
        SearchKind, World,
        locations::{Form, SettlementRank, VILLAGE_STAGE},
    },
};

/// Level grass with trees, boulders and a lake, and plenty of deer.
const MEADOW: &str = "(erosion: (enabled: false), wildlife: [(animal: Deer, density: 300, group: (5, 5))],
    biomes: [(relief: (multiplier: 5, height_offset: 1.5, layers: [(scale: 120)]), detail: (multiplier: 0),
        scatter: [(density: 60), (model: Rock, density: 60, sizes: (1, 2))])])";
const FAR_AWAY: DVec3 = DVec3::splat(1e7);
static TERRA: LazyLock<World> =
    LazyLock::new(|| World::new(Recipe::open("terra").unwrap()).unwrap());

fn moment(hour: f32, visitor: DVec3) -> Moment<'static> {
    Moment { seconds: 0.1, hour, visitor, is_foul: false, ground: &|_| None }
}

fn meadow_herds() -> (World, Bounds, Vec<Herd>) {
    let world = World::new(Recipe::from_ron(MEADOW).unwrap()).unwrap();
    let bounds = Bounds { min: DVec2::ZERO, max: DVec2::splat(256.0) };
    let herds = world.herds_in(bounds);
    assert!(herds.len() > 4, "{} herds", herds.len());
    (world, bounds, herds)
}

#[test]
fn a_herd_is_in_its_own_place_each_time() {
    let positions = |herds: Vec<Herd>| -> Vec<_> {
        herds.iter().flat_map(|herd| &herd.actors).map(|actor| actor.position).collect()
    };
    assert_eq!(positions(meadow_herds().2), positions(meadow_herds().2));
}

#[test]
fn a_search_finds_the_nearest_herd_and_nothing_that_the_recipe_lacks() {
    let (world, _, herds) = meadow_herds();
    let leader = herds[0].actors[0].position.xz();
    let found = world.find(SearchKind::Animal(Animal::Deer), leader, 1);
    assert!(found[0].ground_position().distance(leader) < 30.0);
    assert!(!world.can_occur(SearchKind::Animal(Animal::Camel)));
}

#[test]
fn deer_graze_together_flee_a_visitor_and_lie_down_at_night() {
    let mut herd = meadow_herds().2.swap_remove(0);
    let mut has_grazed = false;
    for _ in 0..1200 {
        herd.step(&moment(10.0, FAR_AWAY));
        has_grazed |= herd.actors.iter().any(|deer| deer.activity == Activity::Working);
    }
    let leader = herd.actors[0].position;
    assert!(has_grazed && herd.actors.iter().all(|deer| deer.position.distance(leader) < 45.0));

    let visitor = leader + (leader - herd.home).normalize_or(DVec3::X) * 3.0;
    (0..80).for_each(|_| herd.step(&moment(10.0, visitor)));
    assert!(herd.actors[0].position.distance(visitor) > 15.0);

    (0..900).for_each(|_| herd.step(&moment(1.0, FAR_AWAY)));
    assert!(herd.actors.iter().all(|deer| deer.activity == Activity::Resting && deer.speed < 0.01));
}

#[test]
fn a_chased_herd_keeps_out_of_water_trunks_and_boulders() {
    let (world, bounds, herds) = meadow_herds();
    let precision = crate::world::scatter::HeightPrecision::Rough;
    let objects = world.objects(bounds.min - 32.0, 320.0, precision, |_| true);
    let land = world.sample_square(bounds.min - 32.0, 2.0, 160, 0.0);
    assert!(land.land.heights.iter().any(|&height| height < -0.5), "there is no water to avoid");
    for mut herd in herds {
        let near: Vec<_> =
            objects.iter().filter(|object| object.position.distance(herd.home) < 60.0).collect();
        for step in 0..300 {
            let behind =
                herd.actors[step / 60 % herd.actors.len()].position + DVec3::new(2.0, 0.0, 1.0);
            herd.step(&moment(10.0, behind));
            for position in herd.actors.iter().map(|deer| deer.position.xz()) {
                assert!(land.height_at(position) > 0.0, "in water at {position}");
                let radius = |size: f32, model| {
                    if model == crate::recipe::Model::Rock { 0.9 * size } else { 0.02 * size }
                };
                assert!(near.iter().all(|own| own.position.xz().distance(position) as f32
                    > radius(own.size, own.rule.model)));
            }
        }
    }
}

/// Checks a day in the settlement of some kind that is nearest to the origin.
fn assert_sound_day(world: &World, kind: SearchKind) {
    let centre = world.find(kind, DVec2::ZERO, 1)[0].ground_position();
    let around = Bounds::around(centre, 1.0);
    let (_, settlement) =
        world.locations(around).find(|(_, own)| own.position.xz() == centre).unwrap();
    let mut community = world.communities_in(around).pop().unwrap();
    let is_person = |actor: &&Actor| matches!(actor.body, Body::Person(_));
    let people = community.actors.iter().filter(is_person).count();
    let mut has_hoed = false;
    // A day of 30 minutes, from before dawn.
    for step in 0..7200 {
        let hour = (4.0 + 24.0 * step as f32 / 7200.0) % 24.0;
        community.step(&Moment { seconds: 0.25, ..moment(hour, FAR_AWAY) });
        let out: Vec<_> = community.actors.iter().filter(|actor| actor.presence > 0.0).collect();
        has_hoed |= out.iter().any(|actor| actor.activity == Activity::Working);
        match step {
            0 | 7199 => assert!(out.len() <= 3, "{} are out at night", out.len()),
            1800 => {
                assert!(2 * out.len() > people, "{} of {people} are out in the morning", out.len())
            }
            _ => {}
        }
        for actor in out.iter().filter(|_| step % 8 == 0) {
            let is_inside = |own: &&crate::Structure| own.distance_to(actor.position.xz()) == 0.0;
            let inside = settlement.structures.iter().find(is_inside);
            assert!(
                inside.is_none_or(|own| own.form == Form::Inn && actor.is_on_deck),
                "{actor:?} is in {inside:?}"
            );
        }
    }
    assert!(has_hoed && people > 8, "{people} people");
}

#[test]
fn people_go_to_the_fields_and_home_again_and_through_no_wall() {
    assert_sound_day(&TERRA, SearchKind::Settlement(SettlementRank::Town));
    assert_sound_day(&crate::world::tests::earth(1), SearchKind::Location(VILLAGE_STAGE));
}

#[test]
fn people_look_at_a_visitor() {
    let centre =
        TERRA.find(SearchKind::Location(VILLAGE_STAGE), DVec2::ZERO, 1)[0].ground_position();
    let mut community = TERRA.communities_in(Bounds::around(centre, 1.0)).pop().unwrap();
    community.step(&moment(10.0, FAR_AWAY));
    assert!(community.actors.iter().all(|actor| actor.gaze.is_none()));
    let visitor = community.actors[0].position + DVec3::X * 2.0;
    community.step(&moment(10.0, visitor));
    assert_eq!(community.actors[0].gaze, Some(visitor));
}
