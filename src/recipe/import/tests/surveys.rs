//! Files that know their own scale: GeoTIFFs, SRTM tiles and grids.

use super::*;
use crate::io::heightmap::tests::{Compression, TestTiff, gzipped, zipped};

/// GeoKeys.
const UTM: (u16, u16) = (3072, 32616);
const METRES: (u16, u16) = (4099, 9001);

fn tiff(store: impl Fn(f32) -> f32) -> TestTiff {
    TestTiff::floats(SIDE, &hill(store))
}

fn imported_tiff(tiff: &TestTiff, flags: &str) -> Outcome {
    imported("a.tif", &tiff.to_bytes(), flags)
}

#[test]
fn a_file_that_states_everything_is_reported_with_no_guess() {
    let outcome = imported_tiff(&tiff(|metres| metres).placed(30.0, &[UTM, METRES]), "");
    outcome.assert_is_hill(0.001).assert_no("guessed").assert_no("warning");
    for (topic, words) in [
        ("encoding", "GeoTIFF"),
        ("size", "65 × 65"),
        ("cell", "30 × 30 m"),
        ("units", "metres"),
        ("range", "200 to 800 m"),
    ] {
        outcome.assert_says(topic, &[words]);
    }
}

#[test]
fn feet_are_known_however_they_are_stated() {
    let feet = || tiff(|metres| 1000.0 + 1000.0 * share(metres));
    for file in [
        feet().placed(100.0, &[(3072, 6529), (4096, 6360)]),
        feet().placed(100.0, &[(3076, 9002), (4099, 9002)]),
        feet()
            .placed(100.0, &[(3072, 2222)])
            .band_items(r#"<Item sample="0" role="unittype">ft</Item>"#),
    ] {
        imported_tiff(&file, "")
            .assert_cell(30.48, 30.48)
            .assert_range(304.8, 609.6)
            .assert_no("guessed");
    }
}

#[test]
fn cells_in_feet_with_no_unit_of_height_are_a_doubt_that_a_flag_settles() {
    let file =
        tiff(|metres| 1000.0 + 1000.0 * share(metres)).placed(30.0, &[(3072, 3089), (3076, 9003)]);
    imported_tiff(&file, "")
        .assert_range(1000.0, 2000.0)
        .assert_says("warning", &["feet", "--unit ft"]);
    imported_tiff(&file, "--unit ft")
        .assert_range(304.8, 609.6)
        .assert_cell(9.144, 9.144)
        .assert_no("warning");
}

#[test]
fn a_scale_and_an_offset_are_applied_wherever_they_are_kept() {
    let decimetres =
        || TestTiff { is_whole: true, ..tiff(|metres| (10.0 * (metres - 100.0)).round()) };
    let items =
        r#"<Item sample="0" role="offset">100</Item><Item sample="0" role="scale">0.1</Item>"#;
    imported_tiff(&decimetres().placed(30.0, &[UTM]).band_items(items), "").assert_is_hill(0.06);

    let third_axis =
        decimetres().placed(30.0, &[UTM, (4096, 5703)]).doubles(33550, &[30.0, 30.0, 0.1]);
    imported_tiff(&third_axis.doubles(33922, &[0.0, 0.0, 0.0, 5e5, 4e6, 100.0]), "")
        .assert_is_hill(0.06);

    let xml = br#"<PAMDataset><PAMRasterBand band="1"><Offset>100</Offset><Scale>0.1</Scale></PAMRasterBand></PAMDataset>"#;
    let folder = Folder::with(&[
        ("a.tif", &decimetres().placed(30.0, &[UTM]).to_bytes()),
        ("a.tif.aux.xml", xml),
    ]);
    folder.import("a.tif", "").unwrap().assert_is_hill(0.06);
}

#[test]
fn depths_lie_below_the_sea() {
    let outcome = imported_tiff(&tiff(|metres| metres).placed(30.0, &[UTM, (4096, 5715)]), "");
    assert!((outcome.assert_range(-800.0, -200.0).height(0.0, 0.0) + 800.0).abs() < 0.01);
}

#[test]
fn floats_from_zero_to_one_ask_for_a_range() {
    for file in [tiff(share), tiff(share).placed(30.0, &[UTM])] {
        imported_tiff(&file, "--cell 30").assert_says("warning", &["--range"]);
        imported_tiff(&file, "--cell 30 --range 200,800")
            .assert_is_hill(0.001)
            .assert_no("warning");
    }
}

#[test]
fn a_gap_that_an_alpha_band_marks_is_filled() {
    let is_gap = |at: usize| (40..46).contains(&(at % SIDE)) && (30..36).contains(&(at / SIDE));
    let pixels = hill(|metres| metres + 800.0).into_iter().enumerate();
    let numbers: Vec<_> = pixels
        .flat_map(|(at, metres)| if is_gap(at) { [0.0; 2] } else { [metres, 255.0] })
        .collect();
    let file = TestTiff { bands: 2, ..TestTiff::floats(SIDE, &numbers) }
        .shorts(338, &[2])
        .placed(30.0, &[UTM]);
    let outcome = imported_tiff(&file, "");
    outcome.assert_range(1000.0, 1600.0).assert_says("gaps", &["36 samples"]);
    assert!((outcome.height(330.0, 0.0) - 800.0 - hill_at(43, 32)).abs() < 40.0);
}

#[test]
fn a_mark_of_a_gap_that_nothing_declares_is_guessed_aloud() {
    let mut file = tiff(|metres| metres).placed(30.0, &[UTM]);
    file.numbers[3] = -32_768.0;
    imported_tiff(&file, "")
        .assert_is_hill(0.001)
        .assert_says("no data", &["-32768", "guessed", "--no-data"]);
    file.numbers[3] = 0.0;
    imported_tiff(&file, "--no-data 0").assert_range(200.0, 800.0);
}

#[test]
fn a_world_file_makes_whole_numbers_metres() {
    let file = TestTiff { is_whole: true, ..tiff(f32::round) }.to_bytes();
    let folder = Folder::with(&[("a.tif", &file), ("a.tfw", b"30\n0\n0\n-30\n500000\n4000000\n")]);
    folder
        .import("a.tif", "")
        .unwrap()
        .assert_is_hill(0.501)
        .assert_says("units", &["guessed", "--unit"]);

    let wkt = br#"PROJCS["x",GEOGCS["y",UNIT["Degree",0.0174]],PROJECTION["Transverse_Mercator"],UNIT["Foot",0.3048]],VERTCS["z",UNIT["Foot",0.3048]]"#;
    std::fs::write(folder.0.path().join("a.prj"), wkt).unwrap();
    folder.import("a.tif", "").unwrap().assert_cell(9.144, 9.144).assert_range(60.96, 243.84);
}

#[test]
fn zstd_lerc_and_sparse_files_give_the_hill() {
    for (compression, corner) in [
        (Compression::Zstd, -9999.0),
        (Compression::Lerc, -9999.0),
        (Compression::Deflate, f32::NAN),
    ] {
        let mut file = TestTiff { compression, tile: Some(16), ..tiff(|metres| metres) };
        for row in file.numbers.chunks_mut(SIDE).skip(48) {
            row[..16].fill(corner);
        }
        let outcome = imported_tiff(&file.placed(30.0, &[UTM]).text(42113, "-9999"), "");
        outcome.assert_is_hill(0.001).assert_says("gaps", &["272 samples"]);
    }
}

#[test]
fn cells_are_measured_on_the_ground() {
    let file = || tiff(|metres| metres);
    imported_tiff(&file().placed(25_000.0, &[UTM]), "")
        .assert_cell(25e3, 25e3)
        .assert_range(200.0, 800.0);
    imported_tiff(&file().placed(0.001, &[(1024, 2)]).at(10.0, 60.0325), "")
        .assert_cell(55.8, 111.41);
    // This is 60° north.
    imported_tiff(&file().placed(60.0, &[(3072, 3857)]).at(0.0, 8_401_688.0), "")
        .assert_cell(30.0, 30.0);
}

#[test]
fn a_flipped_or_turned_grid_has_north_at_the_top() {
    for degrees in [0.0_f64, 90.0, 180.0, 30.0] {
        for mirror in [1.0, -1.0] {
            let (sine, cosine) = libm::sincos(degrees.to_radians());
            let (across, down) =
                (DVec2::new(cosine, sine) * 30.0, DVec2::new(sine, -cosine) * 30.0 * mirror);
            // It rises 0.1 to the east and 0.2 to the north.
            let place = |at: usize| {
                across * ((at % SIDE) as f64 - 32.0) + down * ((at / SIDE) as f64 - 32.0)
            };
            let plane: Vec<_> = (0..SIDE * SIDE)
                .map(|at| 500.0 + place(at).dot(DVec2::new(0.1, 0.2)) as f32)
                .collect();
            let matrix = [across.x, down.x, 0.0, 5e5, across.y, down.y, 0.0, 4e6];
            let outcome = imported_tiff(
                &TestTiff::floats(SIDE, &plane).doubles(34264, &[matrix, [0.0; 8]].concat()),
                "",
            );
            let height = outcome.height(300.0, -600.0);
            assert!((height - 650.0).abs() < 0.01, "{height} at {degrees}° and {mirror}");
        }
    }
}

#[test]
fn an_srtm_tile_is_read_as_it_is_downloaded() {
    const SRTM_SIDE: usize = 1201;
    let metres = |at: usize| if at == 9 { -32_768 } else { 200 + (at % SRTM_SIDE / 2) as i16 };
    let tile: Vec<_> = (0..SRTM_SIDE * SRTM_SIDE).flat_map(|at| metres(at).to_be_bytes()).collect();
    let archive = zipped(&[("N44W072.jpg", b"a preview"), ("N44W072.hgt", &tile)]);
    for (name, bytes) in
        [("N44W072.hgt.zip", &archive), ("n44w072.hgt", &tile), ("N44W072.hgt.gz", &gzipped(&tile))]
    {
        imported(name, bytes, "")
            .assert_range(200.0, 800.0)
            .assert_cell(66.28, 92.6)
            .assert_no("guessed");
    }
}

#[test]
fn esri_grids_give_the_hill() {
    let header = "ncols 65\nnrows 65\nxllcorner 0\nyllcorner 0\ncellsize 30\nNODATA_value -9999\n";
    let text = header.to_owned() + &hill(|metres| format!("{metres:.2} ")).concat();
    imported("a.asc", text.as_bytes(), "").assert_is_hill(0.01);
    let folder = Folder::with(&[
        ("a.flt", &hill(f32::to_be_bytes).concat()),
        ("a.hdr", format!("{header}byteorder MSBFIRST").as_bytes()),
    ]);
    folder.import("a.flt", "").unwrap().assert_is_hill(0.001);
}

#[test]
fn dry_land_below_the_sea_gets_a_warning_and_can_be_kept_dry() {
    let basin = tiff(|metres| 120.0 - 200.0 * share(metres)).placed(30.0, &[UTM, METRES]);
    let is_flooded = |outcome: &Outcome| outcome.world.probe(DVec2::ZERO).water.is_some();
    assert!(is_flooded(
        imported_tiff(&basin, "")
            .assert_range(-80.0, 120.0)
            .assert_says("warning", &["-80 m", "--dry"])
    ));
    assert!(!is_flooded(
        imported_tiff(&basin, "--dry").assert_range(5.0, 205.0).assert_no("warning")
    ));
    imported_tiff(&basin, "--sea-level -70").assert_range(-10.0, 190.0);
}

#[test]
fn a_recipe_that_names_only_a_file_reads_any_that_needs_no_guess() {
    let folder =
        Folder::with(&[("a.asc", b"ncols 2 nrows 2 cellsize 1 1 2 3 4"), ("a.raw", &[0; 12])]);
    let read = |name: &str| {
        Heightmap { file: folder.0.path().join(name).display().to_string(), ..Heightmap::default() }
            .read()
    };
    assert_eq!(read("a.asc").unwrap().values, [1.0, 2.0, 3.0, 4.0]);
    assert!(read("a.raw").err().unwrap().to_string().contains("`import` finds its shape"));
}
