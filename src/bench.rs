//! Lets the benchmarks run stages that are not public. It is no part of the API.

use glam::{DVec2, I64Vec2};

use crate::{
    Quality, World,
    export::RasterArea,
    mesh::{ChunkKey, chunk::Chunk},
    noise::{Fractal, Grid, Seed},
    world::scatter::HeightPrecision,
};

/// Gives a function that samples a square of noise, a metre apart.
pub fn grid_noise(side: usize, wavelength: f64, octaves: u32) -> impl Fn() -> Vec<f32> {
    let (noise, grid) =
        (Fractal::new(Seed(1), wavelength, octaves), Grid::square(DVec2::ZERO, 1.0, side));
    move || noise.sample(&grid)
}

/// The heights of a square, row by row, as `export` samples them.
pub fn heights(world: &World, centre: DVec2, span: f64, side: usize) -> Vec<f32> {
    world.sample(&RasterArea { centre, span, side }.grid()).heights
}

/// A point well inside the nearest biome of that name.
pub fn find(world: &World, biome: &str) -> Option<DVec2> {
    Some(world.find(world.search_kind_named(biome)?.1, DVec2::ZERO, 1).first()?.ground_position())
}

/// The whole job of the chunk at a position: heights, sewing, mesh and maps.
pub fn chunk(world: &World, position: DVec2, level: u8) -> impl Sized {
    Chunk::build(world, ChunkKey::containing(position, level), Quality::Medium)
}

/// Erodes the tile at a position, without the cache.
pub fn erosion_tile(world: &World, position: DVec2) -> impl Sized {
    let tile: I64Vec2 = crate::world::lattice::patch::cell_of(position, World::block_span(0.0));
    world.erode_tile_uncached(tile)
}

/// How many objects stand in the 256 m square at a position.
pub fn objects(world: &World, position: DVec2) -> usize {
    let key = ChunkKey::containing(position, 3);
    world.objects(key.north_west(), key.size(), HeightPrecision::Rough, |_| true).len()
}
