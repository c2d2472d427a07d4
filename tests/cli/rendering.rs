//! The commands that run the game. Those that draw need a driver, so they run only when asked for.

use image::{GenericImageView, RgbImage};

use super::{Desk, assert_refused};

/// The mean colour of the rows from one share of the height to another.
fn mean(picture: &RgbImage, from: f32, to: f32) -> [f32; 3] {
    let row = |share: f32| (share * picture.height() as f32) as u32;
    let band = picture.view(0, row(from), picture.width(), row(to) - row(from));
    let total =
        |channel: usize| band.pixels().map(|(.., pixel)| f32::from(pixel[channel])).sum::<f32>();
    [0, 1, 2].map(|channel| total(channel) / band.pixels().count() as f32)
}

/// The mean difference of their bytes.
fn gap(one: &[u8], other: &[u8]) -> f32 {
    one.iter().zip(other).map(|(a, b)| f32::from(a.abs_diff(*b))).sum::<f32>() / other.len() as f32
}

#[test]
#[ignore = "slow"]
fn a_tour_without_a_renderer_has_no_holes_and_no_errors() {
    let report =
        Desk::new().json("tour --no-render --speed 200 --distance 400 --quality low").remove(0);
    assert!(report["holes"] == 0 && report["errors"] == 0, "{report}");
    assert!(report["view_m"] == 10_000.0 && report.get("playable_s").is_none(), "{report}");
    assert!(report["frame_ms_p99"].as_f64() > report["terrain_ms_p99"].as_f64(), "{report}");
    assert!(report["triangles_max"].as_u64().unwrap() > 50_000, "{report}");
}

#[test]
#[ignore = "needs a graphics driver"]
fn at_medium_quality_a_few_indirect_calls_draw_everything() {
    let report =
        Desk::new().json("tour --world chase --speed 50 --distance 50 --size 160x90").remove(0);
    let [calls, batches] = ["draws_max", "batches_max"].map(|name| report[name].as_u64().unwrap());
    assert!(calls > 5 && 3 * calls < batches && report["errors"] == 0, "{report}");
}

#[test]
#[ignore = "needs a graphics driver"]
fn the_frames_of_a_shot_are_numbered_and_move_on() {
    let desk = Desk::new();
    let shot =
        "shot --world chase --above 3 --size 160x90 --quality low --frames 3 --speed 20 -o f.png";
    assert!(desk.command(shot).status().unwrap().success());
    let [first, second, third] = ["f-001.png", "f-002.png", "f-003.png"]
        .map(|name| image::open(desk.path(name)).unwrap().into_rgb8());
    assert!(gap(&first, &second) > 0.5 && gap(&first, &third) > gap(&first, &second));
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_or_a_driver_it_says_what_to_do() {
    let desk = Desk::new();
    assert_refused(&mut desk.command(""), 1, "there is no display");
    let no_drivers =
        ["VK_ICD_FILENAMES", "VK_DRIVER_FILES"].map(|name| (name, desk.path("none.json")));
    assert_refused(desk.command("shot -o view.png").envs(no_drivers), 1, "mesa-vulkan-drivers");
    assert!(!desk.path("view.png").exists());
}

#[test]
#[ignore = "needs a graphics driver"]
fn a_shot_has_green_land_under_a_blue_sky_and_logs_no_error() {
    let desk = Desk::new();
    for quality in ["low", "medium"] {
        // A logged error would make it fail.
        let picture = desk.picture(&format!("shot --size 320x180 --quality {quality}"));
        let (sky, land) = (mean(&picture, 0.0, 0.1), mean(&picture, 0.7, 1.0));
        assert!(sky[2] > sky[0] + 10.0 && land[1] > land[2] + 15.0, "sky {sky:?}, land {land:?}");
    }
}

#[test]
#[ignore = "needs a graphics driver"]
fn frames_match_across_an_origin_shift_a_billion_metres_out() {
    let desk = Desk::new();
    desk.write("meadow.ron", "(erosion: (enabled: false), biomes: [(ground: [(texture: Gravel)], scatter: [(density: 60)])])");
    // The origin is the nearest multiple of 1024 m, so it differs between these.
    let [before, after] = ["999999999.9999", "1000000000.0001"].map(|x| {
        desk.picture(&format!("shot --world meadow.ron --at {x},-1e9 --above 2 --look 30,-20 --size 320x180 --quality low"))
    });
    // The edges of shadows differ, as the texels of a shadow map are laid out from the origin.
    assert!(gap(&before, &after) < 1.5, "the frames differ by {}", gap(&before, &after));
    assert!(gap(&before, &after.as_raw()[3..]) > 3.0, "a slip of one pixel would not show");
}

#[test]
#[ignore = "needs a graphics driver"]
fn a_shot_waits_for_the_whole_land_however_slowly_it_comes() {
    let desk = Desk::new();
    let [slow, quick] = [1, 6].map(|threads| {
        desk.picture(&format!("shot --above 30 --size 320x180 --quality low --threads {threads}"))
    });
    assert!(gap(&slow, &quick) < 0.2, "the frames differ by {}", gap(&slow, &quick));
}

#[test]
#[ignore = "needs a graphics driver"]
fn a_deep_cave_is_dry_and_as_dark_at_noon_as_at_midnight() {
    let desk = Desk::new();
    let cave = desk.json("find cave").remove(0);
    let hall = cave["path"].as_array().unwrap().last().unwrap();
    let [noon, midnight, storm, snow] =
        ["12", "0", "12 --weather storm", "12 --weather snow"].map(|hour| {
            let place = format!("--at {},{} --underground --hour {hour}", hall[0], hall[2]);
            desk.picture(&format!("shot {place} --size 320x180 --quality low"))
        });
    for other in [midnight, storm, snow] {
        assert!(gap(&noon, &other) < 0.5, "the frames differ by {}", gap(&noon, &other));
    }
    assert!(mean(&noon, 0.5, 1.0)[0] > 20.0, "the lantern is out");
}

#[test]
#[ignore = "needs a graphics driver"]
fn a_deep_sea_has_waves_and_no_upright_streaks() {
    let desk = Desk::new();
    desk.write(
        "deep.ron",
        "(erosion: (enabled: false), biomes: [(relief: (multiplier: 0, height_offset: -2900))])",
    );
    let picture = desk.picture("shot --world deep.ron --size 320x180");
    // The near water, to the left of the swimmer.
    let water = |x, y| picture.view(x, y, 110, 70).to_image();
    let across = gap(&water(0, 100), &water(1, 100));
    let down = gap(&water(0, 100), &water(0, 101));
    assert!(across < down, "it changes by {across} across and {down} down");
}
