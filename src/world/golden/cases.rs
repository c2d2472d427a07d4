//! Checks each released world against its lines in `tests/fixtures/stage-hashes.txt`.

use glam::{DVec2, dvec2};

use super::stages;
use crate::{Recipe, World, recipe::PRESETS, world::tests::preset_worlds};

/// Each line has a world, a stage, how many records were hashed, and their hash.
const PINNED: &str = include_str!("../../../tests/fixtures/stage-hashes.txt");
/// The stages that are empty in a world without villages or landmarks.
const SETTLEMENT: &[&str] = &["buildings", "roads", "bridges", "paving", "names"];

/// Asserts that each stage of the land around `centre` has the hash pinned under `name`, and that
/// exactly `empty_stages` hashed nothing, since an empty stage guards nothing.
fn assert_pinned(name: &str, world: &World, centre: DVec2, empty_stages: &[&str]) {
    let digests = stages::digests(world, centre);
    let mut changed = Vec::new();
    let mut empty = Vec::new();
    for (stage, digest) in digests {
        let line = format!("{name} {stage} {} {:016x}", digest.count, digest.hash);
        if !PINNED.lines().any(|pinned| pinned == line) {
            changed.push(line);
        }
        if digest.count == 0 {
            empty.push(stage);
        }
    }
    assert!(changed.is_empty(), "these stages have changed, and are now:\n{}", changed.join("\n"));
    assert_eq!(empty, empty_stages, "the stages of which the sample of {name} holds nothing");
}

/// Holds the preset called `name` to its pinned hashes around `centre`. `empty_stages` are those that must
/// have nothing there to hash.
fn assert_preset_pinned(name: &str, centre: DVec2, empty_stages: &[&str]) {
    let index = PRESETS.iter().position(|preset| preset.name == name).unwrap();
    assert_pinned(name, &preset_worlds()[index], centre, empty_stages);
}

#[test]
fn earth_keeps_its_land() {
    assert_preset_pinned("earth", dvec2(-774.0, -534.0), &[]);
}

#[test]
fn an_empty_recipe_and_the_default_are_earth() {
    let earth = Recipe::open("earth").unwrap();
    assert!(Recipe::from_ron("()").unwrap() == earth);
    assert!(Recipe::default() == earth);
}

#[test]
#[ignore = "slow"]
fn alpine_keeps_its_land() {
    assert_preset_pinned("alpine", DVec2::ZERO, &["caves"]);
}

#[test]
fn archipelago_keeps_its_land() {
    assert_preset_pinned("archipelago", DVec2::ZERO, &["bridges", "caves"]);
}

#[test]
#[ignore = "slow"]
fn badlands_keeps_its_land() {
    assert_preset_pinned("badlands", DVec2::ZERO, &["caves"]);
}

#[test]
fn island_keeps_its_land() {
    assert_preset_pinned("island", DVec2::ZERO, &["caves"]);
}

#[test]
fn lowpoly_keeps_its_land() {
    assert_preset_pinned("lowpoly", DVec2::ZERO, SETTLEMENT);
}

#[test]
fn classic_keeps_its_land() {
    assert_preset_pinned("classic", DVec2::ZERO, &[SETTLEMENT, &["caves", "objects"]].concat());
}

#[test]
fn sewn_keeps_its_land() {
    assert_preset_pinned("sewn", DVec2::ZERO, &[SETTLEMENT, &["caves"]].concat());
}

#[test]
fn chase_keeps_its_land() {
    assert_preset_pinned("chase", DVec2::ZERO, &[&["water"], SETTLEMENT, &["caves"]].concat());
}

#[test]
fn alien_keeps_its_land() {
    assert_preset_pinned("alien", DVec2::ZERO, &[SETTLEMENT, &["caves"]].concat());
}

#[test]
#[ignore = "slow"]
fn a_sparse_recipe_keeps_the_land_of_its_defaults() {
    let ron = include_str!("../../../tests/fixtures/format-1/sparse.ron");
    assert_pinned("sparse", &World::new(Recipe::from_ron(ron).unwrap()).unwrap(), DVec2::ZERO, &[]);
}

/// The recipe is what the release wrote for `import heights.r16 --cell 20 --range -20,400`.
#[test]
fn an_imported_heightmap_keeps_its_land() {
    const SIDE: u16 = 65;
    // Ridges across a slope, with no symmetry to hide a flip.
    let height = |x: u16, z: u16| 9 * x * z + 150 * x + 1000 * ((3 * x + z) % 32).abs_diff(16);
    let heights = (0..SIDE).flat_map(|z| (0..SIDE).map(move |x| height(x, z)));
    let bytes: Vec<_> = heights.flat_map(u16::to_le_bytes).collect();

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("imported.ron");
    std::fs::write(&path, include_str!("../../../tests/fixtures/format-1/imported.ron")).unwrap();
    std::fs::write(folder.path().join("heights.r16"), bytes).unwrap();
    let empty_stages = [SETTLEMENT, &["caves"]].concat();
    assert_pinned(
        "imported",
        &World::new(Recipe::open(path).unwrap()).unwrap(),
        DVec2::ZERO,
        &empty_stages,
    );
}
