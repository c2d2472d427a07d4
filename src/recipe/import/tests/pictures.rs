//! Files with no scale of their own: pictures, map tiles and raw numbers.

use image::{GrayImage, ImageFormat, RgbImage};

use super::*;
use crate::io::heightmap::tests::{encoded, exr, png};

const SCALE: &str = "--cell 30 --range 200,800";

fn shade(metres: f32) -> u16 {
    (share(metres) * 65_535.0).round() as u16
}

fn byte(metres: f32) -> u8 {
    (share(metres) * 255.0).round() as u8
}

/// The hill as a PNG, with each height's number in red, green and blue.
fn packed(number: impl Fn(f32) -> f32) -> Vec<u8> {
    let pixels = hill(|metres| (number(metres).round() as i32).to_be_bytes()[1..].to_vec());
    png(RgbImage::from_vec(65, 65, pixels.concat()).unwrap())
}

#[test]
fn heights_packed_into_colour_are_recognised() {
    for (name, file) in [
        ("Mapbox", packed(|metres| (metres + 10_000.0) * 10.0)),
        ("Terrarium", packed(|metres| (metres + 32_768.0) * 256.0)),
        ("GSI", packed(|metres| metres * 100.0)),
    ] {
        imported("a.png", &file, "--cell 30")
            .assert_is_hill(0.06)
            .assert_says("colour", &[name, "guessed", "--encoding"]);
    }
    let red_and_green = packed(|metres| f32::from(shade(metres)) * 256.0);
    imported("a.png", &red_and_green, SCALE).assert_is_hill(0.02);
    imported("a.png", &packed(|metres| metres * 10.0), "--cell 30 --encoding rgb --unit dm")
        .assert_is_hill(0.06);
}

#[test]
fn a_tinted_picture_is_read_by_its_brightness_with_a_warning() {
    let tinted = png(RgbImage::from_vec(
        65,
        65,
        hill(|metres| [byte(metres), byte(metres) / 2, 40]).concat(),
    )
    .unwrap());
    imported("a.png", &tinted, SCALE).assert_says("warning", &["brightness", "--encoding"]);
    imported("a.png", &tinted, &format!("{SCALE} --band 1"))
        .assert_is_hill(2.4)
        .assert_no("warning");
}

#[test]
fn a_web_tile_takes_its_cell_from_its_name() {
    let tile = png(RgbImage::from_fn(256, 256, |x, y| {
        let [_, red, green, blue] = (101_000 + 40 * x + 7 * y).to_be_bytes();
        [red, green, blue].into()
    }));
    imported("12-654-2048.png", &tile, "").assert_cell(38.22, 38.22).assert_range(100.0, 1298.5);
}

#[test]
fn the_type_and_the_byte_order_of_a_raw_file_are_guessed_aloud() {
    for (name, bytes, words, tolerance) in [
        (
            "a.raw",
            hill(|metres| shade(metres).to_le_bytes()).concat(),
            "16-bit unsigned, little",
            0.01,
        ),
        (
            "a.raw",
            hill(|metres| shade(metres).to_be_bytes()).concat(),
            "16-bit unsigned, big",
            0.01,
        ),
        ("a.raw", hill(|metres| [byte(metres); 2]).concat(), "16-bit unsigned", 2.4),
        ("a.raw", hill(byte), "8-bit", 2.4),
        ("a.raw", hill(|metres| share(metres).to_le_bytes()).concat(), "32-bit float", 0.001),
        ("a.r32", hill(|metres| share(metres).to_le_bytes()).concat(), "32-bit float", 0.001),
    ] {
        imported(name, &bytes, SCALE)
            .assert_is_hill(tolerance)
            .assert_says("encoding", &[words, "guessed", "--byte-order"]);
    }
    let coast = hill(|metres| ((metres - 300.0) as i16).to_le_bytes()).concat();
    imported("a.raw", &coast, "--cell 30").assert_range(-100.0, 500.0);
}

#[test]
fn the_shape_of_a_raw_file_is_guessed_aloud_or_given() {
    let wide: Vec<_> =
        (0..128 * 64).flat_map(|at| shade(hill_at(at % 128 / 2, at / 128)).to_le_bytes()).collect();
    let outcome = imported("a.raw", &wide, SCALE);
    assert!(
        (outcome.assert_says("size", &["128 × 64", "guessed", "--size"]).height(45.0, 15.0)
            - 800.0)
            .abs()
            < 0.1
    );
    let flags = format!("{SCALE} --size 64x128 --samples u16 --byte-order little");
    imported("a.raw", &wide, &flags).assert_says("size", &["64 × 128"]).assert_no("guessed");
}

#[test]
fn a_raw_file_that_is_cut_short_is_not_given_another_shape() {
    let whole = hill(|metres| shade(metres).to_le_bytes()).concat();
    for missing in [1, 2, 50] {
        let folder = Folder::with(&[("a.r16", &whole[..whole.len() - missing])]);
        let refusal = folder.import("a.r16", SCALE).map(|outcome| outcome.said).unwrap_err();
        assert!(refusal.contains("cut short"), "{refusal}");
    }
}

#[test]
fn a_jpeg_and_an_exr_give_the_hill() {
    let jpeg = encoded(GrayImage::from_vec(65, 65, hill(byte)).unwrap(), ImageFormat::Jpeg);
    imported("a.jpg", &jpeg, SCALE).assert_is_hill(7.0);
    imported("a.exr", &exr(SIDE, &hill(|metres| metres)), "--cell 30").assert_is_hill(0.001);
}

#[test]
fn a_picture_with_no_scale_says_what_it_guessed() {
    let outcome = imported("a.png", &png(GrayImage::from_vec(65, 65, hill(byte)).unwrap()), "");
    outcome
        .assert_says("cell", &["guessed", "--cell"])
        .assert_says("range", &["guessed", "--range"]);
}

#[test]
fn a_gentle_slope_in_8_bits_is_even_and_a_cliff_stays_sharp() {
    let slope = png(GrayImage::from_fn(513, 9, |x, _| {
        [(20.0 + x as f32 / 8.0).round() as u8 + 90 * u8::from(x > 480)].into()
    }));
    let degrees = |flags: &str| {
        let outcome = imported("a.png", &slope, &format!("--cell 2 --range 100,700 {flags}"));
        let heights: Vec<_> =
            (-480..=452).step_by(2).map(|x| outcome.height(x.into(), 0.0)).collect();
        heights
            .windows(2)
            .map(|pair| libm::atan2f(pair[1] - pair[0], 2.0).to_degrees())
            .collect::<Vec<_>>()
    };
    let smooth = degrees("");
    assert!(smooth[..400].iter().all(|slope| (slope - 8.4).abs() < 0.3), "{smooth:?}");
    assert!(smooth[464] > 89.0, "{:?}", &smooth[460..]);
    assert!(degrees("--keep-steps").iter().filter(|slope| slope.abs() < 0.1).count() > 300);
}
