//! Works out which samples are kept, which way they lie, and how far apart they are.

use glam::{DMat2, DVec2, I64Vec2};

use super::{HeightUnit, ImportOptions, Report, files::Input, report::figure};
use crate::{
    io::{
        Cause,
        heightmap::{Plane, Raster, Window, is_raw_name, limits},
    },
    recipe::Reading,
};

/// In metres, for a file that says nothing of its size.
const USUAL_CELL: f64 = 10.0;

pub(super) struct Grid {
    /// Only its crop, thinning and axes are set.
    pub reading: Reading,
    /// The metres between the samples that are kept, along X and Z.
    pub cell: DVec2,
}

/// Also leaves out the tiles that are cropped away, and counts the rest from the first that remains.
pub(super) fn fit(
    inputs: &mut Vec<Input>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Grid, Cause> {
    let whole = inputs.iter().map(Input::window).fold(inputs[0].window(), Window::union);
    let size = format!("{} × {} samples", whole.size().x, whole.size().y);
    if inputs.len() > 1 {
        report.state("size", format!("{size} in all"));
    } else if !is_raw_name(&inputs[0].address) {
        report.state("size", size.clone());
    }
    let mut window = whole;
    if let Some(crop) = options.crop {
        window = Window::new(whole.start + crop.start, crop.size());
        if window.union(whole) != whole {
            return Err(format!("--crop reaches outside the {size} that there are").into());
        }
        inputs.retain(|input| !input.window().intersection(window).is_empty());
        let origin = inputs.first().ok_or("--crop holds none of the tiles")?.at;
        for input in inputs.iter_mut() {
            input.at -= origin;
        }
        window = Window::new(window.start - origin, window.size());
        let (size, start) = (crop.size(), crop.start);
        report.state(
            "crop",
            format!("{} × {} samples, from column {} and row {}", size.x, size.y, start.x, start.y),
        );
    }
    let first = &inputs[0];
    limits::check_read(window.size()).map_err(|cause| first.address.error(cause))?;

    let orientation = first.metadata.orientation(window.size());
    if orientation.axes != DMat2::IDENTITY {
        report.state("grid", "flipped or turned in the file, and resampled with north at the top");
    }
    let thin = thinning(window.size(), orientation.axes, options, report);
    let (cell, doubt) = cell(first, window, orientation.cell, options, report);
    let cell = cell * f64::from(thin);
    let extent = cell
        * (Raster::north_up_size(window.size() / i64::from(thin), orientation.axes) - 1).as_dvec2();
    let description = format!(
        "{} × {} m, so the land is {:.0} × {:.0} m",
        figure(cell.x),
        figure(cell.y),
        extent.x,
        extent.y
    );
    match doubt {
        Some(why) => report.guess("cell", description, why, "--cell"),
        None => report.state("cell", description),
    }

    let axes = orientation.axes.as_mat2();
    let mut reading = Reading {
        thin,
        across: axes.x_axis.into(),
        down: axes.y_axis.into(),
        ..Reading::default()
    };
    if window != first.window() {
        reading.start = window.start.as_vec2().into();
        reading.size = window.size().as_vec2().into();
    }
    Ok(Grid { reading, cell })
}

/// `--thin`, or else the least thinning that lets a world hold the file.
fn thinning(size: I64Vec2, axes: DMat2, options: &ImportOptions, report: &mut Report) -> u32 {
    let fits = |thin: &u32| {
        let thinned = size / i64::from(*thin);
        limits::can_keep(thinned) && limits::can_keep(Raster::north_up_size(thinned, axes))
    };
    let thin = options.thin.or_else(|| (1..=limits::THINNING).find(fits)).unwrap_or(1);
    if thin > 1 {
        let thinned = size / i64::from(thin);
        let description = format!("by {thin}, to {} × {} samples", thinned.x, thinned.y);
        match options.thin {
            Some(_) => report.state("thinned", description),
            None => report.guess(
                "thinned",
                description,
                "a world holds no more than 8193 × 8193",
                "--thin or --crop",
            ),
        }
    }
    thin
}

/// The metres between the file's own samples, and if that is a guess, why.
/// `map_cell` is the same in the units of its map.
fn cell(
    input: &Input,
    window: Window,
    map_cell: DVec2,
    options: &ImportOptions,
    report: &mut Report,
) -> (DVec2, Option<&'static str>) {
    /// No survey has cells of so few metres or feet.
    const SMALLEST_LENGTH: f64 = 0.01;
    let metadata = &input.metadata;
    if let Some(cell) = options.cell {
        return (cell, None);
    }
    let Some(transform) = metadata.transform else {
        if metadata.cell.is_none() {
            report.warn("the file does not say how large a cell is; set it with --cell");
        }
        return metadata
            .cell
            .map_or((DVec2::splat(USUAL_CELL), Some("the file does not say")), |cell| {
                (DVec2::splat(cell), None)
            });
    };
    let middle = transform.transform_point2(0.5 * (window.start + window.end).as_dvec2());
    let could_be_degrees =
        middle.x.abs() <= 360.0 && middle.y.abs() < 90.0 && transform.translation.y != 0.0;
    let (plane, doubt) = match metadata.crs.plane {
        Some(plane) => (plane, None),
        None if could_be_degrees && map_cell.x < SMALLEST_LENGTH => {
            (Plane::DEGREES, Some("so small a step must be in degrees"))
        }
        None => (Plane::METRES, Some("the file gives no unit, so it is taken as metres")),
    };
    match plane {
        Plane::Geographic(_) => report
            .state("units", format!("cells in degrees, at a latitude of {}", figure(middle.y))),
        Plane::Projected(metres) if metres != 1.0 => {
            report.state("units", format!("cells in {}", HeightUnit::name_of(metres)))
        }
        Plane::Mercator | Plane::Equirectangular => {
            report.state("units", "cells of a world map, shrunk to their size on the ground")
        }
        Plane::Projected(_) => {}
    }
    (map_cell * plane.metres_per_unit(middle.y), doubt)
}
