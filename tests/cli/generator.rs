//! The commands that need no renderer.

use super::{Desk, assert_refused};

#[test]
fn an_export_holds_what_probes_find_from_north_to_south() {
    let desk = Desk::new();
    desk.run("export --at -4000,-250.5 --seed fjord --span 200 --size 3 -o land.tif");
    let heights = desk.floats("land.tif");
    desk.write("points.csv", "-4100,-350.5\n-3900,-350.5\n-4000,-250.5\n-4100,-150.5\n");
    let probes = desk.json("probe --seed fjord --points points.csv");
    let probed: Vec<_> =
        probes.iter().map(|probe| probe["height"].as_f64().unwrap() as f32).collect();
    assert_eq!((heights.len(), probed), (9, [0, 2, 4, 6].map(|at| heights[at]).to_vec()));
}

#[test]
fn what_is_found_is_there() {
    let desk = Desk::new();
    let probe_at = |kind: &str| {
        let found = &desk.json(&format!("find {kind}"))[0];
        desk.json(&format!("probe --at {},{}", found["x"], found["z"])).remove(0)
    };
    assert_eq!(probe_at("DESERT")["biome"], "desert");
    assert!(probe_at("lake")["water"].as_f64().unwrap() > 0.0);
    assert!(probe_at("river")["water"].is_number());
}

#[test]
fn a_recipe_written_out_is_the_same_world() {
    let desk = Desk::new();
    assert!(desk.run("presets").starts_with("earth"));
    desk.run("recipe --seed 18446744073709551615 -o whole.ron");
    assert!(desk.run("check whole.ron").contains("is valid"));
    assert_eq!(desk.run("probe --world whole.ron"), desk.run("probe --seed 18446744073709551615"));
}

#[test]
fn a_map_is_the_same_on_any_number_of_threads() {
    let desk = Desk::new();
    let [one, many] = [1, 5]
        .map(|threads| desk.picture(&format!("map --span 9000 --size 90 --threads {threads}")));
    assert!(one.dimensions() == (90, 90) && one == many);
    assert!(one.pixels().any(|pixel| pixel != one.get_pixel(0, 0)));
}

#[test]
fn mistakes_are_named_with_the_right_exit_status() {
    let desk = Desk::new();
    desk.write("bad.ron", "(\n  sead: 4)");
    desk.write("lost.ron", r#"(textures: [(file: "moss.png")])"#);
    desk.write("odd.ron", r#"(biomes: [(scatter: [(file: "bad.ron")])])"#);
    for (arguments, code, words) in [
        ("check bad.ron", 1, "bad.ron: line 2"),
        ("check lost.ron", 1, "textures[0].file: there is no file"),
        ("check odd.ron", 1, "cannot use the model"),
        ("probe --world eart", 1, r#"did you mean "earth""#),
        ("map --span 100 -o nowhere/map.png", 1, "there is no folder"),
        ("probe --at 1,NaN", 2, "out of range"),
        ("find forrest", 2, r#"did you mean "forest""#),
        ("map --span 100 --size 99999 -o map.png", 2, "--size"),
    ] {
        assert_refused(&mut desk.command(arguments), code, words);
    }
}

#[test]
fn last_is_the_newest_save_unless_a_file_has_that_name() {
    let desk = Desk::new();
    assert_refused(&mut desk.command("probe --world last"), 1, "no game has been saved");
    let level_at = |height: u32| {
        format!(
            "(erosion: (enabled: false), biomes: [(relief: (multiplier: 0, height_offset: {height}), \
             detail: (multiplier: 0))])"
        )
    };
    std::fs::create_dir(desk.path("saves")).unwrap();
    for (name, height) in [("saves/z.ron", 3), ("saves/a.ron", 5)] {
        desk.write(name, format!("(recipe: {})", level_at(height)));
    }
    let older = std::fs::File::options().write(true).open(desk.path("saves/z.ron")).unwrap();
    older.set_modified(std::time::SystemTime::UNIX_EPOCH).unwrap();
    assert_eq!(desk.json("probe --world last")[0]["height"], 5.0);
    desk.write("last", level_at(7));
    assert_eq!(desk.json("probe --world last")[0]["height"], 7.0);
}
