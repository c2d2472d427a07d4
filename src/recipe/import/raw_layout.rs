//! Works out how a file with no header holds its numbers.
//!
//! Land is smooth, so the right reading is the one whose neighbouring samples differ by the fewest
//! bits. Neighbours along a row settle the type of the numbers, and those down a column the width.

use std::io::{Read, Seek, SeekFrom};

use super::{ByteOrder, ImportOptions, Report};
use crate::io::{
    Cause,
    heightmap::{Address, NumberFormat, NumberKind, RawLayout, SampleType, limits},
};

/// How much of the middle of a file is looked at, and how many pairs of samples in that.
const EXCERPT_BYTES: u64 = 8 << 20;
const PAIRS: usize = 4000;
/// With fewer bytes than this, smoothness is no evidence.
const FEWEST_BYTES: usize = 256;
/// A less usual reading must cost no more than this share of the usual one.
const CLEAR_WIN: f32 = 0.8;
/// How many times wider than long a file may be guessed to be, or longer than wide.
const MOST_ASPECT: u64 = 16;

/// `stated` is what a companion file says.
pub(super) fn find(
    address: &Address,
    stated: Option<RawLayout>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<RawLayout, Cause> {
    let mut file = address.open()?;
    let length = file.metadata()?.len();
    let extension = address.extension();
    let stated = stated
        .or((extension == "hgt").then_some(RawLayout::SRTM))
        .filter(|own| own.size(length).is_some());
    let mut excerpt = Vec::new();
    // From a multiple of 8, which starts a number of any size.
    file.seek(SeekFrom::Start(length.saturating_sub(EXCERPT_BYTES) / 16 * 8))?;
    file.take(EXCERPT_BYTES).read_to_end(&mut excerpt)?;

    let sample = options.samples.or(stated.map(|own| own.sample));
    let big_endian = options
        .byte_order
        .map(|order| order == ByteOrder::Big)
        .or(stated.map(|own| own.big_endian));
    let columns = options.size.map(|size| size.x as u32).or(stated.map(|own| own.columns));
    let mut candidates = candidates(&extension, sample, big_endian);
    let usual = candidates[0];
    candidates.retain(|layout| {
        let bytes = layout.sample.format().bytes() as u64;
        options.size.map_or(length.is_multiple_of(bytes), |size| {
            size.element_product() as u64 * bytes == length
        })
    });
    if let (Some(size), []) = (options.size, &candidates[..]) {
        return Err(format!(
            "its {length} bytes do not make {} × {} samples; check --size and --samples",
            size.x, size.y
        )
        .into());
    }
    let mut layout = smoothest_type(&candidates, &excerpt).unwrap_or(usual);
    layout.columns = match columns {
        Some(columns) => columns,
        None => smoothest_width(layout, &excerpt, length)?,
    };

    let numbers = layout.sample.format();
    let order = match (numbers.bits, layout.big_endian) {
        (8, _) => "",
        (_, true) => ", big-endian",
        (_, false) => ", little-endian",
    };
    let description =
        format!("{}, {numbers}{order}", if extension == "hgt" { "SRTM tile" } else { "raw" });
    if sample.is_some() && (big_endian.is_some() || numbers.bits == 8) {
        report.state("encoding", description);
    } else {
        report.guess(
            "encoding",
            description,
            "no other reading is smoother",
            "--samples and --byte-order",
        );
    }
    if let Some(size) = layout.size(length) {
        let description = format!("{} × {} samples", size.x, size.y);
        match columns {
            Some(_) => report.state("size", description),
            None => report.guess("size", description, "its rows line up so", "--size"),
        }
    }
    Ok(layout)
}

/// The readings that the options allow, the most usual for the extension first. There is at least one.
fn candidates(
    extension: &str,
    sample: Option<SampleType>,
    big_endian: Option<bool>,
) -> Vec<RawLayout> {
    use SampleType::{F32, F64, I16, U8, U16};
    let samples = match (sample, extension) {
        (Some(sample), _) => vec![sample],
        (_, "r16") => vec![U16, I16],
        (_, "hgt") => vec![I16],
        (_, "r8") => vec![U8],
        (_, "r32" | "f32" | "flt") => vec![F32],
        _ => vec![U16, I16, U8, F32, F64],
    };
    let orders = big_endian.map_or(vec![false, true], |order| vec![order]);
    let layouts = |&sample| {
        orders.iter().map(move |&big_endian| RawLayout { sample, big_endian, columns: 0 })
    };
    samples.iter().flat_map(layouts).collect()
}

fn smoothest_type(candidates: &[RawLayout], excerpt: &[u8]) -> Option<RawLayout> {
    let first = *candidates.first()?;
    if excerpt.len() < FEWEST_BYTES {
        return Some(first);
    }
    // 8-bit shades that were widened to 16 bits repeat each byte, and would pass for a smooth 8-bit file.
    let repeats_bytes = excerpt.as_chunks().0.iter().all(|[low, high]| low == high);
    let cost_per_byte = |layout: RawLayout| match layout.sample.format().bytes() {
        1 if repeats_bytes => f32::INFINITY,
        bytes => cost(&bits_of(layout, excerpt), 1) / bytes as f32,
    };
    let (mut best, mut least) = (first, cost_per_byte(first));
    for &layout in &candidates[1..] {
        let cost = cost_per_byte(layout);
        if cost < CLEAR_WIN * least {
            (best, least) = (layout, cost);
        }
    }
    let signed = RawLayout { sample: SampleType::I16, ..best };
    let is_signed = best.sample == SampleType::U16
        && candidates.contains(&signed)
        && dips_below_zero(&bits_of(best, excerpt));
    Some(if is_signed { signed } else { best })
}

/// Whether unsigned 16-bit numbers are better read as signed metres: some are just below 65,536,
/// and none is in the middle of the range but for the mark of a gap.
fn dips_below_zero(words: &[u64]) -> bool {
    const DEEPEST: u64 = 65_536 - 12_000;
    let is_metres =
        |word: &u64| !(12_000..DEEPEST).contains(word) || (32_767..=32_769).contains(word);
    words.iter().all(is_metres) && words.iter().any(|word| (DEEPEST..65_535).contains(word))
}

/// The width at which each sample is most like the one below it. 0 stands for a square.
fn smoothest_width(layout: RawLayout, excerpt: &[u8], length: u64) -> Result<u32, Cause> {
    let count = length / layout.sample.format().bytes() as u64;
    let words = bits_of(layout, excerpt);
    let side = count.isqrt();
    let widths = (count / MOST_ASPECT).isqrt().max(2)
        ..=(count * MOST_ASPECT).isqrt().min(limits::KEPT_SIDE as u64 * 4);
    let widths = widths.filter(|&width| 2 * width as usize <= words.len());
    let cheapest = |widths: &mut dyn Iterator<Item = u64>| {
        let costs = widths.map(|width| (cost(&words, width as usize), width));
        // Of equals, the nearest to a square.
        costs.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.abs_diff(side).cmp(&b.1.abs_diff(side))))
    };
    let best = cheapest(&mut widths.clone().filter(|&width| count.is_multiple_of(width)));
    let Some((least, width)) = best.filter(|_| excerpt.len() >= FEWEST_BYTES) else {
        // Opening it as a square succeeds, or says what is wrong.
        return Ok(0);
    };
    if side * side == count {
        let is_clearly_better = least < CLEAR_WIN * cost(&words, side as usize);
        return Ok(if is_clearly_better { width as u32 } else { 0 });
    }
    /// The bits by which a width that leaves part of a row over must win.
    const CUT_SHORT_MARGIN: f32 = 0.25;
    match cheapest(&mut widths.clone()) {
        Some((cost, true_width)) if cost < least - CUT_SHORT_MARGIN => {
            let problem = format!(
                "its rows seem to hold {true_width} samples, but {length} bytes are not whole rows"
            );
            Err(format!("{problem}; is it cut short? If not, set --size and --samples").into())
        }
        _ => Ok(width as u32),
    }
}

/// The bits of each number. Those of floats rise with their size too, so they serve as they are.
fn bits_of(layout: RawLayout, bytes: &[u8]) -> Vec<u64> {
    NumberFormat { kind: NumberKind::Unsigned, ..layout.sample.format() }
        .words(bytes, layout.big_endian)
}

/// The mean number of bits in the difference between samples that lie `distance` apart in the file.
fn cost(words: &[u64], distance: usize) -> f32 {
    let pairs = words.len().saturating_sub(distance);
    // Odd, so that it does not land on the same byte of each number, or the same column.
    let stride = (pairs / PAIRS) | 1;
    let differences = (0..pairs).step_by(stride).map(|at| words[at].abs_diff(words[at + distance]));
    let bits: u32 = differences.map(|difference| u64::BITS - difference.leading_zeros()).sum();
    bits as f32 / pairs.div_ceil(stride).max(1) as f32
}
