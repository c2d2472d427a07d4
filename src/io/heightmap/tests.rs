//! Files of heights, whole and broken.

use std::io::Cursor;

use tiff::{
    encoder::{Compression, TiffEncoder, colortype::GrayI16},
    tags::Tag,
};

use super::*;

fn open(name: &str, bytes: &[u8]) -> Result<Raster, RasterError> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    Raster::open(&folder.path().join(name))
}

/// Three columns and two rows, at 60° north, with one sample missing.
fn geotiff() -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut tiff = TiffEncoder::new(&mut bytes).unwrap().with_compression(Compression::Lzw);
    let mut image = tiff.new_image::<GrayI16>(3, 2).unwrap();
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[0.001, 0.001, 0.0][..]).unwrap();
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 10.0, 60.0, 0.0][..]).unwrap();
    tags.write_tag(Tag::GeoKeyDirectoryTag, &[1_u16, 1, 0, 1, 1024, 0, 1, 2][..]).unwrap();
    tags.write_tag(Tag::GdalNodata, "-9999").unwrap();
    image.write_data(&[-12, 5, -9999, 800, 3, 4]).unwrap();
    bytes.into_inner()
}

fn png(side: u32) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let picture = image::GrayImage::from_fn(side, side, |x, y| [(x * 51 * (y + 1)) as u8].into());
    picture.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

#[test]
fn a_geotiff_in_degrees_gives_metres() {
    let raster = open("land.dem", &geotiff()).unwrap();
    let (across, down) = raster.cell.unwrap();
    assert!((across - 55.8).abs() < 0.01 && (down - 111.41).abs() < 0.01, "{across}, {down}");
    assert_eq!((raster.width, raster.extremes(), raster.is_in_metres), (3, (-12.0, 800.0), true));
    assert!(raster.values[2].is_nan());
}

#[test]
fn shades_run_from_zero_to_one_at_any_depth() {
    assert_eq!(open("a.png", &png(2)).unwrap().values, [0.0, 0.2, 0.0, 0.4]);
    assert_eq!(
        open("a.R16", &[0, 0, 255, 255, 0x33, 0x33, 0, 0]).unwrap().values,
        [0.0, 1.0, 0.2, 0.0]
    );
}

#[test]
fn a_broken_or_oversized_file_is_refused_by_name() {
    let mut huge = geotiff();
    let width = huge.windows(9).position(|entry| entry == [0, 1, 4, 0, 1, 0, 0, 0, 3]).unwrap();
    huge[width + 10] = 9;
    for (name, bytes, words) in [
        ("a.png", &png(64)[..150], "cut short"),
        ("a.png", &png(1), "1 × 1 samples"),
        ("a.tif", &geotiff()[..60], "cut short"),
        ("a.tif", &huge, "a.tif"),
        ("a.r16", &[0; 30], "not a square"),
        ("a.png", b"", "not a PNG"),
    ] {
        let message = open(name, bytes).err().unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_mangled_tiff_never_panics() {
    let whole = geotiff();
    let refused = (0..whole.len()).flat_map(|at| [(at, 0), (at, 255)]).filter(|&(at, byte)| {
        let mut bytes = whole.clone();
        bytes[at] = byte;
        open("a.tif", &bytes).is_err()
    });
    assert!(refused.count() > 40);
}
