//! The PNGs that go with a heightmap: material weights (splat maps), ground colour and a water mask.

use std::path::Path;

use image::{GrayImage, ImageFormat, RgbImage};
use serde_json::json;

use super::{
    ExportError, ProgressCallback,
    job::{PngLayer, with_stem_suffix},
    sidecar::{Sidecar, SidecarFile},
    tile::ExportTile,
};
use crate::{
    io::output::{OutputFile, WriteError},
    mesh::to_byte,
    recipe::{Colour, Texture},
    world::{SampledArea, World},
};

const MATERIAL_COUNT: usize = Texture::ALL.len();

/// The weight of each of [`Texture::ALL`] at one sample.
type MaterialWeights = [u8; MATERIAL_COUNT];

/// Writes one of a tile's layers other than its heights.
pub(super) fn write(
    world: &World,
    tile: &ExportTile,
    path: &Path,
    layer: PngLayer,
    progress: ProgressCallback,
) -> Result<(), ExportError> {
    match layer {
        PngLayer::Colour => Ok(write_colour_map(world, tile, path, progress)?),
        PngLayer::Weights => write_splat_maps(world, tile, path, progress),
        _ => Ok(write_water_mask(world, tile, path, progress)?),
    }
}

fn write_colour_map(
    world: &World,
    tile: &ExportTile,
    path: &Path,
    progress: ProgressCallback,
) -> Result<(), WriteError> {
    let pixels = tile.map_blocks(world, progress, |block| {
        let colours = world.ground_colours(block);
        colours.into_iter().map(|colour| Colour::from_linear(colour).0).collect()
    });
    let side = tile.side() as u32;
    let image =
        RgbImage::from_vec(side, side, pixels.into_flattened()).expect("one pixel for each sample");
    OutputFile::new(path)?.write_picture(&image)
}

/// Writes the index of the strongest material to `path`. Beside it go a greyscale weight map for
/// each material, and a sidecar of their names.
fn write_splat_maps(
    world: &World,
    tile: &ExportTile,
    path: &Path,
    progress: ProgressCallback,
) -> Result<(), ExportError> {
    let sidecar = SidecarFile::beside(path)?;
    let side = tile.side() as u32;
    let samples = tile.map_blocks(world, progress, |block| material_weights(world, block));
    let names: Vec<_> =
        Texture::ALL.iter().map(|texture| texture.name().replace(' ', "_")).collect();
    for (material, name) in names.iter().enumerate() {
        // The recipe decides, and not the tile, so that every tile gets the same set of files.
        if world.palette.uses_texture(Texture::ALL[material]) {
            let path = with_stem_suffix(path, &format!(".{name}"));
            write_grey_png(&path, side, samples.iter().map(|weights| weights[material]))?;
        }
    }
    write_grey_png(path, side, samples.iter().map(|weights| strongest_material(weights) as u8))?;
    Ok(sidecar.write(&Sidecar::new(tile, json!({ "materials": names })))?)
}

fn write_water_mask(
    world: &World,
    tile: &ExportTile,
    path: &Path,
    progress: ProgressCallback,
) -> Result<(), WriteError> {
    let mask = tile.map_blocks(world, progress, |block| {
        block.land.water.iter().map(|water| if water.depth > 0.0 { u8::MAX } else { 0 }).collect()
    });
    write_grey_png(path, tile.side() as u32, mask.into_iter())
}

/// The weights at each sample of a block. A sample's sum to exactly 255, as engines expect.
fn material_weights(world: &World, block: &SampledArea) -> Vec<MaterialWeights> {
    let samples = world.canopy(block).into_iter().enumerate().map(|(index, canopy)| {
        let mut shares = [0.0; MATERIAL_COUNT];
        world.palette.for_each_paint_at(block, index, canopy.cover, |_, paint, share| {
            shares[paint.texture as usize] += share
        });
        let mut weights = shares.map(to_byte);
        // The strongest takes up the rounding error.
        let strongest = strongest_material(&weights);
        weights[strongest] = 0;
        weights[strongest] = u8::MAX - weights.iter().sum::<u8>();
        weights
    });
    samples.collect()
}

fn strongest_material(weights: &MaterialWeights) -> usize {
    (0..MATERIAL_COUNT).max_by_key(|&material| weights[material]).unwrap_or(0)
}

fn write_grey_png(
    path: &Path,
    side: u32,
    pixels: impl Iterator<Item = u8>,
) -> Result<(), WriteError> {
    let image =
        GrayImage::from_vec(side, side, pixels.collect()).expect("one pixel for each sample");
    OutputFile::new(path)?.write(|file| Ok(image.write_to(file, ImageFormat::Png)?))
}
