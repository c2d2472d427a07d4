//! Heights as OpenEXR, which Landloom, Godot, Gaea and Blender write.

use std::{fs::File, io::BufReader};

use exr::{
    block::{UncompressedBlock, reader::Reader},
    meta::attribute::SampleType as ExrSample,
};
use glam::I64Vec2;

use super::{Opened, bands::Bands};
use crate::io::{
    Cause, damaged, decoded,
    heightmap::{
        Header, SampleType, Window,
        decoder::{Decoder, Sink},
        limits,
        numbers::{NumberFormat, NumberKind},
    },
};

const MOST_CHANNELS: usize = 16;

struct Exr {
    reader: Reader<BufReader<File>>,
    /// Indices into the file's own list of channels.
    bands: Bands,
    formats: Vec<NumberFormat>,
}

/// Reads the first layer, at its finest level.
pub(super) fn open(file: File, band: Option<usize>) -> Result<Opened, Cause> {
    let length = file.metadata()?.len();
    let reader = decoded(|| Reader::read_from_buffered(BufReader::new(file), false))?;
    let layer = reader.headers().first().ok_or_else(|| damaged("it has no layer"))?;
    let as_size = |size: exr::math::Vec2<usize>| I64Vec2::new(size.0 as i64, size.1 as i64);
    let size = as_size(layer.layer_size);
    limits::check_whole(size, length)?;
    let channels = &layer.channels.list;
    let block_samples = as_size(layer.max_block_pixel_size()).as_dvec2().element_product();
    if layer.deep || channels.len() > MOST_CHANNELS || block_samples > limits::KEPT_SAMPLES as f64 {
        return Err(format!("it is not a flat picture of up to {MOST_CHANNELS} channels").into());
    }

    // Channels are stored by name, so put red, green and blue in their usual order, and alpha apart.
    let index_of =
        |name: &str| channels.iter().position(|channel| channel.name.eq_case_insensitive(name));
    let alpha = index_of("A").filter(|_| channels.len() > 1);
    let mut order: Vec<_> = ["R", "G", "B", "Y"].into_iter().filter_map(index_of).collect();
    let others = (0..channels.len()).filter(|at| !order.contains(at) && Some(*at) != alpha);
    order.extend(others.collect::<Vec<_>>());
    let chosen = *order.get(band.unwrap_or(0)).or(order.first()).ok_or("it has no channel")?;

    let formats = channels.iter().map(|channel| match channel.sample_type {
        ExrSample::F16 => NumberFormat { kind: NumberKind::Float, bits: 16 },
        ExrSample::F32 => SampleType::F32.format(),
        ExrSample::U32 => SampleType::U32.format(),
    });
    let formats: Vec<_> = formats.collect();
    let header = Header { bands: order.len(), ..Header::plain("EXR", size, formats[chosen]) };
    Ok((header, Box::new(Exr { reader, bands: Bands::new(false, alpha, Some(chosen)), formats })))
}

impl Decoder for Exr {
    fn read(self: Box<Self>, _: Window, sink: &mut Sink) -> Result<(), Cause> {
        let Self { reader, bands, formats } = *self;
        let meta = reader.meta_data().clone();
        let is_finest = |_: &_, _, block: exr::block::BlockIndex| {
            block.layer == 0 && block.level == exr::math::Vec2(0, 0)
        };
        for chunk in decoded(|| reader.filter_chunks(false, is_finest))? {
            let block = decoded(|| UncompressedBlock::decompress_chunk(chunk?, &meta, true))?;
            // A row holds all of one channel, then all of the next, in this machine's byte order.
            let width = block.index.pixel_size.width();
            let row_bytes = width * formats.iter().map(|format| format.bytes()).sum::<usize>();
            let corner = block.index.pixel_position;
            for (row, mut bytes) in (corner.y()..).zip(block.data.chunks_exact(row_bytes.max(1))) {
                let channels = formats.iter().map(|format| {
                    let own = bytes.split_off(..width * format.bytes()).unwrap_or_default();
                    format.words(own, cfg!(target_endian = "big"))
                });
                let channels: Vec<_> = channels.collect();
                let pixel = |at: usize| bands.pixel(|band| formats[band].value(channels[band][at]));
                let pixels: Vec<_> = (0..width).map(pixel).collect();
                sink(I64Vec2::new(corner.x() as i64, row as i64), &pixels);
            }
        }
        Ok(())
    }
}
