//! What stands on the land, as a table.

use glam::{DVec3, Quat, Vec3Swizzles};
use rayon::prelude::*;
use serde::Serialize;

use super::{OutputFile, Progress, WriteError, tile::Tile};
use crate::{
    mesh::ChunkKey,
    world::{
        World,
        lattice::patch::CellRange,
        scatter::{HeightPrecision, Object},
    },
};

/// The widest square in one file, in metres, which bounds the memory that it takes.
pub(super) const WIDEST: f64 = 8192.0;
const COLUMNS: [&str; 11] =
    ["model", "biome", "name", "x", "y", "z", "size", "qx", "qy", "qz", "qw"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Csv,
    Json,
}

/// In the order of [`COLUMNS`].
#[derive(Serialize)]
struct Row<'a> {
    model: String,
    biome: &'a str,
    /// The file of a user's model, or the place that a structure belongs to.
    name: &'a str,
    x: f64,
    y: f32,
    z: f64,
    size: f32,
    qx: f32,
    qy: f32,
    qz: f32,
    qw: f32,
}

/// Trees, bushes, stones and logs. One on the south or east edge belongs to the next tile.
pub(super) fn scattered<'w>(world: &'w World, tile: &Tile, progress: Progress) -> Vec<Object<'w>> {
    const LEVEL: u8 = 2;
    let cells: Vec<_> =
        CellRange::touching(tile.bounds(), ChunkKey::size_of(LEVEL)).iter().collect();
    let squares = cells.par_iter().flat_map_iter(|&cell| {
        let key = ChunkKey { level: LEVEL, cell };
        let objects = world.objects(key.north_west(), key.size(), HeightPrecision::Exact, |_| true);
        progress(tile.grid.len() / cells.len());
        objects.into_iter().filter(|object| tile.bounds().holds(object.position.xz()))
    });
    squares.collect()
}

pub(super) fn write(
    world: &World,
    tile: &Tile,
    file: OutputFile,
    format: Format,
    progress: Progress,
) -> Result<(), WriteError> {
    let (objects, biomes) = (scattered(world, tile, progress), &world.recipe().biomes);
    let locations: Vec<_> = world.locations(tile.bounds()).collect();
    let scattered = objects.iter().map(|object| {
        let (model, biome) = (format!("{:?}", object.rule.model), &biomes[object.biome()].name);
        Row::new(model, biome, &object.rule.file, object.position, object.size, object.rotation)
    });
    let built = locations.iter().flat_map(|(_, location)| {
        let own = location
            .structures
            .iter()
            .filter(|structure| tile.bounds().holds(structure.position.xz()));
        own.map(|structure| {
            let (at, model) = (structure.position, format!("{:?}", structure.form));
            Row::new(
                model,
                &biomes[world.probe(at.xz()).biome].name,
                &location.name,
                at,
                structure.size.y,
                structure.rotation(),
            )
        })
    });
    let rows = scattered.chain(built);
    file.write(|file| match format {
        Format::Json => {
            Ok(serde::Serializer::collect_seq(&mut serde_json::Serializer::new(file), rows)?)
        }
        Format::Csv => {
            let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(file);
            table.write_record(COLUMNS)?;
            for row in rows {
                table.serialize(Row { biome: &inert(row.biome), name: &inert(row.name), ..row })?;
            }
            Ok(table.flush()?)
        }
    })
}

impl<'a> Row<'a> {
    fn new(model: String, biome: &'a str, name: &'a str, at: DVec3, size: f32, turn: Quat) -> Self {
        let DVec3 { x, y, z } = (at * 1e3).round() / 1e3;
        let [qx, qy, qz, qw] = turn.to_array();
        Self { model, biome, name, x, y: y as f32, z, size, qx, qy, qz, qw }
    }
}

/// A spreadsheet would run a cell that starts like a formula, unless an apostrophe comes first.
fn inert(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.into() }
}
