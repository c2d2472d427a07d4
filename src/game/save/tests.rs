//! Tests that no save is lost: to damage, a newer version, a second game or a crash.

use std::{fs, path::PathBuf, process::Command, sync::Arc, time::Duration};

use bevy::{
    math::DVec2,
    prelude::{KeyCode, default},
};

use super::*;
use crate::{
    Recipe, World,
    game::{Journey, Setup, discovery::Discovery, journey::chart::Chart, settings::Action},
    noise::Seed,
    recipe::{
        FORMAT,
        file::to_pretty_ron,
        tests::{assert_round_trips, mangled},
    },
    world::{
        errands::{Errand, Spot, Task},
        golden::land_hash,
    },
};

/// A sample save of the default recipe with this seed.
fn save(seed: u64) -> Save {
    let recipe = Recipe { seed: Seed(seed), ..Recipe::default() };
    let spot = |name: &str| Spot { name: name.into(), at: (seed as f64, -1e9) };
    let errand = Errand {
        task: Task::Crystal,
        giver: spot("Ashby"),
        goal: spot("Fox (Hole"),
        chamber: Some((1.0, -40.0, 2.0)),
        crosses_pass: true,
    };
    let mut chart = Chart::default();
    chart.add(DVec2::splat(-1e4 * seed as f64));
    Save {
        format: FORMAT,
        at: (1e9 + 0.25, -3.0),
        flying_at: Some(70.0),
        underground: false,
        look: default(),
        day: 31,
        hour: 17.5,
        discovered: vec![Discovery {
            name: "Ash\"by".into(),
            at: (-1e9, 40.5),
            kind: "town".into(),
        }],
        journey: Journey {
            marker: Some((3.0, 4.0)),
            errand: Some(errand.clone()),
            done: vec![errand],
            ..Journey::begin()
        },
        chart,
        source: None,
        heightmaps: default(),
        recipe,
    }
}

fn manager(folder: &tempfile::TempDir) -> SaveManager {
    SaveManager::new(SaveFolder(folder.path().into()))
}

/// Saves a new game and returns its file, whose time is set so that later seeds count as later saves.
fn write_save(folder: &tempfile::TempDir, seed: u64) -> PathBuf {
    let mut manager = manager(folder);
    manager.write_job(save(seed), &default())().unwrap();
    let path = manager.slot_path().unwrap();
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
    assert_eq!(manager(&folder).resume_latest().unwrap(), None);
    let (first, second) = (write_save(&folder, 1), write_save(&folder, 2));
    let mut manager = manager(&folder);
    assert_eq!(
        (manager.resume_latest().unwrap(), manager.slot_path()),
        (Some(save(2)), Some(second.clone()))
    );
    manager.leave_slot();
    manager.write_job(save(2), &default())().unwrap();
    assert_eq!(manager.save_folder.saves()[1..], [second, first.clone()]);
    assert_eq!(Recipe::open(first).unwrap(), save(1).recipe);
}

#[test]
fn a_save_holds_the_whole_recipe_and_the_journal() {
    let world = World::new(Recipe::open("chase").unwrap()).unwrap();
    world.adaptive_odds().record_time_in(1, 50.0);
    let seen = world.probe(DVec2::ZERO);
    let ron = to_pretty_ron(&Save { recipe: world.recipe_with_journal(), ..save(1) });
    assert!(ron.contains("valley_spacing") && ron.contains("corners"));
    let resumed = World::new(Save::from_ron(&ron).unwrap().unwrap().recipe).unwrap();
    assert_eq!(
        (resumed.recipe_with_journal(), resumed.probe(DVec2::ZERO)),
        (world.recipe_with_journal(), seen)
    );
}

#[test]
fn a_save_of_format_1_opens_whole_and_keeps_its_land() {
    let ron = include_str!("../../../tests/fixtures/format-1/save.ron");
    let save = Save::from_ron(ron).unwrap().unwrap();
    assert_round_trips(ron, &save);
    assert!(!save.journey.is_on, "it must roam freely");
    assert_eq!(land_hash(&crate::World::new(save.recipe).unwrap()), "1b0b2397c2ef72ce");
}

#[test]
fn a_damaged_save_is_set_aside_and_the_one_before_is_continued() {
    let folder = tempfile::tempdir().unwrap();
    let (_, latest) = (write_save(&folder, 1), write_save(&folder, 2));
    let cut = &fs::read(&latest).unwrap()[..900];
    fs::write(&latest, cut).unwrap();
    let mut manager = manager(&folder);
    assert_eq!(manager.resume_latest().unwrap(), Some(save(1)));
    assert!(manager.problems[0].contains("set aside"));
    assert_eq!(fs::read(latest.with_added_extension("damaged-1")).unwrap(), cut);
}

#[test]
fn files_from_a_newer_version_are_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let path = write_save(&folder, 1);
    let newer = "(moons: 3, format: 99)";
    let mut manager = manager(&folder);
    fs::write(&path, newer).and(fs::write(manager.save_folder.settings_path(), newer)).unwrap();
    assert!(manager.resume_latest().unwrap_err().to_string().contains("upgrade Landloom"));
    let mut settings = manager.read_settings();
    settings.invert_mouse = true;
    manager.write_job(save(2), &settings)().unwrap();
    assert_eq!(
        [path, manager.save_folder.settings_path()].map(|path| fs::read_to_string(path).unwrap()),
        [newer; 2]
    );
}

#[test]
fn a_save_that_may_be_sound_is_never_renamed_or_overwritten() {
    let whole = to_pretty_ron(&save(1));
    let unreadable = [
        whole.replacen("hour:", "weather: Rain, hour:", 1),
        whole.replacen("seed:", "moons: 2, seed:", 1),
        whole.replacen("scale: 1.0", "scale: 99.0", 1),
        whole.replacen("format: ", "format: 9", 1)[..900].into(),
        whole.replacen("hour:", &format!("edits: [{}], hour:", "(),".repeat(300_000)), 1),
        whole.clone() + &" ".repeat(17 << 20),
    ];
    for ron in unreadable {
        let folder = tempfile::tempdir().unwrap();
        let path = write_save(&folder, 1);
        fs::write(&path, &ron).unwrap();
        let mut manager = manager(&folder);
        assert!(manager.resume_latest().unwrap_err().to_string().contains("left as it is"));
        manager.write_job(save(2), &default())().unwrap();
        assert!(fs::read_to_string(&path).unwrap() == ron);
    }
}

#[test]
fn a_save_that_would_be_too_large_to_open_leaves_the_last_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = write_save(&folder, 1);
    let mut manager = manager(&folder);
    manager.resume_latest().unwrap();
    let discovered =
        vec![Discovery { name: "a".repeat(17 << 20), at: (0.0, 0.0), kind: default() }];
    let written = manager.write_job(Save { discovered, ..save(1) }, &default())();
    assert!(matches!(written, Err(SaveError::TooLarge)));
    assert_eq!(Save::open(&path).unwrap(), Some(save(1)));
}

#[test]
fn a_second_game_on_a_save_is_told_so_and_neither_overwrites_the_other() {
    let folder = tempfile::tempdir().unwrap();
    write_save(&folder, 1);
    let [mut first, mut second] = [(); 2].map(|()| manager(&folder));
    let (mut changed, unchanged) = (first.read_settings(), second.read_settings());
    changed.invert_mouse = true;
    assert_eq!(
        [first.resume_latest().unwrap(), second.resume_latest().unwrap()],
        [Some(save(1)), Some(save(1))]
    );
    assert!(first.problems.is_empty() && second.problems[0].contains("Another game"));
    first.write_job(save(2), &changed)().and(second.write_job(save(3), &unchanged)()).unwrap();
    let paths = [&first, &second].map(|game| game.slot_path().unwrap());
    assert_eq!(
        paths.each_ref().map(|path| Save::open(path).unwrap()),
        [Some(save(2)), Some(save(3))]
    );
    assert!(manager(&folder).read_settings().invert_mouse);

    // A new save is held too, and each is free again once its game has ended.
    drop(first);
    let slots = paths.each_ref().map(|path| {
        let mut third = manager(&folder);
        third.resume(path).unwrap();
        third.slot_path()
    });
    assert_eq!(slots, [Some(paths[0].clone()), None]);
}

#[test]
fn a_save_is_named_for_a_seed_of_text_and_keeps_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut save = save(1);
    let mut manager = manager(&folder);
    save.recipe.set_seed("../long: fjord?");
    manager.write_job(save, &default())().unwrap();
    let path = manager.save_folder.saves().remove(0);
    assert!(path.file_name().unwrap().to_str().unwrap().starts_with("seed-long-fjord-"));
    assert_eq!(Save::open(&path).unwrap().unwrap().recipe.seed_label(), "../long: fjord?");
}

#[test]
fn a_save_notices_that_its_heightmap_has_changed_and_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("hill.r16");
    let ron = format!(
        "(biomes: [(relief: (layers: [(source: Heightmap, heightmap: (file: {file:?}))]))])"
    );
    let open = |heights: &[u8]| {
        fs::write(&file, heights).unwrap();
        Arc::new(World::new(Recipe::from_ron(&ron).unwrap()).unwrap())
    };
    let world = open(&[0, 0, 0, 1, 0, 2, 0, 3]);
    let saved =
        Save { heightmaps: world.fingerprints(), recipe: world.recipe_with_journal(), ..save(1) };
    manager(&folder).write_job(saved, &default())().unwrap();
    drop(world);
    for (heights, is_same) in [([0, 0, 0, 1, 0, 2, 0, 3], true), ([0, 0, 0, 2, 0, 1, 0, 3], false)]
    {
        let setup = Setup::new(open(&heights), default());
        let mut manager = manager(&folder);
        let save = manager.resume_latest().unwrap().unwrap();
        manager.restore(save, setup).unwrap();
        assert_eq!(manager.slot_path().is_some(), is_same);
        assert_eq!(manager.problems.concat().contains("hill.r16 has changed"), !is_same);
    }
}

#[test]
fn settings_and_keys_come_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = manager(&folder);
    let mut settings = first.read_settings();
    (settings.field_of_view, settings.view_distance) = (70.0, Some(5000.0));
    settings.bind(Action::Jump, KeyCode::KeyW);
    first.write_job(save(1), &settings)().unwrap();
    let read = manager(&folder).read_settings();
    assert_eq!(read, settings);
    assert_eq!(
        [Action::Jump, Action::Forward].map(|action| read.key(action)),
        [KeyCode::KeyW, KeyCode::Space]
    );

    fs::write(
        first.save_folder.settings_path(),
        r#"(field_of_view: NaN, keys: {Fly: "Unidentified", Map: "Nonsense"})"#,
    )
    .unwrap();
    let read = manager(&folder).read_settings();
    assert_eq!(
        (read.field_of_view, read.key(Action::Fly), read.key(Action::Map)),
        (30.0, KeyCode::KeyF, KeyCode::KeyM)
    );
}

#[test]
fn settings_of_format_1_keep_their_keys_and_no_new_action_shares_one() {
    let folder = tempfile::tempdir().unwrap();
    let ron = r#"(format: 1, controls: true, keys: {Fly: "KeyG", Map: "KeyH"})"#;
    fs::write(manager(&folder).save_folder.settings_path(), ron).unwrap();
    let read = manager(&folder).read_settings();
    assert_eq!(
        [Action::Fly, Action::Map].map(|action| read.key(action)),
        [KeyCode::KeyG, KeyCode::KeyH]
    );
    let keys: std::collections::HashSet<_> =
        crate::game::settings::DEFAULT_KEYS.iter().map(|&(action, _)| read.key(action)).collect();
    assert!(read.controls && keys.len() == crate::game::settings::DEFAULT_KEYS.len());
}

#[test]
fn a_slow_save_does_not_undo_a_later_one() {
    let folder = tempfile::tempdir().unwrap();
    let mut manager = manager(&folder);
    let [slow, later] = [1, 2].map(|seed| manager.write_job(save(seed), &default()));
    later().and(slow()).unwrap();
    assert_eq!(Save::open(&manager.slot_path().unwrap()).unwrap(), Some(save(2)));
}

#[test]
fn a_mangled_save_never_panics() {
    let ron = to_pretty_ron(&Save { recipe: Recipe::open("classic").unwrap(), ..save(1) });
    assert!((0..2000).filter(|&seed| Save::from_ron(&mangled(&ron, seed)).is_err()).count() > 1000);
}

/// The test runs itself again, as the game that is cut off.
#[test]
#[cfg(unix)]
fn a_kill_or_a_full_disk_during_a_save_loses_no_earlier_one() {
    const CHILD_FOLDER: &str = "LANDLOOM_TEST_SAVE_FOLDER";
    if let Some(folder) = std::env::var_os(CHILD_FOLDER) {
        let mut manager = SaveManager::new(SaveFolder(folder.into()));
        manager.resume_latest().unwrap();
        while manager.write_job(save(2), &default())().is_ok() {}
        std::process::exit(3);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = write_save(&folder, 1);
    let spawn_child = |limits: &str| {
        let mut command = Command::new("sh");
        command
            .args(["-c", &format!("{limits}; exec \"$0\" --quiet a_kill_or_a_full_disk")])
            .arg(std::env::current_exe().unwrap());
        command
            .env(CHILD_FOLDER, folder.path())
            .stdout(std::process::Stdio::null())
            .spawn()
            .unwrap()
    };
    assert_eq!(spawn_child("trap '' XFSZ; ulimit -f 8").wait().unwrap().code(), Some(3));
    assert_eq!(manager(&folder).resume_latest().unwrap(), Some(save(1)));

    let written = || fs::metadata(&path).unwrap().modified().unwrap();
    for pause in 0..12 {
        let (before, mut game) = (written(), spawn_child("true"));
        while written() == before && game.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        std::thread::sleep(Duration::from_micros(700 * pause));
        game.kill().and_then(|()| game.wait()).unwrap();
        assert_eq!(manager(&folder).resume_latest().unwrap(), Some(save(2)));
    }
}
