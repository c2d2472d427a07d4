//! No file that is cut or corrupted makes an import, or a recipe that names it, panic or take much memory.

use image::{GrayImage, ImageFormat, RgbImage};
use rayon::prelude::*;

use super::*;
use crate::io::{
    heightmap::tests::{Compression, TestTiff, encoded, exr, gzipped, png, zipped},
    mangle,
};

/// Imports mangled copies of the file `name`, which is `main` or else lies beside it.
fn assert_survives(main: (&str, &[u8]), name: &str, bytes: &[u8]) {
    let folder = Folder::with(&[main]);
    let path = folder.0.path().join(main.0);
    mangle::assert_survives(name, bytes, |bytes| {
        std::fs::write(folder.0.path().join(name), bytes).unwrap();
        // A recipe of format 1 has a reader of its own.
        _ = Heightmap { file: path.display().to_string(), ..Heightmap::default() }.read();
        import(std::slice::from_ref(&path), &ImportOptions::default(), None, "1".into()).is_ok()
    });
}

fn numbers() -> Vec<f32> {
    (0..20 * 20).map(|at| hill_at(at % 20 * 3, at / 20 * 3).round()).collect()
}

fn geotiff() -> TestTiff {
    let tiff = TestTiff::floats(20, &numbers()).placed(30.0, &[(3072, 32616), (4096, 5703)]);
    tiff.text(42113, "-9999").band_items(r#"<Item role="scale">2</Item>"#)
}

#[test]
fn mangled_tiffs() {
    Compression::ALL.par_iter().enumerate().for_each(|(case, &compression)| {
        let tiff = TestTiff {
            compression,
            tile: (case % 2 == 1).then_some(16),
            is_big_tiff: case % 3 == 1,
            ..geotiff()
        };
        let (name, bytes) = (format!("{compression:?}.tif"), tiff.to_bytes());
        assert_survives((&name, &bytes), &name, &bytes);
    });
}

#[test]
fn mangled_files_of_other_formats() {
    let grey =
        GrayImage::from_vec(20, 20, numbers().iter().map(|metres| (metres / 4.0) as u8).collect())
            .unwrap();
    let colour = RgbImage::from_fn(20, 20, |x, y| [1, 140 + y as u8, (50 * x) as u8].into());
    let words: String = numbers().iter().map(|metres| format!("{metres} ")).collect();
    let raw: Vec<_> = numbers().iter().flat_map(|&metres| (metres as i16).to_be_bytes()).collect();
    let files = [
        ("a.png", png(grey.clone())),
        ("colour.png", png(colour)),
        ("a.jpg", encoded(grey.clone(), ImageFormat::Jpeg)),
        ("a.webp", encoded(grey.clone(), ImageFormat::WebP)),
        ("a.bmp", encoded(grey.clone(), ImageFormat::Bmp)),
        ("a.tga", encoded(grey, ImageFormat::Tga)),
        ("a.exr", exr(20, &numbers())),
        (
            "a.asc",
            format!("ncols 20\nnrows 20\nxllcorner 0\nyllcorner 0\ncellsize 30\n{words}")
                .into_bytes(),
        ),
        ("a.raw", raw.clone()),
        ("N44W072.hgt.gz", gzipped(&raw)),
        ("a.zip", zipped(&[("a.tif", &geotiff().to_bytes())])),
    ];
    files.par_iter().for_each(|(name, bytes)| assert_survives((name, bytes), name, bytes));
}

#[test]
fn mangled_companions() {
    let floats: &[u8] =
        &numbers().iter().flat_map(|metres| metres.to_le_bytes()).collect::<Vec<_>>();
    let companions = [
        ("a.wld", "30\n1\n1\n-30\n500000\n4000000\n"),
        (
            "a.hdr",
            "ncols 20\nnrows 20\nnbits 32\npixeltype float\nulxmap 5\nulymap 5\nxdim 30\nydim 30\nnodata -1",
        ),
        (
            "a.flt.aux.xml",
            r#"<P><GeoTransform>0,30,0,0,0,-30</GeoTransform><SRS>PROJCS["a",UNIT["m",1]]</SRS><B band="1"><Scale>2</Scale></B></P>"#,
        ),
    ];
    companions
        .par_iter()
        .for_each(|(name, text)| assert_survives(("a.flt", floats), name, text.as_bytes()));
}
