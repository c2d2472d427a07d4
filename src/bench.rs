//! Lets the benchmarks run stages that are not public. It is no part of the API.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use crate::{
    Quality, World,
    export::RasterArea,
    mesh::{ChunkKey, chunk::Chunk, lod_selection::LodSelector},
    noise::{Fractal, Grid, Seed},
    recipe::Edit,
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

/// Erodes or grows the finest tile at a position, without the cache.
pub fn erosion_tile(world: &World, position: DVec2) {
    world.make_tile_uncached(position);
}

/// Drains the continent at a position, without the cache. It does nothing in a world that has none.
pub fn continent(world: &World, position: DVec2) {
    world.continents().inspect(|continents| continents.drain_uncached(position));
}

/// Grows the tile at a position whose cells are about `cell` metres wide, without the cache.
pub fn grown_tile(world: &World, position: DVec2, cell: f64) {
    world.continents().inspect(|continents| continents.grow_uncached(position, cell));
}

/// The index of the strongest biome at each sample of a square, and whether water covers it. They are
/// sampled as for a map.
pub fn biomes_and_water(
    world: &World,
    centre: DVec2,
    span: f64,
    side: usize,
) -> Vec<(usize, bool)> {
    let area = RasterArea { centre, span, side };
    let land = world.sample(&area.grid().with_detail(area.spacing()));
    (0..side * side).map(|at| (land.weights.strongest(at), land.water[at].depth > 0.0)).collect()
}

/// The path downstream from the nearest river.
pub fn river(world: &World, from: DVec2) -> Option<Vec<DVec3>> {
    world.find(world.search_kind_named("river")?.1, from, 1).pop()?.path
}

/// How many objects stand in the 256 m square at a position.
pub fn objects(world: &World, position: DVec2) -> usize {
    let key = ChunkKey::containing(position, 3);
    world.objects(key.north_west(), key.size(), HeightPrecision::Rough, |_| true).len()
}

/// Adds an edit, and builds again on every core each chunk that it touches, of those that a viewer at
/// `position` has loaded at medium quality. Returns how many that is.
pub fn remake(world: &World, position: DVec2, edit: Edit) -> usize {
    let quality = Quality::Medium;
    let edits = world.recipe().edits.iter().cloned().chain([edit]);
    let edited = world.with_edits(edits.collect()).expect("the edit is sound");
    let area = edited.edits.differences_from(&world.edits);
    let selector = LodSelector {
        position,
        lod_height: 0.0,
        view_distance: quality.view_distance(world),
        lod_distance_ratio: quality.lod_distance_ratio(),
        max_level: LodSelector::max_level_for(world),
    };
    let mut keys = selector.wanted_chunks();
    keys.retain(|&key| Chunk::is_touched(&edited, key, quality, &area));
    keys.par_iter()
        .with_max_len(1)
        .map(|&key| std::hint::black_box(Chunk::build(&edited, key, quality)))
        .count()
}
