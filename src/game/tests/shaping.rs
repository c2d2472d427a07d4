//! Shaping the land with the mouse.

use super::*;
use crate::{
    game::{panels::Panels, save::Save},
    recipe::Edit,
    terrain::{Progress, Terrain},
};

impl TestGame {
    /// Waits until the running world has this many edits, and returns them.
    fn edits(&mut self, count: usize) -> Vec<Edit> {
        let edits = |app: &App| app.world().resource::<Terrain>().world.recipe().edits.clone();
        self.run_frames(15);
        update_until(&mut self.app, |app| {
            edits(app).len() == count && app.world().resource::<Progress>().is_whole
        });
        edits(&self.app)
    }
}

#[test]
fn strokes_stamps_and_lines_are_made_undone_redone_and_saved() {
    let mut game = TestGame::new(FLAT_WORLD, headless_game);
    game.app.world_mut().resource_mut::<Panels>().workbench = true;
    game.single::<Look>().pitch = -0.2;
    let [near, left, right] = [(800.0, 420.0), (600.0, 260.0), (1000.0, 260.0)].map(Vec2::from);
    game.click("Shape");
    game.click("Paint");
    game.drag(&[left, left.midpoint(right), right]);
    assert_eq!(game.edits(1)[0].kind().points().len(), 3);

    game.click("Heightmap");
    game.drag(&[near]);
    assert!(game.notices().contains("edits[1].file: name a file"), "{}", game.notices());
    game.click("Road");
    game.drag(&[left]);
    game.drag(&[right]);
    let straight = game.edits(2);
    game.drag(&[right, near]);
    update_until(&mut game.app, |app| {
        app.world().resource::<Terrain>().world.recipe().edits != straight
    });
    game.click("Lake");
    game.drag(&[left]);
    let all = game.edits(3);

    game.click("Undo");
    assert_eq!(game.edits(2), all[..2]);
    game.click("Undo");
    game.click("Undo");
    assert_eq!(game.edits(1), all[..1]);
    for _ in 0..3 {
        game.click("Redo");
    }
    assert_eq!(game.edits(3), all);
    assert_eq!(game.app.world().resource::<Progress>().generation, 1);

    game.app.world_mut().write_message(AppExit::Success);
    game.run_frames(1);
    let path = game.final_saves.try_recv().unwrap().path.unwrap();
    assert_eq!(Save::open(&path).unwrap().unwrap().recipe.edits, all);
}
