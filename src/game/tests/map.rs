//! Travelling by the map, with the mouse.

use super::*;
use crate::{terrain::Terrain, world::SearchKind};

#[test]
#[ignore = "slow"]
fn the_nearest_cave_can_be_chosen_each_time_and_is_ahead_on_arrival() {
    let mut game = TestGame::new("(sky: (horizon: 500))", headless_game);
    let world = game.app.world().resource::<Terrain>().world.clone();
    for _ in 0..2 {
        let cave = world.find(SearchKind::Cave, game.feet().xz(), 1).remove(0).path.unwrap();
        let inward = (cave[4] - cave[0]).xz().as_vec2().normalize();
        *game.single::<Look>() = Look::toward(-inward);
        game.hold_key((KeyCode::KeyM, "m"), 1);
        // A click on the window raises it over whatever shares its layer.
        game.click("Biomes");
        game.click("Go to the nearest…");
        let item = game.widget_centre("ocean");
        let window = game.widget_centre("Biomes");
        let order = |game: &mut TestGame, at: Vec2| {
            game.egui().layer_id_at(at.to_array().into()).unwrap().order
        };
        assert!(order(&mut game, item) > order(&mut game, window), "the list can be covered");
        game.click("cave");
        update_until(&mut game.app, |app| {
            let world = app.world_mut();
            world.query::<&Look>().single(world).unwrap().along_ground().dot(inward) > 0.9
        });
        assert!(game.feet().xz().distance(cave[0].xz()) < 1.0);
        assert!(!game.notices().contains("Looking for"), "{}", game.notices());
    }
}
