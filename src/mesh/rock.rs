//! Meshes the blocks of rock in a chunk. They are drawn with the ground's shader, and morph as it does.
//!
//! Near blocks are chipped and grooved, and morph to their plain shapes. At the last level that shows a
//! block, it morphs to nothing, inside the hill.

use glam::{DVec2, Vec3, Vec3Swizzles};

use super::ChunkKey;
use crate::{
    noise::Seed,
    world::{
        World,
        rock::{Block, CORNERS, Tier},
    },
};

/// About the width of the facets of a near block, in metres, and the most along one of its edges.
const FACET_WIDTH: f32 = 1.1;
const MAX_FACETS: f32 = 7.0;
/// A block of a smaller radius, in metres, is a boulder with no soil on it.
const BARE_RADIUS: f32 = 2.2;
/// A ledge that is narrower than this, in metres, is left out one level sooner.
const SMALL_LEDGE_RADIUS: f32 = 3.6;

#[derive(Default)]
pub(crate) struct RockMesh {
    /// In metres from a point at sea level.
    pub positions: Vec<Vec3>,
    /// Where each vertex morphs to.
    pub targets: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    /// The biome of each vertex's block.
    pub biomes: Vec<usize>,
    /// Whether each vertex's block is too small to hold soil.
    pub is_bare: Vec<bool>,
    pub triangles: Vec<[u32; 3]>,
}

/// How a block is drawn.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BlockLod {
    Chipped,
    Plain,
    Vanishing,
}

impl RockMesh {
    /// The blocks that a chunk shows, from its north-west corner.
    pub fn of_chunk(world: &World, key: ChunkKey) -> Self {
        let mut mesh = Self::default();
        for (tier, last_level) in Tier::ALL.into_iter().zip([2, 4]) {
            let blocks =
                if key.level <= last_level { world.blocks(key.bounds(), tier) } else { Vec::new() };
            for block in blocks {
                let is_small = tier == Tier::Ledges && block.radius() < SMALL_LEDGE_RADIUS;
                let last_level = last_level - u8::from(is_small);
                let lod = match key.level {
                    0 => BlockLod::Chipped,
                    level if level < last_level => BlockLod::Plain,
                    level if level == last_level => BlockLod::Vanishing,
                    _ => continue,
                };
                mesh.add_block(&block, key.north_west(), lod);
            }
        }
        mesh
    }

    /// Adds a block, measured from `origin`.
    pub fn add_block(&mut self, block: &Block, origin: DVec2, lod: BlockLod) {
        let surface = BlockSurface::new(block, lod == BlockLod::Chipped);
        let offset = (block.centre - origin).as_vec2().extend(0.0).xzy();
        let root = Vec3::Y * block.bottom;
        let is_bare = surface.radii.x < BARE_RADIUS;
        let mut points = Vec::new();
        for (band, side) in (0..4).flat_map(|band| (0..CORNERS).map(move |side| (band, side))) {
            let (columns, rows) = (surface.columns[side], surface.rows[band]);
            // From afar, an underside is not seen.
            if band == 0 && lod == BlockLod::Vanishing {
                continue;
            }
            let first = self.positions.len() as u32;
            let face_normal = surface.face_normal(band, side);
            let cells =
                || (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column)));
            points.clear();
            points.extend(cells().map(|(row, column)| surface.point(band, side, row, column)));
            for (row, column) in cells() {
                let plain = surface.plain_point(band, side, row, column);
                let point = |row: usize, column: usize| points[row * (columns + 1) + column];
                let around =
                    point(row, (column + 1).min(columns)) - point(row, column.saturating_sub(1));
                let upward =
                    point((row + 1).min(rows), column) - point(row.saturating_sub(1), column);
                // Leaning a little toward the outward direction wears the edges round.
                let outward =
                    ((plain - surface.middle) / surface.radii / surface.radii).normalize_or_zero();
                let facet = upward.cross(around).normalize_or(face_normal);
                self.positions.push(offset + point(row, column));
                self.targets.push(offset + if lod == BlockLod::Vanishing { root } else { plain });
                self.normals.push((facet + 0.3 * outward).normalize_or(face_normal));
                self.biomes.push(block.biome);
                self.is_bare.push(is_bare);
            }
            let index = |row: usize, column: usize| first + (row * (columns + 1) + column) as u32;
            for (row, column) in
                (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
            {
                let [low, next_low] = [column, column + 1].map(|column| index(row, column));
                let [high, next_high] = [column, column + 1].map(|column| index(row + 1, column));
                // The first and the last ring are each one point.
                if (band, row) != (0, 0) {
                    self.triangles.push([low, high, next_low]);
                }
                if (band, row + 1) != (3, rows) {
                    self.triangles.push([next_low, high, next_high]);
                }
            }
        }
    }
}

/// A block's faces as grids. Four *bands* run round it: its underside, its sides, its worn edge and
/// its top. Each has a face for each *side* of its outline.
struct BlockSurface {
    /// The rings between the bands, from the middle of the underside to the middle of the top.
    rings: [[Vec3; CORNERS]; 5],
    /// The cells along each side, and up each band.
    columns: [usize; CORNERS],
    rows: [usize; 4],
    middle: Vec3,
    radii: Vec3,
    /// `None` for a plain block.
    chip_seed: Option<Seed>,
}

impl BlockSurface {
    fn new(block: &Block, is_chipped: bool) -> Self {
        let [under, shoulder, top] = block.rings();
        let cells = |metres: f32| {
            if is_chipped {
                (metres / FACET_WIDTH.min(0.45 * block.radius())).round().clamp(1.0, MAX_FACETS)
                    as usize
            } else {
                1
            }
        };
        let (radius, thickness) = (block.radius(), block.top - block.bottom);
        Self {
            rings: [
                [Vec3::Y * block.bottom; CORNERS],
                under,
                shoulder,
                top,
                [Vec3::Y * block.top; CORNERS],
            ],
            columns: std::array::from_fn(|side| {
                cells(top[side].distance(top[(side + 1) % CORNERS]))
            }),
            rows: [1, cells(thickness), cells(0.2 * thickness), cells(0.4 * radius)],
            middle: Vec3::Y * (block.bottom + 0.5 * thickness),
            radii: Vec3::new(radius, 0.5 * thickness, radius),
            chip_seed: is_chipped.then_some(block.seed),
        }
    }

    fn face_normal(&self, band: usize, side: usize) -> Vec3 {
        let [low, high] = [self.rings[band], self.rings[band + 1]];
        let next = (side + 1) % CORNERS;
        (high[side] - low[next]).cross(high[next] - low[side]).normalize_or(Vec3::Y)
    }

    /// A corner of a cell of a face, before it is chipped.
    fn plain_point(&self, band: usize, side: usize, row: usize, column: usize) -> Vec3 {
        let along = column as f32 / self.columns[side] as f32;
        let [low, high] = [self.rings[band], self.rings[band + 1]]
            .map(|ring| ring[side].lerp(ring[(side + 1) % CORNERS], along));
        low.lerp(high, row as f32 / self.rows[band] as f32)
    }

    /// The same point as it is drawn. Faces agree on those that they share.
    fn point(&self, band: usize, side: usize, row: usize, column: usize) -> Vec3 {
        let plain = self.plain_point(band, side, row, column);
        let Some(seed) = self.chip_seed else { return plain };
        let ring = self.rows[..band].iter().sum::<usize>() + row;
        if ring == 0 || ring == self.rows.iter().sum::<usize>() {
            return plain;
        }
        let joint = (self.columns[..side].iter().sum::<usize>() + column)
            % self.columns.iter().sum::<usize>();
        let [of_bed, of_joint] = [seed.with(ring as i64), seed.with(-1 - joint as i64)];
        let own = of_bed.with(joint as i64);
        let groove = of_bed.unit() * of_bed.unit() + of_joint.unit() * of_joint.unit();
        let inward = -plain.with_y(0.0).normalize_or_zero();
        let jitter = own.jitter().extend(own.with(0).between(-0.6, 0.6)).xzy();
        plain + (inward * (groove - 0.6) * 0.15 + jitter * 0.12) * self.radii.x.sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Recipe;

    #[test]
    fn blocks_are_closed_and_face_outward() {
        let ron = "(erosion: (enabled: false), biomes: [(bedrock: (crags: 1),
            relief: (multiplier: 110, height_offset: 200, layers: [(scale: 140)]))])";
        let world = World::new(Recipe::from_ron(ron).unwrap()).unwrap();
        let blocks = world.blocks(ChunkKey::containing(DVec2::ZERO, 2).bounds(), Tier::Ledges);
        assert!(blocks.len() > 20);
        for (block, lod) in blocks.iter().zip([BlockLod::Chipped, BlockLod::Plain].iter().cycle()) {
            let mut mesh = RockMesh::default();
            mesh.add_block(block, block.centre, *lod);
            let (mut areas, mut volume) = (Vec3::ZERO, 0.0);
            for corners in &mesh.triangles {
                let [a, b, c] = corners.map(|at| mesh.positions[at as usize] - Vec3::Y * block.top);
                areas += (b - a).cross(c - a);
                volume += a.dot(b.cross(c)) / 6.0;
            }
            assert!(areas.length() < 0.01 && volume > 1.0, "{areas}, {volume}");
        }
    }
}
