//! Tests that a damaged recipe gets a precise error and never a panic, and helpers that the tests
//! of saves share.

use super::{PRESETS, Recipe};
use crate::noise::Seed;

/// `text`, damaged in one to three random places by removing bytes and inserting scraps of syntax.
pub(crate) fn mangled(text: &str, seed: u64) -> String {
    const SCRAPS: [&str; 12] =
        ["(", ")", "[", "\"", "\\", "/*", "-", "1e99", "NaN", "é", ":", "r#\""];
    let mut bytes = text.as_bytes().to_vec();
    for cut in 0..=seed % 3 {
        let draw = |which: i64, end: f32| {
            Seed(seed).with(cut as i64).with(which).between(0.0, end) as usize
        };
        let from = draw(0, bytes.len() as f32);
        let removed = [0, 1, 9, 9999][draw(1, 3.2)];
        let inserted = SCRAPS[draw(2, 11.9)].bytes().take(draw(3, 5.0));
        bytes.splice(from..bytes.len().min(from + removed), inserted);
    }
    String::from_utf8_lossy(&bytes).into()
}

/// Asserts that serialising `read` gives every line of `file`, in order, so that reading it lost
/// nothing.
pub(crate) fn assert_round_trips(file: &str, read: &impl serde::Serialize) {
    let written = super::file::to_pretty_ron(read);
    let mut lines = written.lines();
    // The number of the format is brought up to date.
    for line in file.lines().filter(|line| !line.trim_start().starts_with("format:")) {
        assert!(lines.any(|again| again == line), "lost: {line}");
    }
}

#[test]
fn a_mangled_recipe_file_is_read_or_refused_in_bounded_memory() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("world.ron");
    let alpine = Recipe::open("alpine").unwrap().to_ron();
    let wide: Vec<_> = PRESETS[1].ron.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (name, bytes) in [("a whole recipe", alpine.as_bytes()), ("UTF-16", &wide)] {
        crate::io::mangle::assert_survives(name, bytes, |bytes| {
            std::fs::write(&path, bytes).unwrap();
            Recipe::open(&path).is_ok()
        });
    }
}

#[test]
fn a_recipe_of_format_1_is_written_out_as_the_current_format() {
    assert!(
        Recipe::from_ron("(format: 1)")
            .unwrap()
            .to_ron()
            .contains(&format!("format: {},", super::FORMAT))
    );
    assert!(Recipe::from_ron("(format: 0)").is_err());
}

#[test]
fn a_mangled_recipe_never_panics() {
    let refused = (0..3000).filter(|&case| {
        Recipe::from_ron(&mangled(PRESETS[case % PRESETS.len()].ron, case as u64)).is_err()
    });
    assert!(refused.count() > 1500);
}

#[test]
fn a_mistake_has_its_line_column_and_field() {
    let two_biomes = |second: &str| {
        format!("(\n  // (a \"comment\n  biomes: [(name: \"a)\\\"\"),\n    ({second})],\n)")
    };
    for (ron, expected) in [
        (two_biomes("weight: -1"), "line 4, column 6: biomes[1].weight: -1 is out of range"),
        (
            two_biomes("relief: (layers: [(), (scale: \"big\")])"),
            "biomes[1].relief.layers[1].scale: Expected float",
        ),
        (
            two_biomes("avoids: [\"lend\"]"),
            "line 4, column 6: biomes[1].avoids: there is no biome \"lend\"; did you mean \"land\"?",
        ),
        (
            two_biomes("ground: [(texture: Rok)]"),
            "biomes[1].ground[0].texture: there is no choice \"Rok\"; did you mean \"Rock\"?",
        ),
        ("(seed: fjord)".into(), "seed: put a seed of text in quotes"),
        ("(seed: ".to_owned() + &"[".repeat(100_000), "nested more than 24 deep"),
        ("(biomes: [".to_owned() + &"(),".repeat(300_000), "more than 200000 values"),
    ] {
        let message = Recipe::from_ron(&ron).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
