//! What `import` makes of a file of heights.

use super::{Desk, assert_refused};

/// Land that is quick to make, as it is not eroded. It is high, so its import is not eroded either.
const SOURCE: &str = "--world source.ron";

fn desk_with_source() -> Desk {
    let desk = Desk::new();
    desk.write(
        "source.ron",
        "(erosion: (enabled: false), biomes: [(relief: (multiplier: 200, height_offset: 900))])",
    );
    desk
}

#[test]
fn exported_tiles_come_back_as_one_and_nothing_is_guessed() {
    let desk = desk_with_source();
    desk.run(&format!("export {SOURCE} --span 640 --size 33 -o whole.tif"));
    desk.run(&format!("export {SOURCE} --span 640 --size 17 --tiles 2 -o land.r16"));
    let names = "land_x0_y0.json land_x0_y0.r16 land_x0_y1.r16 land_x1_y0.r16 land_x1_y1.r16";
    let said = desk.command(&format!("import {names} -o land.ron")).output().unwrap().stderr;
    let said = String::from_utf8(said).unwrap();
    assert!(said.contains("33 × 33 samples") && !said.contains("guessed"), "{said}");
    desk.run("export --world land.ron --span 640 --size 33 -o back.tif");
    let (there, back) = (desk.floats("whole.tif"), desk.floats("back.tif"));
    assert!(there.iter().zip(back).all(|(there, back)| (there - back).abs() < 0.02));
}

#[test]
fn an_export_comes_back_with_its_true_heights_and_blends_into_generated_land() {
    let desk = desk_with_source();
    for extension in ["tif", "exr", "png", "r16"] {
        desk.run(&format!("export {SOURCE} --span 2560 --size 129 -o land.{extension}"));
        desk.run(&format!("import land.{extension} -o land.ron"));
        desk.run("export --world land.ron --span 2560 --size 129 -o back.tif");
        let (there, back) = (desk.floats("land.tif"), desk.floats("back.tif"));
        assert!(
            there.iter().zip(back).all(|(there, back)| (there - back).abs() < 0.02),
            "{extension}"
        );
    }
    desk.write(
        "line.csv",
        (0..3000).map(|step| format!("{},90\n", 1000 + step)).collect::<String>(),
    );
    let heights: Vec<_> = desk
        .json("probe --world land.ron --points line.csv")
        .iter()
        .map(|probe| probe["height"].as_f64().unwrap())
        .collect();
    assert!(heights.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 3.0));
    assert!((heights[2999] - heights[2000]).abs() > 1.0, "the land beyond is flat");
}

#[test]
fn a_recipe_moves_with_its_file_and_says_when_that_is_broken() {
    let desk = Desk::new();
    desk.write("$CELL'x.r16", [0, 0, 0, 0, 255, 255, 255, 255]);
    desk.run("import $CELL'x.r16 --cell 100 --range -10,30 -o slope.ron");
    std::fs::create_dir(desk.path("moved")).unwrap();
    for name in ["$CELL'x.r16", "slope.ron"] {
        std::fs::rename(desk.path(name), desk.path("moved").join(name)).unwrap();
    }
    assert_eq!(desk.json("probe --world moved/slope.ron --at 0,50")[0]["height"], 30.0);
    desk.write("moved/$CELL'x.r16", [0; 7]);
    assert_refused(
        &mut desk.command("check moved/slope.ron"),
        1,
        "layers[1].heightmap.file: cannot read",
    );
    assert_refused(&mut desk.command("import none.png -o none.ron"), 1, "none.png");
    assert!(!desk.path("none.ron").exists());
}
