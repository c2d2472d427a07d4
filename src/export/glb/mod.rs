//! Writes a tile as one binary glTF model, whose origin is the centre of the export at sea level.

mod builder;
mod land;
mod props;
#[cfg(test)]
mod tests;

use builder::GlbBuilder;
use props::PropLibrary;
use serde_json::json;

use super::{ExportError, ProgressCallback, objects::scattered_objects, tile::ExportTile};
use crate::{io::output::OutputFile, world::World};

/// The most samples along a side, which make about 250 MB.
pub(super) const MAX_SIZE: usize = 2049;
/// The widest tile that gets objects, buildings and caves, in metres.
const MAX_DETAILED_SPAN: f64 = 4096.0;
const MAX_OBJECTS: usize = 300_000;

/// Writes a tile as a `.glb`, and returns a warning if it had to leave something out.
///
/// `prop_cache` is filled when first needed. Pass the same one for every tile.
pub(super) fn write(
    world: &World,
    tile: &ExportTile,
    file: OutputFile,
    is_bare: bool,
    prop_cache: &mut Option<PropLibrary>,
    progress: ProgressCallback,
) -> Result<Option<String>, ExportError> {
    let is_detailed = !is_bare && tile.span() <= MAX_DETAILED_SPAN;
    let objects = if is_detailed { scattered_objects(world, tile, &|_| ()) } else { Vec::new() };
    if objects.len() > MAX_OBJECTS {
        return Err(ExportError::Refused(format!(
            "it has {} objects, and a .glb can hold {MAX_OBJECTS}; use a smaller --span, more --tiles, or --bare",
            objects.len()
        )));
    }

    let mut glb = GlbBuilder::default();
    let mut root_nodes = land::add_nodes(&mut glb, world, tile, is_detailed, progress);
    if is_detailed {
        let library = match prop_cache {
            Some(library) => library,
            None => prop_cache.insert(PropLibrary::new(world).map_err(ExportError::Refused)?),
        };
        root_nodes.extend(props::add_nodes(&mut glb, world, tile, &objects, library));
    }
    let extras = json!({ "origin": [tile.origin.x, 0.0, tile.origin.y] });
    file.write(|file| glb.write(&root_nodes, extras, file))?;

    Ok(if !is_bare && !is_detailed {
        Some(format!(
            "objects and caves are left out of a .glb over {MAX_DETAILED_SPAN} m wide; use --tiles to keep them"
        ))
    } else if is_detailed && !tile.is_on_whole_metres() && has_cave_mouth(world, tile) {
        Some("the mouths of caves are open only with a sample every metre; leave out --size".into())
    } else {
        None
    })
}

fn has_cave_mouth(world: &World, tile: &ExportTile) -> bool {
    world
        .cave_placements(tile.bounds())
        .iter()
        .any(|cave_placement| tile.bounds().contains(cave_placement.mouth()))
        || !world.tunnel_bounds(tile.bounds()).is_empty()
}
