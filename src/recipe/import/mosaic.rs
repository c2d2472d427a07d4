//! Lays a set of tiles side by side: by their places on a map, or else by their names.

use glam::{DVec2, I64Vec2};

use super::{ImportOptions, Packing, Report, TileRows, files::Input};
use crate::io::{
    Cause,
    heightmap::{Crs, Plane, Window, limits, north_up},
};

/// Sets where each tile lies, counted from the first.
pub(super) fn place(
    inputs: &mut [Input],
    packing: Packing,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<(), Cause> {
    if matches!(packing, Packing::Mapbox | Packing::Terrarium | Packing::Gsi) {
        place_web_tiles(inputs, report);
    }
    let [first, others @ ..] = &*inputs else { return Ok(()) };
    if others.is_empty() {
        if tile_index(first).is_some() {
            report
                .state("tiles", "only this one; give them all, or their folder, to import the set");
        }
        return Ok(());
    }
    let kind = |input: &Input| {
        (
            input.header.is_colour,
            input.header.numbers.white().filter(|_| input.metadata.transform.is_none()),
        )
    };
    if let Some(odd) = others.iter().find(|input| kind(input) != kind(first)) {
        return Err(
            format!("{} and {} are not the same kind of file", first.address, odd.address).into()
        );
    }
    let places = if inputs.iter().all(|input| input.metadata.transform.is_some()) {
        by_transforms(inputs, report)?
    } else {
        by_names(inputs, packing, options, report)?
    };
    for (input, at) in inputs.iter_mut().zip(&places) {
        input.at = at - places[0];
        if input.at.abs().max_element() > limits::FILE_SIDE {
            return Err(format!("{} lies too far from the other tiles", input.address).into());
        }
    }
    for (index, input) in inputs.iter().enumerate() {
        if let Some(twin) = inputs[..index].iter().find(|other| other.window() == input.window()) {
            let advice = "give only one, or in a folder or a .zip choose with --entry";
            return Err(format!(
                "{} and {} cover the same ground; {advice}",
                twin.address, input.address
            )
            .into());
        }
    }
    Ok(())
}

/// Gives web map tiles the places that their names tell, such as `12/654/1583.png` or `12-654-1583.png`.
fn place_web_tiles(inputs: &mut [Input], report: &mut Report) {
    let transform = |input: &Input| {
        let name = std::path::absolute(input.address.name().with_extension("")).ok()?;
        let name = name.to_str()?.trim_end_matches("@2x");
        let mut numbers =
            name.rsplit(['/', '\\', '-', '_', '.']).map(|word| word.parse::<u32>().ok());
        let (y, x, zoom) = (numbers.next()??, numbers.next()??, numbers.next()??);
        let tiles = 1_u32.checked_shl(zoom).filter(|&tiles| zoom <= 24 && x.max(y) < tiles)?;
        let width = Plane::MERCATOR_WIDTH / f64::from(tiles);
        let corner = DVec2::new(x.into(), -f64::from(y)) * width
            + DVec2::new(-0.5, 0.5) * Plane::MERCATOR_WIDTH;
        let is_tile = [256, 512].map(I64Vec2::splat).contains(&input.header.size)
            && input.metadata.transform.is_none();
        north_up(width / input.header.size.as_dvec2(), corner).filter(|_| is_tile)
    };
    let Some(transforms) = inputs.iter().map(transform).collect::<Option<Vec<_>>>() else { return };
    for (input, transform) in inputs.iter_mut().zip(transforms) {
        input.metadata.transform = Some(transform);
        input.metadata.crs = Crs { plane: Some(Plane::Mercator), ..Crs::default() };
    }
    report.guess("grid", "of a web map", "its name reads as zoom, X and Y", "--cell");
}

fn by_transforms(inputs: &[Input], report: &mut Report) -> Result<Vec<I64Vec2>, Cause> {
    /// In samples.
    const TOLERANCE: f64 = 0.1;
    let first = &inputs[0];
    let to_samples = first.metadata.transform.unwrap_or_default().inverse();
    let mut places = Vec::new();
    let mut is_off_grid = false;
    for input in inputs {
        let own = to_samples * input.metadata.transform.unwrap_or_default();
        let size = input.header.size.as_dvec2();
        let system = |input: &Input| (input.metadata.crs.plane, input.metadata.crs.code);
        if system(input) != system(first)
            || !own.transform_vector2(size).abs_diff_eq(size, TOLERANCE)
        {
            let problem =
                "differ in their cells or their coordinate system; join them with gdalwarp first";
            return Err(format!("{} and {} {problem}", first.address, input.address).into());
        }
        is_off_grid |= !own.translation.abs_diff_eq(own.translation.round(), TOLERANCE);
        places.push(
            own.translation.round().clamp(DVec2::splat(-1e15), DVec2::splat(1e15)).as_i64vec2(),
        );
    }
    report.state("tiles", format!("{}, placed by their coordinates", inputs.len()));
    if is_off_grid {
        report.warn("the tiles are not on one grid, so some were moved by up to half a cell");
    }
    Ok(places)
}

/// The X and Y in a name such as `land_x0_y1.png`.
fn tile_index(input: &Input) -> Option<I64Vec2> {
    let name = input.address.name().file_stem()?.to_string_lossy().to_lowercase();
    let number_after = |letter: char| {
        name.rmatch_indices(letter).find_map(|(at, _)| {
            let digits = name[at + 1..].split(|letter: char| !letter.is_ascii_digit()).next()?;
            digits.parse::<u16>().ok()
        })
    };
    Some(I64Vec2::new(number_after('x')?.into(), number_after('y')?.into()))
}

fn by_names(
    inputs: &[Input],
    packing: Packing,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Vec<I64Vec2>, Cause> {
    let size = inputs[0].header.size;
    let mut indices = Vec::new();
    for input in inputs {
        let unplaced = || {
            format!(
                "{} has no coordinates, nor a name like land_x0_y0, so it cannot be placed among tiles",
                input.address
            )
        };
        indices.push(tile_index(input).ok_or_else(unplaced)?);
        if input.header.size != size {
            return Err(
                format!("{} and {} differ in size", inputs[0].address, input.address).into()
            );
        }
    }
    // A few pairs of tiles, of which the second lies one step on from the first.
    let neighbours = |step: I64Vec2| {
        let next_to = |index: I64Vec2| indices.iter().position(|&other| other == index + step);
        let pair = |at: usize| Some((&inputs[at], &inputs[next_to(indices[at])?]));
        (0..inputs.len()).filter_map(pair).take(4).collect::<Vec<_>>()
    };
    let (beside, in_next_row) = (neighbours(I64Vec2::X), neighbours(I64Vec2::Y));
    let reversed: Vec<_> = in_next_row.iter().map(|&(a, b)| (b, a)).collect();
    let southward = mismatch(&in_next_row, I64Vec2::Y, packing)?;
    let northward = mismatch(&reversed, I64Vec2::Y, packing)?;

    let rows = options.tile_rows.unwrap_or(if northward < southward {
        TileRows::Northward
    } else {
        TileRows::Southward
    });
    let share_edges = mismatch(&beside, I64Vec2::X, packing)? + southward.min(northward) == 0.0;
    let overlap = options.overlap.unwrap_or(share_edges.into());
    if i64::from(overlap) >= size.min_element() {
        return Err(format!(
            "tiles of {} × {} samples cannot overlap by {overlap}",
            size.x, size.y
        )
        .into());
    }
    let way = if rows == TileRows::Northward { "north" } else { "south" };
    let description = format!(
        "{}, placed by their names, with Y counting {way} and an overlap of {overlap}",
        inputs.len()
    );
    if options.overlap.is_some() && options.tile_rows.is_some() {
        report.state("tiles", description);
    } else {
        report.guess(
            "tiles",
            description,
            "their edges match best so",
            "--tile-rows and --overlap",
        );
    }
    let direction = I64Vec2::new(1, if rows == TileRows::Northward { -1 } else { 1 });
    Ok(indices.iter().map(|&index| index * direction * (size - i64::from(overlap))).collect())
}

/// The total difference between the last column or row of each first tile and the first of the
/// second, which lies one `step` on.
fn mismatch(pairs: &[(&Input, &Input)], step: I64Vec2, packing: Packing) -> Result<f64, Cause> {
    let mut total = 0.0;
    for (first, second) in pairs {
        let last = (first.header.size - 1) * step;
        let edge = first.header.size - last;
        let ours = first.pixels(Window::new(last, edge))?;
        let theirs = second.pixels(Window::new(I64Vec2::ZERO, edge))?;
        let number = |pixel| f64::from(packing.encoding().number(pixel));
        let differences = ours.into_iter().zip(theirs).map(|(a, b)| (number(a) - number(b)).abs());
        total += differences.filter(|difference| difference.is_finite()).sum::<f64>();
    }
    Ok(total)
}
