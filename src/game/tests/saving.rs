//! However the game ends, it is saved.

use super::*;
use crate::game::save::Save;

#[test]
fn a_game_whose_world_is_dropped_with_no_exit_message_is_saved() {
    let mut game = TestGame::new(FLAT_WORLD, headless_game);
    let start = game.feet();
    game.hold_key((KeyCode::KeyW, "w"), 20);
    let end = game.feet();
    // This is all that Bevy does at Cmd-Q.
    game.app.world_mut().clear_all();
    let path = game.final_saves.try_recv().unwrap().path.unwrap();
    assert!(start.distance(end) > 1.0);
    assert_eq!(Save::open(&path).unwrap().unwrap().at, (end.x, end.z));
}
