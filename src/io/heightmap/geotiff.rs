//! TIFF, and the tags of GeoTIFF (OGC 19-008r4) that say how large a cell is.

use std::{fs::File, io::BufReader};

use tiff::{
    decoder::{Decoder, DecodingResult, Limits},
    tags::Tag,
};

use super::{Cause, MOST_SAMPLES, Raster, check_size};

type Tiff = Decoder<BufReader<File>>;

/// Keys of the directory, and some of their values.
const MODEL_TYPE: u16 = 1024;
const GEOGRAPHIC: u16 = 2;
const PROJECTION: u16 = 3072;
const WEB_MERCATOR: u16 = 3857;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_UNITS: u16 = 4099;
/// The equatorial radius of WGS 84, in metres, and its eccentricity squared.
const EARTH: (f64, f64) = (6_378_137.0, 0.006_694_38);
/// A height beyond this stands for no data, whether or not the file says so.
const UNEARTHLY: f64 = 30_000.0;

pub(super) fn read(file: BufReader<File>) -> Result<Raster, Cause> {
    let mut limits = Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) =
        [8 * MOST_SAMPLES as usize; 2].into();
    let mut tiff = Decoder::new(file)?.with_limits(limits);
    let (width, rows) = tiff.dimensions()?;
    check_size(width.into(), rows.into())?;

    let keys = tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let key =
        |id: u16| keys.as_chunks::<4>().0.iter().skip(1).find(|key| key[0] == id).map(|key| key[3]);
    let no_data = tiff.get_tag_ascii_string(Tag::GdalNodata).ok();
    let no_data = no_data.and_then(|text| text.trim_matches(['\0', ' ']).parse::<f32>().ok());
    let placement = placement(&mut tiff);

    // Whole numbers in a plain picture are shades of grey, as in a PNG.
    let (samples, white) = samples(tiff.read_image()?);
    let white = white.filter(|_| placement.is_none() && keys.is_empty());
    let scale = white.map_or(metres_in(key(VERTICAL_UNITS)), f64::recip);
    let (width, count) = (width as usize, width as usize * rows as usize);
    let values =
        samples.iter().step_by((samples.len() / count).max(1)).take(count).map(|&sample| {
            let value = f64::from(sample) * scale;
            if Some(sample) == no_data || value.abs() > UNEARTHLY { f32::NAN } else { value as f32 }
        });
    let mut values: Vec<_> = values.collect();
    if values.len() < count {
        return Err("it has too few samples".into());
    }
    if placement.is_some_and(|(step, _)| step.1 > 0.0) {
        values = values.rchunks(width).flatten().copied().collect();
    }
    let cell = placement.map(|((east, north), top)| {
        let middle = top + north * 0.5 * f64::from(rows);
        let (across, down) = match (key(MODEL_TYPE), key(PROJECTION)) {
            (Some(GEOGRAPHIC), _) => metres_in_a_degree(middle),
            // Without keys, so small a step can only be in degrees.
            (None, None) if east.abs() < 0.01 && middle.abs() < 90.0 && top != 0.0 => {
                metres_in_a_degree(middle)
            }
            (_, Some(WEB_MERCATOR)) => [libm::cosh(middle / EARTH.0).recip(); 2].into(),
            _ => [metres_in(key(LINEAR_UNITS)); 2].into(),
        };
        (east.abs() * across, north.abs() * down)
    });
    Ok(Raster { width, values, is_in_metres: white.is_none(), cell })
}

/// With the value of white, if they could be shades.
fn samples(image: DecodingResult) -> (Vec<f32>, Option<f64>) {
    macro_rules! floats {
        ($values:expr) => {
            $values.into_iter().map(|value| value as f32).collect()
        };
    }
    match image {
        DecodingResult::U8(values) => (floats!(values), Some(u8::MAX.into())),
        DecodingResult::U16(values) => (floats!(values), Some(u16::MAX.into())),
        DecodingResult::U32(values) => (floats!(values), None),
        DecodingResult::U64(values) => (floats!(values), None),
        DecodingResult::I8(values) => (floats!(values), None),
        DecodingResult::I16(values) => (floats!(values), None),
        DecodingResult::I32(values) => (floats!(values), None),
        DecodingResult::I64(values) => (floats!(values), None),
        DecodingResult::F16(values) => (values.into_iter().map(f32::from).collect(), None),
        DecodingResult::F32(values) => (values, None),
        DecodingResult::F64(values) => (floats!(values), None),
    }
}

/// How far east a column lies and how far north a row, and how far north the top edge is.
fn placement(tiff: &mut Tiff) -> Option<((f64, f64), f64)> {
    let mut numbers = |tag| tiff.get_tag_f64_vec(tag).unwrap_or_default();
    let tags = [Tag::ModelPixelScaleTag, Tag::ModelTiepointTag, Tag::ModelTransformationTag]
        .map(&mut numbers);
    let placement = match tags.each_ref().map(Vec::as_slice) {
        [&[east, south, ..], &[_, row, _, _, northing, ..], _] => {
            ((east, -south), northing + row * south)
        }
        [&[east, south, ..], ..] => ((east, -south), 0.0),
        [_, _, &[east, _, _, _, _, north, _, top, ..]] => ((east, north), top),
        _ => return None,
    };
    let ((east, north), top) = placement;
    (east.is_normal() && north.is_normal() && top.is_finite()).then_some(placement)
}

fn metres_in(unit: Option<u16>) -> f64 {
    match unit {
        Some(9002) => 0.3048,
        Some(9003) => 1200.0 / 3937.0,
        _ => 1.0,
    }
}

/// Of longitude and of latitude.
fn metres_in_a_degree(latitude: f64) -> (f64, f64) {
    let (sine, cosine) = libm::sincos(latitude.to_radians());
    let flattening = 1.0 - EARTH.1 * sine * sine;
    let across = EARTH.0 / flattening.sqrt();
    ((across * cosine).to_radians(), (across * (1.0 - EARTH.1) / flattening).to_radians())
}
