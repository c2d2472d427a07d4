//! TIFF and GeoTIFF, as recipes of format 1 read them.

use std::{fs::File, io::BufReader};

use tiff::{
    decoder::{Decoder, DecodingResult, Limits},
    tags::Tag,
};

use crate::io::{
    Cause,
    heightmap::{FOOT, Raster, US_SURVEY_FOOT, limits},
};

type Tiff = Decoder<BufReader<File>>;

/// The GeoKey that gives the unit of heights.
const VERTICAL_UNITS: u16 = 4099;
/// A height beyond this stands for no data, whether or not the file says so.
const UNEARTHLY: f64 = 30_000.0;

pub(super) fn read(file: File, length: u64) -> Result<Raster, Cause> {
    let most_bytes =
        (8 * limits::KEPT_SAMPLES as u64).min(length * limits::SAMPLES_PER_BYTE) as usize;
    let mut buffers = Limits::default();
    buffers.decoding_buffer_size = most_bytes;
    buffers.intermediate_buffer_size = most_bytes;
    let mut tiff = Decoder::new(BufReader::new(file))?.with_limits(buffers);
    let (width, rows) = tiff.dimensions()?;
    limits::check_kept(glam::I64Vec2::new(width.into(), rows.into()))?;

    let keys = tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let key =
        |id: u16| keys.as_chunks::<4>().0.iter().skip(1).find(|key| key[0] == id).map(|key| key[3]);
    let no_data = tiff.get_tag_ascii_string(Tag::GdalNodata).ok();
    let no_data = no_data.and_then(|text| text.trim_matches(['\0', ' ']).parse::<f32>().ok());
    let row_step = row_step(&mut tiff);

    // Whole numbers in a plain picture are shades of grey, as in a PNG.
    let (samples, white) = samples(tiff.read_image()?);
    let white = white.filter(|_| row_step.is_none() && keys.is_empty());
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
    if row_step.is_some_and(|north| north > 0.0) {
        values = values.rchunks(width).flatten().copied().collect();
    }
    Ok(Raster { width, values })
}

/// The samples as floats, and the value of white if they could be shades.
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

/// How far north each row lies of the one before, if the file is soundly placed on a map.
fn row_step(tiff: &mut Tiff) -> Option<f64> {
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
    (east.is_normal() && north.is_normal() && top.is_finite()).then_some(north)
}

fn metres_in(unit: Option<u16>) -> f64 {
    match unit {
        Some(9002) => FOOT,
        Some(9003) => US_SURVEY_FOOT,
        _ => 1.0,
    }
}
