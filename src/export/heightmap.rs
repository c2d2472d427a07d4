//! Heights as a raster.

use tiff::encoder::{TiffEncoder, colortype::Gray32Float};

use super::{Area, OutputFile, Progress, WriteError};
use crate::world::World;

/// The ground's height at full detail, in rows from north to south.
pub(crate) fn heights(world: &World, area: Area, progress: Progress) -> Vec<f32> {
    let grid = area.grid();
    area.fill(grid.detail, progress, |columns, rows| {
        world.sample(&grid.part(columns, rows)).heights
    })
}

/// Writes metres as 32-bit floats.
pub(crate) fn write_tiff(file: OutputFile, side: usize, heights: &[f32]) -> Result<(), WriteError> {
    file.write(|file| {
        Ok(TiffEncoder::new(file)?.write_image::<Gray32Float>(side as u32, side as u32, heights)?)
    })
}
