//! The job that makes a chunk: heights, then sewing, then a mesh.

mod cave_surface;
mod height_field;
mod surface_map;
#[cfg(test)]
mod tests;

pub(crate) use cave_surface::CaveSurface;
pub(crate) use height_field::{GroundSample, HeightField};
pub(crate) use surface_map::SurfaceMap;

use super::{
    ChunkKey, Quality,
    cave::CaveMesh,
    sewing::{self, CELLS, MorphGrid},
    to_byte,
};
use crate::world::{SampledArea, World, water::Water};

/// From this level up, water is not a mesh of its own: the ground is raised to its level, and
/// painted. It then meets its banks however narrow it is.
pub(crate) const PAINTED_WATER: u8 = 2;
/// Up to this level, a cave's mouth that is not meshed is painted as a dark spot.
const COARSEST_MOUTH: u8 = 3;
/// The most biomes whose ground shows in one chunk. The faintest beyond these are left out.
pub(crate) const BIOMES: usize = 8;
/// The speed that the bytes of a current reach, in metres a second.
const FASTEST_CURRENT: f32 = 6.0;

pub(crate) struct Chunk {
    pub ground: MorphGrid,
    pub triangles: Vec<[u16; 3]>,
    /// Only the finest chunks have caves.
    pub cave: Option<CaveSurface>,
    pub water: Option<(MorphGrid, Vec<[u16; 3]>)>,
    pub biomes: [u32; BIOMES],
    /// For each vertex, the weights of `biomes`.
    pub weights: Vec<[u8; BIOMES]>,
    /// For each vertex, the current along X and Z, the sediment, and the share that crowns cover.
    pub traits: Vec<[u8; 4]>,
    /// For each vertex, the two rules that make the most of those crowns, and the second's share.
    pub canopy: Vec<u32>,
    pub map: SurfaceMap,
    /// The quarter of the parent's map that lies under this chunk.
    pub parent_map: SurfaceMap,
    /// Its own and its parent's, if either has any paving.
    pub paving: Option<[SurfaceMap; 2]>,
    pub floor: HeightField,
}

impl Chunk {
    pub fn build(world: &World, key: ChunkKey, quality: Quality) -> Self {
        let surveys =
            [key.level, key.level + 1].map(|level| LevelSamples::new(world, key, level, quality));
        let is_paved = surveys
            .iter()
            .flat_map(|survey| &survey.fine.land.marks)
            .any(|marks| marks.to_paving < 2.0);
        let paving =
            is_paved.then(|| surveys.each_ref().map(|survey| SurfaceMap::of_paving(&survey.fine)));
        let [(map, own), (parent_map, parent)] =
            surveys.map(|survey| (survey.map, survey.vertices));
        let spacing = key.size() as f32 / CELLS as f32;
        let (biomes, weights) = strongest_biomes(world, &own);
        let canopy = world.canopy(&own);
        let traits = canopy.iter().enumerate().map(|(at, canopy)| {
            let current = 0.5 + 0.5 * own.land.water[at].current / FASTEST_CURRENT;
            [current.x, current.y, own.land.sediment[at], canopy.cover].map(to_byte)
        });
        let canopy = canopy.iter().map(|canopy| {
            let [first, second] = canopy.rules.map(|(rule, _)| u32::from(rule));
            first | second << 12 | u32::from(to_byte(canopy.second_share())) << 24
        });
        let ground = MorphGrid::new(
            spacing,
            &drawn_heights(&own, key.level),
            &drawn_heights(&parent, key.level + 1),
        );
        let cave = (key.level == 0).then(|| world.cave_in(key.bounds())).flatten();
        let mesh = cave.as_ref().map_or_else(CaveMesh::default, |cave| {
            let settings = &world.recipe().biomes[cave.site.biome].caves;
            CaveMesh::new(cave, key, settings.blocky).with_dripstones(
                cave,
                key,
                settings.dripstones,
            )
        });
        Self {
            triangles: mesh.ground_triangles(),
            cave: cave
                .as_ref()
                .filter(|_| !mesh.triangles.is_empty())
                .map(|cave| CaveSurface::new(mesh, cave, key, &ground)),
            ground,
            water: (key.level < PAINTED_WATER).then(|| water(spacing, &own, &parent)).flatten(),
            biomes,
            weights,
            traits: traits.collect(),
            canopy: canopy.collect(),
            map,
            parent_map,
            paving,
            floor: HeightField::new(key, &own.land, cave),
        }
    }
}

/// What chunks of one level have over the square of a key.
struct LevelSamples {
    /// With a sample for each texel.
    fine: SampledArea,
    map: SurfaceMap,
    vertices: SampledArea,
}

impl LevelSamples {
    fn new(world: &World, key: ChunkKey, level: u8, quality: Quality) -> Self {
        let (cells, texels) = (CELLS >> (level - key.level), quality.texels_per_cell(level));
        let spacing = key.size() / (cells * texels) as f64;
        // Underfoot nothing is left out, so the ground is exactly what a probe finds.
        let detail = if level == 0 { 0.0 } else { spacing.min(World::COARSEST_TRUE_DETAIL) };
        let fine = world.sample_square(key.north_west(), spacing, cells * texels, detail);
        let has_mouths = (1..=COARSEST_MOUTH).contains(&level);
        let mouths = if has_mouths { world.cave_sites(key.bounds()) } else { Vec::new() };
        Self { map: SurfaceMap::new(&fine, &mouths), vertices: fine.every(texels), fine }
    }
}

fn drawn_heights(tract: &SampledArea, level: u8) -> Vec<f32> {
    let samples = tract.land.heights.iter().zip(&tract.land.water);
    let painted = |water: &Water| water.surface().filter(|_| level >= PAINTED_WATER);
    samples.map(|(&height, water)| painted(water).unwrap_or(height)).collect()
}

fn water(
    spacing: f32,
    own: &SampledArea,
    parent: &SampledArea,
) -> Option<(MorphGrid, Vec<[u16; 3]>)> {
    /// The surface runs on under banks this high, in metres, so that it never ends in the air.
    const OVERLAP: f32 = 0.15;
    let levels = |tract: &SampledArea| -> Vec<f32> {
        tract
            .land
            .heights
            .iter()
            .zip(&tract.land.water)
            .map(|(&ground, water)| water.drawn_level(ground))
            .collect()
    };
    let water = &own.land.water;
    let triangles =
        sewing::triangles(|corners| corners.iter().any(|&at| water[at].depth > -OVERLAP));
    (!triangles.is_empty())
        .then(|| (MorphGrid::new(spacing, &levels(own), &levels(parent)), triangles))
}

fn strongest_biomes(world: &World, tract: &SampledArea) -> ([u32; BIOMES], Vec<[u8; BIOMES]>) {
    let weights = &tract.land.weights;
    let mut ranked: Vec<_> = weights
        .planes
        .iter()
        .map(|(biome, plane)| (*biome as u32, plane.iter().sum::<f32>()))
        .collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let biomes = std::array::from_fn(|slot| ranked.get(slot).unwrap_or(&ranked[0]).0);
    let bytes = (0..tract.grid.len()).map(|at| {
        let mut shown = [0.0; BIOMES];
        for (biome, weight) in world.palette.biomes_at(weights, at) {
            if let Some(slot) = biomes.iter().position(|&kept| kept == biome as u32) {
                shown[slot] = weight;
            }
        }
        let total = shown.iter().sum::<f32>().max(1e-9);
        shown.map(|weight| to_byte(weight / total))
    });
    (biomes, bytes.collect())
}
