//! Sets of tiles, and files that are cropped or thinned.

use super::*;
use crate::io::heightmap::tests::{Compression, TestTiff, zipped};

/// A plane that rises 1 m with each column and 3 m with each row.
fn plane(first: (usize, usize), side: usize) -> Vec<f32> {
    (0..side * side).map(|at| (first.0 + at % side + 3 * (first.1 + at / side)) as f32).collect()
}

#[test]
fn named_tiles_are_joined_by_their_edges() {
    for (overlap, counts_north) in [(0, false), (1, false), (0, true), (1, true)] {
        let folder = Folder::with(&[]);
        for (x, y) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let row = if counts_north { 1 - y } else { y };
            let tile = TestTiff::floats(8, &plane((x * (8 - overlap), row * (8 - overlap)), 8));
            std::fs::write(folder.0.path().join(format!("sixty_X{x}_Y{y}.tif")), tile.to_bytes())
                .unwrap();
        }
        let outcome = folder.import(".", "--cell 1").unwrap();
        assert_eq!(
            outcome.heightmap().read().unwrap().values,
            plane((0, 0), 16 - overlap),
            "{}",
            outcome.said
        );
        outcome.assert_says("tiles", &["guessed", "--overlap", "--tile-rows"]);
        folder.import("sixty_X1_Y0.tif", "").unwrap().assert_says("tiles", &["only this one"]);
    }
}

#[test]
fn neighbouring_geotiffs_are_joined_by_their_coordinates_and_their_units() {
    let tile = |first: (usize, usize), unit: u16, scale: f32| {
        let numbers: Vec<_> = plane(first, 8).iter().map(|metres| metres * scale).collect();
        let tiff = TestTiff::floats(8, &numbers).placed(30.0, &[(3072, 32616), (4099, unit)]);
        tiff.at(30.0 * first.0 as f64, -30.0 * first.1 as f64).to_bytes()
    };
    let tiles = [tile((8, 8), 9001, 1.0), tile((0, 0), 9001, 1.0), tile((8, 0), 1033, 100.0)];
    let files = [("a.tif", &tiles[0][..]), ("b.tif", &tiles[1]), ("c.tif", &tiles[2])];
    let folder = Folder::with(&[&files[..], &[("all.zip", &zipped(&files))]].concat());
    for names in ["a.tif b.tif c.tif", "all.zip"] {
        let outcome = folder.import(names, "").unwrap();
        outcome
            .assert_range(0.0, 60.0)
            .assert_says("size", &["16 × 16"])
            .assert_says("gaps", &["64 samples"]);
        assert!((outcome.height(135.0, -165.0) - 18.0).abs() < 0.001);
    }
    let cropped = folder.import("all.zip", "--crop 6,1,4,4").unwrap();
    let values = cropped.assert_range(9.0, 21.0).heightmap().read().unwrap().values;
    assert!(
        values
            .iter()
            .zip(plane((6, 1), 4))
            .all(|(read, true_value)| (read - true_value).abs() < 1e-4)
    );
}

#[test]
fn tiles_that_do_not_fit_together_are_refused() {
    let tile = |cell: f64, zone: u16| {
        TestTiff::floats(8, &plane((0, 0), 8)).placed(cell, &[(3072, zone)]).to_bytes()
    };
    let plain = TestTiff::floats(8, &plane((0, 0), 8)).to_bytes();
    for (second, words) in [
        (tile(30.0, 32616), "same ground"),
        (tile(10.0, 32616), "gdalwarp"),
        (tile(30.0, 32617), "gdalwarp"),
        (plain, "cannot be placed"),
    ] {
        let folder = Folder::with(&[("a.tif", &tile(30.0, 32616)), ("b.tif", &second)]);
        let refusal = folder.import("a.tif b.tif", "").map(|outcome| outcome.said).unwrap_err();
        assert!(refusal.contains(words), "{refusal}");
    }
}

#[test]
fn thinning_averages_squares_and_widens_the_cell() {
    let file = TestTiff::floats(9, &plane((0, 0), 9)).placed(30.0, &[]).to_bytes();
    let outcome = imported("a.tif", &file, "--thin 4");
    assert_eq!(
        outcome.assert_cell(120.0, 120.0).heightmap().read().unwrap().values,
        [6.0, 10.0, 18.0, 22.0]
    );
    assert!(Folder::with(&[("a.tif", &file)]).import("a.tif", "--crop 5,5,5,2").is_err());
}

/// A tile of the size of the USGS's, of which only the first 512 × 512 samples are written.
fn usgs_tile() -> Vec<u8> {
    const BLOCKS: usize = 22 * 22;
    let corner = TestTiff {
        compression: Compression::Deflate,
        tile: Some(512),
        ..TestTiff::floats(512, &plane((0, 0), 512))
    };
    let first_only = |value: u32| [&[value][..], &[0; BLOCKS - 1]].concat();
    let length = corner.to_bytes().len() as u32 - 16;
    let tile =
        corner.longs(256, &[10_812]).longs(257, &[10_812]).placed(10.0, &[]).text(42113, "-1");
    tile.longs(324, &first_only(16)).longs(325, &first_only(length)).to_bytes()
}

#[test]
fn a_file_too_large_to_keep_can_be_cropped() {
    imported("a.tif", &usgs_tile(), "--crop 100,200,300,300")
        .assert_range(700.0, 1896.0)
        .assert_cell(10.0, 10.0);
}

#[test]
#[ignore = "slow"]
fn a_file_too_large_to_keep_is_thinned_aloud() {
    let outcome = imported("a.tif", &usgs_tile(), "");
    outcome.assert_cell(20.0, 20.0).assert_says("thinned", &["5406 × 5406", "guessed", "--crop"]);
}
