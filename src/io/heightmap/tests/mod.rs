//! Writes files of heights for tests, and holds each decoder to its numbers and its limits.

mod tiff_writer;

use std::io::{Cursor, Write};

use glam::{DMat2, I64Vec2};
use image::{DynamicImage, GrayImage, ImageFormat};
pub(crate) use tiff_writer::{Compression, TestTiff};

use super::{Address, Encoding, Linear, Plan, RawLayout, Tile, Window};

pub(crate) fn png(picture: impl Into<DynamicImage>) -> Vec<u8> {
    encoded(picture, ImageFormat::Png)
}

pub(crate) fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

pub(crate) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        let options = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Deflated);
        archive.start_file(*name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn exr(width: usize, values: &[f32]) -> Vec<u8> {
    use ::exr::prelude::{Image, SpecificChannels, Vec2, WritableImage};
    let grey = SpecificChannels::rgb(|Vec2(x, y): Vec2<usize>| {
        <(f32, f32, f32)>::from([values[y * width + x]; 3])
    });
    let image = Image::from_encoded_channels(
        (width, values.len() / width),
        ::exr::image::Encoding::SMALL_LOSSLESS,
        grey,
    );
    let mut bytes = Cursor::new(Vec::new());
    image.write().to_buffered(&mut bytes).unwrap();
    bytes.into_inner()
}

/// 21 × 18 different numbers, so that any that is out of place shows.
fn numbers() -> Vec<f32> {
    (0..21 * 18).map(|at| (at * 37 % 1009) as f32).collect()
}

/// The numbers of a window of a file, with −1 for a gap.
fn read(name: &str, bytes: &[u8], window: Option<Window>) -> Result<Vec<f32>, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    let entry = if name.ends_with(".zip") { "a.tif" } else { "" }.into();
    let plan = Plan {
        tiles: vec![Tile {
            address: Address { path, entry },
            at: I64Vec2::ZERO,
            scale: Linear::IDENTITY,
        }],
        encoding: Encoding::Grey,
        band: None,
        raw: RawLayout::default(),
        no_data: Vec::new(),
        window,
        thin: 1,
        step: 0.0,
        axes: DMat2::IDENTITY,
        inverted: false,
    };
    let (raster, _) = plan.read().map_err(|error| error.to_string())?;
    Ok(raster.values.into_iter().map(|value| if value.is_nan() { -1.0 } else { value }).collect())
}

#[test]
fn every_layout_of_a_tiff_gives_the_same_numbers_whole_or_cropped() {
    let numbers = numbers();
    let window = Window::new(I64Vec2::new(14, 15), I64Vec2::new(5, 3));
    let cropped: Vec<_> =
        numbers.chunks(21).skip(15).flat_map(|row| &row[14..19]).copied().collect();
    for compression in Compression::ALL {
        for tile in [None, Some(16)] {
            for (big_endian, is_big_tiff) in
                [(false, false), (true, false), (false, true), (true, true)]
            {
                let tiff = TestTiff {
                    compression,
                    tile,
                    big_endian,
                    is_big_tiff,
                    ..TestTiff::floats(21, &numbers)
                };
                let case = format!("{compression:?}, {tile:?}, {big_endian}, {is_big_tiff}");
                assert_eq!(read("a.tif", &tiff.to_bytes(), None).as_ref(), Ok(&numbers), "{case}");
                assert_eq!(
                    read("a.tif", &tiff.to_bytes(), Some(window)).as_ref(),
                    Ok(&cropped),
                    "{case}"
                );
            }
        }
    }
}

#[test]
fn a_horizontal_predictor_is_undone() {
    use tiff::encoder::{Compression, Predictor, TiffEncoder, colortype::GrayI16};
    let mut bytes = Cursor::new(Vec::new());
    let encoder = TiffEncoder::new(&mut bytes).unwrap().with_compression(Compression::Lzw);
    encoder
        .with_predictor(Predictor::Horizontal)
        .write_image::<GrayI16>(3, 2, &[-12, 5, -700, 800, 3, 4])
        .unwrap();
    assert_eq!(
        read("a.tif", bytes.get_ref(), None).unwrap(),
        [-12.0, 5.0, -700.0, 800.0, 3.0, 4.0]
    );
}

#[test]
fn other_formats_give_the_same_numbers() {
    let numbers = numbers();
    let shades = image::ImageBuffer::<image::Luma<u16>, _>::from_vec(
        21,
        18,
        numbers.iter().map(|&number| number as u16).collect(),
    );
    let words: Vec<_> = numbers.iter().map(|number| format!("{number},0")).collect();
    let grass = format!(
        "\u{feff}north: 18\r\nsouth: 0\r\neast: 21\r\nwest: 0\r\nrows: 18\r\ncols: 21\r\n{}",
        words.join(" ")
    );
    let tiff = TestTiff::floats(21, &numbers).to_bytes();
    for (name, bytes) in [
        ("a.png", png(shades.unwrap())),
        ("a.exr", exr(21, &numbers)),
        ("a.txt", grass.into_bytes()),
        ("a.tif.gz", gzipped(&tiff)),
        ("a.zip", zipped(&[("a.tif", &tiff)])),
    ] {
        assert_eq!(read(name, &bytes, None).as_ref(), Ok(&numbers), "{name}");
    }
    let grey = GrayImage::from_raw(2, 2, vec![0, 9, 200, 255]).unwrap();
    for name in ["a.webp", "a.bmp", "a.tga"] {
        let bytes = encoded(grey.clone(), ImageFormat::from_path(name).unwrap());
        assert_eq!(read(name, &bytes, None).unwrap(), [0.0, 9.0, 200.0, 255.0], "{name}");
    }
}

#[test]
fn a_clear_pixel_is_a_gap() {
    let picture = image::GrayAlphaImage::from_raw(2, 2, vec![5, 255, 6, 0, 7, 1, 8, 255]).unwrap();
    assert_eq!(read("a.png", &png(picture), None).unwrap(), [5.0, -1.0, 7.0, 8.0]);
}

#[test]
fn a_broken_or_oversized_file_is_refused_by_name() {
    let picture =
        |side| png(GrayImage::from_fn(side, side, |x, y| [(x * 51 * (y + 1)) as u8].into()));
    let tiff =
        || TestTiff { compression: Compression::Deflate, ..TestTiff::floats(21, &numbers()) };
    let claiming =
        |side: u32| tiff().longs(256, &[side]).longs(257, &[side]).longs(278, &[side]).to_bytes();
    let mut bomb = gzipped(&[0; 100]);
    let length_at = bomb.len() - 4;
    bomb[length_at..].copy_from_slice(&(2_u32 << 30).to_le_bytes());
    let mut liar = gzipped(&[0; 100_000]);
    let length_at = liar.len() - 4;
    liar[length_at..].copy_from_slice(&8_u32.to_le_bytes());
    for (name, bytes, words) in [
        ("a.png", &picture(64)[..150], "cut short"),
        ("a.png", &picture(1), "1 × 1 samples"),
        ("a.tif", &tiff().to_bytes()[..60], "cut short"),
        ("a.tif", &claiming(2_000_000), "use 2 to 1048576 a side"),
        ("a.tif", &claiming(100_000), "--crop"),
        ("a.tif", &claiming(9000), "--thin"),
        ("a.tif", &tiff().shorts(259, &[50002]).to_bytes(), "gdal_translate"),
        ("a.r16", &[0; 30], "not a square"),
        ("a.r16.gz", &bomb, "over the limit of 1024"),
        ("a.r16.gz", &liar, "not as long as it says"),
        ("a.asc", b"ncols 2 nrows 2 1 2 3", "it ends in row 2"),
        ("a.asc", b"ncols 2 nrows 2 1 2 3 4 5", "more numbers"),
        ("a.png", b"", "not a PNG"),
    ] {
        let message = read(name, bytes, None).unwrap_err();
        assert!(message.contains(words) && message.contains(name), "{message}");
    }
    let corner = Window::new(I64Vec2::ZERO, I64Vec2::splat(2));
    assert!(read("a.tif", &claiming(100_000), Some(corner)).unwrap_err().contains("over 512 MiB"));
}
