//! Vaulting, climbing, sliding, gliding, riding and sailing. Every frame of each is checked against the ground.

use super::*;
use crate::{terrain::LocalWeather, world::SearchKind};

/// Level land 10 m high with some edits.
fn edited_plain(edits: &str) -> std::sync::Arc<crate::World> {
    world(
        &flat_recipe(10.0, "")
            .replace("biomes", &format!("sky: (horizon: 500), edits: [{edits}], biomes")),
    )
}

impl ScriptedGame {
    /// Takes out some gear or puts it away, and waits for a horse to come.
    fn toggle(&mut self, gear: Gear) {
        let was_mounted = self.player().0.is_mounted;
        self.run_loaded_frames(Intent { toggles_gear: Some(gear), ..default() }, 1);
        if gear == Gear::Horse && !was_mounted {
            self.run_loaded_frames(Intent::default(), 200);
        }
    }

    /// Runs frames, and returns the gaits that the player went through, but for falling.
    fn gaits_of(&mut self, intent: Intent, frames: usize) -> Vec<Gait> {
        let mut gaits: Vec<_> = (0..frames)
            .map(|_| (self.run_loaded_frames(intent, 1), self.player().0.gait).1)
            .collect();
        gaits.retain(|gait| !matches!(gait, Gait::Airborne | Gait::Vaulting(_)));
        gaits.dedup();
        gaits
    }

    fn put_player(&mut self, change: impl FnOnce(&mut Player, &mut DVec3)) {
        let world = self.app.world_mut();
        let (mut player, mut feet) =
            world.query::<(&mut Player, &mut WorldPosition)>().single_mut(world).unwrap();
        change(&mut player, &mut feet.0);
    }
}

#[test]
fn a_kerb_is_stepped_over_and_a_fence_vaulted_but_a_wall_is_not() {
    let mut game = ScriptedGame::new(world(&flat_recipe(10.0, "")), DVec2::ZERO);
    for (z, height, thickness) in [(-2.0, 0.35, 1.0), (-6.0, 1.1, 0.12), (-11.0, 2.5, 0.5)] {
        let layers = CollisionLayers::new(TerrainLayer::Buildings, LayerMask::ALL);
        let shape = Collider::cuboid(20.0, 2.0 * height, thickness);
        game.app.world_mut().spawn((
            RigidBody::Static,
            shape,
            layers,
            Transform::from_xyz(0.0, 10.0, z),
        ));
    }
    let end = game.run_loaded_frames(moving(Vec3::NEG_Z), 260)[259];
    assert!((end.z + 10.45).abs() < 0.1 && end.y < 10.1, "it is at {end}");
}

#[test]
fn a_cliff_is_climbed_to_its_top() {
    let mut game =
        ScriptedGame::new(edited_plain("Raise(at: (0, -16), radius: 12, height: 22)"), DVec2::ZERO);
    let mut has_climbed = false;
    let mut top = 0.0_f64;
    for _ in 0..900 {
        let way = (DVec3::new(0.0, 0.0, -16.0) - game.player().1).with_y(0.0).normalize_or_zero();
        top = top.max(game.run_loaded_frames(moving(way.as_vec3()), 1)[0].y);
        has_climbed |= game.player().0.gait == Gait::Climbing;
    }
    assert!(has_climbed && top > 31.5, "it got to {top} m");
}

#[test]
fn a_slide_outruns_a_sprint_down_a_slope_and_ends_on_the_level() {
    let mut game = ScriptedGame::new(
        edited_plain("Raise(at: (0, 0), radius: 70, height: 42)"),
        DVec2::new(0.0, -26.0),
    );
    game.run_loaded_frames(Intent::default(), 5);
    let path = game.run_loaded_frames(Intent { climb: -1.0, ..default() }, 600);
    let fastest = path.windows(2).map(|pair| 50.0 * pair[0].distance(pair[1])).fold(0.0, f64::max);
    assert!(
        fastest > 9.0 && path[599].y < 13.0 && game.player().0.gait == Gait::Grounded,
        "{fastest} m/s to {}",
        path[599]
    );
}

#[test]
fn a_glider_goes_ten_metres_for_each_that_it_sinks_and_lands() {
    let mut game = ScriptedGame::new(world(&flat_recipe(10.0, "")), DVec2::ZERO);
    game.put_player(|_, feet| feet.y = 22.0);
    game.run_loaded_frames(Intent::default(), 2);
    game.toggle(Gear::Glider);
    assert_eq!(game.gaits_of(Intent::default(), 600), [Gait::Gliding, Gait::Grounded]);
    assert!((90.0..140.0).contains(&-game.player().1.z), "it landed at {}", game.player().1);
}

#[test]
fn a_glider_rises_on_the_windward_side_of_a_hill_and_sinks_in_its_lee() {
    let mut game =
        ScriptedGame::new(edited_plain("Raise(at: (0, 0), radius: 300, height: 130)"), DVec2::ZERO);
    let wind = game.app.world().resource::<LocalWeather>().conditions().wind.normalize_or(Vec2::X);
    let [windward, lee] = [-150.0, 150.0].map(|downwind| {
        game.app
            .world_mut()
            .trigger(Travel { to: (wind * downwind).as_dvec2(), facing: Some(wind.perp()) });
        game.app.update();
        game.wait_until_placed();
        game.put_player(|_, feet| feet.y += 25.0);
        game.toggle(Gear::Glider);
        let path = game.run_loaded_frames(Intent::default(), 250);
        path[249].y - path[150].y
    });
    assert!(windward > 1.0 && lee < -2.0, "{windward} and {lee} m");
}

#[test]
fn the_horse_comes_when_called_outruns_a_sprint_and_stops_short_of_a_wall() {
    let mut game = ScriptedGame::new(world(&flat_recipe(10.0, "")), DVec2::ZERO);
    game.run_loaded_frames(Intent::default(), 3);
    game.toggle(Gear::Horse);
    game.run_loaded_frames(Intent { is_sprinting: true, ..moving(Vec3::X) }, 200);
    assert!(game.player().0.is_mounted && game.player().0.velocity.x > 13.0);

    let wall = game.player().1.as_vec3() + Vec3::X * 20.0;
    let layers = CollisionLayers::new(TerrainLayer::Buildings, LayerMask::ALL);
    let shape = Collider::cuboid(1.0, 8.0, 20.0);
    game.app.world_mut().spawn((
        RigidBody::Static,
        shape,
        layers,
        Transform::from_translation(wall),
    ));
    let end = game.run_loaded_frames(Intent { is_sprinting: true, ..moving(Vec3::X) }, 150)[149];
    assert!((1.6..2.5).contains(&(wall.x - end.x as f32)), "it stopped at {end}, before {wall}");
    game.toggle(Gear::Horse);
    assert!(!game.player().0.is_mounted);
}

#[test]
#[ignore = "slow"]
fn the_horse_follows_a_road_by_itself() {
    let terra = world(r#"(base: "terra", seed: 1, sky: (horizon: 500))"#);
    let roads =
        terra.find(SearchKind::Location(crate::world::locations::ROAD_STAGE), DVec2::ZERO, 4);
    let road = roads.into_iter().flat_map(|road| road.path).max_by_key(Vec::len).unwrap();
    let mut game = ScriptedGame::new(terra, road[30].xz());
    game.run_loaded_frames(Intent::default(), 3);
    game.toggle(Gear::Horse);
    update_until(&mut game.app, |app| !app.world().resource::<NearbyRoads>().points.is_empty());
    game.put_player(|player, _| {
        player.heading = Look::toward((road[32] - road[30]).xz().as_vec2()).yaw
    });
    game.run_loaded_frames(Intent { toggles_road: true, ..default() }, 1);
    let path = game.run_loaded_frames(Intent::default(), 3000);
    let length: f64 = path.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    let known = &game.app.world().resource::<NearbyRoads>().points;
    let is_on_road =
        |feet: &DVec3| road.iter().chain(known).any(|point| point.distance(*feet) < 4.0);
    assert!(length > 250.0 && path.iter().all(is_on_road), "it went {length} m, to {}", path[2999]);
}

#[test]
fn a_boat_sails_across_the_wind_and_is_only_rowed_into_it() {
    let mut game = ScriptedGame::new(world(&flat_recipe(-20.0, "")), DVec2::ZERO);
    game.toggle(Gear::Boat);
    let wind = game.app.world().resource::<LocalWeather>().conditions().wind.normalize_or(Vec2::X);
    let [reaching, upwind] = [wind.perp(), -wind].map(|way| {
        assert_eq!(game.gaits_of(moving(Vec3::new(way.x, 0.0, way.y)), 400), [Gait::Boating]);
        game.player().0.velocity.length()
    });
    assert!(
        reaching > 5.5 && (2.0..3.0).contains(&upwind) && game.player().1.y > 0.0,
        "{reaching}, {upwind}"
    );
}

#[test]
#[ignore = "slow"]
fn a_boat_that_is_left_alone_rides_the_current() {
    let earth = earth(1);
    let rivers =
        earth.find(SearchKind::River, DVec2::ZERO, 40).into_iter().flat_map(|river| river.path);
    let is_deep = |at: DVec3| at.y > 3.0 && at.y as f32 - earth.probe(at.xz()).height > 1.5;
    let reach = rivers
        .into_iter()
        .find_map(|river| {
            river.windows(2).step_by(9).find(|reach| is_deep(reach[0])).map(<[_]>::to_vec)
        })
        .unwrap();
    let mut game = ScriptedGame::new(earth, reach[0].xz());
    game.toggle(Gear::Boat);
    let drift = game.run_loaded_frames(Intent::default(), 600)[599] - reach[0];
    assert!(
        drift.dot((reach[1] - reach[0]).normalize()) > 2.0 && game.player().0.gait == Gait::Boating,
        "{drift}"
    );
}

#[test]
#[ignore = "slow"]
fn no_way_of_moving_passes_through_the_ground_across_origin_shifts() {
    let coast = CRAGS.replace("height_offset: 200", "height_offset: 15");
    let mut game = ScriptedGame::new(world(&coast), DVec2::ZERO);
    let mut seen = Vec::new();
    let mut shifts = 0;
    for leg in 0..48 {
        let seed = Seed(25).with(leg);
        // Each leg starts just short of where the origin moves, and heads that way.
        let origin = *game.app.world().resource::<Origin>();
        let start = origin.to_world(Vec3::new(1015.0, 0.0, seed.between(-100.0, 100.0)));
        game.app.world_mut().trigger(Travel { to: start.xz(), facing: Some(Vec2::X) });
        game.app.update();
        game.wait_until_placed();
        game.run_loaded_frames(Intent::default(), 10);
        let origin = *game.app.world().resource::<Origin>();
        let mut intent = Intent { is_sprinting: true, ..moving(Vec3::X) };
        match leg % 4 {
            _ if game.player().0.gait == Gait::Swimming => game.toggle(Gear::Boat),
            0 => game.toggle(Gear::Glider),
            1 => game.toggle(Gear::Horse),
            2 => intent.climb = -1.0,
            _ => {}
        }
        for _ in 0..300 {
            game.run_loaded_frames(intent, 1);
            let player = game.player().0;
            seen.push(if player.is_mounted { None } else { Some(player.gait) });
        }
        shifts += usize::from(*game.app.world().resource::<Origin>() != origin);
    }
    for way in
        [None, Some(Gait::Gliding), Some(Gait::Boating), Some(Gait::Climbing), Some(Gait::Sliding)]
    {
        assert!(seen.contains(&way), "{way:?} was never tried");
    }
    assert!(shifts > 10, "the origin moved {shifts} times");
}
