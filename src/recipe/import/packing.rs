//! Works out how a picture holds its heights: as brightness, or packed into red, green and blue.

use glam::I64Vec2;

use super::{ImportOptions, Packing, Report, files::Input, heights};
use crate::io::{
    Cause,
    heightmap::{Encoding, Pixel, Window},
};

/// The side of the square, in the middle of a picture, that is looked at.
const EXCERPT_SIDE: i64 = 1024;

pub(super) fn choose(
    inputs: &[Input],
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Packing, Cause> {
    let first = &inputs[0];
    let is_8_bit_colour = first.header.is_colour && first.header.numbers.bits == 8;
    if let Some(packing) = options.encoding {
        if packing != Packing::Grey && !is_8_bit_colour {
            let problem =
                format!("{} needs 8-bit red, green and blue; leave out --encoding", packing.name());
            return Err(first.address.error(problem).into());
        }
        if first.header.is_colour {
            report.state("colour", packing.name());
        }
        return Ok(packing);
    }
    if !first.header.is_colour {
        return Ok(Packing::Grey);
    }
    // One tile may be all sea, so the most varied of a few speaks for the set.
    let excerpts = inputs.iter().step_by(inputs.len().div_ceil(4)).map(excerpt);
    let excerpts = excerpts.collect::<Result<Vec<_>, _>>()?;
    let changes = |pixels: &Vec<Pixel>| pixels.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let pixels = excerpts.into_iter().max_by_key(changes).unwrap_or_default();
    if pixels.iter().all(|[red, green, blue]| red == green && green == blue) {
        return Ok(Packing::Grey);
    }
    let packing = if is_8_bit_colour { likeliest(&pixels) } else { Packing::Grey };
    report.guess(
        "colour",
        packing.name(),
        "it gives the smoothest likely land",
        "--encoding or --band",
    );
    if packing == Packing::Grey {
        report.warn("the picture is in colour, and its brightness is taken as height; a shaded or tinted map gives wrong land. If heights are packed in its colours, set --encoding");
    }
    Ok(packing)
}

/// The step between the shades of a picture that has only 256, whose terraces should be smoothed.
/// It is 0 for any other file.
pub(super) fn step_to_smooth(
    input: &Input,
    packing: Packing,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<f32, Cause> {
    /// The step of 8-bit shades that were saved in 16 bits.
    const WIDENED: f32 = 257.0;
    if options.keep_steps || packing != Packing::Grey || !heights::is_picture(input) {
        return Ok(0.0);
    }
    let step = if input.header.numbers.bits <= 8 {
        1.0
    } else {
        let shades: Vec<_> = excerpt(input)?.iter().map(|pixel| pixel[0]).collect();
        let is_widened = shades.iter().all(|shade| shade % WIDENED == 0.0);
        let has_single_steps = shades.windows(2).any(|pair| (pair[0] - pair[1]).abs() == WIDENED);
        if is_widened && has_single_steps { WIDENED } else { return Ok(0.0) }
    };
    report
        .state("grid", "the terraces between its 256 shades are smoothed; --keep-steps keeps them");
    Ok(step)
}

/// The pixels in the middle of a picture, but for its gaps.
fn excerpt(input: &Input) -> Result<Vec<Pixel>, Cause> {
    let size = input.header.size.min(I64Vec2::splat(EXCERPT_SIDE));
    let mut pixels = input.pixels(Window::new((input.header.size - size) / 2, size))?;
    pixels.retain(|pixel| !pixel[0].is_nan());
    Ok(pixels)
}

/// The low byte of a packed height wraps around, which makes its brightness rough. The high byte
/// then tells the kinds of map tile apart, as land lies between about −11 and 9 km.
fn likeliest(pixels: &[Pixel]) -> Packing {
    /// How many times smoother than its brightness a picture must be when it is unpacked.
    const CLEAR_WIN: f64 = 2.0;
    let reds_are =
        |is_allowed: fn(u8) -> bool| pixels.iter().all(|pixel| is_allowed(pixel[0] as u8));
    // GSI's numbers overlap Mapbox's, which would make most of its land a deep sea.
    let mapbox_metres = |&pixel: &Pixel| 0.1 * Encoding::Rgb.number(pixel) - 10_000.0;
    let highest = pixels.iter().map(mapbox_metres).fold(f32::MIN, f32::max);
    let is_mapbox = (-500.0..9000.0).contains(&highest);
    let is_gsi = reds_are(|red| matches!(red, 0..=13 | 128 | 239..)) && !reds_are(|red| red == 128);
    let is_terrarium = reds_are(|red| (85..=162).contains(&red));
    // A nearly flat tile may never wrap, but its high byte stays at that of sea level.
    let is_level_tile = reds_are(|red| red == 1) || reds_are(|red| matches!(red, 127 | 128));

    let [grey, rgb, bgr] = [Encoding::Grey, Encoding::SignedRgb, Encoding::Bgr]
        .map(|encoding| roughness(pixels, encoding));
    let rgb = rgb.min(roughness(pixels, Encoding::Rgb));
    if CLEAR_WIN * rgb < grey && rgb <= bgr || is_level_tile && rgb <= 1.1 * grey {
        match () {
            () if is_mapbox => Packing::Mapbox,
            () if is_gsi => Packing::Gsi,
            () if is_terrarium => Packing::Terrarium,
            () => Packing::Rgb,
        }
    } else if CLEAR_WIN * bgr < grey {
        Packing::Bgr
    } else {
        Packing::Grey
    }
}

/// The mean second difference along the rows, as a share of the mean deviation of all the numbers.
fn roughness(pixels: &[Pixel], encoding: Encoding) -> f64 {
    let numbers = pixels.iter().map(|&pixel| f64::from(encoding.number(pixel)));
    let numbers: Vec<_> = numbers.filter(|number| !number.is_nan()).collect();
    let mean = numbers.iter().sum::<f64>() / numbers.len() as f64;
    let deviation: f64 = numbers.iter().map(|number| (number - mean).abs()).sum();
    let bends: f64 =
        numbers.windows(3).map(|three| (three[0] - 2.0 * three[1] + three[2]).abs()).sum();
    if deviation > 1e-3 { bends / deviation } else { 0.0 }
}
