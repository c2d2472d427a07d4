//! What `export` writes.

use std::fs;

use serde_json::Value;

use super::{Desk, assert_refused};

/// A village by a river.
const PLACE: &str = "--at -774,-534";

fn json(desk: &Desk, name: &str) -> Value {
    serde_json::from_slice(&fs::read(desk.path(name)).unwrap()).unwrap()
}

fn steps(desk: &Desk, name: &str) -> Vec<u16> {
    fs::read(desk.path(name))
        .unwrap()
        .as_chunks()
        .0
        .iter()
        .map(|&pair| u16::from_le_bytes(pair))
        .collect()
}

#[test]
fn every_format_returns_the_heights_within_a_step() {
    let desk = Desk::new();
    for extension in ["tif", "exr", "png", "r16"] {
        desk.run(&format!("export {PLACE} --span 900 --size 65 -o land.{extension}"));
    }
    let (heights, figures) = (desk.floats("land.tif"), json(&desk, "land.json"));
    let [min, max] = ["min", "max"].map(|end| figures[end].as_f64().unwrap());
    let png = image::open(desk.path("land.png")).unwrap().into_luma16().into_vec();
    assert_eq!((png.len(), &png), (65 * 65, &steps(&desk, "land.r16")));
    for (&step, &height) in png.iter().zip(&heights) {
        assert!(
            (f64::from(step) - (f64::from(height) - min) / (max - min) * 65535.0).abs() <= 0.5001
        );
    }
    let exr = exr::prelude::read_first_flat_layer_from_file(desk.path("land.exr")).unwrap();
    let channels = exr.layer_data.channel_data.list;
    assert!(
        channels.len() == 3
            && channels
                .iter()
                .all(|channel| channel.sample_data.values_as_f32().eq(heights.iter().copied()))
    );
    assert!(
        (figures["unreal"]["scale_z"].as_f64().unwrap() - (max - min) * 100.0 / 512.0).abs() < 1e-9
    );
}

#[test]
fn tiles_share_their_edges_and_range_and_can_be_made_alone() {
    let desk = Desk::new();
    let export = |rest: &str| desk.run(&format!("export --at -700.1,33.3 --span 1000 {rest}"));
    export("--size 18 --tiles 3 -o all.r16");
    export("--size 18 --tiles 3 --tile 2,1 -o one.r16");
    assert!(
        steps(&desk, "one_x2_y1.r16") == steps(&desk, "all_x2_y1.r16")
            && !desk.path("one_x0_y0.r16").exists()
    );
    let figures = json(&desk, "one_x2_y1.json");
    export(&format!("--size 52 --range {},{} -o whole.r16", figures["min"], figures["max"]));
    let whole = steps(&desk, "whole.r16");
    for (column, row) in (0..3).flat_map(|row| (0..3).map(move |column| (column, row))) {
        let part =
            whole.chunks(52).skip(17 * row).take(18).flat_map(|line| &line[17 * column..][..18]);
        assert!(part.eq(&steps(&desk, &format!("all_x{column}_y{row}.r16"))));
    }
}

#[test]
fn weights_sum_to_white_and_the_mask_is_where_probes_find_water() {
    let desk = Desk::new();
    let export = |layer: &str| {
        desk.run(&format!("export {PLACE} --span 640 --size 33 --layer {layer} -o {layer}.png"))
    };
    ["weights", "water", "colour"].map(export).iter().for_each(|said| assert_eq!(said, ""));
    let grey =
        |name: &str| image::open(desk.path(name)).map(|picture| picture.into_luma8().into_vec());
    let figures = json(&desk, "weights.json");
    let names = figures["materials"]
        .as_array()
        .unwrap()
        .iter()
        .map(|name| format!("weights.{}.png", name.as_str().unwrap()));
    let weights: Vec<_> = names.filter_map(|name| grey(&name).ok()).collect();
    assert!(
        (0..33 * 33).all(|at| weights.iter().map(|plane| u32::from(plane[at])).sum::<u32>() == 255)
    );

    let points: String = (0..33 * 33)
        .map(|at| format!("{},{}\n", -1094 + at % 33 * 20, -854 + at / 33 * 20))
        .collect();
    desk.write("points.csv", points);
    let wet: Vec<_> = desk
        .json("probe --points points.csv")
        .iter()
        .map(|probe| 255 * u8::from(probe["water"].is_number()))
        .collect();
    assert!(wet.contains(&255) && wet == grey("water.png").unwrap());
}

#[test]
fn names_stay_plain_text_and_no_object_is_lost_between_tiles() {
    let (desk, name) = (Desk::new(), r#"=SUM(1), "é"\"#);
    desk.write(
        "odd.ron",
        format!(
            "(erosion: (enabled: false), biomes: [(name: {name:?}, scatter: [(density: 90)])])"
        ),
    );
    desk.run("export --world odd.ron --span 301 -o trees.json");
    desk.run("export --world odd.ron --span 301 --tiles 2 -o trees.csv");
    let tiles = ["x0_y0", "x0_y1", "x1_y0", "x1_y1"]
        .map(|tile| csv::Reader::from_path(desk.path(&format!("trees_{tile}.csv"))).unwrap());
    let rows: Vec<_> =
        tiles.into_iter().flat_map(csv::Reader::into_records).map(Result::unwrap).collect();
    let trees = json(&desk, "trees.json");
    assert!(rows.len() > 300 && rows.len() == trees.as_array().unwrap().len());
    assert_eq!((&rows[0][1], trees[0]["biome"].as_str()), (&*format!("'{name}"), Some(name)));
    let probe = desk
        .json(&format!("probe --world odd.ron --at {},{}", trees[0]["x"], trees[0]["z"]))
        .remove(0);
    assert!((probe["height"].as_f64().unwrap() - trees[0]["y"].as_f64().unwrap()).abs() < 0.05);
}

#[test]
#[ignore = "slow"]
fn a_model_has_ground_caves_water_and_objects_that_share_meshes() {
    let desk = Desk::new();
    let cave = desk.json("find cave").remove(0);
    for (place, wanted) in [
        (format!("--at {},{}", cave["x"], cave["z"]), ["ground", "ground_caves"]),
        (PLACE.into(), ["water", "buildings"]),
    ] {
        desk.run(&format!("export {place} --span 300 -o land.glb"));
        let bytes = fs::read(desk.path("land.glb")).unwrap();
        let model = gltf::Gltf::from_slice(&bytes).unwrap();
        let text: Value =
            serde_json::from_slice(&gltf::Glb::from_slice(&bytes).unwrap().json).unwrap();
        let node =
            |name: &str| model.nodes().find(|node| text["nodes"][node.index()]["name"] == name);
        assert!(wanted.iter().all(|name| node(name).is_some()), "{wanted:?}");
        let ground = node("ground").unwrap().mesh().unwrap().primitives().next().unwrap();
        assert_eq!(ground.get(&gltf::Semantic::Colors(0)).unwrap().count(), 301 * 301);
        assert!(node("objects").unwrap().children().len() > 2 * model.meshes().len());
    }
}

#[test]
fn what_cannot_be_done_is_refused_and_nothing_is_written() {
    let desk = Desk::new();
    desk.write("mine.json", "{\"notes\": 1}");
    for (arguments, code, words) in [
        ("--span 9000 -o a.glb", 2, "--tiles 5"),
        ("--span 9000 --size 4097 -o a.glb", 2, "2049 samples"),
        ("--span 2e6 -o a.png", 2, "--tiles 2"),
        ("--span 90 --tiles 2 --tile 2,0 -o a.png", 2, "no such tile"),
        ("--span 90 --layer water -o a.tif", 2, ".png"),
        ("--span 90 --range 5,5 -o a.png", 2, "lower height first"),
        ("--span 90 -o a.obj", 2, "must end in"),
        ("--span 90 -o mine.png", 1, "mine.json would be replaced"),
    ] {
        assert_refused(&mut desk.command(&format!("export {arguments}")), code, words);
    }
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 1);
    desk.run("export --span 90 --size 3 -o land.png");
    assert_refused(&mut desk.command("export --span 90 -o land.json"), 1, "of another export");
}
