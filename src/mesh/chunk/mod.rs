//! Builds a chunk: samples the world, and makes the meshes and maps of its ground, water, rock and cave.

mod cave_surface;
pub(crate) mod height_field;
mod surface_map;
#[cfg(test)]
mod tests;

pub(crate) use cave_surface::CaveSurface;
pub(crate) use height_field::HeightField;
pub(crate) use surface_map::SurfaceMap;

use super::{
    ChunkKey, Quality,
    cave::CaveMesh,
    rock::RockMesh,
    sewing::{self, CELLS_PER_SIDE, MorphGrid, VERTICES_PER_SIDE},
    to_byte,
    veils::Veils,
};
use crate::world::{SampledArea, World, cave::Cave, edits::EditedArea, water::Water};

/// From this level up, water is not a mesh of its own: the ground is raised to its surface, and
/// painted. It then meets its banks however narrow it is.
pub(crate) const FIRST_PAINTED_WATER_LEVEL: u8 = 2;
/// Up to this level, a cave's mouth that is not meshed is painted as a dark spot.
const LAST_PAINTED_MOUTH_LEVEL: u8 = 3;
/// The most biomes whose ground shows in one chunk. The faintest beyond these are left out.
pub(crate) const MAX_CHUNK_BIOMES: usize = 8;
/// The fastest current that a vertex can store, in metres a second, as in `shaders/ground/morph.wgsl`.
const FASTEST_CURRENT: f32 = 6.0;
/// A chunk gets maps of paving if any sample is within this many metres of some.
const PAVING_MARGIN: f32 = 2.0;

/// All that is needed to draw one square of the ground, as plain arrays.
pub(crate) struct Chunk {
    pub ground: MorphGrid,
    /// The ground's triangles, less those over a cave's opening.
    pub triangles: Vec<[u16; 3]>,
    /// Only the finest chunks have caves.
    pub cave: Option<CaveSurface>,
    /// Its ledges and crags.
    pub rock: RockMesh,
    pub veils: Veils,
    /// The water's vertices and triangles, unless the chunk is dry or its water is painted.
    pub water: Option<(MorphGrid, Vec<[u16; 3]>)>,
    /// The indices of the strongest biomes. Unused slots repeat the first.
    pub biomes: [u32; MAX_CHUNK_BIOMES],
    /// For each vertex, the weights of `biomes`.
    pub biome_weights: Vec<[u8; MAX_CHUNK_BIOMES]>,
    /// For each vertex, the current along X and Z, the sediment, and the share that tree crowns cover.
    pub surface_attributes: Vec<[u8; 4]>,
    /// For each vertex, the two scatter rules that make the most of those crowns, in 12 bits each,
    /// and then the second's share in 8.
    pub canopy: Vec<u32>,
    /// Normals, wetness and the depth of water.
    pub map: SurfaceMap,
    /// The quarter of the parent's map that lies under this chunk.
    pub parent_map: SurfaceMap,
    /// The chunk's map of paving and fields, and its parent's, if either has any.
    pub paving: Option<[SurfaceMap; 2]>,
    pub height_field: HeightField,
}

impl Chunk {
    /// Generates the chunk at `key`. This is slow, so the game calls it on worker threads.
    pub fn build(world: &World, key: ChunkKey, quality: Quality) -> Self {
        Self::build_with(world, key, quality, |cave| cave_mesh(world, cave, key))
    }

    /// As [`Self::build`], but `mesh_cave` supplies the mesh of any cave, which it may have cached.
    pub fn build_with(
        world: &World,
        key: ChunkKey,
        quality: Quality,
        mesh_cave: impl FnOnce(&Cave) -> CaveMesh,
    ) -> Self {
        let own = LevelSamples::new(world, key, key.level, quality);
        let parent = LevelSamples::new(world, key, key.level + 1, quality);
        let paving = (own.has_paving() || parent.has_paving())
            .then(|| [&own, &parent].map(|samples| SurfaceMap::of_paving(&samples.texels)));
        let (biomes, vertex_weights) = strongest_biomes(world, &own.vertices);
        let (attributes, canopy) = pack_vertex_attributes(world, &own.vertices);

        let spacing = key.size() as f32 / CELLS_PER_SIDE as f32;
        let ground = MorphGrid::new(
            spacing,
            &drawn_heights(&own.vertices, key.level),
            &drawn_heights(&parent.vertices, key.level + 1),
        );
        let water = if key.level < FIRST_PAINTED_WATER_LEVEL {
            water_mesh(spacing, &own.vertices, &parent.vertices)
        } else {
            None
        };

        let cave = if key.level == 0 { world.cave_in(key.bounds()) } else { None };
        let mesh = cave.as_deref().map_or_else(CaveMesh::default, mesh_cave);
        let triangles = mesh.ground_triangles();
        let cave_surface = cave
            .as_ref()
            .filter(|_| !mesh.triangles.is_empty())
            .map(|cave| CaveSurface::new(mesh, cave, key, &ground));

        Self {
            ground,
            triangles,
            cave: cave_surface,
            rock: RockMesh::of_chunk(world, key),
            veils: Veils::of_chunk(world, key, cave.as_deref()),
            water,
            biomes,
            biome_weights: vertex_weights,
            surface_attributes: attributes,
            canopy,
            map: own.map,
            parent_map: parent.map,
            paving,
            height_field: HeightField::new(key, &own.vertices.land, cave),
        }
    }

    /// Whether the chunk at `key` is built from any land that has been edited.
    pub fn is_touched(world: &World, key: ChunkKey, quality: Quality, edited: &EditedArea) -> bool {
        /// Ledges and caves read the land this many metres around the finest chunks.
        const FINE_MARGIN: f64 = 16.0;
        [key.level, key.level + 1].into_iter().any(|level| {
            let (spacing, detail) = texel_spacing_and_detail(world, level, quality);
            edited.touches(key.bounds().grown(spacing.max(FINE_MARGIN)), detail)
        })
    }

    /// The ground's triangles on which water may be painted, at any stage of the morph.
    pub fn wet_triangles(&self) -> Vec<[u16; 3]> {
        sewing::chunk_triangles(|[north_west, ..]| {
            let cell = [north_west % VERTICES_PER_SIDE, north_west / VERTICES_PER_SIDE];
            // A vertex on the border slides back by up to a cell as it morphs.
            let [columns, rows] = cell.map(|first| first.saturating_sub(1)..first + 1);
            [&self.map, &self.parent_map].iter().any(|map| map.is_wet_within(&columns, &rows))
        })
    }
}

/// A chunk's square of the world, sampled at the resolution of one level.
struct LevelSamples {
    /// A sample for each texel of `map`.
    texels: SampledArea,
    map: SurfaceMap,
    /// A sample for each vertex.
    vertices: SampledArea,
}

impl LevelSamples {
    /// Samples the square of `key` as a chunk of `level` would, which is its own level or a coarser one.
    fn new(world: &World, key: ChunkKey, level: u8, quality: Quality) -> Self {
        let cells = CELLS_PER_SIDE >> (level - key.level);
        let texels_per_cell = quality.texels_per_cell(level);
        let (spacing, detail) = texel_spacing_and_detail(world, level, quality);
        let texels =
            world.sample_square(key.north_west(), spacing, cells * texels_per_cell, detail);
        let paints_mouths = (1..=LAST_PAINTED_MOUTH_LEVEL).contains(&level);
        let mouths = if paints_mouths { world.cave_placements(key.bounds()) } else { Vec::new() };
        Self {
            map: SurfaceMap::new(&texels, &mouths),
            vertices: texels.downsampled(texels_per_cell),
            texels,
        }
    }

    fn has_paving(&self) -> bool {
        self.texels
            .land
            .marks
            .iter()
            .any(|marks| marks.to_paving.min(marks.field.to_edge) < PAVING_MARGIN)
    }
}

/// The metres between the texels of a level's maps, and the detail at which they are sampled.
fn texel_spacing_and_detail(world: &World, level: u8, quality: Quality) -> (f64, f64) {
    let spacing =
        ChunkKey::size_at_level(level) / (CELLS_PER_SIDE * quality.texels_per_cell(level)) as f64;
    // The finest level leaves out no detail, so its ground is exactly what a probe finds.
    (spacing, if level == 0 { 0.0 } else { world.drawn_detail(spacing) })
}

/// The heights of the ground's mesh. At levels that paint their water, it is raised to the surface.
fn drawn_heights(area: &SampledArea, level: u8) -> Vec<f32> {
    let samples = area.land.heights.iter().zip(&area.land.water);
    let painted_surface =
        |water: &Water| water.surface().filter(|_| level >= FIRST_PAINTED_WATER_LEVEL);
    samples.map(|(&height, water)| painted_surface(water).unwrap_or(height)).collect()
}

/// The vertices and triangles of the water's surface, or `None` if every cell is dry.
fn water_mesh(
    spacing: f32,
    own: &SampledArea,
    parent: &SampledArea,
) -> Option<(MorphGrid, Vec<[u16; 3]>)> {
    /// The surface runs on under banks this high, in metres, so that it never ends in the air.
    const BANK_OVERLAP: f32 = 0.15;
    let is_wet = |vertex: usize| own.land.water[vertex].depth > -BANK_OVERLAP;
    let triangles = sewing::chunk_triangles(|corners| corners.into_iter().any(is_wet));
    if triangles.is_empty() {
        return None;
    }
    let surface_heights = |area: &SampledArea| -> Vec<f32> {
        let samples = area.land.heights.iter().zip(&area.land.water);
        samples.map(|(&ground, water)| water.drawn_level(ground)).collect()
    };
    Some((MorphGrid::new(spacing, &surface_heights(own), &surface_heights(parent)), triangles))
}

/// The part of a cave that lies in a chunk, meshed as its biome asks, with dripstones.
fn cave_mesh(world: &World, cave: &Cave, key: ChunkKey) -> CaveMesh {
    let settings = &world.recipe().biomes[cave.placement.biome].caves;
    CaveMesh::new(cave, key, settings.blocky).with_formations(cave, key, settings.dripstones)
}

/// The values of a [`Chunk`]'s `surface_attributes` and `canopy`, for each sample of an area.
fn pack_vertex_attributes(world: &World, area: &SampledArea) -> (Vec<[u8; 4]>, Vec<u32>) {
    let canopies = world.canopy(area);
    let attributes = canopies.iter().enumerate().map(|(index, canopy)| {
        let current = 0.5 + 0.5 * area.land.water[index].current / FASTEST_CURRENT;
        [current.x, current.y, area.land.sediment[index], canopy.cover].map(to_byte)
    });
    let canopy_rules = canopies.iter().map(|canopy| {
        let [first, second] = canopy.rules.map(|(rule, _)| u32::from(rule));
        first | second << 12 | u32::from(to_byte(canopy.second_share())) << 24
    });
    (attributes.collect(), canopy_rules.collect())
}

/// The biomes with the most weight in an area, and at each sample their weights, scaled to sum to 1.
fn strongest_biomes(
    world: &World,
    area: &SampledArea,
) -> ([u32; MAX_CHUNK_BIOMES], Vec<[u8; MAX_CHUNK_BIOMES]>) {
    let weights = &area.land.weights;
    let mut ranked: Vec<_> = weights
        .planes
        .iter()
        .map(|(biome, plane)| (*biome as u32, plane.iter().sum::<f32>()))
        .collect();
    ranked.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    let biomes = std::array::from_fn(|slot| ranked.get(slot).unwrap_or(&ranked[0]).0);
    let sample_weights = (0..area.grid.len()).map(|index| {
        let mut slot_weights = [0.0; MAX_CHUNK_BIOMES];
        for (biome, weight) in world.palette.biomes_at(weights, index) {
            if let Some(slot) = biomes.iter().position(|&kept| kept == biome as u32) {
                slot_weights[slot] = weight;
            }
        }
        let total = slot_weights.iter().sum::<f32>().max(1e-9);
        slot_weights.map(|weight| to_byte(weight / total))
    });
    (biomes, sample_weights.collect())
}
