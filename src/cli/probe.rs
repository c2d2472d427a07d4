//! `landloom probe`

use std::{collections::BTreeMap, path::PathBuf};

use glam::DVec2;
use rayon::prelude::*;
use serde::Serialize;

use super::{Outcome, WorldOptions, points, print_json};
use crate::world::{World, lattice::patch::cell_of};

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
                points::read(path).map_err(|error| format!("{}: {error}", path.display()))?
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
