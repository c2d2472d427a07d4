//! Format 1 reads as it always has, mistakes and all.

use crate::io::heightmap::{
    Address,
    tests::{TestTiff, png},
};

fn read(name: &str, bytes: &[u8]) -> Option<Vec<f32>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    super::read(&Address::on_disk(path)).map(|raster| raster.values)
}

#[test]
fn shades_run_from_zero_to_one_at_any_depth() {
    let picture = image::GrayImage::from_raw(2, 2, vec![0, 51, 0, 102]).unwrap();
    assert_eq!(read("a.png", &png(picture)).unwrap(), [0.0, 0.2, 0.0, 0.4]);
    assert_eq!(read("a.R16", &[0, 0, 255, 255, 0x33, 0x33, 0, 0]).unwrap(), [0.0, 1.0, 0.2, 0.0]);
}

#[test]
fn a_geotiff_has_its_gaps_and_its_unit_but_not_its_scale() {
    let tiff = TestTiff::floats(2, &[-10.0, 5.0, -9999.0, 40_000.0]).placed(30.0, &[(4099, 9002)]);
    let tiff = tiff.text(42113, "-9999").band_items(r#"<Item role="scale">0.1</Item>"#);
    let values = read("land.dem", &tiff.to_bytes()).unwrap();
    assert!(values[2].is_nan());
    assert_eq!([values[0], values[1], values[3]], [-3.048, 1.524, 12_192.0]);
}

#[test]
fn what_it_refused_is_left_to_the_other_readers() {
    assert_eq!(read("a.r16", &[0; 30]), None);
    assert_eq!(read("a.asc", b"ncols 2 nrows 2 1 2 3 4"), None);
}
