//! A square of the world as one glTF model, measured from the middle of the export at sea level.

mod document;
mod land;
mod props;
#[cfg(test)]
mod tests;

use super::{ExportError, OutputFile, Progress, objects, tile::Tile};
use crate::world::World;
use document::Document;
pub(super) use props::Wardrobe;
use serde_json::json;

/// The most samples along a side, which make about 250 MB.
pub(super) const LARGEST_SIZE: usize = 2049;
/// The widest square that has more than land and water, in metres, and the most objects in it.
const WIDEST_FURNISHED: f64 = 4096.0;
const MOST_OBJECTS: usize = 300_000;

/// `wardrobe` is kept from one tile to the next. Gives a note if it leaves something out.
pub(super) fn write(
    world: &World,
    tile: &Tile,
    file: OutputFile,
    is_bare: bool,
    wardrobe: &mut Option<Wardrobe>,
    progress: Progress,
) -> Result<Option<String>, ExportError> {
    let is_furnished = !is_bare && tile.span() <= WIDEST_FURNISHED;
    let objects = if is_furnished { objects::scattered(world, tile, &|_| ()) } else { Vec::new() };
    if objects.len() > MOST_OBJECTS {
        return Err(ExportError::Refused(format!(
            "it has {} objects, and a .glb can hold {MOST_OBJECTS}; use a smaller --span, more --tiles, or --bare",
            objects.len()
        )));
    }
    let mut document = Document::default();
    let mut roots = land::add(&mut document, world, tile, is_furnished, progress);
    if is_furnished {
        let wardrobe = match wardrobe {
            Some(wardrobe) => wardrobe,
            None => wardrobe.insert(Wardrobe::new(world).map_err(ExportError::Refused)?),
        };
        roots.extend(props::add(&mut document, world, tile, &objects, wardrobe));
    }
    let extras = json!({ "origin": [tile.centre.x, 0.0, tile.centre.y] });
    file.write(|file| document.write(&roots, extras, file))?;
    let has_mouth =
        || world.cave_sites(tile.bounds()).iter().any(|site| tile.bounds().holds(site.mouth()));
    Ok(if !is_bare && !is_furnished {
        Some(format!(
            "objects and caves are left out of a .glb over {WIDEST_FURNISHED} m wide; use --tiles to keep them"
        ))
    } else if is_furnished && !tile.is_on_whole_metres() && has_mouth() {
        Some("the mouths of caves are open only with a sample every metre; leave out --size".into())
    } else {
        None
    })
}
