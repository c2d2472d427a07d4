//! The limits of edits, one by one and in all.

use std::ops::RangeInclusive;

use super::{Edit, EditKind, LINE_SPACING};
use crate::{
    io::text,
    recipe::{Recipe, RecipeError, field::check_text},
};

const MAX_EDITS: usize = 20_000;
pub(crate) const MAX_POINTS_PER_EDIT: usize = 512;
/// These keep a save within its size, and the memory of a world's edits to about 200 MB.
const MAX_POINTS: usize = 200_000;
const MAX_LATTICE_CELLS: f64 = 25e6;
const MAX_TOTAL_LINE_LENGTH: f64 = 1e6;
const MAX_HEIGHTMAPS: usize = 64;
/// In metres.
const MAX_LINE_LENGTH: f64 = 20_000.0;
const MAX_STROKE_OFFSET: f32 = 100_000.0;
const MAX_COORDINATE: f64 = 1e12;
/// The radius in metres of a brush that reads or covers the land, and how many radii a stroke that is
/// worked out on a lattice may stray from its start.
pub(crate) const MAX_BRUSH_RADIUS: f32 = 500.0;
pub(crate) const MAX_STROKE_RADII: f32 = 6.0;

/// What the edits so far add up to.
#[derive(Default)]
struct Totals {
    points: usize,
    lattice_cells: f64,
    line_length: f64,
    heightmaps: usize,
}

/// Returns the first mistake in some edits of `recipe`.
pub(crate) fn check_edits(recipe: &Recipe, edits: &[Edit]) -> Result<(), RecipeError> {
    if edits.len() > MAX_EDITS {
        let problem = format!("there are {} edits; use {MAX_EDITS} or fewer", edits.len());
        return Err(RecipeError::invalid("edits", problem));
    }
    let mut totals = Totals::default();
    for (index, edit) in edits.iter().enumerate() {
        check_values(recipe, edit.kind())
            .and_then(|()| check_points(edit.kind(), &mut totals))
            .map_err(|error| error.with_parent(format_args!("edits[{index}]")))?;
    }
    let limits = [
        (totals.points as f64, MAX_POINTS as f64, "points"),
        (totals.line_length, MAX_TOTAL_LINE_LENGTH, "m of roads, rivers and tunnels"),
        (totals.lattice_cells, MAX_LATTICE_CELLS, "cells to smooth, erode or make mountains of"),
        (totals.heightmaps as f64, MAX_HEIGHTMAPS as f64, "heightmaps"),
    ];
    match limits.into_iter().find(|(total, limit, _)| total > limit) {
        Some((total, limit, noun)) => Err(RecipeError::invalid(
            "edits",
            format!("they have {total:.0} {noun} in all; use {limit} or fewer"),
        )),
        None => Ok(()),
    }
}

/// Checks everything but an edit's points.
fn check_values(recipe: &Recipe, kind: &EditKind) -> Result<(), RecipeError> {
    const HEIGHTS: RangeInclusive<f32> = -10_000.0..=10_000.0;
    let radii = match kind {
        EditKind::Smooth { .. } | EditKind::Erode { .. } => 1.0..=MAX_BRUSH_RADIUS,
        EditKind::Mountain { .. } => 50.0..=20_000.0,
        EditKind::Lake { .. } => 3.0..=10_000.0,
        _ => 0.5..=50_000.0,
    };
    if let Some(radius) = kind.radius() {
        check_range("radius", radius, radii, " m")?;
    }
    let check_name = |field: &str, text: &str| {
        check_text(text).map_err(|problem| RecipeError::invalid(field, problem))
    };
    match kind {
        EditKind::Raise { height, .. } => check_range("height", *height, HEIGHTS, " m"),
        EditKind::Flatten { level, .. } => check_range("level", *level, HEIGHTS, " m"),
        EditKind::Roughen { height, .. } | EditKind::Mountain { height, .. } => {
            check_range("height", *height, 0.0..=*HEIGHTS.end(), " m")
        }
        EditKind::Smooth { strength, .. } | EditKind::Erode { strength, .. } => {
            check_range("strength", *strength, 0.0..=1.0, "")
        }
        EditKind::Plant { plant, strength, .. } => {
            check_name("plant", plant)?;
            if recipe.plant_rule(plant).is_none() {
                let known = recipe.plant_names();
                let hint = text::hint(plant, known.iter().map(String::as_str));
                let problem = format!("no scatter rule of this world places {plant:?}; {hint}");
                return Err(RecipeError::invalid("plant", problem));
            }
            check_range("strength", *strength, 0.0..=1.0, "")
        }
        EditKind::Village { name, .. } | EditKind::Landmark { name, .. } => {
            check_name("name", name)
        }
        EditKind::Heightmap { file, .. } if file.is_empty() => {
            Err(RecipeError::invalid("file", "name a file of heights"))
        }
        EditKind::Heightmap { file, height, .. } => {
            check_name("file", file).and(check_range("height", *height, HEIGHTS, " m"))
        }
        EditKind::River { width, .. } => check_range("width", *width, 2.0..=200.0, " m"),
        EditKind::Tunnel { width, .. } => check_range("width", *width, 4.0..=24.0, " m"),
        EditKind::Restore { .. }
        | EditKind::Paint { .. }
        | EditKind::Clear { .. }
        | EditKind::Lake { .. }
        | EditKind::Road { .. } => Ok(()),
    }
}

/// Checks an edit's points, and adds it to `totals`.
fn check_points(kind: &EditKind, totals: &mut Totals) -> Result<(), RecipeError> {
    let points = kind.points();
    let is_line = kind.through().is_some();
    let field = |index: usize| match index {
        _ if is_line => "through",
        0 => "at",
        _ => "stroke",
    };
    let invalid = |index: usize, problem: String| Err(RecipeError::invalid(field(index), problem));
    if points.len() > MAX_POINTS_PER_EDIT {
        let count = points.len();
        return invalid(1, format!("it has {count} points; use {MAX_POINTS_PER_EDIT} or fewer"));
    }
    let is_sound =
        |point: &glam::DVec2| point.abs().cmple(glam::DVec2::splat(MAX_COORDINATE)).all();
    if let Some(index) = points.iter().position(|point| !is_sound(point)) {
        let (x, z) = points[index].into();
        return invalid(index, format!("({x:?}, {z:?}) is not a position within ±10¹² m"));
    }
    totals.points += points.len();
    totals.heightmaps += usize::from(matches!(kind, EditKind::Heightmap { .. }));
    if is_line {
        let length: f64 = points.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
        totals.line_length += length;
        return match length {
            ..LINE_SPACING => invalid(0, format!("give two points {LINE_SPACING} m or more apart")),
            ..=MAX_LINE_LENGTH => Ok(()),
            _ => invalid(0, format!("it is {length:.0} m long; use {MAX_LINE_LENGTH} m or less")),
        };
    }
    let mut limit = MAX_STROKE_OFFSET;
    if let (Some((cell, bounds)), Some(radius)) = (kind.lattice(), kind.radius()) {
        limit = MAX_STROKE_RADII * radius;
        totals.lattice_cells += ((bounds.max - bounds.min) / cell).element_product();
    }
    if points.iter().any(|point| point.distance(points[0]) > limit.into()) {
        return invalid(1, format!("it strays more than {limit} m from `at`; split it"));
    }
    Ok(())
}

fn check_range(
    field: &str,
    number: f32,
    range: RangeInclusive<f32>,
    unit: &str,
) -> Result<(), RecipeError> {
    if range.contains(&number) {
        return Ok(());
    }
    let problem =
        format!("{number} is out of range; use {} to {}{unit}", range.start(), range.end());
    Err(RecipeError::invalid(field, problem))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_unsound_edit_is_refused_by_name() {
        let dab = "Clear(at: (0, 0), radius: 5),";
        let long_road = "Road(through: [(0, 0), (19000, 0)]),";
        let cases = [
            (
                "Raise(at: (0, 0), radius: -1, height: 1)".into(),
                "edits[0].radius: -1 is out of range",
            ),
            (
                format!("{dab}\nRaise(at: (0, 0), radius: 9, height: NaN)"),
                "line 2, column 1: edits[1].height",
            ),
            ("Lake(at: (inf, 0), radius: 9)".into(), "edits[0].at: (inf, 0.0) is not a position"),
            ("Clear(at: (0, 0), radius: 9, stroke: [(NaN, 0)])".into(), "edits[0].stroke: (NaN"),
            ("Erode(at: (0, 0), radius: 9, stroke: [(99, 0)])".into(), "more than 54 m from `at`"),
            ("Road(through: [])".into(), "edits[0].through: give two points"),
            ("River(through: [(0, 0), (1e9, 0)])".into(), "use 20000 m or less"),
            (r#"Plant(at: (0, 0), radius: 9, plant: "spruse")"#.into(), r#"did you mean "spruce""#),
            (
                "Rase(at: (0, 0))".into(),
                r#"edits[0]: there is no choice "Rase"; did you mean "Raise""#,
            ),
            ("Lake(at: (0, 0))".into(), "radius"),
            (dab.repeat(MAX_EDITS + 1), "there are 20001 edits; use 20000 or fewer"),
            (long_road.repeat(60), "1140000 m of roads, rivers and tunnels in all"),
        ];
        for (edits, expected) in cases {
            let message = Recipe::from_ron(&format!("(edits: [{edits}])")).unwrap_err().to_string();
            assert!(message.contains(expected), "{message}");
        }
    }
}
