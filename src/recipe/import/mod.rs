//! Makes a recipe from files of heights.
//!
//! Each step works out one thing about the files, from an option, from what they state, or by a
//! guess. It writes the answer into the recipe's [`Reading`], and says it in the [`Report`].

mod files;
mod grid;
mod heights;
mod mosaic;
mod options;
mod packing;
mod raw_layout;
mod report;
mod template;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

pub(crate) use options::ImportOptions;
use options::{ByteOrder, HeightUnit, Packing, TileRows};
pub(crate) use report::Report;

use super::{Heightmap, HeightmapTile, Reading, Recipe};
use crate::io::{Cause, heightmap::Raster};
use files::Input;

/// A recipe whose land is a heightmap, centred on 0,0.
pub(crate) struct Imported {
    pub ron: String,
    pub report: Report,
}

/// Imports one file, or a set of tiles. A path may also be a folder or a `.zip` of them.
///
/// Files in `recipe_folder` are named from there, so that they can be moved with the recipe.
/// `seed` is a value in RON.
pub(crate) fn import(
    paths: &[PathBuf],
    options: &ImportOptions,
    recipe_folder: Option<&Path>,
    seed: String,
) -> Result<Imported, Cause> {
    let mut report = Report::default();
    let mut inputs = files::open(paths, options, &mut report)?;
    let packing = packing::choose(&inputs, options, &mut report)?;
    mosaic::place(&mut inputs, packing, options, &mut report)?;
    let grid = grid::fit(&mut inputs, options, &mut report)?;

    let first = &inputs[0];
    let mut reading = Reading {
        encoding: packing.encoding(),
        entry: first.address.entry.clone(),
        band: options.band.unwrap_or(0),
        sample: first.raw.sample,
        big_endian: first.raw.big_endian,
        columns: first.raw.columns,
        no_data: options.no_data.iter().copied().filter(|mark| mark.is_finite()).collect(),
        tiles: inputs[1..].iter().map(|input| tile(input, first)).collect::<Result<_, _>>()?,
        step: packing::step_to_smooth(first, packing, options, &mut report)?,
        ..grid.reading
    };
    for mark in inputs.iter().filter_map(|input| input.metadata.no_data) {
        if mark.is_finite() && !reading.no_data.contains(&mark) {
            reading.no_data.push(mark);
        }
    }
    let mut file = path_text(&first.address.path)?;
    // In a picture, every shade is a height.
    let may_hide_gaps =
        options.no_data.is_empty() && !heights::is_picture(first) && packing == Packing::Grey;
    let raster = read_marking_gaps(&file, &mut reading, may_hide_gaps, &mut report)?;

    let extent = grid.cell * (raster.size() - 1).as_dvec2();
    let (heights, inverted) =
        heights::find(first, packing, raster.extremes(), extent, options, &mut report);
    reading.inverted = inverted;
    for name in reading.tiles.iter_mut().map(|tile| &mut tile.file).chain([&mut file]) {
        *name = name_in_recipe(name, recipe_folder)?;
    }
    let heightmap =
        Heightmap { file, cell: grid.cell.as_vec2().into(), reading, ..Heightmap::default() };
    let ron = template::Blanks { heightmap, extent, heights, seed }.to_ron();
    Recipe::from_ron(&ron).map_err(|error| {
        let found =
            format!("heights of {} to {} m in cells of {} m", heights.0, heights.1, grid.cell.x);
        format!("{found} make no recipe; set --unit, --range or --cell ({error})")
    })?;
    Ok(Imported { ron, report })
}

/// A further tile, with the scale that brings its numbers to those of the first.
fn tile(input: &Input, first: &Input) -> Result<HeightmapTile, Cause> {
    let (own, wanted) = (heights::stated_scale(input), heights::stated_scale(first));
    Ok(HeightmapTile {
        file: path_text(&input.address.path)?,
        entry: input.address.entry.clone(),
        at: input.at.as_vec2().into(),
        scale: (own.scale / wanted.scale) as f32,
        offset: ((own.offset - wanted.offset) / wanted.scale) as f32,
    })
}

/// Reads the heights. If they hold a usual mark of a gap that nothing declares, it adds that to
/// `reading` and reads them again.
fn read_marking_gaps(
    file: &str,
    reading: &mut Reading,
    may_hide_gaps: bool,
    report: &mut Report,
) -> Result<Raster, Cause> {
    let (mut raster, tally) = reading.plan(file).read()?;
    let marks = tally.likely_gap_marks();
    if may_hide_gaps && !marks.is_empty() {
        drop(raster);
        reading.no_data.extend(&marks);
        (raster, _) = reading.plan(file).read()?;
        let marks: Vec<_> = marks.iter().map(f32::to_string).collect();
        report.guess(
            "no data",
            marks.join(" and "),
            "it lies far from the other heights",
            "--no-data",
        );
    }
    if raster.gaps() > 0 {
        let share = 100.0 * raster.gaps() as f64 / raster.values.len() as f64;
        report.state(
            "gaps",
            format!("{} samples ({share:.1}%), filled from around them", raster.gaps()),
        );
    }
    Ok(raster)
}

fn path_text(path: &Path) -> Result<String, Cause> {
    Ok(path
        .to_str()
        .ok_or_else(|| format!("the path {} is not UTF-8; rename it", path.display()))?
        .into())
}

fn name_in_recipe(file: &str, recipe_folder: Option<&Path>) -> Result<String, Cause> {
    let file = std::path::absolute(file)?;
    path_text(recipe_folder.and_then(|folder| file.strip_prefix(folder).ok()).unwrap_or(&file))
}
