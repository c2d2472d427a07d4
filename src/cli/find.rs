//! `landloom find`

use glam::DVec3;
use serde::Serialize;

use super::{Outcome, WorldOptions, WrongUsage, print_json};
use crate::io::text;

/// Find the nearest of something to --at, as lines of JSON.
#[derive(clap::Args)]
pub(super) struct Find {
    /// River, lake, cave, village, road, tower, circle or ruin; or the name of a biome, for the middle
    /// of a wide patch of it.
    kind: String,
    /// How many to find, nearest first: up to 1000.
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1000))]
    count: u16,
}

#[derive(Serialize)]
struct Line<'a> {
    kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    x: f64,
    y: f32,
    z: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<Vec<(f64, f32, f64)>>,
}

impl Find {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let world = options.open()?;
        let (kind, sought) = world.sought(&self.kind).ok_or_else(|| {
            let hint = text::hint(&self.kind, world.findable().map(|(name, _)| name));
            WrongUsage(format!("this world has nothing called {:?}; {hint}", self.kind))
        })?;
        if !world.has_any(sought) {
            return Err(format!("found no {kind}, as this recipe makes none").into());
        }
        let found = world.find(sought, options.centre(), self.count.into());
        let within = format!("within {:.0} km", world.search_radius(sought) / 1000.0);
        match found.len() {
            0 => return Err(format!("found no {kind} {within}; try another --at or --seed").into()),
            count if count < self.count.into() => eprintln!("found only {count} {within}"),
            _ => {}
        }
        found.into_iter().try_for_each(|found| {
            let path = found.path.map(|path| path.into_iter().map(shortened).collect());
            let (x, y, z) = shortened(found.position);
            print_json(&Line { kind, name: found.name, x, y, z, path })
        })
    }
}

/// To the millimetre across the ground, so that it can be read and typed.
fn shortened(point: DVec3) -> (f64, f32, f64) {
    let rounded = (point * 1e3).round() / 1e3;
    (rounded.x, point.y as f32, rounded.z)
}
