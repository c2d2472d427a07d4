//! `landloom probe`

use std::{
    collections::BTreeMap,
    fs::File,
    io,
    path::{Path, PathBuf},
};

use glam::DVec2;
use rayon::prelude::*;
use serde::Serialize;

use super::{Outcome, WorldOptions, options, print_json};
use crate::{
    recipe::text,
    world::{World, patch::cell_of},
};

const MAX_POINTS_MIB: u64 = 64;

/// Describe the point at --at, or each of a list, as a line of JSON.
#[derive(clap::Args)]
pub(super) struct Probe {
    /// A file with one X,Z on each line, or - for standard input.
    #[arg(long, value_name = "FILE|-")]
    points: Option<PathBuf>,
}

#[derive(Serialize)]
struct Line<'a> {
    x: f64,
    z: f64,
    height: f32,
    water: Option<f32>,
    biome: &'a str,
    weights: BTreeMap<&'a str, f32>,
    flow: f32,
    wetness: f32,
    sediment: f32,
}

impl Probe {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let world = options.open()?;
        let points = match &self.points {
            Some(path) => {
                read_points(path).map_err(|error| format!("{}: {error}", path.display()))?
            }
            None => vec![options.centre()],
        };
        // Taken area by area, scattered points erode each tile once and not over and over.
        let mut visits: Vec<_> = points.into_iter().enumerate().collect();
        visits.sort_by_cached_key(|&(_, point)| {
            cell_of(point, 4.0 * World::block_span(0.0)).to_array()
        });
        let mut lines: Vec<_> =
            visits.into_par_iter().map(|(index, point)| (index, describe(&world, point))).collect();
        lines.sort_unstable_by_key(|&(index, _)| index);
        lines.iter().try_for_each(|(_, line)| print_json(line))
    }
}

fn describe(world: &World, point: DVec2) -> Line<'_> {
    let probe = world.probe(point);
    let name = |biome: usize| world.recipe().biomes[biome].name.as_str();
    Line {
        x: point.x,
        z: point.y,
        height: probe.height,
        water: probe.water,
        biome: name(probe.biome),
        weights: probe.weights.iter().map(|&(biome, weight)| (name(biome), weight)).collect(),
        flow: probe.flow,
        wetness: probe.wetness,
        sediment: probe.sediment,
    }
}

fn read_points(path: &Path) -> Outcome<Vec<DVec2>> {
    let text = match path.to_str() {
        Some("-") => text::read(io::stdin(), MAX_POINTS_MIB)?,
        _ => text::read(File::open(path)?, MAX_POINTS_MIB)?,
    };
    let rows =
        (1..).zip(text.lines()).map(|(number, line): (usize, _)| (number, line.replace('"', "")));
    let mut rows = rows
        .filter(|(_, line)| line.contains(|letter: char| letter != ',' && !letter.is_whitespace()))
        .peekable();
    let header = rows.next_if(|(_, line)| line.split(',').all(is_word));
    let z_first = header.is_some_and(|(_, line)| line.trim_start().starts_with(['z', 'Z']));
    rows.map(|(number, line)| match options::position(&line) {
        Ok(point) if z_first => Ok(DVec2::new(point.y, point.x)),
        Ok(point) => Ok(point),
        Err(problem) => Err(format!("line {number}: {problem}").into()),
    })
    .collect()
}

fn is_word(cell: &str) -> bool {
    cell.trim().starts_with(char::is_alphabetic) && cell.trim().parse::<f64>().is_err()
}
