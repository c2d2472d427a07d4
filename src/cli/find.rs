//! `landloom find`: searches for the nearest river, village, biome and so on.

use glam::DVec3;
use serde::Serialize;

use super::{CliResult, UsageError, WorldOptions, print_json};
use crate::io::text;

/// Find the features or biomes nearest to --at, and print each as a line of JSON.
#[derive(clap::Args)]
pub(super) struct FindCommand {
    /// What to find: river, lake, waterfall, peak, cave, town, village, hamlet, farm, road, tower, circle, ruin,
    /// or an animal such as deer. The name of a biome finds the middle of a wide patch of it.
    kind: String,
    /// How many to find, nearest first: up to 1000.
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1000))]
    count: u16,
}

/// One line of output.
#[derive(Serialize)]
struct FindLine<'a> {
    kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    x: f64,
    y: f32,
    z: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    drop: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<Vec<(f64, f32, f64)>>,
}

impl FindCommand {
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let world = options.load_world()?;
        let (kind, search_kind) = world.search_kind_named(&self.kind).ok_or_else(|| {
            let hint = text::hint(&self.kind, world.search_kinds().map(|(name, _)| name));
            UsageError(format!("this world has nothing called {:?}; {hint}", self.kind))
        })?;
        if !world.can_occur(search_kind) {
            return Err(format!("found no {kind}, as this recipe makes none").into());
        }
        let found = world.find(search_kind, options.centre(), self.count.into());
        let within = format!("within {:.0} km", world.search_radius(search_kind) / 1000.0);
        match found.len() {
            0 => return Err(format!("found no {kind} {within}; try another --at or --seed").into()),
            count if count < self.count.into() => eprintln!("found only {count} {within}"),
            _ => {}
        }
        for found in found {
            let path = found.path.map(|path| path.into_iter().map(rounded_for_output).collect());
            let (x, y, z) = rounded_for_output(found.position);
            print_json(&FindLine { kind, name: found.name, x, y, z, drop: found.drop, path })?;
        }
        Ok(())
    }
}

/// A point with X and Z rounded to the millimetre, so that they are short enough to read and type.
fn rounded_for_output(point: DVec3) -> (f64, f32, f64) {
    let rounded = (point * 1e3).round() / 1e3;
    (rounded.x, point.y as f32, rounded.z)
}
