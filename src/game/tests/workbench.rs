//! Opening another world in the workbench.

use std::fs;

use super::*;
use crate::{
    game::{save::Save, ui::Workbench},
    terrain::Terrain,
};

#[test]
fn a_world_that_opens_at_the_second_try_leaves_the_last_one_its_save() {
    let mut game = TestGame::new(FLAT_WORLD, headless_game);
    let save_folder = SaveFolder(game.folder.path().into());
    let other = game.folder.path().join("other.ron");
    update_until(&mut game.app, |_| save_folder.saves().len() == 1);

    fs::write(&other, r#"(biomes: [(relief: (layers: [(source: Custom, custom: "none")]))])"#)
        .unwrap();
    game.app.world_mut().resource_mut::<Workbench>().open(other.to_str().unwrap());
    game.run_frames(5);
    fs::write(&other, FLAT_WORLD.replace("offset: 9", "offset: 70")).unwrap();
    let height = |recipe: &Recipe| recipe.biomes[0].relief.height_offset;
    update_until(&mut game.app, |app| {
        height(app.world().resource::<Terrain>().world.recipe()) == 70.0
    });
    game.run_frames(2);
    game.app.world_mut().write_message(AppExit::Success);
    game.run_frames(1);

    let saves = save_folder.saves().into_iter().map(|path| Save::open(&path).unwrap().unwrap());
    let mut saves: Vec<_> = saves.map(|save| (height(&save.recipe), save.source)).collect();
    saves.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert_eq!(saves, [(9.0, Some(game.source())), (70.0, Some(other))]);
}

#[test]
#[ignore = "slow"]
fn a_heightmap_that_is_dropped_on_the_window_becomes_the_world_underfoot() {
    let mut game = TestGame::new(FLAT_WORLD, headless_game);
    game.app.world_mut().trigger(crate::game::player::Travel::to(DVec2::splat(5000.0)));
    let path_buf = game.folder.path().join("mesa.asc");
    fs::write(&path_buf, "ncols 2 nrows 2 cellsize 500 300 300 300 302").unwrap();
    let window = game.window;
    game.app.world_mut().write_message(FileDragAndDrop::DroppedFile { window, path_buf });
    update_until(&mut game.app, |app| {
        let world = app.world_mut();
        let feet = world.query_filtered::<&WorldPosition, With<Player>>().single(world).unwrap().0;
        feet.distance(DVec3::Y * 300.5) < 1.0
    });
    assert!(game.app.world().resource::<crate::game::panels::Panels>().workbench);
}
