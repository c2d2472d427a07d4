//! Works out how many metres a file's numbers stand for.

use glam::DVec2;

use super::{HeightUnit, ImportOptions, Packing, Report, files::Input, report::figure};
use crate::{
    io::heightmap::{Linear, Plane},
    recipe::Span,
};

/// For shades whose range nothing gives: how many times wider than high the land is, and the most
/// metres that this may make it.
const USUAL_FLATNESS: f64 = 8.0;
const USUAL_TOP: f64 = 4000.0;
/// The metres of the Earth's deepest trench and highest peak, rounded outward.
const EARTHLY: std::ops::RangeInclusive<f64> = -11_100.0..=9000.0;
/// The metres above the sea at which `--dry` puts the lowest point, which is clear of the beach.
const DRY_CLEARANCE: f64 = 5.0;

/// What a file's numbers are.
enum Meaning {
    /// Shades, with the number that is white.
    Shades(f64),
    /// Heights, with their conversion to metres.
    Measured(Linear),
}

/// Whether a file's numbers can only be shades, as it is a picture that is on no map and has no scale.
pub(super) fn is_picture(input: &Input) -> bool {
    let metadata = &input.metadata;
    let is_survey = metadata.transform.is_some()
        || metadata.scale.is_some()
        || metadata.crs.height_unit.is_some();
    input.header.numbers.white().is_some() && (metadata.range.is_some() || !is_survey)
}

/// From a file's numbers to metres, as far as it says. The tiles of a set are matched by this.
pub(super) fn stated_scale(input: &Input) -> Linear {
    match (input.metadata.range, input.header.numbers.white()) {
        (Some(range), Some(white)) if range.0 != range.1 => Linear::between((0.0, white), range),
        _ => input
            .metadata
            .scale
            .unwrap_or(Linear::IDENTITY)
            .times(input.metadata.crs.height_unit.unwrap_or(1.0)),
    }
}

/// The metres of the lowest and the highest point, and whether the greatest number is the lowest.
/// `numbers` are the least and greatest that were read, and `extent` is the land's size in metres.
pub(super) fn find(
    input: &Input,
    packing: Packing,
    numbers: (f32, f32),
    extent: DVec2,
    options: &ImportOptions,
    report: &mut Report,
) -> (Span, bool) {
    let numbers = (f64::from(numbers.0), f64::from(numbers.1));
    let range = options.range.map(|Span(low, high)| (f64::from(low), f64::from(high)));
    let mut is_guess = false;
    let to_metres = match meaning(input, packing, numbers, options, report) {
        Meaning::Measured(own) => {
            let rising = if own.scale < 0.0 { (numbers.1, numbers.0) } else { numbers };
            range.map_or(own, |range| Linear::between(rising, range))
        }
        Meaning::Shades(white) => {
            let known = range.or(input.metadata.range);
            is_guess = known.is_none();
            let usual = (0.0, (extent.min_element() / USUAL_FLATNESS).min(USUAL_TOP));
            let shades = if input.header.is_negative { (white, 0.0) } else { (0.0, white) };
            Linear::between(shades, known.unwrap_or(usual))
        }
    };
    let ends = [numbers.0, numbers.1].map(|number| to_metres.apply(number));
    let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
    let description = format!("{} to {} m", figure(low), figure(high));
    if is_guess {
        report.guess(
            "range",
            description,
            "white is taken as an eighth of the land's width",
            "--range",
        );
        report.warn("the file does not say how high black and white are; set them with --range, or if its numbers are heights, set --unit");
    } else {
        report.state("range", description);
    }
    if options.range.is_none() && !(EARTHLY.contains(&low) && EARTHLY.contains(&high)) {
        report.warn("these heights are beyond any on Earth; set --unit or --range, or if one marks gaps, --no-data");
    }
    let sea_level = sea_level(low, options, report);
    (Span((low - sea_level) as f32, (high - sea_level) as f32), to_metres.scale < 0.0)
}

fn meaning(
    input: &Input,
    packing: Packing,
    (least, greatest): (f64, f64),
    options: &ImportOptions,
    report: &mut Report,
) -> Meaning {
    let packed = |scale: f64, offset: f64| Meaning::Measured(Linear { scale, offset });
    let shades = |white: f64| Meaning::Shades(white);
    let (header, metadata) = (&input.header, &input.metadata);
    let is_unstated =
        options.unit.is_none() && metadata.scale.is_none() && metadata.crs.height_unit.is_none();
    let is_fraction = is_unstated && header.numbers.is_float() && least >= -1.0 && greatest <= 1.0;
    let meaning = match (packing, header.numbers.white()) {
        (Packing::Mapbox, _) => packed(0.1, -10_000.0),
        (Packing::Terrarium, _) => packed(1.0 / 256.0, -32_768.0),
        (Packing::Gsi, _) => packed(0.01, 0.0),
        (Packing::Rgb | Packing::Bgr, _) if options.unit.is_none() => {
            shades(f64::from((1 << 24) - 1))
        }
        (Packing::Grey, Some(white)) if is_picture(input) && options.unit.is_none() => {
            shades(white)
        }
        // A map program stretches heights over all the shades when it saves a picture.
        (Packing::Grey, Some(white)) if is_unstated && greatest > 3.3 * EARTHLY.end() => {
            shades(white)
        }
        // `--range` has always set the lowest and highest sample of a TIFF of floats.
        _ if is_fraction
            && least >= 0.0
            && metadata.transform.is_none()
            && !(options.range.is_some() && header.format.starts_with("TIFF")) =>
        {
            shades(1.0)
        }
        _ => {
            if is_fraction && options.range.is_none() && least < greatest {
                report.warn("every number is within ±1, so they may be shades rather than metres; set their heights with --range");
            }
            return Meaning::Measured(measured(input, options, report));
        }
    };
    match meaning {
        Meaning::Shades(white) => report.state("units", format!("shades, from 0 to {white}")),
        Meaning::Measured(_) => report.state("units", "heights in metres"),
    }
    meaning
}

/// From the numbers of a survey to metres, by its scale and its unit.
fn measured(input: &Input, options: &ImportOptions, report: &mut Report) -> Linear {
    let crs = input.metadata.crs;
    let scale = input.metadata.scale.unwrap_or(Linear::IDENTITY);
    let unit = options.unit.map(HeightUnit::metres).or(crs.height_unit);
    let noun = if crs.is_depth { "depths" } else { "heights" };
    let mut description = format!("{noun} in {}", HeightUnit::name_of(unit.unwrap_or(1.0)));
    if scale != Linear::IDENTITY {
        description += &format!(
            ", after a scale of {} and an offset of {}",
            scale.scale as f32, scale.offset as f32
        );
    }
    match (unit, options.range) {
        (_, Some(_)) => report.state("units", "heights stretched to --range"),
        (Some(_), _) => report.state("units", description),
        (None, _) => {
            report.guess("units", description, "the file gives no unit", "--unit");
            if let Some(Plane::Projected(metres)) =
                crs.plane.filter(|&plane| plane != Plane::METRES)
            {
                let cells = HeightUnit::name_of(metres);
                report.warn(format!("its cells are in {cells} but its heights have no unit, so they may be in feet too; settle it with --unit ft or --unit m"));
            }
        }
    }
    scale.times(unit.unwrap_or(1.0) * if crs.is_depth { -1.0 } else { 1.0 })
}

/// The file's height, in metres, at which the sea is to stand.
fn sea_level(lowest: f64, options: &ImportOptions, report: &mut Report) -> f64 {
    /// A survey of a coast dips this far below 0 without any land being lost.
    const TIDE: f64 = 0.5;
    let level = options.sea_level.or(options.dry.then(|| (lowest - DRY_CLEARANCE).min(0.0)));
    match level {
        Some(level) if level != 0.0 => {
            let way = if level < 0.0 { "raised" } else { "lowered" };
            report.state("range", format!("{way} by {} m, as the sea is always at 0", figure(level.abs())));
        }
        None if lowest < -TIDE => report.warn(format!(
            "the land goes down to {} m, and the sea floods all below 0; keep it dry with --dry, or set --sea-level",
            figure(lowest)
        )),
        _ => {}
    }
    level.unwrap_or(0.0)
}
