//! No save is lost.

use std::{fs, process::Command};

use bevy::{math::DVec2, prelude::KeyCode};

use super::*;
use crate::{
    Recipe, World,
    game::{discovery::Discovery, settings::Action},
    noise::Seed,
    recipe::{
        file::pretty,
        tests::{assert_whole, mangled},
    },
    world::golden::land_hash,
};

fn save(seed: u64) -> Save {
    let recipe = Recipe { seed: Seed(seed), ..Recipe::default() };
    Save {
        format: FORMAT,
        at: (1e9 + 0.25, -3.0),
        flying_at: Some(70.0),
        underground: false,
        look: default(),
        hour: 17.5,
        discovered: vec![Discovery { name: "Ash\"by".into(), at: (-1e9, 40.5) }],
        source: None,
        recipe,
    }
}

fn keeper(folder: &tempfile::TempDir) -> Keeper {
    Keeper::new(Shelf(folder.path().into()))
}

/// Gives the file, whose time is set so that later seeds count as later saves.
fn play(folder: &tempfile::TempDir, seed: u64) -> PathBuf {
    let mut keeper = keeper(folder);
    keeper.writing(save(seed), &default())().unwrap();
    let path = keeper.slot().unwrap();
    fs::File::options()
        .write(true)
        .open(&path)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH + Duration::from_secs(seed))
        .unwrap();
    path
}

#[test]
fn the_latest_world_is_continued_and_another_never_overwrites_it() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(keeper(&folder).resume_latest().unwrap(), None);
    let (first, second) = (play(&folder, 1), play(&folder, 2));
    let mut keeper = keeper(&folder);
    assert_eq!(
        (keeper.resume_latest().unwrap(), keeper.slot()),
        (Some(save(2)), Some(second.clone()))
    );
    keeper.leave_slot();
    keeper.writing(save(2), &default())().unwrap();
    assert_eq!(keeper.shelf.saves()[1..], [second, first.clone()]);
    assert_eq!(Recipe::open(first).unwrap(), save(1).recipe);
}

#[test]
fn a_save_holds_the_whole_recipe_and_the_journal() {
    let world = World::new(Recipe::open("chase").unwrap()).unwrap();
    world.chronicle().spend(1, 50.0);
    let seen = world.probe(DVec2::ZERO);
    let ron = pretty(&Save { recipe: world.record(), ..save(1) });
    assert!(ron.contains("valley_spacing") && ron.contains("corners"));
    let resumed = World::new(Save::from_ron(&ron).unwrap().unwrap().recipe).unwrap();
    assert_eq!((resumed.record(), resumed.probe(DVec2::ZERO)), (world.record(), seen));
}

#[test]
fn a_save_of_format_1_opens_whole_and_keeps_its_land() {
    let ron = include_str!("../../../tests/fixtures/format-1/save.ron");
    let save = Save::from_ron(ron).unwrap().unwrap();
    assert_whole(ron, &save);
    assert_eq!(land_hash(save.recipe), "1b0b2397c2ef72ce");
}

#[test]
fn a_damaged_save_is_set_aside_and_the_one_before_is_continued() {
    let folder = tempfile::tempdir().unwrap();
    let (_, latest) = (play(&folder, 1), play(&folder, 2));
    let cut = &fs::read(&latest).unwrap()[..900];
    fs::write(&latest, cut).unwrap();
    let mut keeper = keeper(&folder);
    assert_eq!(keeper.resume_latest().unwrap(), Some(save(1)));
    assert!(keeper.problems[0].contains("set aside"));
    assert_eq!(fs::read(latest.with_added_extension("damaged-1")).unwrap(), cut);
}

#[test]
fn files_from_a_newer_version_are_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let (path, newer) = (play(&folder, 1), "(moons: 3, format: 2)");
    let mut keeper = keeper(&folder);
    fs::write(&path, newer).and(fs::write(keeper.shelf.settings(), newer)).unwrap();
    assert!(keeper.resume_latest().unwrap_err().to_string().contains("upgrade Landloom"));
    let mut settings = keeper.read_settings();
    settings.invert_mouse = true;
    keeper.writing(save(2), &settings)().unwrap();
    assert_eq!(
        [path, keeper.shelf.settings()].map(|path| fs::read_to_string(path).unwrap()),
        [newer; 2]
    );
}

#[test]
fn settings_and_keys_come_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = keeper(&folder);
    let mut settings = first.read_settings();
    (settings.field_of_view, settings.view_distance) = (70.0, Some(5000.0));
    settings.bind(Action::Jump, KeyCode::KeyW);
    first.writing(save(1), &settings)().unwrap();
    let read = keeper(&folder).read_settings();
    assert_eq!(read, settings);
    assert_eq!(
        [Action::Jump, Action::Forward].map(|action| read.key(action)),
        [KeyCode::KeyW, KeyCode::Space]
    );

    fs::write(
        first.shelf.settings(),
        r#"(field_of_view: NaN, keys: {Fly: "Unidentified", Map: "Nonsense"})"#,
    )
    .unwrap();
    let read = keeper(&folder).read_settings();
    assert_eq!(
        (read.field_of_view, read.key(Action::Fly), read.key(Action::Map)),
        (30.0, KeyCode::KeyF, KeyCode::KeyM)
    );
}

#[test]
fn a_slow_save_does_not_undo_a_later_one() {
    let folder = tempfile::tempdir().unwrap();
    let mut keeper = keeper(&folder);
    let [slow, later] = [1, 2].map(|seed| keeper.writing(save(seed), &default()));
    later().and(slow()).unwrap();
    assert_eq!(keeper.resume_latest().unwrap(), Some(save(2)));
}

#[test]
fn a_mangled_save_never_panics() {
    let ron = pretty(&Save { recipe: Recipe::open("classic").unwrap(), ..save(1) });
    assert!((0..2000).filter(|&seed| Save::from_ron(&mangled(&ron, seed)).is_err()).count() > 1000);
}

/// The test runs itself again, as the game that is cut off.
#[test]
#[cfg(unix)]
fn a_kill_or_a_full_disk_during_a_save_loses_no_earlier_one() {
    const VICTIM: &str = "LANDLOOM_TEST_SHELF";
    if let Some(folder) = std::env::var_os(VICTIM) {
        let mut keeper = Keeper::new(Shelf(folder.into()));
        keeper.resume_latest().unwrap();
        while keeper.writing(save(2), &default())().is_ok() {}
        std::process::exit(3);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = play(&folder, 1);
    let victim = |limits: &str| {
        let mut command = Command::new("sh");
        command
            .args(["-c", &format!("{limits}; exec \"$0\" --quiet a_kill_or_a_full_disk")])
            .arg(std::env::current_exe().unwrap());
        command.env(VICTIM, folder.path()).stdout(std::process::Stdio::null()).spawn().unwrap()
    };
    assert_eq!(victim("trap '' XFSZ; ulimit -f 8").wait().unwrap().code(), Some(3));
    assert_eq!(keeper(&folder).resume_latest().unwrap(), Some(save(1)));

    let written = || fs::metadata(&path).unwrap().modified().unwrap();
    for pause in 0..12 {
        let (before, mut game) = (written(), victim("true"));
        while written() == before && game.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        std::thread::sleep(Duration::from_micros(700 * pause));
        game.kill().and_then(|()| game.wait()).unwrap();
        assert_eq!(keeper(&folder).resume_latest().unwrap(), Some(save(2)));
    }
}
