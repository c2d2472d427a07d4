//! `landloom probe`: describes points of the world as JSON.

use std::{collections::BTreeMap, path::PathBuf};

use glam::DVec2;
use rayon::prelude::*;
use serde::Serialize;

use super::{CliResult, WorldOptions, points, print_json};
use crate::world::{World, lattice::patch::cell_of};

/// Describe the land at --at, or at each of --points, as a line of JSON.
#[derive(clap::Args)]
pub(super) struct ProbeCommand {
    /// A file with one X,Z on each line, or - for standard input.
    #[arg(long, value_name = "FILE|-")]
    points: Option<PathBuf>,
}

/// One line of output.
#[derive(Serialize)]
struct ProbeLine<'a> {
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

impl ProbeCommand {
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let world = options.load_world()?;
        let points = match &self.points {
            Some(path) => {
                points::read(path).map_err(|error| format!("{}: {error}", path.display()))?
            }
            None => vec![options.centre()],
        };
        // Nearby points are probed together, so that each erosion tile is made once while it is
        // cached. The lines are then put back in the order of the input.
        let group_span = 4.0 * World::block_span(0.0);
        let mut points: Vec<_> = points.into_iter().enumerate().collect();
        points.sort_by_cached_key(|&(_, point)| cell_of(point, group_span).to_array());
        let mut lines: Vec<_> = points
            .into_par_iter()
            .map(|(index, point)| (index, describe_point(&world, point)))
            .collect();
        lines.sort_unstable_by_key(|&(index, _)| index);
        lines.iter().try_for_each(|(_, line)| print_json(line))
    }
}

fn describe_point(world: &World, point: DVec2) -> ProbeLine<'_> {
    let probe = world.probe(point);
    let biome_name = |biome: usize| world.recipe().biomes[biome].name.as_str();
    ProbeLine {
        x: point.x,
        z: point.y,
        height: probe.height,
        water: probe.water,
        biome: biome_name(probe.biome),
        weights: probe.weights.iter().map(|&(biome, weight)| (biome_name(biome), weight)).collect(),
        flow: probe.flow,
        wetness: probe.wetness,
        sediment: probe.sediment,
    }
}
