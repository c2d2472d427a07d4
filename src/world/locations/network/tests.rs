//! Tests of the network of settlements and roads in `terra`.

use glam::Vec3Swizzles;
use rayon::prelude::*;

use super::*;
use crate::{
    noise::Grid,
    world::{
        SearchKind,
        locations::{Form, ROAD_STAGE, SettlementRank, VILLAGE_STAGE},
    },
};

fn terra(seed: u64) -> World {
    World::new(Recipe { seed: Seed(seed), ..Recipe::open("terra").unwrap() }).unwrap()
}

/// Follows the roads from a site, checking the ground under them, and returns whether they lead to a
/// town or a harbour.
fn leads_to_town(world: &World, site: &Site) -> bool {
    let network = world.network().unwrap();
    let mut site = site.clone();
    for _ in 0..12 {
        let has_quay = || {
            let settlement = world.location_in_square(VILLAGE_STAGE, site.square).unwrap();
            settlement.structures.iter().any(|own| own.form == Form::Quay)
        };
        if site.rank == SettlementRank::Town || has_quay() {
            return true;
        }
        let Some(road) = network.roads_from(world, site.square).pop() else { return false };
        assert!(
            road.windows(2).all(|ends| ends[0].xz().distance(ends[1].xz()) < 9.0),
            "a gap after {}",
            site.name
        );
        let end = road[road.len() - 1].xz();
        let Some(next) = network.sites_in(world, Bounds::around(end, 60.0)).pop() else {
            return false;
        };
        site = next;
    }
    false
}

/// The villages within some distance of the town nearest to the origin.
fn villages(world: &World, reach: f64) -> Vec<Site> {
    let town = world.find(SearchKind::Settlement(SettlementRank::Town), DVec2::ZERO, 1)[0]
        .ground_position();
    let mut sites = world.network().unwrap().sites_in(world, Bounds::around(town, reach));
    sites.retain(|site| site.rank == SettlementRank::Village);
    sites
}

#[test]
fn the_villages_around_a_town_have_roads_to_it() {
    let world = terra(1);
    let villages = villages(&world, 3500.0);
    assert!(!villages.is_empty() && villages.iter().all(|village| leads_to_town(&world, village)));
}

#[test]
#[ignore = "slow"]
fn nineteen_in_twenty_villages_have_a_road_to_a_town_or_a_harbour() {
    let outcomes: Vec<_> = (1..=6)
        .into_par_iter()
        .flat_map_iter(|seed| {
            let world = terra(seed);
            villages(&world, 9000.0).into_iter().map(move |village| leads_to_town(&world, &village))
        })
        .collect();
    let connected = outcomes.iter().filter(|&&is_connected| is_connected).count();
    println!("{connected} of {} villages", outcomes.len());
    assert!(outcomes.len() > 100 && 20 * connected >= 19 * outcomes.len());
}

#[test]
#[ignore = "slow"]
fn roads_lie_on_paved_ground_or_bridges_and_are_seldom_steep() {
    (1..=4).into_par_iter().for_each(|seed| {
        let world = terra(seed);
        let roads = world
            .find(SearchKind::Location(ROAD_STAGE), DVec2::ZERO, 8)
            .into_iter()
            .flat_map(|hit| hit.path);
        let (mut points, mut off_bed, mut steep) = (0, 0, 0);
        for road in roads {
            let bounds = Bounds::enclosing(road.iter().map(|point| point.xz()));
            let decks: Vec<_> = world
                .locations(bounds.grown(130.0))
                .flat_map(|(_, own)| own.bridges.clone())
                .flat_map(|bridge| bridge.deck)
                .collect();
            for ends in road.windows(2).filter(|ends| !decks.contains(&ends[0])) {
                let land = world.sample(&Grid::point(ends[0].xz()));
                assert!(
                    land.marks[0].to_paving < 0.0 && land.water[0].depth < 0.85,
                    "seed {seed} at {}",
                    ends[0]
                );
                points += 1;
                off_bed += usize::from((f64::from(land.heights[0]) - ends[0].y).abs() > 0.6);
                steep += usize::from(
                    (ends[1].y - ends[0].y).abs() > 0.3 * ends[0].xz().distance(ends[1].xz()),
                );
            }
        }
        println!("seed {seed}: {off_bed} of {points} points are off their bed, and {steep} steep");
        assert!(points > 1000 && 50 * off_bed < points && 20 * steep < points);
    });
}

#[test]
fn a_town_has_a_hall_an_inn_a_market_and_fields_and_its_signs_name_real_places() {
    let world = terra(1);
    let centre = world.find(SearchKind::Settlement(SettlementRank::Town), DVec2::ZERO, 1)[0]
        .ground_position();
    let (_, town) = world
        .locations(Bounds::around(centre, 0.0))
        .find(|(_, own)| own.position.xz() == centre)
        .unwrap();
    let count = |form| town.structures.iter().filter(|own| own.form == form).count();
    assert!(count(Form::House) > 30 && count(Form::Stall) > 2);
    assert_eq!([Form::Hall, Form::Inn, Form::Well].map(count), [1; 3]);

    let land = world.sample(&Grid::square(centre - 800.0, 16.0, 101).with_detail(16.0));
    let mut crops: Vec<_> = land
        .marks
        .iter()
        .filter(|marks| marks.field.to_edge < 0.0)
        .map(|marks| marks.field.crop as u8)
        .collect();
    let farmed = crops.len();
    crops.sort();
    crops.dedup();
    assert!(farmed > 1000 && crops.len() > 2, "{farmed} samples, of {crops:?}");

    let around = Bounds::around(centre, 2500.0);
    let sites = world.network().unwrap().sites_in(&world, around.grown(9600.0));
    let roads = world.locations(around).filter(|(stage, _)| *stage == ROAD_STAGE);
    let signs: Vec<_> = roads.flat_map(|(_, own)| own.signs.clone()).collect();
    let peaks = || world.find(SearchKind::Peak, centre, 12).into_iter().flat_map(|peak| peak.name);
    assert!(signs.len() > 3);
    for sign in signs {
        assert!(
            sites.iter().any(|site| site.name == sign.text)
                || peaks().any(|name| name == sign.text),
            "{sign:?}"
        );
    }
}

#[test]
#[ignore = "slow"]
fn the_network_is_the_same_in_any_order() {
    let [first, second] = [terra(2), terra(2)];
    let around = Bounds::around(villages(&first, 5000.0)[0].position, 1800.0);
    let squares: Vec<_> = (0..6)
        .flat_map(|stage| first.location_squares(stage, around).map(move |(cell, _)| (stage, cell)))
        .collect();
    let forwards: Vec<_> =
        squares.iter().map(|&(stage, cell)| first.location_in_square(stage, cell)).collect();
    let mut backwards: Vec<_> = squares
        .par_iter()
        .rev()
        .map(|&(stage, cell)| second.location_in_square(stage, cell))
        .collect();
    backwards.reverse();
    assert!(forwards == backwards && forwards.iter().flatten().count() > 5);
}
