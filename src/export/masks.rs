//! Pictures that go with a heightmap: the weights of materials, colour, and water.

use std::path::Path;

use image::{GrayImage, ImageFormat, RgbImage};
use serde_json::json;

use super::{
    ExportError, OutputFile, Progress, WriteError,
    job::{Layer, with_suffix},
    sidecar::{Sidecar, SidecarFile},
    tile::Tile,
};
use crate::{
    art::textures::to_byte,
    recipe::{Colour, Texture},
    world::{SampledArea, World},
};

const MATERIALS: usize = Texture::ALL.len();

pub(super) fn write(
    world: &World,
    tile: &Tile,
    path: &Path,
    layer: Layer,
    progress: Progress,
) -> Result<(), ExportError> {
    let side = tile.side() as u32;
    match layer {
        Layer::Colour => {
            let pixels = tile.survey(world, progress, |tract| {
                world
                    .ground_colours(tract)
                    .into_iter()
                    .map(|colour| Colour::from_linear(colour).0)
                    .collect()
            });
            let picture = RgbImage::from_vec(side, side, pixels.into_flattened());
            OutputFile::new(path)?.write_picture(&picture.expect("one pixel for each sample"))?;
        }
        Layer::Weights => {
            let sidecar = SidecarFile::beside(path)?;
            let weights = tile.survey(world, progress, |tract| weights(world, tract));
            let names: Vec<_> =
                Texture::ALL.iter().map(|texture| texture.name().replace(' ', "_")).collect();
            // Every tile gets the same files, whatever it holds.
            for material in
                (0..MATERIALS).filter(|&material| world.palette.uses(Texture::ALL[material]))
            {
                let path = with_suffix(path, &format!(".{}", names[material]));
                write_grey(&path, side, weights.iter().map(|weights| weights[material]))?;
            }
            write_grey(path, side, weights.iter().map(|weights| strongest(weights) as u8))?;
            sidecar.write(&Sidecar::new(tile, json!({ "materials": names })))?;
        }
        _ => {
            let mask = tile.survey(world, progress, |tract| {
                tract.land.water.iter().map(|water| u8::MAX * u8::from(water.depth > 0.0)).collect()
            });
            write_grey(path, side, mask.into_iter())?;
        }
    }
    Ok(())
}

/// They sum to 255 exactly, as engines expect.
fn weights(world: &World, tract: &SampledArea) -> Vec<[u8; MATERIALS]> {
    let weights = world.canopy(tract).into_iter().enumerate().map(|(at, canopy)| {
        let mut shares = [0.0; MATERIALS];
        world.palette.shares(tract, at, canopy.cover, |_, paint, share| {
            shares[paint.texture as usize] += share
        });
        let mut bytes = shares.map(to_byte);
        let most = strongest(&bytes);
        bytes[most] = 0;
        bytes[most] = u8::MAX - bytes.iter().sum::<u8>();
        bytes
    });
    weights.collect()
}

fn strongest(weights: &[u8; MATERIALS]) -> usize {
    (0..MATERIALS).max_by_key(|&material| weights[material]).unwrap_or(0)
}

fn write_grey(path: &Path, side: u32, shades: impl Iterator<Item = u8>) -> Result<(), WriteError> {
    let picture =
        GrayImage::from_vec(side, side, shades.collect()).expect("one pixel for each sample");
    OutputFile::new(path)?.write(|file| Ok(picture.write_to(file, ImageFormat::Png)?))
}
