//! Heights as a picture: PNG, JPEG, WebP, BMP or TGA.

use std::{
    fs::File,
    io::{BufReader, Read},
};

use glam::{I64Vec2, UVec2};
use image::{ImageDecoder, ImageFormat, ImageReader};
use zune_jpeg::{
    JpegDecoder,
    zune_core::{bytestream::ZCursor, colorspace::ColorSpace, options::DecoderOptions},
};

use super::{Opened, bands::Bands};
use crate::io::{
    Cause, damaged, decoded,
    heightmap::{
        Header, SampleType, Window,
        decoder::{Decoder, Sink},
        limits,
    },
};

/// How the bytes of a decoded row make pixels.
#[derive(Clone, Copy)]
struct RowLayout {
    size: I64Vec2,
    /// Grey or RGB, with or without alpha.
    channels: usize,
    /// 16-bit samples are big-endian.
    sample: SampleType,
    bands: Bands,
}

/// A PNG that is decoded a row at a time, so that it may be far larger than memory.
struct PngRows(png::Reader<BufReader<File>>, RowLayout);

/// A picture that its decoder can only give whole.
struct Whole(Box<dyn FnOnce() -> Result<Vec<u8>, Cause>>, RowLayout);

impl RowLayout {
    fn new(size: UVec2, channels: usize, sample: SampleType, band: Option<usize>) -> Self {
        let alpha = channels.is_multiple_of(2).then(|| channels - 1);
        Self {
            size: size.as_i64vec2(),
            channels,
            sample,
            bands: Bands::new(channels >= 3, alpha, band),
        }
    }

    fn header(self, format: &str) -> Header {
        Header {
            bands: self.channels - usize::from(self.bands.alpha.is_some()),
            is_colour: self.bands.is_colour(),
            ..Header::plain(format, self.size, self.sample.format())
        }
    }

    fn row_bytes(self) -> usize {
        self.size.x as usize * self.channels * self.sample.format().bytes()
    }

    fn send(self, row: i64, bytes: &[u8], sink: &mut Sink) {
        let samples = self.sample.format().words(bytes, true);
        let pixels = samples.chunks_exact(self.channels);
        let pixels = pixels.map(|samples| self.bands.pixel(|band| samples[band] as f32));
        sink(I64Vec2::new(0, row), &pixels.collect::<Vec<_>>());
    }
}

pub(super) fn open_png(file: File, band: Option<usize>) -> Result<Opened, Cause> {
    let length = file.metadata()?.len();
    let mut decoder = png::Decoder::new(BufReader::new(file));
    decoder.set_transformations(png::Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let size = UVec2::from(decoder.read_header_info().map_err(damaged)?.size());
    limits::check_file(size.as_i64vec2())?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (colour, depth) = reader.output_color_type();
    let sample = if depth == png::BitDepth::Sixteen { SampleType::U16 } else { SampleType::U8 };
    let layout = RowLayout::new(size, colour.samples(), sample, band);
    if !reader.info().interlaced {
        return Ok((layout.header("PNG"), Box::new(PngRows(reader, layout))));
    }
    limits::check_whole(layout.size, length)?;
    let decode = move || {
        let mut bytes = vec![0; layout.row_bytes() * size.y as usize];
        decoded(|| reader.next_frame(&mut bytes))?;
        Ok(bytes)
    };
    Ok((layout.header("PNG"), Box::new(Whole(Box::new(decode), layout))))
}

pub(super) fn open_jpeg(mut file: File, band: Option<usize>) -> Result<Opened, Cause> {
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    let length = bytes.len() as u64;
    let mut jpeg = Jpeg::new(bytes)?;
    limits::check_whole(jpeg.size.as_i64vec2(), length)?;
    let layout = RowLayout::new(jpeg.size, jpeg.channels, SampleType::U8, band);
    Ok((layout.header("JPEG"), Box::new(Whole(Box::new(move || jpeg.decode()), layout))))
}

/// Opens a format that the `image` crate decodes to bytes.
pub(super) fn open_whole(
    file: File,
    format: ImageFormat,
    band: Option<usize>,
) -> Result<Opened, Cause> {
    let length = file.metadata()?.len();
    let decoder =
        decoded(|| ImageReader::with_format(BufReader::new(file), format).into_decoder())?;
    let channels = decoder.color_type().channel_count().into();
    let layout = RowLayout::new(decoder.dimensions().into(), channels, SampleType::U8, band);
    limits::check_whole(layout.size, length)?;
    let decode = move || {
        let mut bytes = vec![0; decoder.total_bytes() as usize];
        decoded(|| decoder.read_image(&mut bytes))?;
        Ok(bytes)
    };
    let name = format.extensions_str()[0].to_uppercase();
    Ok((layout.header(&name), Box::new(Whole(Box::new(decode), layout))))
}

/// A JPEG whose header has been read.
pub(super) struct Jpeg {
    decoder: JpegDecoder<ZCursor<Vec<u8>>>,
    pub size: UVec2,
    /// 1 for grey, or 3 for RGB.
    pub channels: usize,
}

impl Jpeg {
    pub fn new(bytes: Vec<u8>) -> Result<Self, Cause> {
        // Without SIMD, so that every processor gives the same heights. Strict, so that a file that
        // is cut short is refused rather than padded with grey.
        let options = DecoderOptions::default()
            .set_use_unsafe(false)
            .set_strict_mode(true)
            .set_max_width(u16::MAX.into())
            .set_max_height(u16::MAX.into());
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
        decoded(|| decoder.decode_headers())?;
        let info = decoder.info().ok_or_else(|| damaged("it has no header"))?;
        let space = if info.components == 1 { ColorSpace::Luma } else { ColorSpace::RGB };
        decoder.set_options(options.jpeg_set_out_colorspace(space));
        let size = UVec2::new(info.width.into(), info.height.into());
        Ok(Self { decoder, size, channels: space.num_components() })
    }

    pub fn decode(&mut self) -> Result<Vec<u8>, Cause> {
        decoded(|| self.decoder.decode())
    }
}

impl Decoder for PngRows {
    fn read(mut self: Box<Self>, window: Window, sink: &mut Sink) -> Result<(), Cause> {
        let Self(reader, layout) = &mut *self;
        for row in 0..window.end.y {
            let bytes =
                reader.next_row().map_err(damaged)?.ok_or_else(|| damaged("rows are missing"))?;
            if row >= window.start.y {
                layout.send(row, bytes.data(), sink);
            }
        }
        Ok(())
    }
}

impl Decoder for Whole {
    fn read(self: Box<Self>, _: Window, sink: &mut Sink) -> Result<(), Cause> {
        let Self(decode, layout) = *self;
        for (row, bytes) in (0..).zip(decode()?.chunks_exact(layout.row_bytes())) {
            layout.send(row, bytes, sink);
        }
        Ok(())
    }
}
