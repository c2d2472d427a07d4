//! Writes the plants, stones and structures of a tile as a CSV or JSON table.

use glam::{DVec3, Quat, Vec3Swizzles};
use rayon::prelude::*;
use serde::{Serialize, Serializer};

use super::{ProgressCallback, tile::ExportTile};
use crate::{
    io::output::{OutputFile, WriteError},
    mesh::ChunkKey,
    recipe::ScatterRule,
    world::{
        World,
        lattice::patch::CellRange,
        scatter::{HeightPrecision, ScatterObject},
    },
};

/// The widest square in one file, in metres. It bounds the memory that an export takes.
pub(super) const MAX_SPAN: f64 = 8192.0;
const COLUMNS: [&str; 11] =
    ["model", "biome", "name", "x", "y", "z", "size", "qx", "qy", "qz", "qw"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TableFormat {
    Csv,
    Json,
}

/// One object or structure. The fields are in the order of [`COLUMNS`].
#[derive(Serialize)]
struct Row<'a> {
    model: String,
    biome: &'a str,
    /// The file of a user's model, a tree's species, or the place that a structure belongs to.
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

/// The trees, bushes, stones and logs in a tile. Those on its south or east edge are left to the
/// next tile.
pub(super) fn scattered_objects<'w>(
    world: &'w World,
    tile: &ExportTile,
    progress: ProgressCallback,
) -> Vec<ScatterObject<'w>> {
    /// The level of the chunks that are scattered in parallel.
    const CHUNK_LEVEL: u8 = 2;
    let cells: Vec<_> =
        CellRange::touching(tile.bounds(), ChunkKey::size_at_level(CHUNK_LEVEL)).iter().collect();
    let objects = cells.par_iter().flat_map_iter(|&cell| {
        let key = ChunkKey { level: CHUNK_LEVEL, cell };
        let objects = world.objects(key.north_west(), key.size(), HeightPrecision::Exact, |_| true);
        progress(tile.grid.len() / cells.len());
        objects.into_iter().filter(|object| tile.bounds().contains(object.position.xz()))
    });
    objects.collect()
}

/// Writes a row for each scattered object in a tile, and then one for each structure.
pub(super) fn write(
    world: &World,
    tile: &ExportTile,
    file: OutputFile,
    format: TableFormat,
    progress: ProgressCallback,
) -> Result<(), WriteError> {
    let biomes = &world.recipe().biomes;
    let objects = scattered_objects(world, tile, progress);
    let object_rows = objects.iter().map(|object| {
        let model = format!("{:?}", object.rule.model);
        let biome = &biomes[object.biome()].name;
        let ScatterRule { file, species, .. } = object.rule;
        let name = if file.is_empty() { species } else { file };
        Row::new(model, biome, name, object.position, object.size, object.rotation)
    });

    let locations: Vec<_> = world.locations(tile.bounds()).collect();
    let structure_rows = locations.iter().flat_map(|(_, location)| {
        let structures = location.structures.iter();
        let in_tile =
            structures.filter(|structure| tile.bounds().contains(structure.position.xz()));
        in_tile.map(|structure| {
            let model = format!("{:?}", structure.form);
            let position = structure.position;
            let biome = &biomes[world.probe(position.xz()).biome].name;
            Row::new(model, biome, &location.name, position, structure.size.y, structure.rotation())
        })
    });

    let rows = object_rows.chain(structure_rows);
    file.write(|file| match format {
        TableFormat::Json => Ok(serde_json::Serializer::new(file).collect_seq(rows)?),
        TableFormat::Csv => {
            let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(file);
            table.write_record(COLUMNS)?;
            for row in rows {
                let biome = &escape_formula(row.biome);
                let name = &escape_formula(row.name);
                table.serialize(Row { biome, name, ..row })?;
            }
            Ok(table.flush()?)
        }
    })
}

impl<'a> Row<'a> {
    /// A row with its position rounded to the millimetre.
    fn new(
        model: String,
        biome: &'a str,
        name: &'a str,
        position: DVec3,
        size: f32,
        rotation: Quat,
    ) -> Self {
        let DVec3 { x, y, z } = (position * 1e3).round() / 1e3;
        let [qx, qy, qz, qw] = rotation.to_array();
        Self { model, biome, name, x, y: y as f32, z, size, qx, qy, qz, qw }
    }
}

/// Puts an apostrophe before text that a spreadsheet would otherwise run as a formula.
fn escape_formula(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.into() }
}
